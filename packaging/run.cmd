@echo off
rem Opens the window on Windows, after installing whatever is missing. Arguments go to tmstudio.
rem With --test first, runs the tests instead, and the other arguments go to pytest.
setlocal DisableDelayedExpansion
rem The current folder may be a client's, so no program is taken from it.
set NoDefaultCurrentDirectoryInExePath=1

set "python="
call :try py -3.11
call :try python
call :try py -3
if not defined python goto no_python
if "%~1"=="--test" goto test

call %python% -I "%~dp0prepare.py" transfer
if not "%errorlevel%"=="0" goto failed
"%~dp0..\.venv\Scripts\python.exe" -P -m tmstudio %*
exit /b %errorlevel%

:test
call %python% -I "%~dp0prepare.py" test transfer
if not "%errorlevel%"=="0" goto failed
set arguments=%*
set "PYTHONDONTWRITEBYTECODE="
pushd "%~dp0.."
.venv\Scripts\python.exe -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal %arguments:*--test=%
set status=%errorlevel%
popd
exit /b %status%

:try
if defined python exit /b
rem It answers with a status of its own, since not every missing command counts as failing.
cmd /d /c %* -I -c "import sys; sys.exit(42 if sys.version_info >= (3, 11) else 1)" >nul 2>nul
if "%errorlevel%"=="42" set "python=%*"
exit /b

:no_python
echo tmstudio needs Python 3.11 or newer, from python.org or the Microsoft Store. 1>&2

:failed
rem After a double click, the console would close before its message could be read.
if "%~1"=="" pause
exit /b 1
