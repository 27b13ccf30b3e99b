"""Having LibreOffice lay a document out as PDF, out of sight and apart from the user's own."""

import os
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

from tmstudio.errors import UserError
from tmstudio.processes import BackgroundGroup
from tmstudio.workbench.tasks import Cancelled

LAID_OUT = {".docx", ".odt", ".pptx", ".xlsx"}  # a web page would have its pictures fetched
SECONDS_ALLOWED = 120
CHOSEN = "TMSTUDIO_SOFFICE"  # the variable that names the program, or is empty to use none

_OPTIONS = "--headless", "--norestore", "--nologo", "--nodefault", "--nolockcheck"
_SETTINGS = {
    "Office.Common/Security/Scripting": {
        "DisableMacrosExecution": "true",
        "MacroSecurityLevel": "3",
        "DisableActiveContent": "true",
        "BlockUntrustedRefererLinks": "true",
    },
    "Office.Writer/Content/Update": {"Link": "0"},  # never, by Writer's `UpdateLinks`
    "Office.Calc/Content/Update": {"Link": "1"},  # never, by Calc's `ScLkUpdMode`
    "Office.Calc/Formula/Load": {"OOXMLRecalcMode": "1"},  # never
    "Office.Common/Misc": {"CrashReport": "false"},
    "Office.Common/Filter/PDF/Export": {"ExportHiddenSlides": "true", "MaxImageResolution": "150"},
    "Office.Jobs/Jobs/org.openoffice.Office.Jobs:Job['UpdateCheck']/Arguments": {
        "AutoCheckEnabled": "false"
    },
}


def find_libreoffice() -> Path | None:
    if CHOSEN in os.environ:
        found = shutil.which(os.environ[CHOSEN])
        return Path(found).absolute() if found else None
    on_path = (Path(found) for name in ("soffice", "libreoffice") if (found := shutil.which(name)))
    # Windows looks in the current folder first, which may be a client's.
    places = (*(each for each in on_path if each.is_absolute()), *usual_places(sys.platform))
    return next((place for place in places if place.is_file()), None)


def usual_places(system: str) -> list[Path]:
    """Where its installers put it, which is seldom on the PATH."""
    if system == "win32":
        names = "ProgramW6432", "ProgramFiles", "ProgramFiles(x86)"
        roots = [Path(os.environ[name]) for name in names if name in os.environ]
        pattern = "LibreOffice*/program/soffice.exe"
    elif system == "darwin":
        roots = [Path("/Applications"), Path.home() / "Applications"]
        pattern = "LibreOffice*.app/Contents/MacOS/soffice"
    else:
        roots = [Path("/usr/lib"), Path("/usr/lib64"), Path("/usr/local/lib"), Path("/opt")]
        pattern = "libreoffice*/program/soffice"
    return [found for root in roots for found in sorted(root.glob(pattern), reverse=True)]


def make_profile(folder: Path) -> None:
    """Settings of its own, with macros and the updating of links switched off."""
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}">'
        f'<prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>\n'
        for path, values in _SETTINGS.items()
        for name, value in values.items()
    )
    (folder / "user").mkdir(parents=True)
    (folder / "user" / "registrymodifications.xcu").write_text(
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">\n{items}</oor:items>\n',
        "utf-8",
    )


def convert(program: Path, profile: Path, file: Path, cancelled: threading.Event) -> bytes:
    """The file as PDF. All that is written goes into the profile or into the file's folder."""
    folder, deadline = file.parent, time.monotonic() + SECONDS_ALLOWED
    command = [str(program), f"-env:UserInstallation={profile.as_uri()}", *_OPTIONS]
    process = _start([*command, "--convert-to", "pdf", "--outdir", str(folder), str(file)], folder)
    # Typing comes first, and soffice only launches the program that does the work.
    group = BackgroundGroup(process.pid, niceness=10)
    try:
        while process.poll() is None:
            if cancelled.wait(0.02):
                raise Cancelled
            if time.monotonic() > deadline:
                raise UserError(f"LibreOffice took more than {SECONDS_ALLOWED} seconds.")
    finally:
        group.kill()
        process.kill()
        process.wait()
    if not file.with_suffix(".pdf").is_file():
        raise UserError("LibreOffice could not lay this document out.")
    return file.with_suffix(".pdf").read_bytes()


def _start(command: list[str], folder: Path) -> subprocess.Popen[bytes]:
    environment = os.environ | dict.fromkeys(("TMPDIR", "TMP", "TEMP"), str(folder))
    if getattr(sys, "frozen", False):  # the stand-alone application's libraries are not for it
        environment["LD_LIBRARY_PATH"] = environment.get("LD_LIBRARY_PATH_ORIG", "")
    flags, nothing = 0, subprocess.DEVNULL
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW
    try:
        return subprocess.Popen(
            command,
            stdin=nothing,
            stdout=nothing,
            stderr=nothing,
            cwd=folder,
            env=environment,
            creationflags=flags,
            start_new_session=True,
        )
    except OSError as error:
        raise UserError(f"LibreOffice could not be started: {error.strerror}.") from None
