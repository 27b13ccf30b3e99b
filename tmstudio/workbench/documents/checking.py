"""Running the quality checks on documents, less those that the translator has waived."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from enum import StrEnum
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from tmstudio.checks.consistency import Translations
from tmstudio.checks.finding import Check, Finding, SegmentPair, readable
from tmstudio.checks.leftovers import check_leftovers
from tmstudio.checks.markup import STRICT, Latitude, check_placeholders, check_tags
from tmstudio.checks.numbers import check_numbers
from tmstudio.checks.punctuation import check_punctuation
from tmstudio.checks.spelling import Speller, check_spelling, installed_dictionary
from tmstudio.checks.terms import check_terms
from tmstudio.checks.typography import check_doubled, check_spaces
from tmstudio.errors import InputError, UserError
from tmstudio.store.memory import Memory
from tmstudio.text.languages import is_spaced
from tmstudio.text.segment import Segment, State
from tmstudio.text.sentence import fold
from tmstudio.workbench.documents.evidence import WordEvidence, latitudes
from tmstudio.workbench.documents.files import read_document
from tmstudio.workbench.learning.trainer import Trainer
from tmstudio.workbench.memory.trust import is_trusted, trust
from tmstudio.workbench.terminology.glossary import term_uses
from tmstudio.workbench.terminology.reference import Reference

_DICTIONARY = "spelling_dictionary"  # the setting that names a dictionary the translator picked


class Waiver(StrEnum):
    """The lists, kept in the memory, of what is not to be reported."""

    CHECKS = "checks_off"  # by name
    FINDINGS = "ignored_findings"  # by key
    WORDS = "accepted_words"

    def read(self, memory: Memory) -> set[str]:
        return set(json.loads(memory.settings.get(self, "[]")))

    def change(self, memory: Memory, added: set[str], removed: set[str]) -> None:
        with memory.connection.writing():
            memory.settings.put(self, json.dumps(sorted(self.read(memory) - removed | added)))


class Problem(NamedTuple):
    row: int
    finding: Finding
    key: str
    ignored: bool = False


def sifted(memory: Memory, problems: Iterable[Problem]) -> list[Problem]:
    """Drop the problems of switched-off checks and accepted words, and mark the ignored ones."""
    off, ignored = Waiver.CHECKS.read(memory), Waiver.FINDINGS.read(memory)
    words = set(map(fold, Waiver.WORDS.read(memory)))
    return [
        problem._replace(ignored=problem.key in ignored)
        for problem in problems
        if problem.finding.check.name not in off and fold(problem.finding.word) not in words
    ]


def keep_spelling_dictionary(memory: Memory, path: Path) -> None:
    trust(memory, [path])
    memory.settings.put(_DICTIONARY, str(path))


def check_documents(
    memory: Memory,
    names: Collection[str] = (),
    spelling: Path | None = None,
    files: Sequence[Path] = (),
) -> Iterator[tuple[str, Problem]]:
    """Each problem that is not ignored, with its document's name.

    `files` are bilingual, and are not added to the memory. With none and no `names`, checks all.
    """
    documents = {document.id: document.name for document in memory.documents.all()}
    for name in set(names) - set(documents.values()):
        raise InputError(memory.path, "", f"has no document named {name}")
    if not documents and not files:
        raise InputError(memory.path, "", "has no documents; open one in the window first")
    given = [(path.name, _translated_segments(memory, path)) for path in files]
    stored = (
        (name, memory.documents.segments(id))
        for id, name in documents.items()
        if name in names or not (names or files)
    )
    checker = Checker(Trainer(memory))
    if spelling:
        checker.use_dictionary(spelling)
    for name, segments in chain(stored, given):
        found = checker.check_rows(segments, range(len(segments)), Translations(segments))
        yield from ((name, problem) for problem in found if not problem.ignored)


def _translated_segments(memory: Memory, path: Path) -> Sequence[Segment]:
    reading = read_document(memory, path)
    if reading.warning:
        raise UserError(reading.warning)
    if not any(segment.target for segment in reading.version.segments):
        raise InputError(path, "", "holds no translations to check; give an XLIFF or a PO file")
    return reading.version.segments


class Checker:
    """Runs the checks on segments, and keeps the speller loaded. Use it from one thread."""

    def __init__(self, trainer: Trainer) -> None:
        self._trainer, self._memory = trainer, trainer.memory
        self._reference = Reference(trainer.memory)
        self._speller: Speller | None = None
        self._looked = False

    @property
    def lacks_dictionary(self) -> bool:
        """Whether no spelling dictionary was found. Like `corrections`, safe from any thread."""
        return self._looked and not self._speller and is_spaced(self._memory.target_language)

    def corrections(self, word: str) -> list[str]:
        return self._speller.corrections(word) if self._speller else []

    def use_dictionary(self, path: Path) -> None:
        self._speller, self._looked = Speller(path), True

    def _find_speller(self) -> Speller | None:
        """The speller of the picked dictionary or, failing that, of an installed one."""
        if not self._looked:
            picked = self._memory.settings.get(_DICTIONARY)
            installed = installed_dictionary(self._memory.target_language)
            allowed = Path(picked) if picked and is_trusted(self._memory, Path(picked)) else None
            for path in filter(None, (allowed, installed)):
                with suppress(InputError):
                    self._speller = self._speller or Speller(path)
            self._looked = True
        return self._speller

    def check_segment(self, segments: Sequence[Segment], row: int) -> list[Problem]:
        return self.check_rows(segments, [row], Translations(segments, segments[row].source))

    def check_rows(
        self, segments: Sequence[Segment], rows: Sequence[int], translations: Translations
    ) -> list[Problem]:
        """The problems in those rows. Locked and untranslated segments are not checked."""
        rows = [
            row for row in rows if segments[row].target.marked.strip() and not segments[row].locked
        ]
        if not rows:
            return []
        off = Waiver.CHECKS.read(self._memory)
        speller = None if Check.SPELLING.name in off else self._find_speller()
        corpus, terms = self._trainer.knowledge.corpus, self._reference.terms
        accepted = set(fold(" ".join(Waiver.WORDS.read(self._memory))).split())
        accepted |= terms.allowed_words
        plurals = latitudes(segments, rows, self._memory.target_language)
        found: list[Problem] = []
        for row in rows:
            segment, latitude = segments[row], plurals.get(row, STRICT)
            evidence = WordEvidence(corpus, translations, segment, accepted)
            findings = (
                *check_tags(segment.source, segment.target, latitude),
                *check_terms(term_uses(terms, segment.source, segment.target)),
                *self._in_wording(evidence, latitude, speller),
                *translations.check(segment),
            )
            found += (Problem(row, each, each.key(segment.source.marked)) for each in findings)
        return sifted(self._memory, found)

    def _in_wording(
        self, evidence: WordEvidence, latitude: Latitude, speller: Speller | None
    ) -> Iterator[Finding]:
        memory, segment = self._memory, evidence.segment
        source, target = readable(segment.source, segment.target)
        if not source.text.strip():
            return
        if not target.text.strip():
            yield Finding(Check.UNTRANSLATED, "The translation has tags but no text")
            return
        pair = SegmentPair(source.text, target.text, *memory.languages)
        for found in (
            *check_placeholders(pair, latitude),
            *check_numbers(pair),
            *check_leftovers(pair, evidence, is_draft=_began_as_draft(segment)),
            *check_doubled(pair),
            *check_spaces(pair),
            *check_punctuation(pair),
            *(check_spelling(pair, speller, evidence.accepted) if speller else ()),
        ):
            yield found._replace(
                source=source.restored(found.source), target=target.restored(found.target)
            )


def _began_as_draft(segment: Segment) -> bool:
    """An exact match did not: it is a person's translation."""
    return segment.offer.reliability < 1 if segment.offer else segment.state == State.DRAFTED
