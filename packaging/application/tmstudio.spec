# PyInstaller's recipe for the stand-alone application, on Linux, Windows and macOS.
import shutil
import subprocess
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

HERE, WORK = Path(SPECPATH), Path(workpath)
sys.path[:0] = [str(HERE.parents[1]), str(HERE)]

from contents import PROJECT, ROOT, Entry, dependencies, foreign_modules, own_modules
from icons import draw_icon
from licences import licences
from shrinking import UNUSED_MODULES, pruned, shrunk

WINDOWS, MACOS = sys.platform == "win32", sys.platform == "darwin"
MEMORY_TYPE = "tmstudio.memory"

machine_code = WORK / "machine_code"
shutil.rmtree(machine_code, ignore_errors=True)
subprocess.run(
    [sys.executable, "-m", "tmstudio", "compile", "-o", machine_code], cwd=ROOT, check=True
)

analysis = Analysis(
    [str(ROOT / "tmstudio" / "__main__.py")],
    hiddenimports=[
        *own_modules(),
        *collect_submodules("yasbd.rules"),
        "gruut_lang_fr",
        "sudachidict_core",
    ],
    datas=[
        (str(ROOT / "resources"), "tmstudio/resources"),
        (str(ROOT / "corpora"), "tmstudio/corpora"),
        (str(ROOT / "docs"), "tmstudio/docs"),
        (str(ROOT / "README.md"), "tmstudio"),
        (str(machine_code), "tmstudio/machine_code"),
        *copy_metadata("tmstudio"),  # for its version
        # PyInstaller's hooks bring the data of Sudachi, simplemma and Babel.
        *collect_data_files("HanTa", includes=["*_en.pgz", "*_ger.pgz"]),
        *collect_data_files("gruut_lang_fr", includes=["pos/model.crf"]),
        *collect_data_files("qtawesome", includes=["fonts/materialdesignicons6-*"]),
        *collect_data_files("unicode_rbnf", includes=["**/*.xml"]),
        *copy_metadata("unicode-rbnf"),  # it asks for its version as it is imported
        *collect_data_files("wordfreq", includes=["data/*.msgpack.gz"]),
    ],
    excludes=[*foreign_modules(dependencies()), *UNUSED_MODULES, "torch", "transformers"],
    # The LGPL asks that users can replace HanTa. The others look for files beside their source.
    module_collection_mode={"HanTa": "py", "wordfreq": "py", "yasbd": "py"},
    optimize=0,  # machine code is found by a digest of the bytecode
)
files = pruned([*map(Entry._make, analysis.binaries + analysis.datas)])

notices = WORK / "THIRD-PARTY-LICENCES.txt"
code = [*analysis.pure, *analysis.scripts]  # the scripts bring in the licence of the launcher
notices.write_text(licences([*files, *map(Entry._make, code)]), encoding="utf-8")

icon = str(draw_icon(WORK, "icns" if MACOS else "ico")) if WINDOWS or MACOS else None
modules = PYZ(analysis.pure)


def program(name, **options):
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, icon=icon, **options)


if WINDOWS:  # there, a program either always has a console or never has one
    programs = [program("tmstudio"), program("tmstudio-window", console=False)]
elif MACOS:  # the Finder names the file to open in an event, which becomes an argument
    programs = [program("tmstudio", console=False, argv_emulation=True)]
else:
    programs = [program("tmstudio")]

folder = COLLECT(*programs, [shrunk(file, WORK / "shrunk") for file in files], name="tmstudio")

if MACOS:
    BUNDLE(
        folder,
        [(notices.name, str(notices), "DATA")],
        name="tmstudio.app",
        icon=icon,
        version=PROJECT["version"],
        bundle_identifier="tmstudio",
        info_plist={
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Translation memory",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                    "LSItemContentTypes": [MEMORY_TYPE],
                }
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": MEMORY_TYPE,
                    "UTTypeDescription": "Translation memory",
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["tmstudio"]},
                }
            ],
        },
    )
else:
    shutil.copy(notices, folder.name)
    shutil.copytree(HERE / ("windows" if WINDOWS else "linux"), folder.name, dirs_exist_ok=True)
