"""Marking in a draft only what has changed or is unsure, by what its near matches show."""

from dataclasses import replace

from rapidfuzz.distance import Indel

from tmstudio.search.corpus import Corpus
from tmstudio.text.sentence import Sentence, Span, fold
from tmstudio.translate.draft import Draft, Match, Node
from tmstudio.translate.lifting import excerpt
from tmstudio.translate.plan import runs

_NEAR = 70  # percent; a match below it vouches for no words


def with_stale_words(draft: Draft, match: Match, source: Sentence, corpus: Corpus) -> Draft:
    """A match's translation, with doubt on the words that translate what the segment lacks."""
    row = None if match.memory or match.same_words else corpus.roster.row(match.example.id)
    if row is None or corpus.target.text(row) != draft.text:
        return draft
    example = corpus.source.sentence(row)
    kept = {i for i, _ in _shared(example, source)}
    gone = {i for i, token in enumerate(example.tokens) if i not in kept and token.text.isalpha()}
    links = list(corpus.pairs(row))
    stale = {j for i, j in links if i in gone} - {j for i, j in links if i in kept}
    doubts = runs(*excerpt(corpus.target, row, [*stale]))
    return replace(draft, derivation=replace(draft.derivation, doubts=doubts))


def without_settled_doubts(draft: Draft, match: Match, source: Sentence, corpus: Corpus) -> Draft:
    """No doubt stays on words that a near match has too, for the same words of the source."""
    if not draft.doubtful or match.score < _NEAR or match.example.is_superseded:
        return draft
    words, example = corpus.target.analyser.analyse(draft.text), match.example
    theirs = corpus.source.analyser.analyse(example.source.plain)
    same_source = {i for i, _ in _shared(source, theirs)}
    translation = corpus.target.analyser.analyse(example.target.plain)
    same_target = {j for j, _ in _shared(words, translation)}

    def settled(node: Node) -> Node:
        doubts: tuple[Span, ...] = node.doubts
        own = source.words_in(node.own_source) if doubts else ()
        if doubts and all(i in same_source or not source.tokens[i].text.isalpha() for i in own):
            doubts = runs(words, set(words.words_in(doubts)) - same_target)
        return replace(node, doubts=doubts, children=tuple(map(settled, node.children)))

    return replace(draft, derivation=settled(draft.derivation))


def _shared(one: Sentence, other: Sentence) -> list[tuple[int, int]]:
    """The numbers of the words that both have in the same order."""
    words = ([fold(token.text) for token in each.tokens] for each in (one, other))
    blocks = Indel.opcodes(*words).as_matching_blocks()
    return [(a + n, b + n) for a, b, size in blocks for n in range(size)]
