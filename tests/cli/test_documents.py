from pathlib import Path

import pytest

XLIFF = """<xliff version="1.2"><file source-language="es" target-language="it"><body>
<trans-unit id="1"><source>Veo <g id="b">pan</g>.</source></trans-unit>
<trans-unit id="2"><source>Veo agua.</source><target state="final">Acqua!</target></trans-unit>
<trans-unit id="3" translate="no"><source>Veo leche.</source></trans-unit>
</body></file></xliff>"""


def test_translate_fills_only_what_is_open_and_places_the_tags(tmstudio, memory):
    Path("job.xlf").write_text(XLIFF)
    tmstudio("translate m.tmstudio job.xlf -o out.xlf")
    lines = Path("out.xlf").read_text().splitlines()
    assert '>Vedo <g id="b">pane</g>.</target>' in lines[1]
    assert lines[2:] == XLIFF.splitlines()[2:]
    assert tmstudio("translate m.tmstudio job.xlf") == "Vedo pane.\nAcqua!\nVeo leche.\n"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.html", '<p>Go <a href="x">home</a>. Now</p>', '<p>GO <a href="x">HOME</a>. NOW</p>'),
        ("a.md", "# Hi\n\nRun `ls` **now**.\n", "# HI\n\nRUN `ls` **NOW**.\n"),
        ("a.po", '#, c-format\nmsgid "%d files"\nmsgstr ""\n', 'msgstr "%d FILES"'),
        ("a.xlf", XLIFF, '>VEO <g id="b">PAN</g>.</target>'),
        ("a.txt", "Sí.  No.\r\n", "SÍ.  NO.\r\n"),
    ],
)
def test_pseudo_changes_the_words_and_no_markup(tmstudio, refused, name, text, expected):
    Path(name).write_bytes(text.encode())
    tmstudio(f"pseudo {name} -o out")
    assert expected in Path("out").read_bytes().decode()
    assert "another name" in refused(f"pseudo {name} -o {name}")
