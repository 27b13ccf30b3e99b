import csv
from itertools import permutations

import pytest

from tmstudio.errors import InputError
from tmstudio.formats.archive import Archive
from tmstudio.formats.memories import (
    ReadOptions,
    Skipped,
    declared_languages,
    read_examples,
    read_pairs,
    write_examples,
)
from tmstudio.text.context import Context
from tmstudio.text.example import Annotation, Example
from tmstudio.text.link import Link, Maker
from tmstudio.text.sentence import Cut

CLEAN = [("Yes, sir", "Oui, monsieur"), ("Tea", "Thé")]
TOKENIZED = ReadOptions("en", "fr", tokenized=True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["a.csv", "a.tsv"])
@pytest.mark.parametrize(
    "text",
    [
        "Yes, sir\tOui, monsieur\rTea\tThé",
        '"Yes, sir","Oui, monsieur"\r\nTea,Thé\r\n',
        '"Yes, sir"\t"Oui, monsieur"\r\nTea\tThé\r\n',
        '"Yes, sir"\t"Oui, monsieur"\n"Tea"\t"Thé"\n',
        "Yes, sir;Oui, monsieur\nTea;Thé\n",
        "sep=;\nYes, sir;Oui, monsieur\nTea;Thé\n",
        "Source\tTarget\nYes, sir\tOui, monsieur\n\n\t\nTea\tThé\n",
        "FR_fr;EN\nOui, monsieur;Yes, sir\nThé;Tea\n",
        "Target text;Source text\nOui, monsieur;Yes, sir\nThé;Tea\n",
        "Drinks, 2024\n\nFrançais;English (US)\nOui, monsieur;Yes, sir\nThé;Tea\n",
        "Drinks;;\n;;\n;Yes, sir;Oui, monsieur\n;Tea;Thé\n",
        "id;German;English;French;Note\n1;Ja;Yes, sir;Oui, monsieur;x\n2;Tee;Tea;Thé;\n",
        "11\tYes, sir\t12\tOui, monsieur\n13\tTea\t14\tThé\n",
        "eng\tfra\tYes, sir\tOui, monsieur\neng\tfra\tTea\tThé\n",
        "Yes, sir\tOui, monsieur\ta note\nTea\tThé\n",
    ],
)
def test_tables_as_people_save_them(saved, pairs, name, text, encoding):
    assert pairs(saved(name, text, encoding), "en", "fr") == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        '"Yes."\t"Oui."\nTea\tThé',
        '"Yes, sir."\tOui.',
        '"Yes." "No."\t"Oui." "Non."',
        '"I came.\tJe suis venu.\nI saw."\tJ\'ai vu.',
        '"Yes\tOui"',
        'Type ""\t""\n5" disk\tC:\\temp\\new',
        "English\tanglais",
        "source\tsource",
        "Original\tOriginal",
        "it\tla",
        "No\tNon",
        "Term\tTerme",
        "Status\tÉtat",
        "Open source\tTarget practice",
        "2024\t2024\tnote",
    ],
)
def test_plain_rows_come_through_unchanged(saved, pairs, text):
    rows = [tuple(line.split("\t")[:2]) for line in text.split("\n")]
    assert pairs(saved("a.tsv", text), "en", "fr") == rows


@pytest.mark.parametrize(
    "header",
    [
        ("Source text", "TargetText", "ID", "Source comment"),
        ("en_US", "fr-FR", "No", "French notes"),
        ("English", "Translation", "Key", "Status"),
        ("Sentence", "French (France)", "String ID", "Context"),
        ("Englisch", "Französisch", "Nr.", "Kommentar"),
        ("Английский", "Французский", "#", "Примечание"),
        ("Texto original", "Traducción", "Número", "Notas"),
        ("Source language", "Target language", "Date", "Author"),
    ],
)
def test_columns_in_any_order(saved, pairs, header):
    rows = [header, (*CLEAN[0], "first", "Be polite"), (*CLEAN[1], "second", "A drink")]
    for order in permutations(range(4)):
        text = "".join("\t".join(row[n] for n in order) + "\n" for row in rows)
        assert pairs(saved("a.tsv", text), "en", "fr") == CLEAN, order


@pytest.mark.parametrize(
    ("text", "languages"),
    [
        ("suomi\tenglanti\nTwo\tOne", ("en", "fi")),
        ("id\ten\tNote\nTwo\tOne\tx", ("en", "id")),
        ("ID\tid\ten\n7\tTwo\tOne", ("en", "id")),
        ("ID\tTarget\tSource\nfirst\tTwo\tOne", ("id", "en")),
        ("English (United Kingdom)\tEnglish (USA)\nTwo\tOne", ("en-US", "en-GB")),
        ("Source language\tSource\tTarget language\tTarget\nfr\tTwo\ten\tOne", ("en", "fr")),
        ("fra\tTwo\teng\tOne\nfra\tTwo\teng\tOne", ("en", "fr")),
        ("Comment\tOurs\tID\tTheirs\nx\tOne\t1\tTwo", ("en", "fr")),
        ("menu.open\tOne\tapproved\tTwo\nBTN_OK\tOne\tdraft\tTwo", ("en", "fr")),
    ],
)
def test_columns_that_other_cells_explain(saved, pairs, text, languages):
    assert set(pairs(saved("a.tsv", text), *languages)) == {("One", "Two")}


def test_a_japanese_spreadsheet_with_a_title(saved, pairs):
    text = "対訳表;\r\n日本語;英語\r\n表を保存する;Save the table\r\n"
    assert pairs(saved("a.csv", text, "cp932"), "en", "ja") == [("Save the table", "表を保存する")]


def test_quoting_that_begins_late_in_the_file(saved, pairs):
    path = saved("a.tsv", "a\tb\n" * 1000 + '"two\nlines"\t"a ""b"""\n')
    assert pairs(path)[1000:] == [("two\nlines", 'a "b"')]


def test_shared_memories_come_through_unchanged(shared_data, pairs, tmp_path):
    paths = list(shared_data.glob("*/memory.tsv"))
    assert paths
    for path in paths:
        rows = pairs(path)
        assert rows == [
            tuple(line.split("\t")) for line in path.read_text("utf-8").split("\n")[:-1]
        ]
        write_examples(tmp_path / "a.tsv", (Example.of(*row) for row in rows), "en", "fr")
        assert (tmp_path / "a.tsv").read_bytes() == path.read_bytes()


def test_skipped_rows_say_where_and_why(saved):
    path = saved("a.csv", 'Title\nen,fr\n"a\nb",c\n,\n,d\ne, \n')
    assert list(read_examples(path, ReadOptions())) == [
        Skipped("line 1", "title row"),
        Skipped("line 2", "header row"),
        Example.of("a\nb", "c", contexts=(Context(document="a.csv"),)),
        Skipped("line 6", "empty source"),
        Skipped("line 7", "empty target"),
    ]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "a,b\nYes, sir,Oui\nc,d\n", "line 2: has 3 cells where other rows have 2"),
        ("a.csv", 'a,b\n"c,d\ne,f\n', "line 2: a quoted cell"),
        ("a.csv", "Exported,today\nfr,en\na,b\n", "line 2: looks like a header"),
        (
            "a.tsv",
            "The cat\tLe chat\nThe black\0 cat\tLe chat noir, qui dort ici\n",
            "line 2: .*NUL",
        ),
        ("a.csv", "a\nb\n", "only one column"),
        ("a.txt", "Well, it is prose.\nYes, it is.\n", "only one column"),
        ("a.tsv", "en\tde\na\tb\n", "line 1: has no examples from en to fr; .* en, de"),
        ("a.tsv", "Source (de)\tTarget\na\tb\n", "line 1: has no examples from en to fr"),
        ("a.tsv", "ID\tOld\tNew\tNewer\tNote\n1\ta\tb\tc\t\n", "line 1: does not say which"),
        ("a.tsv", "German\tJapanese\na\tb\n", "its languages are de, ja"),
    ],
)
def test_doubt_is_a_message(saved, pairs, name, text, message):
    with pytest.raises(InputError, match=message):
        pairs(saved(name, text), "en", "fr")


@pytest.mark.parametrize(
    ("header", "languages"),
    [
        ("fr,ja", ("fr", "ja")),
        ("ID,English,pt_br", ("en", "pt-BR")),
        ("Target (de),Source (en)", ("en", "de")),
        ("source,target", None),
        ("en,fr,de", None),
        ("English,Comment (de),French,ID", ("en", "fr")),
        ("Translation (id),Source (nb-NO),No", ("nb-NO", "id")),
        ("English_United_States,Chinese (Traditional)", ("en-US", "zh-Hant")),
        ("Inglés,Brazilian Portuguese", ("en", "pt-BR")),
        ("英語原文,日本語訳", ("en", "ja")),
        ("Cat,Chat", None),
    ],
)
def test_declared_languages(saved, header, languages):
    assert declared_languages(saved("a.csv", header)) == languages


def test_no_exported_cell_is_a_formula(tmp_path):
    path = tmp_path / "a.csv"
    write_examples(path, [Example.of("=1+1", "@a"), Example.of("-b", "'tis")], "en", "fr")
    rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    assert rows == [["en", "fr"], ["'=1+1", "'@a"], ["'-b", "'tis"]]


def test_tokenized_rows_carry_cuts_and_checked_links(saved):
    linked, unlinked = read_examples(saved("a.tsv", "a b\tcc\t0-0 1p0\nd\te\t\n"), TOKENIZED)
    links = Link(((0, 1),), ((0, 2),), Maker.FILE), Link(((2, 3),), ((0, 2),), Maker.FILE, False)
    assert linked.annotation == Annotation(links, True, (Cut(0, 1), Cut(2, 3)), (Cut(0, 2),))
    assert unlinked.annotation == Annotation((), False, (Cut(0, 1),), (Cut(0, 1),))


def test_links_follow_their_columns_when_the_languages_are_reversed(saved):
    _, example = read_examples(saved("a.tsv", "fr\ten\tlinks\nle chat\tcat\t1-0\n"), TOKENIZED)
    assert example.annotation.links == (Link(((0, 3),), ((3, 7),), Maker.FILE),)


def test_a_link_out_of_range_names_its_line(saved):
    with pytest.raises(InputError, match="line 3: the link 0-1 is out of range"):
        list(read_examples(saved("a.tsv", "a\tb\t0-0\n\nc\td\t0-1\n"), TOKENIZED))


def test_pairs_keep_every_line(saved):
    examples = list(read_pairs(saved("pairs", "en\tfr\t9-9\n\na b\n\tc\r\n"), TOKENIZED))
    texts = [example.strings for example in examples]
    assert texts == [("en", "fr"), ("", ""), ("a b", ""), ("", "c")]
    assert examples[2].annotation == Annotation(source_cuts=(Cut(0, 1), Cut(2, 3)))


def test_a_sheet_with_what_only_excel_knows_is_read_in_silence(tmp_path, pairs, recwarn):
    path, sheet = tmp_path / "a.xlsx", "xl/worksheets/sheet1.xml"
    write_examples(path, [Example.of(*pair) for pair in CLEAN], "en", "fr")
    archive, extension = Archive(path, path.read_bytes()), b'<extLst><ext uri="{0}"/></extLst>'
    extended = archive.read(sheet).replace(b"</worksheet>", extension + b"</worksheet>")
    path.write_bytes(archive.rewritten({sheet: extended}))
    assert pairs(path, "en", "fr") == CLEAN
    assert not [each for each in recwarn if each.category is UserWarning]
