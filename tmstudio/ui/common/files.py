"""Asking for files. Dialogs start in the folder that was used last."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

Kinds = Mapping[str, Sequence[str]]
"""Descriptions of kinds of file, each with its extensions."""


def last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    known = Path(str(QSettings().value("folder", documents)))
    return known if known.is_dir() else Path.home()


def _filters(kinds: Kinds) -> list[str]:
    return [
        f"{name} ({' '.join(f'*{e}' for e in extensions)})" for name, extensions in kinds.items()
    ]


def ask_to_open(parent: QWidget, title: str, kinds: Kinds, *, several: bool = False) -> list[Path]:
    known = (
        {"Known kinds": [e for extensions in kinds.values() for e in extensions]}
        if len(kinds) > 1
        else {}
    )
    dialog = QFileDialog(parent, title, str(last_folder()))
    dialog.setNameFilters(_filters({**known, **kinds, "All files": [""]}))
    modes = QFileDialog.FileMode
    dialog.setFileMode(modes.ExistingFiles if several else modes.ExistingFile)
    return _run(dialog)


def ask_for_folder(parent: QWidget, title: str) -> Path | None:
    dialog = QFileDialog(parent, title, str(last_folder()))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return next(iter(_run(dialog)), None)


def ask_to_save(parent: QWidget, title: str, kinds: Kinds, name: str) -> Path | None:
    """A name typed without an extension gets that of the chosen kind."""
    dialog = QFileDialog(parent, title, str(last_folder()))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    suffixes = dict(zip(_filters(kinds), (e[0] for e in kinds.values()), strict=True))
    dialog.setNameFilters(list(suffixes))
    dialog.setDefaultSuffix(next(iter(suffixes.values())))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes[chosen]))
    dialog.selectFile(name)
    return next(iter(_run(dialog)), None)


def _run(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        QSettings().setValue("folder", str(paths[0].parent))
    return paths
