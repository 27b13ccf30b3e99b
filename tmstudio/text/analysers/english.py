"""English: clitics are words of their own, and HanTa is the tagger."""

from functools import cached_property, lru_cache

import regex

from tmstudio.text.analysers.analyser import Analyser
from tmstudio.text.analysers.columns import Headword
from tmstudio.text.analysers.hanover import HanoverModel
from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.analysers.models import loaded_once, pos_table
from tmstudio.text.analysers.patterns import CACHED_WORDS, LETTER, word_pattern
from tmstudio.text.sentence import PartOfSpeech, fold

_NOT = rf"[nN]['’][tT](?!{LETTER})"
_SUFFIX = rf"['’](?i:[smdt]|re|ve|ll)(?![{LETTER}'’])"
CLITIC = f"{_NOT}|{_SUFFIX}"

# The labels are those of the British National Corpus. Any other label means a noun.
_POS_OF_LABEL = pos_table(
    PROPN="NP0",
    VERB="VVB VVD VVG VVI VVN VVZ",
    AUX="VM0 VBB VBD VBG VBI VBN VBZ VDB VDD VDG VDI VDN VDZ VHB VHD VHG VHI VHN VHZ",
    ADJ="AJ0 AJC AJS ORD",
    ADV="AV0 AVQ",
    PRON="PNP PNI PNQ DPS DTQ EX0",
    DET="AT0 DT0",
    ADP="PRP PRF AVP IN",
    CCONJ="CJC",
    SCONJ="CJS CJT",
    PART="POS TO0 XX0",
    NUM="CRD",
    INTJ="ITJ",
)
_HAVE_AND_DO = {label for label in _POS_OF_LABEL if label.startswith(("VH", "VD"))}
_FULL_FORMS = {
    "n't": "not",
    "'ll": "will",
    "'d": "would",
    "ca": "can",
    "wo": "will",
    "sha": "shall",
}
_MISSPELT = {"i", "'t", "’t"}
_LEMMAS_BY_LABEL = {"VB": "be", "VD": "do", "VH": "have"}

_model = loaded_once(lambda: HanoverModel("morphmodel_en.pgz"))


class English(Analyser):
    has_tagger = True

    @cached_property
    def _pattern(self) -> regex.Pattern[str]:
        return word_pattern(rf"{_NOT}|[a-zA-Z]+(?={_NOT})", _SUFFIX)

    def _tag(self, words: list[str]) -> list[Headword]:
        words = _as_the_model_spells(words)
        labels = _model().labels(words)
        tags = [*map(_tagged, words, labels)]
        for number, label in enumerate(labels):
            if label in _HAVE_AND_DO and not _precedes_verb(labels, number):
                tags[number] = Headword.of(words[number], PartOfSpeech.VERB, tags[number].lemma)
        return tags


def _as_the_model_spells(words: list[str]) -> list[str]:
    """Mends "i don 't", as tokenized corpora have it, to "I do n't"."""
    if _MISSPELT.isdisjoint(words):
        return words
    spelt = ["I" if word == "i" else word for word in words]
    for number, word in enumerate(words):
        if word in ("'t", "’t") and number and words[number - 1].endswith("n"):
            spelt[number - 1 : number + 1] = words[number - 1][:-1] or "n", "n't"
    return spelt


def _precedes_verb(labels: list[str], number: int) -> bool:
    """The labels do not tell auxiliary have and do from the verbs, but a verb after them does."""
    following = (x for x in labels[number + 1 : number + 4] if x not in ("PNP", "AV0", "NP0"))
    return next(following, "").startswith(("V", "XX0"))


@lru_cache(CACHED_WORDS)
def _tagged(word: str, label: str) -> Headword:
    return Headword.of(word, _POS_OF_LABEL.get(label, PartOfSpeech.NOUN), _lemma(word, label))


def _lemma(word: str, label: str) -> str:
    if label in ("VM0", "XX0"):
        return _FULL_FORMS.get(fold(word), fold(word))
    if label.startswith("V"):
        return _LEMMAS_BY_LABEL.get(label[:2]) or lemma_of(word.lower(), "en")
    return lemma_of(word.lower(), "en") if label in ("NN2", "AJC", "AJS") else fold(word)
