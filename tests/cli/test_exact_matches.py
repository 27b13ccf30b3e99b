import json
import re
from pathlib import Path

import pytest

CATALOGUE = """msgid ""
msgstr ""
"Language: pl\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n<5 ? 1 : 2);\\n"

msgctxt "verb"
msgid "Open"
msgstr "Otwórz"

msgctxt "state"
msgid "Open"
msgstr "Otwarty"

#, c-format
msgid "%d file"
msgid_plural "%d files"
msgstr[0] "%d plik"
msgstr[1] "%d pliki"
msgstr[2] "%d plików"

#, c-format
msgid "Moved %s to %s. Done."
msgstr "Do %2$s przeniesiono %1$s. Gotowe."

#, python-brace-format
msgid "{user} invited {name}"
msgstr "{name} ma zaproszenie od {user}"
"""
XLIFF = """<xliff version="1.2"><file source-language="en" target-language="pl"><body>
<trans-unit id="1" resname="{}"><source>{}</source>{}</trans-unit></body></file></xliff>"""
BOLD = 'Press <g id="1" ctype="bold">Save</g> now.', '<g id="1" ctype="bold">Zapisz</g> teraz.'


def tmx(*units):
    body = "".join(
        f'<tu changedate="{year}0101T000000Z"><tuv xml:lang="en"><seg>{source}</seg></tuv>'
        f'<tuv xml:lang="pl"><seg>{target}</seg></tuv></tu>'
        for year, source, target in units
    )
    Path("a.tmx").write_text(
        f'<tmx version="1.4"><header srclang="en"/><body>{body}</body></tmx>', "utf-8"
    )


@pytest.mark.parametrize("engine", ["match", "best"])
@pytest.mark.parametrize("by_tmx", [False, True])
def test_a_catalogue_comes_back_from_blank(tmstudio, engine, by_tmx):
    Path("pl.po").write_text(CATALOGUE, "utf-8")
    Path("blank.po").write_text(re.sub(r'(?m)^(msgstr\S*) ".+"', r'\1 ""', CATALOGUE), "utf-8")
    tmstudio("import m.tmstudio pl.po --source en --target pl --no-learn")
    if by_tmx:
        tmstudio("export m.tmstudio m.tmx")
        tmstudio("import new.tmstudio m.tmx --no-learn")
    tmstudio(f"translate {'new' if by_tmx else 'm'}.tmstudio blank.po -o out.po --engine {engine}")
    assert re.sub(", fuzzy|#, fuzzy\n", "", Path("out.po").read_text("utf-8")) == CATALOGUE


def test_match_and_a_table_give_plain_strings_with_their_placeholders(tmstudio):
    Path("pl.po").write_text(CATALOGUE, "utf-8")
    Path("asked.txt").write_text("Moved %s to %s. Done.\n")
    tmstudio("import m.tmstudio pl.po --source en --target pl --no-learn")
    tmstudio("export m.tmstudio m.tsv")
    assert "%d file\t%d plik\n" in Path("m.tsv").read_text("utf-8")
    [match] = json.loads(tmstudio("match m.tmstudio asked.txt"))
    assert (match["score"], match["target"]) == (100, "Do %2$s przeniesiono %1$s. Gotowe.")


def test_the_newest_match_wins_whatever_its_place_in_the_file(tmstudio):
    tmx((2010, "Quit", "Koniec"), (2020, "Quit", "Zakończ"), (2015, "Quit", "Wyjdź"))
    Path("a.txt").write_text("Quit\n")
    tmstudio("import m.tmstudio a.tmx --no-learn")
    assert tmstudio("translate m.tmstudio a.txt --engine match") == "Zakończ\n"


def test_a_resource_name_chooses_among_exact_matches(tmstudio):
    for name, target in ("verb", "Otwórz"), ("state", "Otwarty"):
        final = f'<target state="final">{target}</target>'
        Path(f"{name}.xlf").write_text(XLIFF.format(name, "Open", final))
    tmstudio("import m.tmstudio verb.xlf state.xlf --no-learn")
    for name, target in ("verb", "Otwórz"), ("state", "Otwarty"):
        Path("job.xlf").write_text(XLIFF.format(name, "Open", ""))
        assert tmstudio("translate m.tmstudio job.xlf --engine match") == f"{target}\n"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.html", "<p>Press <em>Save</em> now.</p>", "<p><em>Zapisz</em> teraz.</p>"),
        ("a.md", "Press [Save](x) now.\n", "[Zapisz](x) teraz.\n"),
        ("a.txt", "Press Save now.\n", "Zapisz teraz.\n"),
    ],
)
def test_a_match_takes_the_codes_of_the_new_document(tmstudio, name, text, expected):
    Path("a.xlf").write_text(XLIFF.format("", BOLD[0], f'<target state="final">{BOLD[1]}</target>'))
    Path(name).write_text(text)
    tmstudio("import m.tmstudio a.xlf --no-learn")
    tmstudio(f"translate m.tmstudio {name} -o out-{name} --engine match")
    assert Path(f"out-{name}").read_text("utf-8") == expected


def test_a_paragraph_that_the_memory_holds_whole_is_not_cut_into_sentences(tmstudio):
    tmx((2020, "Stop. Then go.", "Zatrzymaj się, a potem jedź."))
    Path("a.txt").write_text("Stop. Then go.\n")
    tmstudio("import m.tmstudio a.tmx --no-learn")
    assert tmstudio("translate m.tmstudio a.txt --engine match") == "Zatrzymaj się, a potem jedź.\n"
