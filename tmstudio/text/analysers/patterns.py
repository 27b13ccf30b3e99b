"""What a word looks like. Every language shares this, so numbers and codes are cut alike."""

from functools import lru_cache

import regex

from tmstudio.text.markup.placeholders import LIKELY_PLACEHOLDER
from tmstudio.text.scripts import UNSPACED
from tmstudio.text.sentence import PartOfSpeech

CACHED_WORDS = 1 << 17
CACHED_SCORES = 1 << 15  # words whose tagger's scores are kept, at nearly a kilobyte each

LETTER = rf"[a-zA-Z[\p{{L}}\p{{N}}--{UNSPACED}]\p{{M}}_\u00ad\u200c\u200d]"
"""Whatever stays inside a word of a spaced script: digits, accents and joiners too."""

_ADDRESS = (
    rf"(?:[a-zA-Z]{{2,8}}://|www\.|mailto:)[{LETTER}\-.~:/?#@!$&*+,;=%]*[{LETTER}/=]"
    rf"|{LETTER}[{LETTER}.+\-]{{0,63}}+@[{LETTER}\-]{{1,63}}+(?:\.[{LETTER}\-]++)+"
)
_PLACEHOLDER = rf"{LIKELY_PLACEHOLDER}|%\d+|\$[A-Za-z_][A-Za-z0-9_]*+"  # and %50 or $HOME
# Thai and Lao write some vowels before or after their consonant; Khmer and Burmese stack letters.
_CLUSTER = rf"[เ-ไເ-ໄ]?{UNSPACED}(?:[\u17d2\u1039]{UNSPACED}|[\p{{M}}ะาำະາຳﾞﾟ])*+"
_SIGN = (
    r"\.{2,}|\p{Regional_Indicator}{2}"
    r"|[^\s\x1c-\x1f](?:[\p{M}\p{Emoji_Modifier}]|\u200d\p{Extended_Pictographic}?)*+"
)


def word_pattern(own_words: str = "(?!)", suffix: str = "(?!)") -> regex.Pattern[str]:
    """Matches each word. `own_words` are tried first, and a `suffix` parts from its host."""
    joint = rf"(?!{suffix})(?:\.|(?<=\d)[,:．，](?=\d)|(?<=[\p{{L}}\p{{M}}])[-‐‑'’])"
    return regex.compile(
        # Most words are plain ones, which the first branch finds at a fraction of the cost.
        r"(?=[^ ])(?:[a-zA-Z]++(?=[ ,]|\.?\Z)"
        rf"|{_ADDRESS}|{own_words}|{suffix}|{LETTER}++(?:{joint}{LETTER}++)*+"
        rf"|{_PLACEHOLDER}|{_CLUSTER}|{_SIGN})",
        regex.V1,
    )


_NUMBER = regex.compile(r"\p{N}+(?:[.,:．，]\p{N}+)*")
_SYMBOL = regex.compile(rf"{_ADDRESS}|{_PLACEHOLDER}|[%％‰#&@§]", regex.V1)
_PUNCTUATION = regex.compile(r"[\p{P}\p{C}]+")
_ALPHANUMERIC = regex.compile(r"[\p{L}\p{N}]")


@lru_cache(CACHED_WORDS)
def pos_by_shape(word: str) -> PartOfSpeech:
    """NUM, SYM or PUNCT where the characters alone tell, and otherwise X."""
    if _NUMBER.fullmatch(word):
        return PartOfSpeech.NUM
    if _SYMBOL.fullmatch(word):
        return PartOfSpeech.SYM
    if _ALPHANUMERIC.search(word):
        return PartOfSpeech.X
    return PartOfSpeech.PUNCT if _PUNCTUATION.fullmatch(word) else PartOfSpeech.SYM
