import sys

import pytest

from tests.formats.documents.office.samples import zipped
from tests.formats.trados_files import package_members, sdltm, segment
from tests.text.markup import spelled
from tmstudio.errors import InputError
from tmstudio.formats.memories import (
    ReadOptions,
    Skipped,
    declared_languages,
    read_examples,
    write_examples,
)

CAT = segment("cat"), segment("chat")
FIELDS = """
CREATE TABLE attributes(id, name, type); INSERT INTO attributes VALUES (1, 'Client', 4);
CREATE TABLE picklist_values(id, attribute_id, value);
CREATE TABLE picklist_attributes(translation_unit_id, picklist_value_id);
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / ("a #1%20.sdltm" if sys.platform == "win32" else "a #1?%20.sdltm")


def examples(path, content, *languages):
    path.write_bytes(content)
    return list(read_examples(path, ReadOptions(*languages)))


def test_tags_dates_authors_and_fields_are_kept(path):
    source = segment(
        ("Start", 1, 1, ""), "A", ("End", 1, 0, ""), " &amp; ", ("Standalone", 2, 2, ""),
        ("LockedContent", 3, 3, "X1"),
    )  # fmt: skip
    target = segment(
        ("LockedContent", 1, 3, "X1"), ("Standalone", 2, 2, ""), "e&#x1E;t&#xB;",
        ("Start", 3, 1, ""), "B", ("End", 3, 0, ""),
    )  # fmt: skip
    sql = FIELDS + "INSERT INTO picklist_values VALUES (7, 1, 'Shop');"
    sql += "INSERT INTO picklist_attributes VALUES (1, 7);"
    [example] = examples(path, sdltm((source, target), sql=sql))
    assert spelled(example.source) == "<1>A</1> & <2/><3/>"
    assert spelled(example.target) == "<3/><2/>e\u2011t <1>B</1>"
    assert (example.latest.author, example.latest.date) == ("second", 1623053350)
    write_examples(tmx := path.with_suffix(".tmx"), [example], "en", "fr")
    assert 'creationdate="20200102T030405Z" creationid="first"' in tmx.read_text("utf-8")
    assert '"x-Client:SinglePicklist">Shop<' in tmx.read_text("utf-8")


def test_languages(path):
    assert examples(path, sdltm(CAT), "fr", "en")[0].strings == ("chat", "cat")
    assert declared_languages(path) == ("en-US", "fr-FR")
    with pytest.raises(InputError, match="from en to de; its languages are en-US, fr-FR"):
        examples(path, sdltm(CAT), "en", "de")


def test_nothing_is_written_beside_or_into_it(path):
    content = bytearray(sdltm(CAT))
    content[18:20] = 2, 2  # the mode in which even a reader makes a log beside the file
    path.write_bytes(content)
    for _ in read_examples(path, ReadOptions()):
        assert list(path.parent.iterdir()) == [path]
    assert path.read_bytes() == content
    path.with_suffix(".sdltm-wal").write_text("changes")
    with pytest.raises(InputError, match="close the program"):
        examples(path, content)


def test_a_damaged_unit_is_skipped(path):
    entity = '<!DOCTYPE Segment [<!ENTITY a "b">]>' + segment("&a;")
    content = sdltm((entity, CAT[1]), (CAT[0], b"\xff"), (CAT[0], None), CAT)
    *skipped, last = examples(path, content)
    reasons = "damaged segment", "damaged segment", "empty target"
    assert skipped == [Skipped(f"unit {n}", reason) for n, reason in enumerate(reasons, 1)]
    assert last.strings == ("cat", "chat")


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("DROP TABLE translation_units", "lacks Trados's table translation_units"),
        ("CREATE VIEW attributes AS SELECT 1 id", "attributes: is computed"),
        ("CREATE VIRTUAL TABLE attributes USING fts5(id)", "is computed"),
        ("ALTER TABLE translation_units ADD usage_counter AS (1 + 1)", "is computed"),
        ("UPDATE translation_units SET change_user = zeroblob(9000000)", "limit of 8 MB"),
        (
            FIELDS
            + "INSERT INTO picklist_values VALUES (7, 1, hex(zeroblob(9000)));"
            + "INSERT INTO picklist_attributes VALUES (1, 7);" * 100,
            "over 10 times its size",
        ),
    ],
    ids=range(6),
)
def test_refusals(path, sql, message):
    with pytest.raises(InputError, match=message):
        examples(path, sdltm(CAT, sql=sql))


def test_a_file_cut_short_is_refused(path):
    with pytest.raises(InputError, match="damaged or cut short"):
        examples(path, sdltm(*[CAT] * 100)[:-5000])


def test_the_memories_of_a_package(tmp_path):
    path, members = tmp_path / "job.sdlppx", package_members("de-DE", "fr-FR")
    with pytest.raises(InputError, match="holds no Trados memory"):
        examples(path, zipped(members))
    members["Tm/de-DE/a.sdltm"] = sdltm((CAT[0], segment("Katze")), target="de-DE")
    members["Tm/fr-FR/a.sdltm"] = sdltm(CAT)
    assert [e.strings for e in examples(path, zipped(members), "en", "fr")] == [("cat", "chat")]


def test_a_memory_that_trados_made(shared_data):
    found = list(read_examples(shared_data / "trados" / "sample_2.sdltm", ReadOptions()))
    assert len(found) == 102
    assert all(each.latest.author and each.latest.date for each in found)
    assert sum(len(each.source.codes) + len(each.target.codes) for each in found) == 198
