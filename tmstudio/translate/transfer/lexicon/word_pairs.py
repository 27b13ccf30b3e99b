"""Senses from a memory: the translations that its links support, counted on demand."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tmstudio.search.corpus import Corpus
from tmstudio.text.sentence import CONTENT_PARTS, NOUNS, PartOfSpeech, Token, fold
from tmstudio.translate.transfer.lexicon.entries import inherited
from tmstudio.translate.transfer.lexicon.sense import Layer, LexicalSense

_MOST_EXAMPLES = 60  # the newest of each word
_CHECKED = 2  # a checked example counts as this many
_TO_BE_TAKEN = 2, 0.4  # the least number of examples, and their share of the word's uses
_TO_OVERRULE_THE_CORE = 4, 0.6
_VERB_PARTICLES = ("up", "down", "on", "off", "out", "away", "back")
_LONGEST = 3  # English words
_OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")


class _Rendering(NamedTuple):
    english: tuple[Token, ...]  # empty if the word has no counterpart of its own
    pos: PartOfSpeech  # of the Japanese
    weight: int
    example: int


class CorpusSenses:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        self._forms: defaultdict[str, list[int]] = defaultdict(list)
        self._forms_listed = 0

    def over(self, lemma: str, below: Sequence[LexicalSense]) -> list[LexicalSense]:
        """`below`, led by the memory's translation if it has a clear one."""
        core = [sense for sense in below if sense.layer == Layer.CORE]
        if any(sense.pos not in _OPEN_CLASSES for sense in core):  # function words link badly
            return list(below)
        uses = list(self._uses(lemma))
        support, examples = Counter[tuple[str, str]](), dict[tuple[str, str], int]()
        for use in (use for use in uses if use.english):
            word = self._word(use.english, core)
            # Where the translator changed the part of speech, the word alone would mislead.
            if word[1] in ({sense.pos for sense in core or below} or {use.pos.name}):
                support[word] += use.weight
                examples.setdefault(word, use.example)
        if not support:
            return list(below)
        word, weight = support.most_common(1)[0]
        written = [sense for sense in core if (sense.english, sense.pos) == word]
        least, share = _TO_OVERRULE_THE_CORE if core and not written else _TO_BE_TAKEN
        is_idiom = bool(written) and all(sense.is_conditional for sense in written)
        if is_idiom or weight < max(least, share * sum(use.weight for use in uses)):
            return list(below)
        id, sense = examples[word], inherited(*word, below)
        origin = f"the memory, as in example {id}"
        return [replace(sense, origin=origin, example=id, layer=Layer.MEMORY), *below]

    def _word(self, tokens: Sequence[Token], core: Sequence[LexicalSense]) -> tuple[str, str]:
        """English and part of speech. Part of a core sense counts as it: "tired", "be tired"."""
        spellings = [{fold(token.text), token.lemma} for token in tokens]
        for sense in core:
            if all(forms.intersection(fold(sense.english).split()) for forms in spellings):
                return sense.english, sense.pos
        head = tokens[0] if tokens[0].pos == PartOfSpeech.VERB else tokens[-1]
        return " ".join(self._plain(token, token is head) for token in tokens), head.pos.name

    def _plain(self, token: Token, is_head: bool) -> str:
        if not self._corpus.target.is_lower_case(token):
            return token.text
        inflects = is_head and token.pos in (PartOfSpeech.NOUN, PartOfSpeech.VERB)
        return token.lemma if inflects else fold(token.text)

    def _uses(self, lemma: str) -> Iterator[_Rendering]:
        corpus, source = self._corpus, self._corpus.source
        if not (pattern := self._pattern(lemma)) or not all(pattern):
            return
        rarest = min(pattern, key=lambda codes: sum(map(source.postings.count, codes)))
        rows = np.unique(np.concatenate([source.postings[code] for code in rarest]))
        for row in rows[corpus.roster.alive[rows]][::-1][:_MOST_EXAMPLES].tolist():
            words, weight = source.words[row].tolist(), _CHECKED if corpus.checked[row] else 1
            for at in range(len(words) - len(pattern) + 1):
                if words[at] in pattern[0] and all(
                    words[at + n] in codes for n, codes in enumerate(pattern)
                ):
                    english = self._counterpart(row, range(at, at + len(pattern)))
                    last = source.words.offsets[row] + at + len(pattern) - 1
                    pos = PartOfSpeech(source.pos[last])
                    yield _Rendering(english, pos, weight, int(corpus.roster.ids[row]))
                    break

    def _pattern(self, lemma: str) -> list[list[int]]:
        """The word codes that may stand at each place, since the memory splits compounds."""
        source = self._corpus.source
        for code in range(self._forms_listed, len(source.lemmas)):
            self._forms[source.lemmas[code]].append(code)
        self._forms_listed = len(source.lemmas)
        if forms := self._forms.get(fold(lemma)):
            return [forms]
        tokens = source.analyser.analyse(lemma).tokens
        nouns = tokens[:-1] if lemma.endswith("する") else tokens
        if len(tokens) < 2 or any(token.pos not in NOUNS for token in nouns):
            return []
        return [self._forms.get(token.lemma, []) for token in tokens]

    def _counterpart(self, row: int, places: range) -> tuple[Token, ...]:
        """The content words linked to these, if they adjoin and no other content word has them."""
        corpus, links = self._corpus, self._corpus.pairs(row)
        tokens = corpus.target.sentence(row).tokens
        own = sorted({j for i, j in links if i in places and tokens[j].pos in CONTENT_PARTS})
        source_pos = corpus.source.pos[corpus.source.words.offsets[row] :]
        is_shared = any(j in own and i not in places and source_pos[i] in NOUNS for i, j in links)
        if not own or is_shared or not own[-1] - own[0] < len(own) <= _LONGEST:
            return ()
        first, stop = own[0], own[-1] + 1
        if tokens[first].pos == PartOfSpeech.VERB:
            stop += any(fold(t.text) in _VERB_PARTICLES for t in tokens[stop : stop + 1])
        elif any(i in places and tokens[j].pos == PartOfSpeech.ADP for i, j in links):
            return ()  # 放課後 is "after school", not "school"
        return tokens[first:stop]
