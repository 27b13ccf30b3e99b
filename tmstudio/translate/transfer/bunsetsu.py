"""From parsed words to a dependency tree of phrases (bunsetsu)."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tmstudio.translate.transfer.language.tree import Tree
from tmstudio.translate.transfer.parsing import ParsedWord

_FUNCTION_RELATIONS = frozenset({"aux", "cop", "fixed", "mark"})
_MARKED_FORMS = ("意志推量形", "命令形", "仮定形")
_CLOSERS = {"(": ")", "（": "）", "「": "」", "『": "』"}
_ASIDES = "(（"


@dataclass(slots=True)
class _Bunsetsu:
    """A phrase of one content word and the function words after it."""

    node: Tree
    words: list[ParsedWord]
    limit: int | None = None  # the last phrase of the quotation that it stands in


def dependency_tree(words: Sequence[ParsedWord], offset: int) -> Tree:
    """All phrases under one top node, with their spans moved by `offset`."""
    top = Tree({"cat": "top"})
    _attach([word for word in words if not word.text.isspace()], top)
    for node in top.walk():
        node.spans = sorted((start + offset, end + offset) for start, end in node.spans)
    return top


def _attach(words: Sequence[ParsedWord], top: Tree) -> None:
    """Hang the phrases under `top`. Each depends on a later one, so there can be no cycle."""
    phrases = _phrases(words)
    number = {word.number: n for n, phrase in enumerate(phrases) for word in phrase.words}
    for n, phrase in enumerate(phrases):
        later = [number[word.head] for word in phrase.words if number.get(word.head, n) > n]
        in_compound = len(phrase.words) == 1 and phrase.node["dep"] in ("compound", "nummod")
        head = n + 1 if in_compound or not later else later[0]
        head = min(head, phrase.limit or head)
        (phrases[head].node if head < len(phrases) else top).adopt(phrase.node)


def _phrases(words: Sequence[ParsedWord]) -> list[_Bunsetsu]:
    phrases: list[_Bunsetsu] = []
    for group in _bracketed(words):
        first, *rest = group
        if not rest:
            if phrases and _is_function_word(first, phrases[-1].words[-1]):
                _append(phrases[-1], first)
            else:
                phrases.append(_Bunsetsu(Tree(_attributes(first), [first.span]), [first]))
        elif first.text in _ASIDES and phrases:
            aside = Tree({"cat": "aside"}, [first.span, rest[-1].span])
            _attach(rest[:-1], aside)
            phrases[-1].node.adopt(aside)
        else:
            *inner, last = _phrases(rest[:-1])
            for phrase in inner:
                phrase.limit = len(phrases) + (phrase.limit or len(inner))
            phrases += [*inner, last]
            phrases[-1 - len(inner)].node.spans.insert(0, first.span)
            last.node.spans.append(rest[-1].span)
            last.node.attributes["brackets"] = first.text
    return phrases


def _bracketed(words: Sequence[ParsedWord]) -> Iterator[Sequence[ParsedWord]]:
    """Single words, and whole groups in brackets."""
    start = 0
    while start < len(words):
        opener, stop, depth = words[start].text, start + 1, 0
        for n in range(start, len(words) if opener in _CLOSERS else start):
            depth += (words[n].text == opener) - (words[n].text == _CLOSERS[opener])
            if not depth:
                stop = n + 1 if n > start + 1 else stop
                break
        yield words[start:stop]
        start = stop


def _is_function_word(word: ParsedWord, previous: ParsedWord) -> bool:
    if word.xpos.startswith(
        ("助詞", "助動詞", "補助記号-読点", "補助記号-句点", "補助記号-括弧閉")
    ):
        return True
    if word.relation == "aux" and previous.xpos.startswith(("助詞-格", "助詞-係")):
        return False
    return word.relation in _FUNCTION_RELATIONS and not previous.xpos.startswith("補助記号")


def _attributes(word: ParsedWord) -> dict[str, str]:
    kind, _, shape = word.inflection.partition(";")
    return {
        "word": word.norm,
        "lemma": word.lemma,
        "text": word.text,
        "plain": unicodedata.normalize("NFKC", word.text),
        "script": "latin" if unicodedata.normalize("NFKC", word.text).isascii() else "",
        "reading": word.reading,
        "tag": word.xpos,
        "conjugation": kind,
        "shape": shape,
        "dep": word.relation,
        "tail": " ".join(_forms(word)),
    }


def _forms(word: ParsedWord) -> list[str]:
    return [form for form in _MARKED_FORMS if form in word.inflection]


def _append(phrase: _Bunsetsu, word: ParsedWord) -> None:
    node = phrase.node
    phrase.words.append(word)
    node.spans.append(word.span)
    if word.xpos.startswith("補助記号"):
        node.attributes["marks"] = f"{node['marks']} {word.text.replace('?', '？')}".strip()
        return
    # The copula's で, に and な act as particles, which its dictionary form would hide.
    ending = word.text if word.norm == "だ" and len(word.text) == 1 else word.norm
    node.attributes["tail"] = " ".join([*node["tail"].split(), ending, *_forms(word)])
    node.attributes["ending"] = node["ending"] + word.text
