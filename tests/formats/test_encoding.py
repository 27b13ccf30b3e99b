import codecs
import random

import pytest

from tmstudio.errors import InputError
from tmstudio.formats.encoding import MAX_LINE_LENGTH, open_text


def read_text(path, language=None):
    with open_text(path, [language]) as file:
        return "".join(file.chunks()), file.encoding, file.bom


@pytest.fixture
def path(tmp_path):
    return tmp_path / "text.txt"


@pytest.mark.parametrize("text", ["a", "café\r\n", "猫\t一\n", "一　一\n", "𠮷\rb\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_unicode_with_or_without_a_mark(path, text, mark, encoding):
    path.write_bytes((mark + text).encode(encoding))
    assert read_text(path) == (text, encoding, mark.encode(encoding))


COMMON = [
    *[(text, "cp932", "ja") for text in ["猫", "cat\t猫", "①はい", "水\n", "Tシャツ"]],
    *[(text, "euc_jp", "ja") for text in ["図書館", "ねこ", "cat\t図書館", "私は学生です。"]],
    *[(text, "cp1252", "fr") for text in ["é", "été", "l’eau", "École", "« œuf » à 5 €", "créée"]],
    ("Größe", "cp1252", "de"),
    ("un café très fort", "mac_roman", "fr"),
    ("こんにちは", "iso2022_jp", "ja"),
]
OTHERS = [
    ("кошка", "cp1251", "ru"),
    ("árvíztűrő", "cp1250", "hu"),
    ("图书馆", "gb18030", "zh"),
    ("圖書館", "cp950", "zh-TW"),
    ("고양이", "cp949", "ko"),
    ("γάτα", "cp1253", "el"),
]


@pytest.mark.parametrize(("text", "encoding", "language"), COMMON + OTHERS)
def test_tiny_files_in_the_charset_of_their_language(path, text, encoding, language):
    path.write_bytes(text.encode(encoding))
    assert read_text(path, language) == (text, encoding, b"")


@pytest.mark.parametrize(("text", "encoding", "language"), COMMON)
def test_common_charsets_need_no_language(path, text, encoding, language):
    path.write_bytes(text.encode(encoding))
    assert read_text(path)[0] == text


def test_a_legacy_character_far_into_the_file(path):
    text = "plain\n" * 50_000 + "café"
    path.write_bytes(text.encode("cp1252"))
    assert read_text(path)[0] == text


@pytest.mark.parametrize("mark", [b"", codecs.BOM_UTF8])
def test_damaged_utf8_names_the_line(path, mark):
    path.write_bytes(mark + "été à Noël\ndéjà\n".encode() + b"caf\xe9\n")
    with pytest.raises(InputError, match="line 3: is not valid UTF-8"):
        read_text(path)


@pytest.mark.parametrize(
    "data", [b"PK\x03\x04abc", bytes(64), random.Random(1).randbytes(5000)], ids=len
)
def test_binary_data_is_refused(path, data):
    path.write_bytes(data)
    with pytest.raises(InputError, match="binary"):
        read_text(path)


def test_a_chosen_encoding_is_obeyed_and_checked(path):
    path.write_bytes("да".encode("cp866"))
    with open_text(path, encoding="CP866") as file:
        assert list(file.lines()) == ["да"]
    with pytest.raises(InputError, match="rot13 is unknown"), open_text(path, encoding="rot13"):
        pass


def test_only_newlines_end_a_line_and_lines_have_a_limit(path):
    path.write_bytes(f"a\u2028b\x0c\x85\rc\r\n{'d' * (MAX_LINE_LENGTH + 1)}".encode())
    with open_text(path) as file:
        lines = file.lines()
        assert [next(lines), next(lines)] == ["a\u2028b\x0c\x85\r", "c\r\n"]
        with pytest.raises(InputError, match="line 3: is longer"):
            next(lines)
