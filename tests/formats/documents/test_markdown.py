import pytest
from markdown_it import MarkdownIt

from tests.formats.documents.trips import read, sources, written
from tmstudio.errors import InputError

PAGE = """\
---
title: Kept
---
# {} #

> - [x] {}

```sh
echo kept
```

    kept too

| {} | {} |
|---|---|

<p align="center">{}</p>

[^1]: {}

[guide]: /guide "Kept"
"""


def test_only_the_text_changes():
    item = "See the [guide], `a*b`\n>   and ![a *cat*](c.png 'T')[^1]"
    document = read("a.md", PAGE.format("Title", item, "a \\| b", "a", "Logo", "Note"))
    assert sources(document) == [
        "Title",
        "See the <1>guide</1>, <2/> and <3>a <4>cat</4></3><5/>",
        "a | b",
        "a",
        "Logo",
        "Note",
    ]
    new = "<2/>, <1>manuel</1>, <3>un <4>chat</4></3><5/>"
    item = "`a*b`, [manuel][guide], ![un *chat*](c.png 'T')[^1]"
    assert written(document, "Titre", new, "c", "d|e", "<", "Nota").decode() == PAGE.format(
        "Titre", item, "c", "d\\|e", "&lt;", "Nota"
    )


@pytest.mark.parametrize(
    ("source", "translation", "html"),
    [
        ("a **b**", "これは<1>「猫」</1>です", "これは<strong>「猫」</strong>です"),
        ("a _b_", "x<1>y</1>z", "x<em>y</em>z"),
        ("a *b*", "x<1> y </1>z", "x <em>y</em> z"),
        ("a *b*", "x<1></1>", "x"),
        ("a", "1. *x* <b> &amp; [y](z)", "1. *x* &lt;b&gt; &amp;amp; [y](z)"),
        ("a [b](c)", "Oh!<1>x</1>", 'Oh!<a href="c">x</a>'),
        ("[a](b) [c](d)", "<1>x<2>y</2></1>", '<a href="b">xy</a><a href="d"></a>'),
        ("\u3000\na", "x y", "x y"),
        ("a  \nb", "x<1/># y", "x<br />\n# y"),
        ("<https://a.example> b", "x <1/>", 'x <a href="https://a.example">https://a.example</a>'),
    ],
)
def test_a_translation_is_shown_as_it_was_typed(source, translation, html):
    output = written(read("a.md", source), translation).decode()
    assert MarkdownIt().render(output) == f"<p>{html}</p>\n"


def test_deep_nesting_is_refused():
    with pytest.raises(InputError, match="line 2: nests over 32 lists"):
        read("a.md", "a\n" + ">" * 5000 + " b")
