"""Putting the source's tags into the translation: the next missing one, or one from a list."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from tmstudio.text.markup.tagged import MARKER, CodeKind, TaggedText, kind_of, partner
from tmstudio.text.markup.twins import roles
from tmstudio.ui.common.rich_text import shortened
from tmstudio.ui.common.widgets import menu_text
from tmstudio.ui.translate.grid.editor import TargetEditor

_LONGEST_PART = 36  # characters of a tag's name, and of its words


class TagPicker(QMenu):
    """A tag's number chooses it, and so does Enter, which begins on the first missing one."""

    def __init__(self, editor: TargetEditor, source: TaggedText) -> None:
        super().__init__(editor)
        self.setAccessibleName("Tags")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        chips, text, missing = editor.chips, editor.text, []
        for code, is_pair in roles(source):
            marker, number = code.marker, chips.number(code.marker)
            title = _short(chips.name(marker))
            if is_pair:
                inside = source.marked.partition(marker)[2].partition(partner(marker))[0]
                title += f":  {_short(MARKER.sub('', inside))}"
            is_missing = marker not in text or (is_pair and partner(marker) not in text)
            key = "&" * (number < 10)
            action = self.addAction(f"{key}{number}   {title}\t{'' if is_missing else 'placed'}")
            action.triggered.connect(partial(place_tag, editor, source, marker))
            missing += [action] * is_missing
        self.setActiveAction((missing or self.actions())[0])


def insert_next_tag(editor: TargetEditor, source: TaggedText) -> bool:
    """Whether one was missing. A pair goes round selected words."""
    missing = [each for each in source.by_marker if each not in editor.text]
    if missing:
        first, selected = missing[0], editor.selected.marked
        wraps = selected and kind_of(first) == CodeKind.OPENING and partner(first) in missing
        editor.insert(wrapped(selected, first, partner(first)) if wraps else selected + first)
    return bool(missing)


def place_tag(editor: TargetEditor, source: TaggedText, marker: str) -> None:
    """Put a tag at the cursor, or a pair round the selection. One that is elsewhere moves here.

    With nothing selected, a pair that is half there is completed.
    """
    text, (start, end) = editor.text, editor.selection
    tags = [each for each in sorted({marker, partner(marker)}) if each in source.by_marker]
    if start == end:
        tags = [each for each in tags if each not in text] or tags
    moved = dict.fromkeys(map(ord, tags))
    before, inside, after = (
        part.translate(moved) for part in (text[:start], text[start:end], text[end:])
    )
    placed = wrapped(inside, *tags) if len(tags) == 2 else inside + tags[0]
    editor.select((0, len(text)))
    editor.insert(before + placed + after)
    cursor = len(before) + (len(placed) if inside else 1)
    editor.select((cursor, cursor))
    editor.setFocus()


def wrapped(selected: str, opening: str, closing: str) -> str:
    """Selecting by words takes the space after them, which stays outside."""
    words = selected.rstrip(" ")
    return opening + words + closing + selected[len(words) :]


def _short(text: str) -> str:
    """Without tabs, which in a menu begin the column of keys."""
    return menu_text(shortened(" ".join(text.split()), _LONGEST_PART))
