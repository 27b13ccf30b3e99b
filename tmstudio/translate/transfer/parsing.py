"""From GiNZA's dependency parse to a tree of content words, each with its function words."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from threading import Lock
from typing import Any, NamedTuple

from tmstudio.text.sentence import Span
from tmstudio.translate.transfer.language.tree import Tree

_SENTENCE = re.compile(r"\S[^。！？\n]{0,199}[。！？]*[」』）]?")  # a longer one is cut
_LEANING = frozenset({"aux", "cop", "fixed", "mark"})
_MARKED_FORMS = ("意志推量形", "命令形", "仮定形")
_LOCK = Lock()


class Word(NamedTuple):
    text: str
    span: Span
    norm: str
    lemma: str
    reading: str
    tag: str
    inflection: str
    relation: str
    head: int


@cache
def _parser() -> Any:
    import spacy  # slow to import, and part of an extra

    unused = ["ner", "morphologizer", "compound_splitter", "bunsetu_recognizer"]
    return spacy.load("ja_ginza", exclude=unused)


def sentences(source: str) -> Iterator[tuple[int, str]]:
    return ((found.start(), found[0].rstrip()) for found in _SENTENCE.finditer(source))


@lru_cache(maxsize=512)
def parse(sentence: str) -> tuple[Word, ...]:
    with _LOCK:
        document = _parser()(re.sub(r"[\s\ud800-\udfff]", " ", sentence))
    return tuple(
        Word(
            token.text,
            (token.idx, token.idx + len(token.text)),
            token.norm_,
            token.lemma_,
            "".join(token.morph.get("Reading")),
            token.tag_,
            "".join(token.morph.get("Inflection")),
            token.dep_.removesuffix("_bunsetu"),
            token.head.i,
        )
        for token in document
    )


def dependency_tree(words: Sequence[Word], offset: int) -> Tree:
    """Under one top node. Each phrase depends on a later one, so there can be no cycle."""
    phrases: list[Tree] = []
    members: list[list[Word]] = []
    phrase_of = []
    for word in words:
        span = (word.span[0] + offset, word.span[1] + offset)
        if not word.text.isspace():
            if phrases and _leans(word, members[-1][-1]):
                _append(phrases[-1], word)
                phrases[-1].spans.append(span)
                members[-1].append(word)
            else:
                phrases.append(Tree(_attributes(word), [span]))
                members.append([word])
        phrase_of.append(len(phrases) - 1)
    top = Tree({"cat": "top"})
    for n, phrase in enumerate(phrases):
        later = [phrase_of[word.head] for word in members[n] if phrase_of[word.head] > n]
        in_compound = len(members[n]) == 1 and phrase["dep"] in ("compound", "nummod", "punct")
        head = n + 1 if in_compound or not later else later[0]
        (phrases[head] if head < len(phrases) else top).adopt(phrase)
    return top


def _leans(word: Word, previous: Word) -> bool:
    if word.tag.startswith(("助詞", "助動詞", "補助記号-読点", "補助記号-句点", "補助記号-括弧閉")):
        return True
    return word.relation in _LEANING and not previous.tag.startswith("補助記号")


def _attributes(word: Word) -> dict[str, str]:
    kind, _, shape = word.inflection.partition(";")
    return {
        "word": word.norm,
        "lemma": word.lemma,
        "text": word.text,
        "plain": unicodedata.normalize("NFKC", word.text),
        "script": "latin" if unicodedata.normalize("NFKC", word.text).isascii() else "",
        "reading": word.reading,
        "tag": word.tag,
        "conjugation": kind,
        "shape": shape,
        "dep": word.relation,
        "tail": " ".join(_forms(word)),
    }


def _forms(word: Word) -> list[str]:
    return [form for form in _MARKED_FORMS if form in word.inflection]


def _append(phrase: Tree, word: Word) -> None:
    if word.tag.startswith("補助記号"):
        phrase.attributes["marks"] = f"{phrase['marks']} {word.text.replace('?', '？')}".strip()
        return
    # The copula's で, に and な act as particles, which its dictionary form would hide.
    ending = word.text if word.norm == "だ" and len(word.text) == 1 else word.norm
    phrase.attributes["tail"] = " ".join([*phrase["tail"].split(), ending, *_forms(word)])
    phrase.attributes["ending"] = phrase["ending"] + word.text
