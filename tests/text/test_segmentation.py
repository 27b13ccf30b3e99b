import random

import pytest

from tmstudio.text.segmentation import split_sentences


@pytest.mark.parametrize(
    ("language", "marked"),
    [
        ("fr", "M. Dupont est là.| Il dort !| « Oui. »| Voir cf. Paul."),
        ("en", "1. See Fig. 3 and a.txt.| It costs 3.50 (so. Yes) here.| (Good.)| Mr. X left."),
        ("en", '"Why?" he asked.| "Because."| Wait... what?| No.'),
        ("en", "i know .| you do ."),
        ("de", "Er kam am 3. Mai, z. B. Montag.| Gut."),
        ("ja", "「はい。」と言った。|そうです！|「いや。」|彼は来た。"),
        ("zh", "你好。|他说：“好。”|再见！"),
        ("hi", "यह घर है।| वह आया.| ठीक"),
        ("ar", "كيف حالك؟| أنا بخير."),
        ("hu", "Ez jó.| Dr. Kis jön."),
        ("xx", "One two.| Three."),
    ],
)
def test_sentences(language, marked):
    paragraph = marked.replace("|", "")
    sentences = [paragraph[start:end] for start, end in split_sentences(paragraph, language)]
    assert sentences == [sentence.strip() for sentence in marked.split("|")]


@pytest.mark.parametrize("language", ["en", "fr", "de", "ja", "hu", "ru"])
def test_sentences_are_trimmed_and_cover_any_text(language):
    fragments = [*' \n\x00\x1c\xa0\ud800.!?。「」()"«»∯[\\*1', ". ", ". ", "Ab", "etc", "M", "本"]
    generator = random.Random(4)
    for _ in range(500):
        text = "".join(generator.choices(fragments, k=generator.randrange(20)))
        sentences = [text[start:end] for start, end in split_sentences(text, language)]
        assert all(sentence and sentence == sentence.strip() for sentence in sentences)
        assert "".join("".join(sentences).split()) == "".join(text.split())
