"""ICL rules and word pairs as the rule browser lists them. Pairs are numbered after rules."""

import numpy as np
import regex

from tmstudio.rules.shelf import Origin, RuleListing
from tmstudio.rules.terms.book import IclRules, key_of, pack, unpack
from tmstudio.rules.terms.index import WordPairIndex
from tmstudio.rules.terms.pairs import PairTable
from tmstudio.search.arrays import Array
from tmstudio.text.rule import Rule, RuleKind
from tmstudio.text.scripts import UNSPACED
from tmstudio.text.sentence import fold

_EXAMPLES_SHOWN = 4
_UNSPACED = regex.compile(UNSPACED, regex.V1)


class TermShelf:
    def __init__(self, index: WordPairIndex, book: IclRules, pairs: PairTable) -> None:
        self._index, self._book, self._pairs = index, book, pairs
        self._first_pair = len(book.entries)
        self._texts: dict[RuleKind, list[str]] = {}

    def listing(self, kind: RuleKind, words: str = "") -> RuleListing:
        is_pair = kind == RuleKind.WORD_PAIR
        entries = (self._pairs if is_pair else self._book).entries
        shown = np.full(len(entries), is_pair or kind == RuleKind.ICL)
        for word in fold(words).split():
            holds = self._holding(RuleKind.WORD_PAIR if is_pair else RuleKind.ICL, word)
            shown &= holds[entries["source"]] | holds[entries["target"]]
        numbers = np.flatnonzero(shown)
        return RuleListing(
            numbers + self._first_pair * is_pair,
            entries["score" if is_pair else "similarity"][numbers],
            entries["support"][numbers],
            np.zeros(len(numbers), np.int32),
        )

    def _holding(self, kind: RuleKind, word: str) -> Array:
        """For each part, whether it has the word: whole, or anywhere if the script is unspaced."""
        if kind not in self._texts:
            parts = (self._book if kind == RuleKind.ICL else self._pairs).parts.words
            cut = ([w for w in unpack(part) if isinstance(w, str)] for part in parts)
            self._texts[kind] = [f" {' '.join(words)} {''.join(words)} " for words in cut]
        wanted = word if _UNSPACED.search(word) else f" {word} "
        return np.array([wanted in text for text in self._texts[kind]], bool)

    def rule(self, number: int) -> Rule:
        if number < self._first_pair:
            return self._book.rule(number)
        return self._pairs.rule(number - self._first_pair)

    def share(self, number: int) -> None:
        """A word pair's correctness is already shared among the translations of its term."""

    def number(self, rule: Rule) -> int | None:
        if rule.kind == RuleKind.ICL:
            number = self._number_of_key(key_of(rule) or 0)
            return number if number is not None and self.rule(number) == rule else None
        entries, parts = self._pairs.entries, self._pairs.parts
        same = entries["source"] == parts.code(pack(rule.source))
        same &= entries["target"] == parts.code(pack(rule.target))
        return (
            self._first_pair + int(same.argmax())
            if rule.kind == RuleKind.WORD_PAIR and same.any()
            else None
        )

    def _number_of_key(self, key: int) -> int | None:
        found = np.flatnonzero(self._book.entries["key"] == np.uint64(key))
        return int(found[0]) if len(found) else None

    def origin(self, number: int) -> Origin:
        rule = self.rule(number)
        if number < self._first_pair:
            entry = self._book.entries[number]
            how = "around a term" if entry["by_word"] else "around the parts that differ"
            parents = _example(entry["example"]), _example(entry["other"])
            return Origin(f"what two examples share {how}", rule, parents=parents)
        entry, index = self._pairs.entries[number - self._first_pair], self._index
        ids = dict.fromkeys([int(entry["example"]), *index.ids[index.rows_with(rule)].tolist()])
        steps = [_example(id) for id in list(ids)[:_EXAMPLES_SHOWN]]
        how = "found together in examples"
        if (pointer := self._number_of_key(int(entry["rule"]))) is not None:
            steps.append(self.origin(pointer))
            how += ", where a rule points to it"
        return Origin(how, rule, parents=tuple(steps))


def _example(id: int) -> Origin:
    return Origin("example", example=int(id))
