"""Telling a text's running words from what a translation copies: code, addresses, quotations."""

from functools import lru_cache

import regex

from tmstudio.checks.finding import OBJECT, SegmentPair
from tmstudio.text.markup.placeholders import without_placeholders
from tmstudio.text.orthography import HYPHENS
from tmstudio.text.scripts import UNSPACED

WORD = regex.compile(
    "|".join(
        rf"(?<!{letter}|[\d_]|\p{{L}}[{HYPHENS}])(?={letter}\p{{M}}*+[{letter}'’{HYPHENS}])"
        rf"(?:{letter}\p{{M}}*+)++(?:['’{HYPHENS}](?:{letter}\p{{M}}*+)++)*+"
        rf"(?![\d_]|[{HYPHENS}]\w)"
        for letter in (r"\p{Latin}", rf"[\p{{L}}--\p{{Latin}}--{UNSPACED}]")
    ),
    regex.V1,
)
"""Two letters or more of one spaced script, so that "file을" holds the word "file"."""

QUOTED = regex.compile(
    r"""
    "[^"\n]{1,80}" | [“”„][^“”„\n]{1,80}[“”] | «[^«»\n]{1,80}» | »[^«»\n]{1,80}[«»]
    | ‹[^‹›\n]{1,80}› | [「『《][^」』》\n]{1,80}[」』》]
    | (?<![\p{Latin}\d])['`‘’‚][^'`‘’\n]{1,80}['`‘’](?!\p{Latin})
    """,
    regex.VERBOSE,
)
_BRACKETED = regex.compile(r"[(（]([^()（）]{1,80})[)）]")
_CODE = regex.compile(
    r"""
    # Syntax in brackets, and the keywords that it stands between
      (?:\b\w++\ {0,20})?(?:<[^<>]{1,80}>|\[(?:[^\[\]]|\[[^\[\]]{0,80}\]){1,80}\]|\{[^{}]{1,80}\})
      (?:\ ?\w++(?=\ ?[<\[{]))?
    # The first column of a table
    | (?<=^[ \t*\ufffc]{0,20})[a-z][-a-z]*+(?:,\ [-a-z]++){0,5}(?=\ {2}|\t|\ -\ )
    # Paths, addresses, identifiers, calls and options
    | (?a:(?<![\w-])[\w-]*+(?:(?:[./\\@=:|*+]++|,(?=[a-z]))[\w\ufffc-]++)++
    | \b\w*+(?<=[_\d]\w*)
    | (?<![\w-])[\w-]++(?:\((?=[\d)\ufffc])|:?[=/*])
    | (?<![\w\ufffc])[-.$\#@\\]{1,4}+\w[\w-]*+)
    """,
    regex.VERBOSE | regex.MULTILINE,
)
_WORDS_OF_A_NAME = 3


def words_in(text: str) -> set[str]:
    """With the parts of those that have an apostrophe, so that "l'archive" holds "archive"."""
    words = set(WORD.findall(text))
    return words.union(*(word.replace("’", "'").split("'") for word in words))


def _blank(match: regex.Match[str]) -> str:
    return OBJECT * len(match[0])


@lru_cache(1)
def running_words(pair: SegmentPair) -> SegmentPair:
    """With all else blanked out, so that no offset moves."""
    target = _prose(_without_glosses(pair.target, pair.source), pair.source, 0)
    return pair._replace(source=_prose(pair.source, pair.target, _WORDS_OF_A_NAME), target=target)


def _prose(text: str, other: str, most_quoted: int) -> str:
    """A quotation of more words is running text, unless the `other` side has it too."""

    def quotation(match: regex.Match[str]) -> str:
        inside = match[0][1:-1].strip()
        is_copied = inside in other or len(inside.split()) <= most_quoted
        return _blank(match) if is_copied else match[0]

    return _CODE.sub(_blank, QUOTED.sub(quotation, without_placeholders(text)))


def _without_glosses(target: str, source: str) -> str:
    """Blanks out the source's wording where the translator has added it in brackets."""
    source = source.lower()

    def gloss(match: regex.Match[str]) -> str:
        inside = match[1].strip().lower()
        return _blank(match) if inside in source and f"({inside})" not in source else match[0]

    return _BRACKETED.sub(gloss, target)
