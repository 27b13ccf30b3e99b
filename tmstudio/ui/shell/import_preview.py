"""Showing how files would be read, so that a wrong column or encoding is mended before import."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from tmstudio.errors import InputError
from tmstudio.formats.memories import Outline, ReadOptions, Skipped, outline_of, read_examples
from tmstudio.text.languages import language_name
from tmstudio.ui.common.project import Project
from tmstudio.ui.common.widgets import OrHint, dialog_buttons, label
from tmstudio.workbench.memory.exchange import Skips

_ROWS_TRIED, _ROWS_SHOWN, _CHARACTERS_SHOWN = 2000, 30, 200
_ENCODINGS = {
    "UTF-8": "utf-8", "UTF-16": "utf-16-le", "Western (Windows-1252)": "cp1252",
    "Western (Mac)": "mac_roman", "Western (DOS)": "cp850", "Japanese (Shift_JIS)": "cp932",
    "Japanese (EUC-JP)": "euc_jp", "Chinese (GB 18030)": "gb18030", "Chinese (Big5)": "cp950",
    "Korean": "cp949", "Central European (Windows-1250)": "cp1250",
    "Central European (ISO 8859-2)": "iso8859_2", "Cyrillic (Windows-1251)": "cp1251",
    "Cyrillic (KOI8-R)": "koi8_r", "Greek": "cp1253", "Turkish": "cp1254", "Hebrew": "cp1255",
    "Arabic": "cp1256", "Baltic": "cp1257", "Vietnamese": "cp1258", "Thai": "cp874",
}  # fmt: skip


class _Preview(NamedTuple):
    outline: Outline | None
    pairs: list[tuple[str, str]]
    remark: str
    readable: bool = True


def _preview(path: Path, options: ReadOptions) -> _Preview:
    outline, pairs, skips = None, [], Skips()
    with suppress(InputError):  # reading will say why
        outline = outline_of(path, options)
    try:
        with closing(read_examples(path, options)) as items:
            for item in islice(items, _ROWS_TRIED):
                if isinstance(item, Skipped):
                    skips.note(path, item)
                else:
                    pairs.append(item.strings)
    except InputError as error:
        fault = InputError(Path(error.file).name, error.place, error.cause)
        return _Preview(outline, [], str(fault), False)
    if not pairs and skips.counts.total() < _ROWS_TRIED:
        return _Preview(
            outline, [], " ".join([f"{path.name} holds no examples.", *skips.lines()]), False
        )
    return _Preview(outline, pairs[:_ROWS_SHOWN], " ".join(skips.lines()))


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        project: Project,
        inputs: Sequence[tuple[Path, ReadOptions]],
        then: Callable[[Mapping[Path, ReadOptions]], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import Examples")
        self._project, self._chosen = project, dict(inputs)
        self.file, self.encoding, self.source, self.target = (QComboBox() for _ in range(4))
        for path, options in inputs:
            self.file.addItem(" and ".join(p.name for p in (path, options.partner) if p))
        self.encoding.addItems(["Automatic", *_ENCODINGS])
        self.header = QCheckBox("The first row is a &header")
        names = list(map(language_name, project.memory.languages))
        self.table = QTableWidget(0, 2)
        self.table.setHorizontalHeaderLabels(names)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.setWordWrap(False)
        self.body, self.remark = OrHint(self.table), label("", "muted", wrap=True)
        buttons = dialog_buttons(self)
        self.go = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setDefault(True)
        self._form = QFormLayout(self)
        self._form.addRow("&File", self.file)
        self._form.addRow(f"Take {names[0]} from", self.source)
        self._form.addRow(f"Take {names[1]} from", self.target)
        self._form.addRow("&Encoding", self.encoding)
        self._form.addRow("", self.header)
        for part in (self.body, self.remark, buttons):
            self._form.addRow(part)
        self.accepted.connect(lambda: then(self._chosen))
        self.finished.connect(self._finish)
        self.file.activated.connect(self._try_out)
        self.encoding.activated.connect(self._choose_encoding)
        self.source.activated.connect(partial(self._choose_sides, self.target))
        self.target.activated.connect(partial(self._choose_sides, self.source))
        self.header.clicked.connect(partial(self._choose_sides, self.target))
        self._sides: tuple[int, int] | None = None
        self.resize(820, 560)
        self._try_out()

    @property
    def _path(self) -> Path:
        return list(self._chosen)[self.file.currentIndex()]

    def _choose_encoding(self) -> None:
        encoding = _ENCODINGS.get(self.encoding.currentText())
        self._chosen[self._path] = replace(self._chosen[self._path], encoding=encoding)
        self._try_out()

    def _choose_sides(self, other: QComboBox, _choice: object = None) -> None:
        """Apply the chosen columns. Choosing the other side's column swaps the two."""
        if self.source.currentIndex() == self.target.currentIndex():
            other.setCurrentIndex(self._sides[other is self.source] if self._sides else -1)
        sides = self.source.currentIndex(), self.target.currentIndex()
        if min(sides) >= 0 and sides[0] != sides[1]:
            options = self._chosen[self._path]
            self._chosen[self._path] = replace(options, sides=sides, header=self.header.isChecked())
            self._try_out()

    def _try_out(self) -> None:
        self.body.say("Reading…")
        work = partial(_preview, self._path, self._chosen[self._path])
        self._project.browser.ask("import preview", work, self._show)

    def _show(self, preview: _Preview) -> None:
        outline, options = preview.outline, self._chosen[self._path]
        columns = [name[:60] for name in outline.columns] if outline else []
        self._sides = outline.sides if outline else None
        for side, box in enumerate((self.source, self.target)):
            box.clear()
            box.addItems(columns)
            box.setCurrentIndex(self._sides[side] if self._sides else -1)
            self._form.setRowVisible(box, len(columns) > 1)
        self.header.setChecked(bool(outline and outline.header))
        self._form.setRowVisible(self.header, bool(outline and outline.header is not None))
        self._form.setRowVisible(self.encoding, not outline or bool(outline.encoding))
        found = f" ({outline.encoding.upper()})" if outline and not options.encoding else ""
        self.encoding.setItemText(0, f"Automatic{found}")
        self.encoding.setCurrentIndex([None, *_ENCODINGS.values()].index(options.encoding))
        self.table.setRowCount(len(preview.pairs))
        for number, pair in enumerate(preview.pairs):
            for side, text in enumerate(pair):
                shown = " ".join(text[:_CHARACTERS_SHOWN].split())
                self.table.setItem(number, side, QTableWidgetItem(shown))
        self.body.say("" if preview.readable else preview.remark)
        self.remark.setText(preview.remark if preview.readable else "")
        self.go.setEnabled(preview.readable)

    def _finish(self) -> None:
        self._project.browser.forget("import preview")
        self.deleteLater()
