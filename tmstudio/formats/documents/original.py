"""A text file that is written back by replacing stretches of it, so the rest stays as it was."""

import codecs
import io
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import AnyStr

from tmstudio.formats.encoding import as_text

Edit = tuple[int, int, str]  # start, end, and what goes there

LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
LINE_END = re.compile(r"\r\n|\r|\n")


def spliced(text: AnyStr, edits: Iterable[tuple[int, int, AnyStr]]) -> AnyStr:
    parts: list[AnyStr] = []
    position = 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        parts += [text[position:start], new]
        position = end
    parts.append(text[position:])
    return text[:0].join(parts)


class Original:
    """`declaration` finds, as its first group, where the format names its charset."""

    def __init__(
        self,
        path: Path,
        content: bytes,
        language: str,
        declaration: re.Pattern[bytes] | None = None,
    ) -> None:
        file = as_text(path, io.BytesIO(content), [language], None, declaration)
        self.path, self.text = path, "".join(file.chunks())
        self._content, self._declaration = content, declaration
        self._encoding, self._bom = file.encoding, file.bom
        ending = LINE_END.search(self.text)
        self.newline = ending[0] if ending else "\n"
        declared = declaration and declaration.search(self.text.encode())
        self.charset = declared[1].decode() if declared else ""
        if self._encoding == "iso8859-1":  # nearly always Windows' superset, mislabelled
            with suppress(UnicodeError):
                self.text, self._encoding = content.decode("cp1252"), "cp1252"

    def rewritten(self, text: str) -> bytes:
        """In the charset that the file declares if `text` fits it, or else in Unicode."""
        if text == self.text:
            return self._content
        if self._encoding.startswith(("utf-16", "utf-32")):
            return self._bom + text.encode(self._encoding)
        with suppress(LookupError, UnicodeError):
            is_true = self._content.isascii() or self._encoding != "utf-8"
            if is_true and not codecs.lookup(self.charset).name.startswith("utf"):
                return text.encode(self.charset)
        return self._bom + self.as_utf8(text)

    def with_utf8_edits(self, edits: Iterable[Edit]) -> bytes:
        """As `rewritten`, for edits whose places count the bytes of the text in UTF-8."""
        encoded = ((start, end, new.encode()) for start, end, new in edits)
        return self.rewritten(spliced(self.text.encode(), encoded).decode())

    def as_utf8(self, text: str) -> bytes:
        """With its declaration saying so."""
        content = text.encode()
        declared = self._declaration.finditer(content) if self._declaration else ()
        wrong = [(*each.span(1), b"UTF-8") for each in declared if each[1].upper() != b"UTF-8"]
        return spliced(content, wrong)
