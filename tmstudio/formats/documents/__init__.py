"""Documents to translate. Each format finds the paragraphs, and puts their translations back."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from tmstudio.errors import InputError
from tmstudio.formats.documents.plain_text import PlainText

MAX_DOCUMENT_BYTES = 200 * 2**20


class ParsedDocument(Protocol):
    paragraphs: Sequence[str]

    def render(self, translations: Sequence[str]) -> bytes:
        """The same file with these paragraphs in place of its own."""


def read_content(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_DOCUMENT_BYTES:
            raise InputError(path, "", f"is over the limit of {MAX_DOCUMENT_BYTES // 2**20} MB")
        return path.read_bytes()
    except OSError as error:
        raise InputError(path, "", f"cannot be read: {error.strerror}") from error


def parse_document(path: Path, content: bytes, language: str) -> ParsedDocument:
    return PlainText(path, content, language)
