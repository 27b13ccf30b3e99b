"""French: elisions and inverted pronouns are words of their own, and gruut's CRF is the tagger."""

import string
import unicodedata
from base64 import b64encode
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from pathlib import Path

import regex

from tmstudio.text.analysers.analyser import Analyser
from tmstudio.text.analysers.columns import Headword
from tmstudio.text.analysers.crf import Crf
from tmstudio.text.analysers.lemmas import lemma_of
from tmstudio.text.analysers.models import Array, joined_scores, loaded_once, package_file
from tmstudio.text.analysers.patterns import CACHED_SCORES, CACHED_WORDS, LETTER, word_pattern
from tmstudio.text.sentence import PartOfSpeech, fold

_ELISION = r"(?i:[cçdjlmnst]|(?:jus|lors|puis|quoi)?qu)['’]"
_WHOLE = rf"(?i:rendez-vous|ce(?:lui|lles?|ux)-(?:ci|là))(?!{LETTER})"
INVERTED_PRONOUN = (
    r"[-‑](?i:(?:t[-‑])?(?:ils?|elles?|on)|je|tu|[nv]ous|ce|moi|toi|lui|leur|les?|la|y|en|ci|là)"
    # A pronoun ends its compound or comes before another: "donne-le-moi", but "arc-en-ciel".
    rf"(?=[-‑](?i:moi|toi|lui|leur|[nv]ous|y|en)(?!{LETTER})|(?![-‑]?{LETTER}))"
)

# The model learned from a treebank that writes contractions out.
_CONTRACTIONS = {"au": ("à", "le"), "aux": ("à", "les"), "du": ("de", "le")}
_LEMMAS = {
    "c'": "ce", "ç'": "ça", "d'": "de", "j'": "je", "l'": "le", "m'": "me", "n'": "ne",
    "s'": "se", "t'": "te", "la": "le", "les": "le", "une": "un", "des": "des",
}  # fmt: skip
# Forms that the dictionary takes for another word.
_VERB_LEMMAS = {"sommes": "être", "puis": "pouvoir", "ouvrez": "ouvrir", "ouvrons": "ouvrir"}
_REGULAR_ENDING = regex.compile(r"(?:é|ée|(?<!r)e)$")
_INFLECTED = {PartOfSpeech.NOUN, PartOfSpeech.ADJ, PartOfSpeech.DET}
_POS_OF_LABEL = {pos.name: pos for pos in PartOfSpeech if pos.name not in ("X", "PUNCT", "SYM")}
_POS_OF_LABEL["_"] = PartOfSpeech.ADP
_WINDOW = "-2:", "-1:", "", "+1:", "+2:"  # how the model names the places around a word


@loaded_once
def _model() -> tuple[Crf, Array, Array]:
    """With the scores of the first and the last word of a sentence."""
    crf = Crf(Path(package_file("gruut_lang_fr", "pos/model.crf")).read_bytes())
    return crf, crf.scores({"BOS": 1})[0], crf.scores({"EOS": 1})[0]


class French(Analyser):
    has_tagger = True

    @cached_property
    def _pattern(self) -> regex.Pattern[str]:
        return word_pattern(f"{_ELISION}|{_WHOLE}", INVERTED_PRONOUN)

    def _tag(self, words: list[str]) -> list[Headword]:
        if "il" in words or "ils" in words:
            words = [
                "si" if following in ("il", "ils") and fold(word) == "s'" else word
                for word, following in pairwise([*words, ""])
            ]
        crf, first, last = _model()
        scores = [*map(_scores, words)]
        labels = crf.labels(
            joined_scores(scores).reshape(-1, len(_WINDOW), len(first)), first, last
        )
        if len(labels) > len(words):
            size = len(_WINDOW) * first.nbytes
            labels = [labels[at // size] for at in accumulate(map(len, scores[:-1]), initial=0)]
        return [*map(_tagged, words, labels)]


@lru_cache(CACHED_SCORES)
def _scores(word: str) -> bytes:
    """As `Crf.labels` takes them, for the word or else for the two that it contracts."""
    parts = _CONTRACTIONS.get(word.lower()) or [word]
    return b"".join(_model()[0].scores(_attributes(part), _WINDOW).tobytes() for part in parts)


def _attributes(word: str) -> dict[str, float]:
    """What the model sees of a word."""
    word = unicodedata.normalize("NFKC", word.replace("’", "'")).encode(errors="replace").decode()
    return {
        "bias": 1.0,
        f"word:{b64encode(word.encode()).decode()}": 1.0,
        "len(word)": float(min(len(word), 20)),
        "word.ispunctuation": float(word in string.punctuation),
        "word.isdigit()": float(word.isdigit()),
        f"word[:2]:{word[:2]}": 1.0,
        f"word[:3]:{word[:3]}": 1.0,
        f"word[-2:]:{word[-2:]}": 1.0,
        f"word[-3:]:{word[-3:]}": 1.0,
    }


@lru_cache(CACHED_WORDS)
def _tagged(word: str, label: str) -> Headword:
    pos = _POS_OF_LABEL.get(label, PartOfSpeech.NOUN)
    return Headword.of(word, pos, _lemma(word, pos))


def _lemma(word: str, pos: PartOfSpeech) -> str:
    form = fold(word)
    if form in _LEMMAS:
        return _LEMMAS[form]
    if form.endswith("qu'"):
        return form[:-1] + "e"
    if form.startswith("-"):
        return form.rpartition("-")[2] or form
    if pos in (PartOfSpeech.VERB, PartOfSpeech.AUX):
        return _VERB_LEMMAS.get(form) or _REGULAR_ENDING.sub("er", lemma_of(form, "fr"))
    return lemma_of(form, "fr") if pos in _INFLECTED else form
