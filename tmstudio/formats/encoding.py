"""Reading text files in whatever encoding they were saved. Newlines are never changed."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO

from tmstudio.errors import InputError
from tmstudio.formats.charsets import guess_charset
from tmstudio.windows import TOO_LONG, is_too_long

MAX_LINE_LENGTH = 1_000_000
MEMORY_SUFFIX = ".tmstudio"

_CHUNK = 1 << 16
_BOMS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Files labelled with these charsets nearly always use Windows' supersets of them.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030", "euc_kr": "cp949"}
_SIGNATURES = (
    b"PK\x03\x04",
    b"\x1f\x8b",
    b"%PDF-",
    b"\xd0\xcf\x11\xe0",
    b"\x89PNG",
    b"\xff\xd8\xff",
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_JIS_SHIFTS = re.compile(rb"\x1b\$B(?:[!-~]{2})+\x1b\([BJ]")
_MEMORY_NAME = re.compile(rf"\{MEMORY_SUFFIX}(-wal|-shm|-journal)?$", re.IGNORECASE)
_NOT_TEXT = "holds binary data, not text"


class TextFile:
    """An open text file that can be streamed more than once, by one reader at a time."""

    def __init__(self, path: Path, file: BinaryIO, encoding: str, bom: bytes) -> None:
        self.path, self.encoding, self.bom = path, encoding, bom
        self._file = file
        self._size = file.seek(0, io.SEEK_END)
        self._text = io.TextIOWrapper(file, encoding, newline="")

    @property
    def done(self) -> float:
        """How much has been read, from 0 to 1."""
        return self._file.tell() / max(1, self._size)

    def chunks(self) -> Iterator[str]:
        with self._from_start():
            yield from iter(partial(self._text.read, _CHUNK), "")

    def lines(self) -> Iterator[str]:
        """Each line with its ending. Only LF, CRLF and CR end a line."""
        with self._from_start():
            lines = iter(partial(self._text.readline, MAX_LINE_LENGTH + 1), "")
            for number, line in enumerate(lines, 1):
                if len(line) > MAX_LINE_LENGTH:
                    cause = f"is longer than {MAX_LINE_LENGTH:,} characters"
                    raise InputError(self.path, f"line {number}", cause)
                yield line

    @contextmanager
    def _from_start(self) -> Iterator[None]:
        self._text.seek(len(self.bom))
        try:
            yield
        except UnicodeError:
            self._text.seek(len(self.bom))
            self._text.reconfigure(errors="replace")
            broken = (number for number, line in enumerate(self._text, 1) if "\ufffd" in line)
            cause = f"is not valid {self.encoding.upper()} text; save the file as UTF-8"
            raise InputError(self.path, f"line {next(broken, 1)}", cause) from None


@contextmanager
def open_text(
    path: Path,
    languages: Sequence[str | None] = (),
    encoding: str | None = None,
    declaration: re.Pattern[bytes] | None = None,
) -> Iterator[TextFile]:
    """Open `path` in the encoding of its byte-order mark, else `encoding`, else the likeliest.

    `declaration` finds the charset that a format names in its first bytes. Editors leave that
    name as it was when they save a file as Unicode, so it only settles which legacy charset.
    """
    with open_binary(path) as file:
        yield as_text(path, file, languages, encoding, declaration)


def as_text(
    path: Path,
    file: BinaryIO,
    languages: Sequence[str | None],
    encoding: str | None = None,
    declaration: re.Pattern[bytes] | None = None,
) -> TextFile:
    head = file.read(_CHUNK)
    bom = next((bom for bom in _BOMS if head.startswith(bom)), b"")
    if bom:
        encoding = _BOMS[bom]
    elif encoding:
        encoding = codec_named(path, encoding)
    else:
        declared = declaration and declaration.search(head)
        encoding = _detect(path, file, head, languages, declared[1].decode() if declared else "")
    return TextFile(path, file, encoding, bom)


@contextmanager
def open_binary(path: Path) -> Iterator[BinaryIO]:
    """A seekable file, even for a pipe."""
    try:
        if path.is_dir():
            raise InputError(path, "", "is a folder, not a file")
        # By name alone: closing any handle on an open memory would drop SQLite's locks on it.
        if path.exists() and any(_MEMORY_NAME.search(p.name) for p in (path, path.resolve())):
            cause = "is a tmstudio memory, not a file to read in; export its examples as TMX first"
            raise InputError(path, "", cause)
        file = path.open("rb")
    except FileNotFoundError:
        cause = f"cannot be read: {TOO_LONG}" if is_too_long(path) else "does not exist"
        raise InputError(path, "", cause) from None
    except OSError as error:
        raise InputError(path, "", f"cannot be read: {error.strerror or error}") from error
    with file:
        yield file if file.seekable() else io.BytesIO(file.read())


def codec_named(path: Path, name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise InputError(path, "", f"the encoding {name} is unknown") from None
    codec = codecs.lookup(name).name
    return _SUPERSETS.get(codec, codec)


def _detect(
    path: Path, file: BinaryIO, head: bytes, languages: Sequence[str | None], declared: str
) -> str:
    if head.startswith(_SIGNATURES):
        raise InputError(path, "", _NOT_TEXT)
    if b"\0" in head:
        return _wide_encoding(path, head)
    if head.isascii() and _JIS_SHIFTS.search(head):
        return "iso2022_jp"
    if _is_utf8(file):
        return "utf-8"
    if declared and not declared.lower().startswith(("utf", "ucs", "unicode")):
        return codec_named(path, declared)
    if len(_CONTROL.findall(head)) > len(head) / 50:
        return _wide_encoding(path, head)
    sample = _lines_beyond_ascii(file)
    as_utf8 = sample.decode("utf-8", "replace")
    faults = as_utf8.count("\ufffd")
    if sum(not character.isascii() for character in as_utf8) > 3 * faults:
        return "utf-8"  # damaged, and reading it will say on which line
    charset = guess_charset(sample, languages)
    if not charset:
        raise InputError(path, "", "is in an unknown encoding; save the file as UTF-8")
    return charset


def _wide_encoding(path: Path, head: bytes) -> str:
    """Which UTF-16 or UTF-32 a file without a byte-order mark is: the one with most ASCII."""
    ascii_counts = {}
    for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(head, len(head) < _CHUNK)
        except UnicodeDecodeError:
            continue
        odd = sum(unicodedata.category(c) in ("Cc", "Cn", "Co") and not c.isspace() for c in text)
        if "\0" not in text and odd <= len(text) / 100:
            ascii_counts[encoding] = sum(c.isascii() + c.isspace() for c in text)
    if not ascii_counts or max(ascii_counts.values()) < head.count(0) / 4:
        if len(_CONTROL.findall(head)) > len(head) / 50:
            raise InputError(path, "", _NOT_TEXT)
        line = len(head[: head.find(0) + 1].splitlines())
        raise InputError(path, f"line {line}", f"{_NOT_TEXT} (a NUL byte)")
    return max(ascii_counts, key=ascii_counts.__getitem__)


def _is_utf8(file: BinaryIO) -> bool:
    file.seek(0)
    try:
        for _ in codecs.iterdecode(iter(partial(file.read, _CHUNK), b""), "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _lines_beyond_ascii(file: BinaryIO) -> bytes:
    file.seek(0)
    sample = bytearray()
    while len(sample) < _CHUNK and (chunk := file.read(_CHUNK)):
        lines = (chunk + file.readline(MAX_LINE_LENGTH)).splitlines(keepends=True)
        sample += b"".join(line for line in lines if not line.isascii())
    return bytes(sample)
