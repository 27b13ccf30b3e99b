"""The dialog in which keys are chosen. A change works at once, and is kept."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QComboBox, QDialog, QKeySequenceEdit, QLineEdit, QWidget

from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.keymap import readable
from tmstudio.ui.common.listing import Listing
from tmstudio.ui.common.widgets import STRETCH, OrHint, button, fill, label, row

_COMMANDING = (
    Qt.KeyboardModifier.ControlModifier
    | Qt.KeyboardModifier.AltModifier
    | Qt.KeyboardModifier.MetaModifier
)
_EDITING = ("Copy", "Cut", "Paste", "SelectAll", "MoveToNextWord", "MoveToPreviousWord")


class KeysDialog(QDialog):
    def __init__(self, commands: Commands, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keys")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._commands, self._keymap = commands, commands.keymap
        self.search = QLineEdit(placeholderText="Find a command or a key", clearButtonEnabled=True)
        self.preset = QComboBox()
        self.preset.setAccessibleName("Preset")
        self.preset.addItems(list(self._keymap.presets))
        self.preset.setCurrentText(self._keymap.preset)
        self.list = Listing[str]("Commands", {"Command": 270, "Menu": 90, "Keys": 150, "": 0})
        self._area = OrHint(self.list)
        self.recorder = QKeySequenceEdit(maximumSequenceLength=1)
        self.recorder.setAccessibleName("New key")
        self.problem = label("", "problem", wrap=True)
        self.assign = button("&Assign", self._assign)
        remove = button("&No Key", lambda: self._set([]))
        reset = button("&Reset", lambda: self._set(None))
        fill(
            self,
            row(self.search, label("Preset"), self.preset, margins=(10, 8)),
            self._area,
            row(label("New key"), self.recorder, self.assign, remove, reset, margins=(10, 8)),
            row(self.problem),
            row(
                button("Reset A&ll", self._reset),
                STRETCH,
                button("Close", self.accept),
                margins=(10, 8),
            ),
        )
        self.resize(780, 540)
        self.search.textChanged.connect(self._show)
        self.preset.currentTextChanged.connect(self._use_preset)
        self.list.currentItemChanged.connect(self.recorder.clear)
        self.list.activated.connect(lambda: self.recorder.setFocus())
        self.recorder.keySequenceChanged.connect(self._judge)
        self.recorder.editingFinished.connect(self._leave_recorder)
        self._show()

    def _title(self, name: str) -> str:
        return self._keymap.definitions[name].title.removesuffix("…")

    def _show(self) -> None:
        keymap, words, rows = self._keymap, self.search.text().lower().split(), []
        for name, definition in keymap.definitions.items():
            keys = ", ".join(dict.fromkeys(readable(key.toString()) for key in keymap.keys[name]))
            note = "Your choice" if name in keymap.own else ""
            if lost := keymap.lost.get(name):
                note = f"{readable(lost[0])} went to {self._title(lost[1])}"
            cells = self._title(name), definition.menu, keys, note
            if all(word in " ".join(cells).lower() for word in words):
                rows.append((name, cells))
        self.list.show_rows(rows)
        self._area.say("" if rows else "No command has these words. Try fewer.")
        self._judge()

    def _judge(self) -> None:
        """Show any conflict that the pressed key has, before it is assigned."""
        name, key = self.list.chosen, self.recorder.keySequence()
        self.assign.setEnabled(False)
        self.problem.clear()
        if name is None or key.isEmpty():
            return
        shown = readable(key.toString())
        if _is_for_typing(key) and not self._keymap.definitions[name].local:
            self.problem.setText(f"{shown} is needed for typing. Choose another key.")
            return
        self.assign.setEnabled(True)
        if rivals := " and ".join(map(self._title, self._keymap.rivals(name, key.toString()))):
            self.problem.setText(f"{shown} now runs {rivals}. Assign takes it from there.")

    def _leave_recorder(self) -> None:
        if self.recorder.hasFocus() and self.assign.isEnabled():
            self.assign.setFocus()

    def _assign(self) -> None:
        key = self.recorder.keySequence().toString()
        self._set(list(dict.fromkeys((key, key.replace("Return", "Enter")))))  # the keypad's too

    def _set(self, keys: list[str] | None) -> None:
        if name := self.list.chosen:
            self._keymap.assign(name, keys)
            self._apply()
            self.list.setFocus()

    def _reset(self) -> None:
        for name in list(self._keymap.own):
            self._keymap.assign(name, None)
        self._apply()

    def _use_preset(self, preset: str) -> None:
        self._keymap.use_preset(preset)
        self._apply()

    def _apply(self) -> None:
        self._commands.apply_keys()
        self.recorder.clear()
        self._show()


def _is_for_typing(keys: QKeySequence) -> bool:
    pressed = keys[0]  # type: ignore[index]
    if any(keys in QKeySequence.keyBindings(QKeySequence.StandardKey[name]) for name in _EDITING):
        return True
    return not (
        pressed.keyboardModifiers() & _COMMANDING
        or Qt.Key.Key_F1 <= pressed.key() <= Qt.Key.Key_F35
    )
