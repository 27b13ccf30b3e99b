"""Kana in Latin letters, by Hepburn's system with long vowels written out: キョウト is kyouto."""

import re

from tmstudio.text.sentence import fold

_ROWS = {
    "": "あいうえお", "k": "かきくけこ", "g": "がぎぐげご", "s": "さしすせそ", "z": "ざじずぜぞ",
    "t": "たちつてと", "d": "だぢづでど", "n": "なにぬねの", "h": "はひふへほ", "b": "ばびぶべぼ",
    "p": "ぱぴぷぺぽ", "m": "まみむめも", "r": "らりるれろ",
}  # fmt: skip
_SOUNDS = {
    kana: consonant + vowel
    for consonant, row in _ROWS.items()
    for kana, vowel in zip(row, "aiueo", strict=True)
} | {
    "し": "shi", "じ": "ji", "ち": "chi", "ぢ": "ji", "つ": "tsu", "づ": "zu", "ふ": "fu",
    "や": "ya", "ゆ": "yu", "よ": "yo", "わ": "wa", "ゐ": "i", "ゑ": "e", "を": "o", "ん": "n",
    "ゔ": "vu", "ゕ": "ka", "ゖ": "ke", "ゎ": "wa",
    # A capital marks a small kana, which changes the syllable before it.
    "ぁ": "A", "ぃ": "I", "ぅ": "U", "ぇ": "E", "ぉ": "O", "ゃ": "Ya", "ゅ": "Yu", "ょ": "Yo",
}  # fmt: skip
_KATAKANA_OFFSET = ord("ア") - ord("あ")
_LETTERS = {
    ord(kana) + offset: sound
    for kana, sound in (_SOUNDS | {"っ": "っ"}).items()
    for offset in (0, _KATAKANA_OFFSET)
}
_SPELLING_RULES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"(sh|ch|j)i(?:Y|(?=E))", r"\1"),  # シャ, チェ
        (r"(?<=[^aiueo])[ieu](?=Y)", ""),  # キャ, デュ
        (r"(?<![^aiueo])u(?=[AIEO])", "w"),  # ウィ
        (r"(?<=[fvs])u(?=[AIEO])|(?<=[td])(?:e(?=I)|o(?=U))", ""),  # ファ, ティ, トゥ
        (r"(?i)([aiueo])ー", r"\1\1"),
        (r"っ(?=c|$)", "t"),  # at the end of a verb's stem, た or て follows
        (r"っ([^aiueo])", r"\1\1"),
        (r"[^A-Za-z]", ""),
    ]
]


def romanise(kana: str) -> str:
    """Lower-case Latin letters only: those in `kana` stay, and what has no sound is left out."""
    letters = fold(kana).translate(_LETTERS)
    for pattern, replacement in _SPELLING_RULES:
        letters = pattern.sub(replacement, letters)
    return letters.lower()
