"""Which form of a target word suits its neighbours and its source word.

A log-linear model over endings. It knows no grammar: a noun's
gender, for one, is just the articles that the memory has before it.
"""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple, Self
from zlib import crc32

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.search.arrays import Array, Arrays, Ragged, nest, pack_strings, part, unpack_strings
from tmstudio.search.corpus import Corpus
from tmstudio.search.hashing import mix
from tmstudio.search.side import CorpusSide
from tmstudio.search.validation import count, require, shaped, within
from tmstudio.text.analysers.patterns import CACHED_WORDS
from tmstudio.text.sentence import PartOfSpeech, Sentence, fold
from tmstudio.translate.corpus_models.fluency_model import FluencyModel, ending

_WEIGHTS = 1 << 19
_WORDS_READ = 80_000
_PASSES, _RATE, _DAMPING = 3, np.float32(0.07), np.float32(0.3)
_IN_TRAINING = np.dtype(
    [("weight", "f4"), ("squares", "f4")]
)  # together, for the processor's cache
_ARTICLES, _ARTICLES_OF_A_NOUN = 24, 4
_INFLECTIONS = 150
_TRAITS = 3  # of a form
_REACH = 7, 3  # words to the left and to the right, in which a noun to agree with is sought
_FOLLOWERS = PartOfSpeech.DET, PartOfSpeech.ADJ
_NOUNS = PartOfSpeech.NOUN, PartOfSpeech.PROPN, PartOfSpeech.X


class Form(NamedTuple):
    """A folded word of a translation, and the number of the source word that it stands for."""

    text: str
    lemma: str
    pos: PartOfSpeech
    origin: int | None = None


_EDGE = Form("", "", PartOfSpeech.PUNCT)


class FormModel:
    def __init__(self, weights: Array, articles: Array, inflections: list[str]) -> None:
        """An inflection is a part of speech, what its lemma loses and what it gains, with tabs."""
        self._weights, self._articles, self._inflections = weights, articles, inflections
        self._articles_before: dict[str, dict[str, int]] = {}
        self._changes: dict[str, list[tuple[str, str]]] = {}  # by part of speech
        for pos, lost, new in (each.split("\t") for each in inflections):
            self._changes.setdefault(pos, []).append((lost, new))

    @classmethod
    def learn(cls, corpus: Corpus, rows: Array, fluency: FluencyModel) -> Self:
        side = corpus.target
        rows = rows[side.words.lengths[rows][::-1].cumsum()[::-1] <= _WORDS_READ]
        parts = side.usual_parts()
        model = cls(
            np.zeros(_WEIGHTS, np.float32), _articles(side, parts), _inflections(side, parts)
        )
        clues, traits, lengths = array("q"), array("q"), []
        common, forms_of = side.common_words(), cache(partial(known_forms, side))
        for row in rows.tolist():
            source, origins = corpus.source.sentence(row), origins_in(corpus, row)
            tokens, are_common = side.sentence(row).tokens, common[side.words[row]].tolist()
            words = [
                Form(fold(t.text), t.lemma, part_of(t.pos, is_common), origins.get(j))
                for j, (t, is_common) in enumerate(zip(tokens, are_common, strict=True))
            ]
            for j, (text, lemma, _, _) in enumerate(words):
                if rivals := [form for form in forms_of(lemma) if form != text]:
                    own = _hashed(model._clues(words, j, source, side, fluency, is_learned=True))
                    clues.fromlist(own)
                    for form in text, *rivals:
                        traits.fromlist(_traits(form, lemma))
                    lengths.append((len(own), _TRAITS * (1 + len(rivals))))
        order = np.random.default_rng(0).permutation(len(lengths) * _PASSES) % max(len(lengths), 1)
        x, y = map(
            Ragged.from_lengths,
            (np.array(clues, np.int64), np.array(traits, np.int64)),
            np.array(lengths, np.int64).reshape(-1, 2).T,
        )
        _train(model._weights, x.values, x.offsets, y.values, y.offsets, order)
        model.forget()
        return model

    def forget(self) -> None:
        """Call when the memory has grown."""
        self._articles_before.clear()

    def scores(
        self, forms: Sequence[str], words: Sequence[Form], at: int, source: Sentence,
        side: CorpusSide, fluency: FluencyModel,
    ) -> Array:  # fmt: skip
        """For each of `forms` in place of that word, its log probability plus some constant."""
        clues = _hashed(self._clues(words, at, source, side, fluency, is_learned=False))
        traits = [trait for form in forms for trait in _traits(form, words[at].lemma)]
        return _scores(self._weights, np.array(clues, np.int64), np.array(traits, np.int64))

    def inflected(self, lemma: str, pos: PartOfSpeech) -> list[str]:
        """What the endings of other such words make of the lemma. Not all of these are words."""
        own = self._changes.get(f"{pos}", ())
        return [lemma.removesuffix(lost) + new for lost, new in own if lemma.endswith(lost)]

    def _clues(
        self, words: Sequence[Form], at: int, source: Sentence, side: CorpusSide,
        fluency: FluencyModel, is_learned: bool,
    ) -> Iterator[str]:  # fmt: skip
        """Each starts with a letter of its own, so that no two kinds share a weight."""
        far, left, word, right = (
            words[j] if 0 <= j < len(words) else _EDGE for j in range(at - 2, at + 2)
        )
        pos, is_noun = str(word.pos), word.pos == PartOfSpeech.NOUN
        if is_noun:  # they follow the noun, and in a draft may still be wrong
            far, left, right = (
                each._replace(text="") if each.pos in _FOLLOWERS else each
                for each in (far, left, right)
            )
        yield from (f"a{pos}", f"b{left.text}", f"c{pos} {left.text}", f"d{right.text}")
        yield from (f"e{far.text} {left.text}", f"f{pos} {far.text}", f"g{word.lemma}")
        yield from (f"h{pos} {left.pos} {left.text[-2:]}", f"i{pos} {right.pos} {right.text[-2:]}")
        yield from (f"j{word.lemma} {right.text[:1]}", f"k{pos} {left.pos} {right.pos}")
        yield from (f"x{left.text[-1:]}", f"y{right.text[-1:]}")
        if word.origin is not None:
            own = source.tokens[word.origin]
            before = [fold(t.text) for t in source.tokens[max(word.origin - 2, 0) : word.origin]]
            kind = f"{own.pos} {ending(fold(own.text), own.lemma)[-3:]}"
            yield from (f"l{kind}", f"m{kind} {pos}", f"n{fold(own.text)}", f"o{kind} {left.text}")
            yield from (f"p{kind} {before[-1:]}", f"q{kind} {before[:-1]}")
        governor = left.text if left.pos == PartOfSpeech.ADP else far.text
        for step, reach in () if is_noun else zip((-1, 1), _REACH, strict=True):
            places = range(at + step, min(max(at + step * (reach + 1), -1), len(words)), step)
            j = next((j for j in places if words[j].pos in _NOUNS), None)
            if j is None:
                continue
            noun, place = words[j], f"{pos} {step * min(abs(j - at), 3)}"
            if step < 0 and j < at - 1:
                place += f" {left.pos}"
            number = ending(noun.text, noun.lemma)[-2:]
            yield from (f"r{place} {number}", f"s{pos} {step} {noun.lemma}")
            yield from (f"t{place} {noun.text[-size:]}" for size in (1, 2, 3))
            # In learning, the very article that is to be predicted would give it away.
            own_article = words[j - 1].text if is_learned and j else ""
            for article in self._articles_of(noun.lemma, own_article, side, fluency):
                yield from (f"u{place} {article}", f"v{pos} {step} {article} {number}")
                if step > 0:
                    yield f"w{pos} {article} {governor}"

    def _articles_of(
        self, lemma: str, less: str, side: CorpusSide, fluency: FluencyModel
    ) -> list[str]:
        """The commonest before the lemma, when one use of the article `less` is left out."""
        if (counts := self._articles_before.get(lemma)) is None:
            times = fluency.words.pair_counts(self._articles, side.forms_of(lemma)).sum(axis=1)
            words = side.vocabulary.words
            counts = {words[self._articles[n]]: times.item(n) for n in times.nonzero()[0]}
            self._articles_before[lemma] = counts
        if less in counts:
            counts = counts | {less: counts[less] - 1}
        commonest = sorted(counts, key=counts.__getitem__, reverse=True)[:_ARTICLES_OF_A_NOUN]
        return [article for article in commonest if counts[article]]

    def to_arrays(self) -> Arrays:
        plain = {"weights": self._weights, "articles": self._articles}
        size = {"size": np.array(len(self._inflections))}
        return nest(inflections=pack_strings(self._inflections)) | plain | size

    @classmethod
    def from_arrays(cls, arrays: Arrays, words: int) -> Self:
        """`words` is the size of the target vocabulary."""
        inflections = unpack_strings(part(arrays, "inflections"), count(arrays["size"]))
        require(all(each.count("\t") == 2 for each in inflections))
        articles = within(shaped(arrays["articles"], np.int64, None), 0, words)
        return cls(shaped(arrays["weights"], np.float32, _WEIGHTS), articles, inflections)


def known_forms(side: CorpusSide, lemma: str) -> list[str]:
    forms = (side.vocabulary.words[code] for code in side.forms_of(lemma))
    return [form for form in forms if form.rstrip("'").isalpha()]


def origins_in(corpus: Corpus, row: int) -> dict[int, int]:
    """For each linked target word of an example, the source word of its surest link."""
    return {j: i for (i, j), _ in sorted(corpus.pairs(row).items(), key=lambda link: link[1])}


def part_of(pos: PartOfSpeech, is_common: bool) -> PartOfSpeech:
    """Without a tagger, any common word may be an article, and any other a noun."""
    return PartOfSpeech.DET if pos == PartOfSpeech.X and is_common else pos


def _articles(side: CorpusSide, parts: Sequence[PartOfSpeech]) -> Array:
    """The codes of the commonest determiners."""
    counts, common = side.postings.counts(len(parts)), side.common_words()
    codes = [c for c, pos in enumerate(parts) if part_of(pos, common[c]) == PartOfSpeech.DET]
    return np.array(sorted(codes, key=lambda code: -counts[code])[:_ARTICLES], np.int64)


def _inflections(side: CorpusSide, parts: Sequence[PartOfSpeech]) -> list[str]:
    counts = Counter(
        f"{pos}\t{ending(lemma, word)}\t{ending(word, lemma)}"
        for word, lemma, pos in zip(side.vocabulary.words, side.lemmas, parts, strict=True)
        if (word + lemma).isalpha()
    )
    return [each for each, times in counts.most_common(_INFLECTIONS) if times > 1]


def _hashed(texts: Iterable[str]) -> list[int]:
    """A number for each line of the texts. Encoding them together is twice as quick."""
    return [*map(crc32, "\n".join(texts).encode(errors="surrogatepass").split(b"\n"))]


@lru_cache(CACHED_WORDS)
def _traits(form: str, lemma: str) -> list[int]:
    traits = f"{ending(lemma, form)}>{ending(form, lemma)}", f"2{form[-2:]}", form[-1:]
    return [crc32(trait.encode(errors="surrogatepass")) for trait in traits]


@compiled
def _place(clue: int, trait: int) -> int:
    return mix(mix(1, clue), trait) >> 32 & _WEIGHTS - 1


@compiled
def _scores(weights: Array, clues: Array, traits: Array) -> Array:
    scores = np.zeros(len(traits) // _TRAITS)
    for n in range(len(traits)):
        for clue in clues:
            scores[n // _TRAITS] += weights[_place(clue, traits[n])]
    return scores


@compiled
def _train(
    weights: Array, all_clues: Array, clue_offsets: Array, all_traits: Array, trait_offsets: Array,
    order: Array,
) -> None:  # fmt: skip
    """By AdaGrad. Of each word's forms, the first is the right one."""
    table = np.zeros(len(weights), _IN_TRAINING)
    for word in order:
        clues = all_clues[clue_offsets[word] : clue_offsets[word + 1]]
        traits = all_traits[trait_offsets[word] : trait_offsets[word + 1]]
        places, errors = (
            np.empty((len(traits), len(clues)), np.uint32),
            np.zeros(len(traits) // _TRAITS),
        )
        for n in range(len(traits)):
            for k in range(len(clues)):
                places[n, k] = _place(clues[k], traits[n])
            for at in places[n]:
                errors[n // _TRAITS] += table[at]["weight"]
        errors = np.exp(errors - errors.max())
        errors /= errors.sum()
        errors[0] -= 1
        for n in range(len(traits)):
            error = np.float32(errors[n // _TRAITS])
            for at in places[n]:
                table[at]["squares"] += error * error
                table[at]["weight"] -= _RATE * error / np.sqrt(_DAMPING + table[at]["squares"])
    for at in range(len(weights)):
        weights[at] = table[at]["weight"]
