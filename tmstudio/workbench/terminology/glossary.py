"""Finding a segment's glossary terms and dictionary words, and searching and editing terms."""

from collections.abc import Sequence

from tmstudio.checks.finding import readable
from tmstudio.checks.terms import TermUse
from tmstudio.errors import UserError
from tmstudio.lexicon.phrases import forms_of
from tmstudio.lexicon.terms import TermIndex
from tmstudio.store.memory import Memory
from tmstudio.text.analysers import analyser_for
from tmstudio.text.languages import base_language
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.orthography import spelling_key
from tmstudio.text.sentence import CONTENT_PARTS, PartOfSpeech, fold
from tmstudio.text.term import Term
from tmstudio.workbench.terminology.reference import Reference

_MOST_WORDS_LOOKED_UP = 40
_MOST_TRANSLATIONS = 5


def terms_in(reference: Reference, source: TaggedText, target: TaggedText) -> list[TermUse]:
    """The terms of `source`, in any inflection. Spans are offsets in the marked texts."""
    return term_uses(reference.terms, source, target)


def term_uses(index: TermIndex, source: TaggedText, target: TaggedText) -> list[TermUse]:
    if not index.terms:
        return []
    here, there = readable(source, target)
    sentence = analyser_for(index.source_language).analyse(here.text)
    if not (found := index.find(sentence.tokens)):
        return []
    translation = analyser_for(index.target_language).analyse(there.text)
    words = forms_of(translation.tokens)
    return [
        TermUse(
            here.restored([sentence.span(each.first, each.stop)])[0],
            {
                term: there.restored(translation.span(*place) for place in places)
                for term, places in index.places(each, words).items()
            },
        )
        for each in found
    ]


def check_term(memory: Memory, term: Term) -> None:
    if not term.source or not term.target:
        raise UserError("A term needs both a source and a translation.")
    others = (other for other in memory.glossary.all() if other.id != term.id)
    if any((other.source, other.target) == (term.source, term.target) for other in others):
        raise UserError("The glossary has this pair already.")


def replace_terms(
    memory: Memory, change: tuple[Sequence[Term], Sequence[Term]]
) -> tuple[Sequence[Term], Sequence[Term]]:
    """Replace the first terms by the second, skipping known pairs. Returns the reverse change."""
    old, new = change
    return memory.glossary.swap(old, new), old


def search_terms(reference: Reference, text: str) -> list[Term]:
    """The terms that contain every word of `text`, notes included, in alphabetical order."""
    memory = reference.memory
    languages = base_language(memory.source_language), base_language(memory.target_language)
    words = text.split()

    def holds(term: Term, word: str) -> bool:
        sides = zip((term.source, term.target), languages, strict=True)
        return fold(word) in fold(f"{term.source}\n{term.target}\n{term.note}") or any(
            spelling_key(word, language) in spelling_key(side, language) for side, language in sides
        )

    found = (term for term in reference.terms.terms if all(holds(term, word) for word in words))
    return sorted(found, key=lambda term: (fold(term.source), term.forbidden))


def dictionary_words(reference: Reference, source: str) -> dict[str, list[str]]:
    """What the dictionaries give for each word of `source` that carries meaning."""
    if not reference.aids:
        return {}
    analyser = analyser_for(reference.memory.source_language)
    tokens = analyser.analyse(source).tokens
    words = dict.fromkeys(
        t.text for t in tokens if t.pos in (CONTENT_PARTS - {PartOfSpeech.NUM}) | {PartOfSpeech.X}
    )
    return {
        word: found
        for word in list(words)[:_MOST_WORDS_LOOKED_UP]
        if (found := translations_of(reference, word))
    }


def translations_of(reference: Reference, word: str) -> list[str]:
    entries = reference.entries(word)
    return list(dict.fromkeys(entry.translation for entry in entries))[:_MOST_TRANSLATIONS]
