"""Copying words from an example or the source into a draft, with the right capitals."""

from collections.abc import Sequence

from tmstudio.search.side import CorpusSide
from tmstudio.text.sentence import PartOfSpeech, Sentence
from tmstudio.translate.draft import Basis
from tmstudio.translate.plan import SENTENCE_ENDS, Step, Word


def starts_sentence(sentence: Sentence, position: int) -> bool:
    return position == 0 or sentence.tokens[position - 1].text in SENTENCE_ENDS


def excerpt(side: CorpusSide, row: int, words: Sequence[int]) -> tuple[Sentence, list[int]]:
    """Enough of an example to lift these words from, and their places in that."""
    first, stop = (max(min(words) - 1, 0), max(words) + 1) if words else (0, 0)
    return side.sentence(row, slice(first, stop)), [word - first for word in words]


def lift(sentence: Sentence, positions: Sequence[int], side: CorpusSide) -> list[Word]:
    """These words, less any capital that the first owes only to starting a sentence."""
    words = []
    for n, position in enumerate(positions):
        token = sentence.tokens[position]
        word = Word(token.text, token.pos)
        if n and positions[n - 1] == position - 1:
            word.before = sentence.text[sentence.tokens[position - 1].end : token.start]
        elif (
            starts_sentence(sentence, position)
            and token.text.istitle()
            and side.is_lower_case(token)
        ):
            word.text = token.text.lower()
        words.append(word)
    return words


def follow_case(
    words: list[Word],
    source: Sentence,
    at: int,
    example: Sentence,
    there: int,
    target: CorpusSide,
) -> None:
    """Where the source's word and the example's differ in their capital, follow the source."""
    ours, theirs = source.tokens[at].text, example.tokens[there].text
    word = next((word for word in words if not word.loose), None)
    if word and word.text == theirs and not (ours.istitle() and starts_sentence(source, at)):
        word.text = ours  # a name or a code, which the example left as it was
        return
    if word is None or starts_sentence(source, at):
        return
    if ours[0].isupper() and (theirs[0].islower() or starts_sentence(example, there)):
        word.text = word.text[0].upper() + word.text[1:]
    elif ours.islower() and theirs.istitle() and not starts_sentence(example, there):
        has_own_capital = word.pos == PartOfSpeech.NOUN and target.capitalises_nouns()
        word.text = word.text.lower() if word.text.istitle() and not has_own_capital else word.text


def is_invariant(sentence: Sentence, position: int) -> bool:
    """Whether the word is a number, sign or placeholder, which a translation leaves as it is."""
    token = sentence.tokens[position]
    return token.pos == PartOfSpeech.SYM or not any(c.isalpha() for c in token.text)


def keep_source(source: Sentence, first: int, stop: int) -> Step:
    """A step that leaves these source words in the draft as they are."""
    copied = all(is_invariant(source, position) for position in range(first, stop))
    word = Word(source.phrase(first, stop), source.tokens[first].pos)
    return Step(
        Basis.COPIED if copied else Basis.UNTRANSLATED, first, stop, [word], trust=0.9 * copied
    )
