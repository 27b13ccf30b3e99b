"""The memory as the engines read it: every example tagged and linked, in flat arrays."""

from collections.abc import Mapping, Sequence
from typing import Self

import numpy as np

from tmstudio.parallel import in_parallel
from tmstudio.search.arrays import Array, Arrays, Column, Ragged, nest, part
from tmstudio.search.roster import Roster
from tmstudio.search.side import CorpusSide
from tmstudio.search.validation import shaped, within, within_rows
from tmstudio.text.analysers.columns import TokenColumns
from tmstudio.text.example import Example, LinkedExample
from tmstudio.text.link import Pair, word_pairs

SOURCE, TARGET = 0, 1
WORD_LINK = np.dtype([("source", "i2"), ("target", "i2"), ("confidence", "f4")])
POSSIBLE = 0.5  # the confidence that a checked link has here when it is not sure


def word_links(confidence: Mapping[Pair, float]) -> Array:
    return np.array([(i, j, value) for (i, j), value in sorted(confidence.items())], WORD_LINK)


def link_ends(links: Ragged, side: str, offsets: Array) -> Array:
    """Each link's word on that side, as a place among all the words that `offsets` cut in rows."""
    places: Array = np.repeat(offsets[: len(links)], links.lengths) + links.values[side]
    return places


class Corpus:
    def __init__(self, source_language: str, target_language: str) -> None:
        self.roster = Roster()
        self.source, self.target = CorpusSide(source_language), CorpusSide(target_language)
        self.links = Ragged.of(dtype=WORD_LINK)
        self._checked = Column.empty(bool)
        self._suspect = Column.empty(bool)

    def __len__(self) -> int:
        """The number of rows, including those of changed and removed examples."""
        return len(self.roster)

    @property
    def sides(self) -> tuple[CorpusSide, CorpusSide]:
        return self.source, self.target

    @property
    def checked(self) -> Array:
        return self._checked.values

    @property
    def suspect(self) -> Array:
        """Which rows are probably faulty. It is not saved: whoever loads a corpus marks them."""
        return self._suspect.values

    @property
    def trusted(self) -> Array:
        return np.asarray(self.roster.alive & ~self.suspect)

    def checked_rows(self) -> Array:
        return np.flatnonzero(self.checked & self.roster.alive)

    def analyse(self, example: Example) -> LinkedExample:
        """The example cut into words, with its stored links only."""
        annotation = example.annotation
        return LinkedExample(
            example.id,
            self.source.analyser.analyse(example.source.plain, annotation.source_cuts),
            self.target.analyser.analyse(example.target.plain, annotation.target_cuts),
            annotation.links,
            annotation.checked,
        )

    def add(self, examples: Sequence[LinkedExample]) -> None:
        """Append these examples, in place of any with the same number."""
        sources = [TokenColumns.of(example.source) for example in examples]
        targets = [TokenColumns.of(example.target) for example in examples]
        self._append([e.id for e in examples], sources, targets, [e.checked for e in examples])
        self.links.extend([links_of(example).tolist() for example in examples])

    def analyse_and_add(
        self, examples: Sequence[Example], targets: list[TokenColumns] | None = None
    ) -> None:
        """The same as `analyse` and `add`, but quicker where there are no stored links.

        `targets` are the translations, if they have been tagged already.
        """
        if any(example.annotation.links for example in examples):
            self.add([*map(self.analyse, examples)])
            return
        source, target = self.source.analyser, self.target.analyser
        self._append(
            [example.id for example in examples],
            [source.columns(e.source.plain, e.annotation.source_cuts) for e in examples],
            targets or [target.columns(e.target.plain, e.annotation.target_cuts) for e in examples],
            [example.annotation.checked for example in examples],
        )
        self.links.extend([()] * len(examples))

    def _append(
        self,
        ids: list[int],
        sources: list[TokenColumns],
        targets: list[TokenColumns],
        checked: list[bool],
    ) -> None:
        self.roster.add(ids)
        self.source.add(sources)
        self.target.add(targets)
        self._checked.extend(checked)
        self._suspect.extend(np.zeros(len(ids), bool))

    def replace_links(self, rows: Array, links: Ragged) -> None:
        """Give each of `rows` the links at its place in `links`."""
        order = np.arange(len(self))
        order[rows] = len(self) + np.arange(len(rows))
        self.links.extend_flat(links.values, links.lengths)
        self.links = self.links.take(order)

    def pairs(self, row: int) -> dict[Pair, float]:
        return {(i, j): confidence for i, j, confidence in self.links[row].tolist()}

    def to_arrays(self) -> Arrays:
        return nest(
            roster=self.roster.to_arrays(),
            source=self.source.to_arrays(),
            target=self.target.to_arrays(),
            links=self.links.to_arrays(),
        ) | {"checked": self.checked}

    @classmethod
    def from_arrays(cls, arrays: Arrays, source_language: str, target_language: str) -> Self:
        corpus = cls(source_language, target_language)
        corpus.roster = Roster.from_arrays(part(arrays, "roster"))
        rows = len(corpus.roster)
        corpus.source, corpus.target = in_parallel(
            lambda side: CorpusSide.from_arrays(part(arrays, side[0]), side[1], rows),
            [("source", source_language), ("target", target_language)],
        )
        lengths = corpus.source.words.lengths, corpus.target.words.lengths
        corpus.links = links_from_arrays(part(arrays, "links"), *lengths)
        corpus._checked = Column(shaped(arrays["checked"], bool, rows))
        corpus._suspect = Column(np.zeros(rows, bool))
        return corpus


def links_from_arrays(arrays: Arrays, source_lengths: Array, target_lengths: Array) -> Ragged:
    """Rows of `WORD_LINK` values, which must stay inside sentences of these lengths."""
    links = Ragged.from_arrays(arrays, WORD_LINK, len(source_lengths))
    within_rows(links.values["source"], links.offsets, source_lengths)
    within_rows(links.values["target"], links.offsets, target_lengths)
    within(links.values["confidence"], 0)
    return links


def links_of(example: LinkedExample) -> Array:
    pairs = word_pairs(example.links, example.source, example.target)
    return word_links({p: link.confidence if link.sure else POSSIBLE for p, link in pairs.items()})
