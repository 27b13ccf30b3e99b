import gzip
import random
from pathlib import Path

import pytest

from tmstudio.errors import InputError
from tmstudio.formats.memories import ReadOptions, read_examples
from tmstudio.formats.memories.link_files import LinkRow, guess_layout, write_link_rows

TEXT = "a b ||| c d\ne ||| f\n"
WORDS = ["a", "|||", "|", '"', '""', "␛", "x\ty", "New York", "猫", "en", "fr", "0-0", "12", ","]


def read(path, links=None):
    return list(read_examples(path, ReadOptions("en", "fr", True, links_file=links)))


@pytest.mark.parametrize("apart", [False, True])
def test_written_rows_are_read_back(tmp_path, apart):
    rng, path = random.Random(0), tmp_path / "a.txt"
    links = tmp_path / "a.links" if apart else None
    for _ in range(150):
        sides = [[rng.choices(WORDS, k=rng.randint(1, 3)) for _ in "st"] for _ in range(2)]
        rows = [LinkRow(s, t, f"{len(s) - 1}-{len(t) - 1}") for s, t in sides]
        write_link_rows(path, rows, links)
        for row, example in zip(rows, read(path, links), strict=True):
            [link] = example.annotation.links
            assert example.source.plain.replace("\xa0", " ") == " ".join(row.source)
            assert (
                example.target.plain[slice(*link.target[0])].replace("\xa0", " ") == row.target[-1]
            )


def test_all_layouts_give_the_same_annotation(saved):
    files = [
        (saved("a.tsv", "a b\tc d\t0-1 1?0\ne\tf\t\n"), None),
        (saved("b.txt", "a b|||c d ||| 0-1 1?0\ne ||| f |||\n"), None),
        (saved("c.en-fr", TEXT + "\n"), saved("c.links", "0-1 1?0\r\n\r\n\r\n", "utf-16")),
        (saved("d.tsv", "en\tfr\na b\tc d\ne\tf\n"), saved("d.links", "0-1 1?0\n\n")),
    ]
    first, *others = ([e.annotation for e in read(*f)[-2:]] for f in files)
    assert [annotation.checked for annotation in first] == [True, False]
    assert others == [first] * 3


@pytest.mark.parametrize(
    ("text", "links", "fault"),
    [
        (TEXT, "5-5\n", "a.links, line 2: is missing: the file has 1 line and a.txt has 2"),
        (TEXT, "0-0\n1-1\n0-0\n", "a.links, line 3: is a line too many"),
        (TEXT, "1-1\n1-1\n", "a.links, line 2: .* counting from 1 would fit"),
        ("\n" + TEXT, "0-0\n0-0\n\n", "a.links, line 1: has links, but line 1 of a.txt is empty"),
        ("0-0 1-1\n", "0-0\n", "a.txt: holds only links"),
    ],
)
def test_faults_name_file_and_line(saved, text, links, fault):
    with pytest.raises(InputError, match=fault):
        read(saved("a.txt", text), saved("a.links", links))


@pytest.mark.parametrize(
    ("third", "first"), [("0-0 1-1", 0), ("1-1 2p2", 1), ("a note", None), ("12-14", None)]
)
def test_a_column_of_links_is_noticed(saved, third, first):
    guess = guess_layout(saved("a.tsv", f"en\tfr\tx\na b\tc d\t{third}\n"), ReadOptions())
    assert (guess and guess.count_from) == first


def test_a_links_file_beside_the_text_is_noticed(saved):
    links = saved("a[1].talp", "1-1\n1-1\n")
    guess = guess_layout(saved("a[1].src-tgt", TEXT), ReadOptions())
    assert (guess.links_file, guess.count_from) == (links, 1)


@pytest.mark.parametrize("name", ["m.tmstudio", "m.TMSTUDIO", "m.tmstudio-shm"])
def test_a_memory_is_refused_without_being_opened(saved, monkeypatch, name):
    path = saved(name, TEXT)
    monkeypatch.setattr(Path, "open", lambda *_: pytest.fail("opened"))
    with pytest.raises(InputError, match="is a tmstudio memory"):
        read(path)


@pytest.mark.parametrize("name", ["a.tmx", "a.sdltm", "a.sdlppx"])
def test_links_never_replace_a_file_of_another_kind(saved, name):
    path = saved(name, "a client's file")
    with pytest.raises(InputError, match="Pharaoh links are plain text"):
        write_link_rows(path, [LinkRow(["a"], ["b"], "0-0")])
    assert path.read_text() == "a client's file"


@pytest.mark.parametrize("name", ["a.tmx", "a.sdltm", "a.tmx.gz"])
def test_a_links_file_that_would_be_ignored_is_refused(tmp_path, saved, name):
    (tmp_path / name).write_bytes(gzip.compress(b"<tmx/>"))
    with pytest.raises(InputError, match=f"{name}: holds its own links or none"):
        read(tmp_path / name, saved("a.links", "0-0\n"))
