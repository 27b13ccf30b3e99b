"""Plain text. Each line is a paragraph, and its ending is kept."""

import re
from collections.abc import Sequence
from pathlib import Path

from tmstudio.formats.documents.unit import Translation, Unit
from tmstudio.formats.encoding import decode

_LINE_END = re.compile(r"(\r\n|\r|\n)")


class PlainText:
    def __init__(self, path: Path, content: bytes, language: str) -> None:
        self._decoded = decode(path, content, language)
        parts = _LINE_END.split(self._decoded.text)
        self._endings = [*parts[1::2], ""]
        self.paragraphs: Sequence[str] = parts[::2]

    @property
    def lines(self) -> Sequence[str]:
        """The paragraphs, less the empty one after a final line ending."""
        return self.paragraphs if self.paragraphs[-1] else self.paragraphs[:-1]

    @property
    def units(self) -> Sequence[Unit]:
        return [Unit(paragraph) for paragraph in self.paragraphs]

    def render(self, translations: Sequence[Translation | None], language: str) -> bytes:
        """In the original's encoding if that is Unicode; a legacy one may not fit the target."""
        lines = zip(translations, self.paragraphs, self._endings, strict=True)
        text = "".join((new.text if new else old) + end for new, old, end in lines)
        _, encoding, bom = self._decoded
        return bom + text.encode(encoding if encoding.startswith("utf") else "utf-8")


parse = PlainText
