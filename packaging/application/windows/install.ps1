# Gives this user a Start menu entry, and memories that open with a double click.
# The application stays in this folder. With -Remove, takes those away again.
param([switch]$Remove)
$ErrorActionPreference = 'Stop'

$program = Join-Path $PSScriptRoot 'tmstudio-window.exe'
$shortcut = Join-Path ([Environment]::GetFolderPath('Programs')) 'tmstudio.lnk'
$classes = 'HKEY_CURRENT_USER\Software\Classes'

if ($Remove) {
    $made = "Registry::$classes\.tmstudio", "Registry::$classes\tmstudio.memory", $shortcut,
        "$env:LOCALAPPDATA\tmstudio\unpacked"
    $made | Where-Object { Test-Path -LiteralPath $_ } |
        ForEach-Object { Remove-Item -LiteralPath $_ -Recurse }
    "You can now delete $PSScriptRoot. Your memories have not been touched."
    return
}

$defaults = @{
    '.tmstudio'                          = 'tmstudio.memory'
    'tmstudio.memory'                    = 'Translation memory'
    'tmstudio.memory\DefaultIcon'        = "$program,0"
    'tmstudio.memory\shell\open\command' = "`"$program`" `"%1`""
}
foreach ($key in $defaults.Keys) {
    [Microsoft.Win32.Registry]::SetValue("$classes\$key", '', [string]$defaults[$key])
}
$link = (New-Object -ComObject WScript.Shell).CreateShortcut($shortcut)
$link.TargetPath = $program
$link.Save()
'tmstudio is in the Start menu. If you move this folder, run this again.'
