"""Documents to translate. Each format finds the paragraphs, and puts their translations back."""

from collections.abc import Sequence
from os import SEEK_END
from pathlib import Path
from typing import Protocol

from tmstudio.errors import InputError
from tmstudio.formats.documents.plain_text import PlainText
from tmstudio.formats.encoding import open_binary

MAX_DOCUMENT_BYTES = 200 * 2**20

# Read as plain text, these would have their markup translated.
_NOT_PLAIN = {
    *(".doc", ".docx", ".odt", ".pdf", ".pptx", ".rtf", ".xlsx"),
    *(".htm", ".html", ".json", ".po", ".pot", ".tmx", ".xlf", ".xliff", ".xml"),
}


class ParsedDocument(Protocol):
    paragraphs: Sequence[str]

    def render(self, translations: Sequence[str]) -> bytes:
        """The same file with these paragraphs in place of its own."""


def read_content(path: Path) -> bytes:
    with open_binary(path) as file:
        if file.seek(0, SEEK_END) > MAX_DOCUMENT_BYTES:
            raise InputError(path, "", f"is over the limit of {MAX_DOCUMENT_BYTES // 2**20} MB")
        file.seek(0)
        return file.read(MAX_DOCUMENT_BYTES)


def parse_document(path: Path, content: bytes, language: str) -> ParsedDocument:
    if path.suffix.lower() in _NOT_PLAIN:
        raise InputError(path, "", f"{path.suffix} files cannot be translated; save it as text")
    return PlainText(path, content, language)
