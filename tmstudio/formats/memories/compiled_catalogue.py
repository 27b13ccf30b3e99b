"""Gettext's MO files, spelled out as the PO they were compiled from."""

import struct
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.documents.po.entries import spelled
from tmstudio.formats.documents.po.header import CHARSET
from tmstudio.formats.encoding import as_text, codec_named

_BYTE_ORDERS = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}
_DAMAGED = "is a damaged or incomplete MO file"


def as_po(path: Path, content: bytes, encoding: str | None) -> bytes:
    messages = list(zip(*_tables(path, content), strict=True))
    declared = CHARSET.search(b"".join(_entries([(b"", dict(messages).get(b"", b""))], "latin-1")))
    if encoding is None and declared and declared[1].upper() != b"CHARSET":
        encoding = declared[1].decode()
    if encoding is None:
        everything = b"\n".join(text for _, text in messages).replace(b"\0", b"\n")
        encoding = as_text(path, BytesIO(everything), ()).encoding
    try:
        return b"".join(_entries(messages, codec_named(path, encoding)))
    except UnicodeError:
        raise InputError(path, "", f"is not valid {encoding.upper()} text") from None


def _tables(path: Path, content: bytes) -> Iterator[list[bytes]]:
    """The originals, then the translations."""
    if not (order := _BYTE_ORDERS.get(content[:4])):
        raise InputError(path, "", "is not a gettext MO file" if content else "is empty")
    try:
        count, *starts = struct.unpack_from(f"{order}3I", content, 8)
        for start in starts:
            numbers = struct.unpack_from(f"{order}{2 * count}I", content, start)
            strings = list(zip(numbers[::2], numbers[1::2], strict=True))
            # Strings that overlap could add up to far more than the file.
            if sum(numbers[::2]) > len(content) or any(sum(s) > len(content) for s in strings):
                raise InputError(path, "", _DAMAGED)
            yield [content[offset : offset + length] for length, offset in strings]
    except struct.error:
        raise InputError(path, "", _DAMAGED) from None


def _entries(messages: list[tuple[bytes, bytes]], encoding: str) -> Iterator[bytes]:
    for original, translation in messages:
        context, _, key = original.decode(encoding).rpartition("\x04")
        singular, has_plural, plural = key.partition("\0")
        forms = translation.decode(encoding).split("\0")
        fields = {"msgctxt": context} if context else {}
        fields["msgid"] = singular
        if has_plural:
            fields["msgid_plural"] = plural
            fields |= {f"msgstr[{number}]": form for number, form in enumerate(forms)}
        else:
            fields["msgstr"] = forms[0]
        yield "\n".join([*(spelled(*field, "\n") for field in fields.items()), "\n"]).encode()
