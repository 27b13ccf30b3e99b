from io import BytesIO
from pathlib import Path
from random import Random
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

import pytest

from tmstudio.errors import InputError
from tmstudio.formats import archive
from tmstudio.formats.archive import Archive

PATH = Path("a.zip")


def zipped(*members):
    output = BytesIO()
    with ZipFile(output, "w") as file:
        for name, content, method in members:
            file.writestr(ZipInfo(name, (2001, 2, 3, 4, 5, 6)), content, method)
    return output.getvalue()


SAMPLE = zipped(
    ("z", "stored", ZIP_STORED), ("d/", "", ZIP_STORED), ("d/A", "old" * 50, ZIP_DEFLATED)
)


def test_rewriting_keeps_order_dates_and_methods():
    assert Archive(PATH, SAMPLE).names == ["z", "d/A"]
    assert Archive(PATH, SAMPLE).rewritten({}) == SAMPLE
    expected = zipped(
        ("z", "stored", ZIP_STORED), ("d/", "", ZIP_STORED), ("d/A", "new", ZIP_DEFLATED)
    )
    assert Archive(PATH, SAMPLE).rewritten({"D\\a": b"new"}) == expected


@pytest.mark.parametrize(
    ("limit", "cause"), [("MAX_MEMBERS", "2 files"), ("MAX_UNPACKED_BYTES", "MB")]
)
def test_limits(monkeypatch, limit, cause):
    monkeypatch.setattr(archive, limit, 2)
    with pytest.raises(InputError, match=cause):
        Archive(PATH, SAMPLE)


def test_a_bomb_is_refused_before_it_is_unpacked():
    with pytest.raises(InputError, match="200 times"):
        Archive(PATH, zipped(("a", bytes(17 * 2**20), ZIP_DEFLATED)))
    with pytest.raises(InputError, match="other than Deflate"):
        Archive(PATH, zipped(("a", "b", ZIP_BZIP2)))


def test_an_encrypted_member_is_refused():
    content = bytearray(SAMPLE)
    content[content.index(b"PK\x01\x02") + 8] |= 1
    with pytest.raises(InputError, match="password"):
        Archive(PATH, bytes(content))


def test_damage_anywhere_is_harmless_or_an_input_error():
    random, refused = Random(0), 0
    for _ in range(2000):
        content = bytearray(SAMPLE)
        content[random.randrange(len(content))] = random.randrange(256)
        try:
            Archive(PATH, bytes(content)).rewritten({})
        except InputError:
            refused += 1
    assert refused > 500
