"""Plain text. Each line is a paragraph, and its ending is kept."""

from collections.abc import Sequence
from pathlib import Path

from tmstudio.formats.documents.original import LINE_END, Original
from tmstudio.formats.documents.unit import Translation, Unit
from tmstudio.text.markup.tagged import TaggedText


class PlainText:
    def __init__(self, path: Path, content: bytes, language: str) -> None:
        self._original = Original(path, content, language)
        self._paragraphs = LINE_END.split(self._original.text)
        self._endings = [*LINE_END.findall(self._original.text), ""]
        self.units = [Unit(TaggedText(paragraph)) for paragraph in self._paragraphs]

    def render(self, translations: Sequence[Translation | None], language: str) -> bytes:
        """In the original's encoding if that is Unicode; a legacy one may not fit the target."""
        lines = zip(translations, self._paragraphs, self._endings, strict=True)
        text = "".join((new.text.plain if new else old) + end for new, old, end in lines)
        return self._original.rewritten(text)


parse = PlainText
