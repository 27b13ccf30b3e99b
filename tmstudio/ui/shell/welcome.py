"""What the window shows while no memory is open."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QSizePolicy, QWidget

from tmstudio.bundled import RESOURCES
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.listing import Listing
from tmstudio.ui.common.threads import Worker
from tmstudio.ui.common.widgets import STRETCH, button, column, label, row
from tmstudio.ui.shell.new_memory import MemoryForm, likely_languages
from tmstudio.ui.shell.recent import recent_memories
from tmstudio.workbench.starters import STARTERS, Starter, languages_in

_DROP = "You can also drop a document, a folder, a Trados package or a TMX file here."
_SAMPLES = "A sample has about 500 examples and a short letter to translate."
_NEW = (
    "A memory keeps your translations from one language into another, and drafts new ones "
    "from them. It stays on this computer."
)


class Welcome(QFrame):
    chosen = Signal(object)  # the path of a memory, or a starter

    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self.setObjectName("welcome")
        self._commands = commands
        self._held: list[Path] = []
        self._reader: Worker | None = None
        self.form, self.note = MemoryForm(), label(_DROP, "muted", wrap=True)
        self._forget = button("Forget It", self.take_held)
        self._forget.hide()
        self._help = label("", "muted")
        page = column(
            self._title(),
            row(self._new_card(), self._open_card(), margins=(0, 0), spacing=16),
            row(self.note, self._forget, self._help, margins=(2, 0), spacing=16),
            spacing=18,
        )
        self.note.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        page.setMaximumWidth(880)
        layout = QGridLayout(self)
        layout.addWidget(page, 1, 1)
        for place, (down, across) in enumerate(((2, 1), (0, 100), (3, 1))):
            layout.setRowStretch(place, down)
            layout.setColumnStretch(place, across)
        self.setFocusProxy(self.form)
        self.form.created.connect(self.chosen)

    def _title(self) -> QWidget:
        picture = label()
        picture.setPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(44))
        return row(
            picture, label("Welcome to tmstudio", "title"), STRETCH, margins=(0, 0), spacing=14
        )

    def _new_card(self) -> QWidget:
        create = button("&Create Memory", self.form.submit)
        create.setObjectName("primary")
        about, buttons = label(_NEW, "muted", wrap=True), row(STRETCH, create, margins=(0, 0))
        return _card(
            label("Start with your own languages", "subtitle"), about, self.form, STRETCH, buttons
        )

    def _open_card(self) -> QWidget:
        self.list: Listing[Path | Starter] = Listing("Memories", {"Memory": 200, "Where": 0})
        self.list.setHeaderHidden(True)
        self.list.setFixedHeight(136)
        self.list.itemClicked.connect(self._open_chosen)
        other = button("Open &Another…", self._commands["memory.open"].trigger)
        self._open_title = label("", "subtitle")
        about = label(_SAMPLES, "muted", wrap=True)
        return _card(
            self._open_title, self.list, about, STRETCH, row(STRETCH, other, margins=(0, 0))
        )

    def _open_chosen(self) -> None:
        if self.list.chosen and self.isVisible():
            self.chosen.emit(self.list.chosen)

    def hold(self, files: Sequence[Path]) -> None:
        """Keep the files until there is a memory for them, and propose their languages."""
        self._held = list(files)
        more = f" and {len(files) - 1:,} more" * (len(files) > 1)
        self.note.setText(f"Create or choose a memory for {files[0].name}{more}. It opens there.")
        self._show_held()
        self._reader = self._reader or Worker(self, on_exit=lambda: None)
        self._reader.ask("languages", partial(languages_in, self._held), self._propose)
        self.setFocus()

    def take_held(self) -> list[Path]:
        held, self._held = self._held, []
        if self._reader:
            self._reader.stop()
            self._reader = None
        self.note.setText(_DROP)
        self._show_held()
        return held

    def _show_held(self) -> None:
        self._forget.setVisible(bool(self._held))
        self.note.setObjectName("held" if self._held else "muted")
        self.note.style().polish(self.note)

    def _propose(self, languages: tuple[str, str] | None) -> None:
        if languages:
            self.form.propose(*languages)

    def showEvent(self, event: QShowEvent) -> None:
        if event.spontaneous():
            return
        recent = recent_memories()
        rows: list[tuple[Path | Starter, Sequence[str]]]
        rows = [(path, (path.stem, str(path.parent))) for path in recent]
        rows += [(each, (each.title, "Sample")) for each in STARTERS]
        self.list.show_rows(rows)
        self._open_title.setText("Or go on with a memory" if recent else "Or try a sample first")
        self._help.setText(f"{self._commands.keys('help.manual')} opens the manual.")
        self.form.propose(*likely_languages())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.list.hasFocus():
            self._open_chosen()
        elif isinstance(focus := self.focusWidget(), QPushButton):
            focus.click()
        else:
            self.form.submit()


def _card(*items: QWidget | None) -> QWidget:
    card = column(*items, margins=(18, 16), spacing=10)
    card.setObjectName("card")
    card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return card
