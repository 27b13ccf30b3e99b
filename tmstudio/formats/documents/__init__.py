"""Documents to translate. Each format finds the paragraphs, and puts their translations back."""

import re
from importlib import import_module
from os import SEEK_END
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.documents.messageformat import Messages
from tmstudio.formats.documents.original import LINE, Original
from tmstudio.formats.documents.unit import Languages, ParsedDocument
from tmstudio.formats.encoding import open_binary

MAX_DOCUMENT_BYTES = 200 * 2**20

# Each kind's module, which has `parse(path, content, language)`, and its extensions.
_FORMATS = {
    "Word document": ("docx", (".docx", ".docm", ".dotx", ".dotm")),
    "PowerPoint presentation": ("pptx", (".pptx", ".pptm", ".ppsx", ".ppsm", ".potx", ".potm")),
    "Excel workbook": ("xlsx", (".xlsx", ".xlsm", ".xltx", ".xltm")),
    "XLIFF": ("xliff", (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mqxlf")),
    "Gettext catalogue": ("po", (".po", ".pot")),
    "OpenDocument text": ("odt", (".odt",)),
    "JSON resources": ("resources.json", (".json", ".jsonc", ".arb")),
    "Android strings": ("resources.android", (".xml",)),
    "Web page": ("html", (".html", ".htm", ".xhtml")),
    "Markdown": ("markdown", (".md", ".markdown", ".mdx")),
    "Subtitles": ("srt", (".srt",)),
    "WebVTT subtitles": ("vtt", (".vtt",)),
    "Plain text": ("plain_text", (".txt",)),
}
DOCUMENT_KINDS = {name: extensions for name, (_, extensions) in _FORMATS.items()}
DOCUMENT_SUFFIXES = {suffix for suffixes in DOCUMENT_KINDS.values() for suffix in suffixes}

# Read as plain text, these would have their markup translated. Each has a kind to be saved as.
_NOT_PLAIN = {
    **dict.fromkeys((".doc", ".pdf", ".rtf", ".tmx"), ".docx or text"),
    **dict.fromkeys((".ppt", ".pps", ".odp"), ".pptx"),
    **dict.fromkeys((".xls", ".xlsb", ".ods"), ".xlsx"),
}
_JAVA_RESOURCES = re.compile(rb"datatype=.java(?:property|list)resourcebundle")


def read_content(path: Path) -> bytes:
    with open_binary(path) as file:
        if file.seek(0, SEEK_END) > MAX_DOCUMENT_BYTES:
            raise InputError(path, "", f"is over the limit of {MAX_DOCUMENT_BYTES // 2**20} MB")
        file.seek(0)
        return file.read(MAX_DOCUMENT_BYTES)


def lines_of(path: Path, language: str) -> list[str]:
    """The lines of a text file, without the white space at their ends."""
    text = Original(path, read_content(path), language).text
    return [line.strip() for line in LINE.findall(text)]


def parse_document(path: Path, content: bytes, language: str, target: str = "") -> ParsedDocument:
    """`target` decides the plural forms of software strings, if their file names no language."""
    suffix = path.suffix.lower()
    if suffix in _NOT_PLAIN:
        cause = f"{suffix} files cannot be translated; save it as {_NOT_PLAIN[suffix]}"
        raise InputError(path, "", cause)
    name = next(
        (name for name, extensions in _FORMATS.values() if suffix in extensions), "plain_text"
    )
    parse, languages = import_module(f"{__name__}.{name}").parse, Languages(language, target)
    if name == "po":
        return Messages(path, parse(path, content, language, target), languages, spelled=True)
    if name.startswith("resources."):
        return Messages(path, parse(path, content, language, target), languages)
    parsed: ParsedDocument = parse(path, content, language)
    if name == "xliff":
        return Messages(path, parsed, languages, is_java=bool(_JAVA_RESOURCES.search(content)))
    return parsed
