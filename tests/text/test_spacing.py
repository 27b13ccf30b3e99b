import random

import pytest

from tmstudio.text.spacing import Piece, join


def joined(pieces, language, like=""):
    return join([Piece(text) for text in pieces.split("|")], language, like)[0]


@pytest.mark.parametrize(
    ("language", "pieces", "text"),
    [
        ("fr", "le|école", "l'école"),
        ("fr", "le|héros|et|le|homme", "le héros et l'homme"),
        ("fr", "l'|table|de l'|garçon", "la table du garçon"),
        ("fr", "près de|le|mur|à|les enfants", "près du mur aux enfants"),
        ("fr", "de|le|école", "de l'école"),
        ("fr", "au|hôtel", "à l'hôtel"),
        (
            "fr",
            "de|le|faire|de|le supprimer|de|le|fichier",
            "de le faire de le supprimer du fichier",
        ),
        ("fr", "Ce|est|ce|ami|si|il|veut", "C'est cet ami s'il veut"),
        ("fr", "prends-le|avec|de|A|à|Z", "prends-le avec de A à Z"),
        ("fr", "Voulez|-vous|«|ceci|»|?", "Voulez-vous « ceci » ?"),
        ("fr", "Voulez|-|vous|:|Fichier|-|Ouvrir", "Voulez-vous : Fichier - Ouvrir"),
        ("fr", "de|le|'|eau|'", "du 'eau'"),
        ("en", "a|apple|,|an|user|,|a|hour|,|a|HTML|tag", "an apple, a user, an hour, an HTML tag"),
        ("en", "an|European|,|a|IP|,|a|Apple", "a European, an IP, an Apple"),
        ("en", "column A|is|(|empty|)|.", "column A is (empty)."),
        ("en", "I|will|n't|say|Tom|'s|don|'t", "I won't say Tom's don't"),
        ("en", 'say|"|yes|"|or|"no|"|.', 'say "yes" or "no".'),
        ("en", "the boys|'|50|%|of|%s|$|5", "the boys' 50% of %s $5"),
        ("de", "er sagt|„|ja|“|!", "er sagt „ja“!"),
        ("es", "¿|qué|?", "¿qué?"),
        ("ja", "私|は|Open|Office|「|3|」|です|。", "私はOpen Office「3」です。"),
        ("zh-CN", "我们|学习|。", "我们学习。"),
    ],
)
def test_seams(language, pieces, text):
    assert joined(pieces, language) == text


def test_known_space_is_used_as_given_and_nothing_is_mended_there():
    pieces = [Piece("de"), Piece("le", "\u00a0"), Piece("?", "")]
    assert join(pieces, "fr") == ("de\u00a0le?", [(0, 2), (3, 5), (5, 6)])


def test_an_absorbed_piece_has_an_empty_span():
    assert join([Piece("de"), Piece("le"), Piece("pain")], "fr")[1] == [(0, 2), (2, 2), (3, 7)]


@pytest.mark.parametrize(
    ("pieces", "like", "text"),
    [
        ("le|école", "The school", "L'école"),
        ("«|école|»", "学校", "« École »"),
        ("école", "iPhoneの学校", "École"),
        ("école", "school", "école"),
        ("École", "school", "École"),
        ("école", "", "école"),
        ("iPhone|neuf", "New", "iPhone neuf"),
        ("notes.txt|ici", "Here", "notes.txt ici"),
        ("%s|fichiers", "Files", "%s fichiers"),
    ],
)
def test_capital(pieces, like, text):
    assert joined(pieces, "fr", like) == text


@pytest.mark.parametrize("language", ["en", "fr", "ja", "hu"])
def test_spans_are_ordered_and_cover_the_text(language):
    words = ["", " ", "de", "le", "l'", "a", "école", "n't", "-", "本", "ŉ", "de les", *"\"'«»(.?"]
    generator = random.Random(3)
    for _ in range(1000):
        texts = generator.choices(words, k=generator.randrange(7))
        pieces = [Piece(text, generator.choice([None, None, "", " "])) for text in texts]
        text, spans = join(pieces, language, "A")
        assert len(spans) == len(pieces)
        edges = [edge for span in spans for edge in span]
        assert edges == sorted(edges)
        assert "".join(text[a:b] for a, b in spans).replace(" ", "") == text.replace(" ", "")
