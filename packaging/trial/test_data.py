"""Each feature that needs another package's data or libraries, which a bundle could lack."""

import json
from zipfile import ZipFile

import pytest
from job import EXAMPLES, write_job


@pytest.mark.parametrize(
    ("languages", "pair", "words"),
    [
        (
            ("de", "zh"),
            "Wir lesen Bücher.\t我们喜欢图书馆。",
            "Wir lesen Bücher .\t我们 喜欢 图书馆 。",
        ),
        (("pl", "ja"), "Czytam książki.\t私は本を読む。", "Czytam książki .\t私 は 本 を 読む 。"),
    ],
    ids=["de-zh", "pl-ja"],
)
def test_analysers(tmstudio, languages, pair, words):
    pairs = tmstudio.write("pairs.tsv", pair)
    tmstudio("import", "m.tmstudio", pairs, "--source", languages[0], "--target", languages[1])
    assert tmstudio("link", "m.tmstudio", pairs).startswith(f"{words}\t")


def test_aligning_knows_a_languages_abbreviations_and_months(tmstudio):
    german = ["Dr. Roth kommt am 3. Mai.", "Sie bleibt zwei Tage."]
    english = ["Dr. Roth comes on 3 May.", "She stays for two days."]
    files = tmstudio.write("de.txt", " ".join(german)), tmstudio.write("en.txt", " ".join(english))
    aligned = tmstudio("align", *files, "--source", "de", "--target", "en")
    assert aligned.splitlines() == [*map("\t".join, zip(german, english, strict=True))]


def test_cleaning_knows_the_words_of_other_languages(tmstudio):
    stray = (
        "We will send you the new contract next week.",
        "Wir schicken Ihnen nächste Woche den neuen Vertrag.",
    )
    pairs = tmstudio.write("pairs.tsv", *map("\t".join, [*EXAMPLES, stray]))
    tmstudio("import", "m.tmstudio", pairs, "--source", "en", "--target", "fr", "--no-learn")
    worst = json.loads(tmstudio("clean", "m.tmstudio", "--json").splitlines()[0])
    assert (worst["example"], worst["reason"]) == (len(EXAMPLES) + 1, "language")


def test_checks_know_spelling_and_numbers_in_words(tmstudio):
    tmstudio("new", "m.tmstudio", "--source", "en", "--target", "fr")
    tmstudio.write("fr.aff", "SET UTF-8")
    spelling = tmstudio.write("fr.dic", "2", "trois", "jours")
    messages = tmstudio.write("fr.po", 'msgid "3 days"', 'msgstr "trois jurs"')
    found = tmstudio("check", "m.tmstudio", "--file", messages, "--spelling", spelling)
    assert ["jurs" in line for line in found.splitlines()] == [True]


def test_a_quote_for_markdown_is_saved_for_excel(tmstudio):
    write_job(tmstudio.folder)
    tmstudio("import", "m.tmstudio", "client.tmx", "--no-learn")
    tmstudio("analyse", "m.tmstudio", tmstudio.write("a.md", "# Open the file."), "-o", "a.xlsx")
    with ZipFile(tmstudio.folder / "a.xlsx") as workbook:
        assert any(b"a.md" in workbook.read(part) for part in workbook.namelist())
