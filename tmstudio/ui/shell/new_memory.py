"""Choosing the languages and the file of a new memory."""

from itertools import count
from pathlib import Path

from PySide6.QtCore import QLocale, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from tmstudio.errors import UserError
from tmstudio.text.languages import LANGUAGES, base_language, language_name, normalise_language
from tmstudio.ui.common.files import ask_to_save, last_folder
from tmstudio.ui.common.widgets import button, dialog_buttons, label, row
from tmstudio.workbench.memory import SUFFIX
from tmstudio.workbench.memory.exchange import create_memory

MEMORY_KIND = {"tmstudio memory": [SUFFIX]}
_WRITTEN_BY_REGION = "pt", "zh"  # a translation for one region will not do for the other


def likely_languages() -> tuple[str, str]:
    """Into the system's language, from its second or else English. The source may be ""."""
    codes: dict[str, str] = {}
    for tag in QLocale.system().uiLanguages():
        if (base := base_language(tag)) in LANGUAGES:
            regional = normalise_language(QLocale(tag).name()) if base in _WRITTEN_BY_REGION else ""
            codes.setdefault(base, regional or base)
    codes.setdefault("en", "en")
    target, source, *_ = *codes.values(), ""
    return source, target


class LanguageBox(QComboBox):
    """A language by its name, or any language by its code."""

    def __init__(self) -> None:
        super().__init__()
        self.setEditable(True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setToolTip("Pick a language, or type a code such as pt-BR")
        for code, name in LANGUAGES.items():
            self.addItem(name, code)
        if edit := self.lineEdit():
            edit.setPlaceholderText("Type a language")

    @property
    def code(self) -> str:
        typed = self.currentText().strip()
        names = [self.itemText(number).lower() for number in range(self.count())]
        return str(self.itemData(names.index(typed.lower()))) if typed.lower() in names else typed

    def choose(self, code: str) -> None:
        if code and self.findData(code) < 0:
            self.addItem(language_name(code), code)
        self.setCurrentIndex(self.findData(code))
        self.setEditText(self.itemText(self.currentIndex()))


class MemoryForm(QWidget):
    created = Signal(Path)

    def __init__(self) -> None:
        super().__init__()
        self.source, self.target, self.file = LanguageBox(), LanguageBox(), QLineEdit()
        self.file.setAccessibleName("File of the memory")
        self.problem = label("", "problem", wrap=True)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Translate &from", self.source)
        form.addRow("int&o", self.target)
        form.addRow("Keep it in", row(self.file, button("Browse…", self._browse), margins=(0, 0)))
        form.addRow(self.problem)
        for box in (self.source, self.target):
            box.currentTextChanged.connect(self._propose_file)
        self.setFocusProxy(self.source)
        self.propose(*likely_languages())

    @property
    def path(self) -> Path:
        name = self.file.text().strip()
        return last_folder() / Path(name.removesuffix(SUFFIX) + SUFFIX).expanduser()

    def propose(self, source: str, target: str) -> None:
        self.source.choose(source)
        self.target.choose(target)
        self._propose_file()

    def _propose_file(self) -> None:
        """A name that no file has yet."""
        self.problem.clear()
        if not self.file.isModified():
            try:
                stem = "-".join(normalise_language(box.code) for box in (self.source, self.target))
            except UserError:
                stem = "memory"
            paths = (last_folder() / f"{stem}{f' {n}' * (n > 1)}{SUFFIX}" for n in count(1))
            self.file.setText(str(next(path for path in paths if not path.exists())))

    def _browse(self) -> None:
        if path := ask_to_save(self, "New Memory", MEMORY_KIND, self.path.name):
            self.file.setText(str(path))
            self.file.setModified(True)

    def submit(self) -> None:
        for field, text, wanted in (
            (self.source, self.source.code, "the language that you translate from"),
            (self.target, self.target.code, "the language that you translate into"),
            (self.file, self.file.text().strip(), "a file for the memory"),
        ):
            if not text:
                self.problem.setText(f"Choose {wanted}.")
                field.setFocus()
                return
        try:
            create_memory(path := self.path, self.source.code, self.target.code).close()
        except UserError as error:
            self.problem.setText(str(error))
        else:
            self.file.setModified(False)
            self.created.emit(path)


class NewMemoryDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New Memory")
        self.form, buttons = MemoryForm(), dialog_buttons(self)
        buttons.addButton("Create", QDialogButtonBox.ButtonRole.AcceptRole)
        layout = QVBoxLayout(self)
        layout.addWidget(self.form)
        layout.addWidget(buttons)
        self.form.created.connect(lambda: QDialog.accept(self))
        self.setMinimumWidth(520)

    def accept(self) -> None:
        self.form.submit()
