"""The commands that work on the current segment."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QLineEdit

from tmstudio.errors import UserError
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.origin import Origin, OriginKind
from tmstudio.text.quotation import Quoter
from tmstudio.text.segment import Segment, State
from tmstudio.ui.common.commands import Commands
from tmstudio.ui.common.project import Project
from tmstudio.ui.translate.document.segments import SegmentTable
from tmstudio.ui.translate.grid.tag_picker import TagPicker, insert_next_tag, place_tag, wrapped
from tmstudio.ui.translate.grid.view import SegmentGrid


class SegmentCommands(QObject):
    def __init__(self, project: Project, commands: Commands, grid: SegmentGrid) -> None:
        super().__init__(grid)
        self._say, self._commands, self._grid = project.said.emit, commands, grid
        grid.source.tag_chosen.connect(self._place_tag)
        commands.bind(
            {
                "segment.confirm": self._confirm,
                "segment.confirm_all": partial(self._confirm, everywhere=True),
                "segment.apart": self._set_apart,
                "segment.next": partial(grid.step, 1),
                "segment.previous": partial(grid.step, -1),
                "segment.unconfirmed": self._next_unconfirmed,
                "segment.other_side": self._other_side,
                "segment.copy_source": self._copy_source,
                "segment.tag": self._insert_tag,
                "segment.pick_tag": self._pick_tag,
                "segment.no_break_space": partial(self._type, "\xa0"),
                "segment.narrow_space": partial(self._type, "\u202f"),
                "segment.quote": self._quote,
                "segment.untag": lambda: self._table.edit(
                    grid.row, TaggedText(self._segment.target.words)
                ),
                "segment.split": self._split,
                "segment.join": lambda: self._table.join(grid.row),
            }
        )

    @property
    def _table(self) -> SegmentTable:
        return self._grid.open_table

    @property
    def _segment(self) -> Segment:
        return self._table.segments[self._grid.row]

    def _confirm(self, *, everywhere: bool = False) -> None:
        QGuiApplication.inputMethod().commit()
        segment, row, remarks = self._segment, self._grid.row, []
        if not segment.locked:
            if not segment.target.plain.strip():
                self._say("Type a translation before you confirm.")
                return
            if changed := self._table.confirm(row, everywhere=everywhere):
                done = "corrected" if segment.confirmed_as else "filled in"
                remarks.append(f"Repetitions {done}: {len(changed):,}.")
            others = (self._table.segments[n] for n in self._table.repetitions.get(row, ()))
            usual = (s for s in others if not (s.apart or s.locked or segment.apart))
            if differing := sum(s.target.bare != segment.target.bare for s in usual):
                keys = self._commands.keys("segment.confirm_all")
                remarks.append(f"Repetitions typed otherwise: {differing:,}; {keys} aligns them.")
        self._say(" ".join(remarks))
        self._next_unconfirmed()
        self._grid.problems.check(f"row {row}", [row], partial(self._warn, row, remarks))

    def _warn(self, row: int, remarks: list[str]) -> None:
        if problems := self._grid.problems.of(row):
            messages = "; ".join(problem.finding.message for problem in problems)
            self._say(" ".join((f"Segment {row + 1} fails a check: {messages}.", *remarks)))

    def _next_unconfirmed(self) -> None:
        segments, (done, total) = self._table.segments, self._table.progress
        rows = (n for n in self._grid.onward() if not segments[n].locked)
        if (
            row := next((n for n in rows if segments[n].state != State.CONFIRMED), None)
        ) is not None:
            self._grid.go_to(row)
        elif done == total:
            keys = self._commands.keys("document.export")
            self._say(f"Every segment is confirmed. {keys} saves the translation.")
        else:
            self._say("No other segment in view is unconfirmed.")
        self._grid.setFocus()

    def _set_apart(self) -> None:
        row, apart = self._grid.row, not self._segment.apart
        if apart and row not in self._table.repetitions:
            raise UserError("This segment occurs only once in the job.")
        self._table.change(
            f"setting segment {row + 1} apart", {row: replace(self._segment, apart=apart)}
        )
        self._say("It is translated on its own." if apart else "It follows its repetitions again.")

    def _other_side(self) -> None:
        grid = self._grid
        (grid.editor if grid.source.hasFocus() else grid.source).setFocus()

    def _copy_source(self) -> None:
        source = self._segment.source
        self._table.edit(self._grid.row, source, origin=Origin(OriginKind.SOURCE).giving(source))

    def _insert_tag(self) -> None:
        editor = self._grid.editor
        if editor.isReadOnly() or not insert_next_tag(editor, self._segment.source):
            self._say("No tag is missing here.")
        editor.setFocus()

    def _pick_tag(self) -> None:
        editor, source = self._grid.editor, self._segment.source
        if editor.isReadOnly() or not source.codes:
            self._say("This segment has no tags to place.")
        else:
            corner = editor.viewport().mapToGlobal(editor.cursorRect().bottomLeft())
            TagPicker(editor, source).popup(corner)

    def _place_tag(self, marker: str) -> None:
        if not self._grid.editor.isReadOnly():
            place_tag(self._grid.editor, self._segment.source, marker)

    def _type(self, text: str) -> None:
        """In the find bar or a note too, if the cursor is there."""
        box, editor = QApplication.focusWidget(), self._grid.editor
        if isinstance(box, QLineEdit):
            box.insert(text)
        elif not editor.isReadOnly():
            editor.insert(text)
            editor.setFocus()

    def _quote(self) -> None:
        """Put the selection in quotation marks, or else the cursor."""
        editor, preferences = self._grid.editor, self._grid.preferences
        if not editor.isReadOnly():
            quoter = Quoter(preferences.quotes, preferences.language)
            opening, closing = quoter.marks_after(editor.around()[0])
            selected, start = editor.selected.marked, editor.selection[0]
            editor.insert(wrapped(selected, opening, closing))
            if not selected:
                editor.select((start + len(opening),) * 2)
            editor.setFocus()

    def _split(self) -> None:
        source = self._grid.source
        if source.hasFocus():
            self._table.split(self._grid.row, source.selection[0])
            self._grid.setFocus()
        else:
            source.setFocus()
            keys = self._commands.keys("segment.split")
            self._say(f"Put the cursor where the second segment begins, and press {keys} again.")
