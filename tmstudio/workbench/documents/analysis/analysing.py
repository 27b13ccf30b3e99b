"""Putting each segment of a job in its band. It needs matches only, and nothing learned."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from tmstudio.progress import Progress
from tmstudio.store.memory import Memory
from tmstudio.text.job import Job
from tmstudio.text.languages import is_spaced, language_name
from tmstudio.text.paragraphs import context_of
from tmstudio.text.segment import Segment, State
from tmstudio.workbench.documents.analysis.bands import WEAKEST_MATCH, Apart, Band, Tally, band_of
from tmstudio.workbench.documents.analysis.counts import count_of
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.segment import first_match
from tmstudio.workbench.memory.consulting import allowed_paths, consulted_paths

Files = Mapping[str, Sequence[Segment]]
"""Each file's segments, by its name in the job."""

ALL_FILES = "All files"

_FEW = 3
_NO_TEXT = "has no text that tmstudio can translate"


@dataclass(frozen=True)
class Analysis:
    job: str
    languages: tuple[str, str]
    memories: Sequence[str]  # the names of those that were searched, the open one first
    skipped_memories: Sequence[str]  # those to consult that are not allowed, or cannot be read
    uncounted: Sequence[tuple[str, str]]  # the name of each file that is left out, and why
    files: Mapping[str, Tally]
    remaining: Mapping[str, Tally]  # the same, with confirmed segments apart

    @cached_property
    def total(self) -> Tally:
        return Tally(self.files.values())

    @property
    def tallies(self) -> list[tuple[str, Tally]]:
        """The total and then each file, by name."""
        return [(ALL_FILES, self.total), *self.files.items()]

    def without_confirmed(self) -> "Analysis":
        return replace(self, files=self.remaining)

    @property
    def unit_note(self) -> str:
        """What a word is, where that needs saying."""
        if is_spaced(source := self.languages[0]):
            return ""
        return (
            f"{language_name(source)} is counted by characters: each is one word, "
            "and so is a word or number in Latin letters."
        )

    @property
    def warnings(self) -> list[str]:
        return [
            f"The memory {name} was not consulted: it cannot be read, or is not allowed yet."
            for name in self.skipped_memories
        ] + [f"{name}: {why} (not counted)" for name, why in self.uncounted]

    @property
    def first_warnings(self) -> list[str]:
        """As many as fit beside the figures."""
        if len(warnings := self.warnings) <= _FEW:
            return warnings
        return [*warnings[: _FEW - 1], f"And {len(warnings) - _FEW + 1:,} more that are left out."]


def analyse(path: Path, job: Job, files: Files, progress: Progress) -> Analysis:
    """Analyse a job against the memory at `path` and those that it consults."""
    files = {_encodable(name): segments for name, segments in files.items()}
    whole, remaining = ({name: Tally() for name in files} for _ in range(2))
    size, failed = sum(map(len, files.values())), set[str]()
    with Memory(path) as memory:
        drafter = Drafter.of(memory)
        drafter.matcher.prepare(progress)
        for number, (name, segment, place) in enumerate(_placed(drafter, files)):
            progress("Analysing", number / size)
            count = count_of(segment.source, memory.source_language)
            is_done = segment.state == State.CONFIRMED and not segment.locked
            whole[name].add(place, count)
            remaining[name].add(Apart.CONFIRMED if is_done else place, count)
            failed.update(drafter.consulted.unreadable if drafter.consulted else ())
        searched = [each for each in allowed_paths(memory) if each.stem not in failed]
        return Analysis(
            _encodable(job.name),
            memory.languages,
            [_encodable(each.stem) for each in (path, *searched)],
            [_encodable(each.stem) for each in consulted_paths(memory) if each not in searched],
            [*job.unreadable, *((name, _NO_TEXT) for name in job.others)],
            whole,
            remaining,
        )


def _placed(drafter: Drafter, files: Files) -> Iterator[tuple[str, Segment, Band | Apart]]:
    """A repetition may have another key than its first, whose translation it gets as a match."""
    seen = set()
    for name, segments in files.items():
        for row, segment in enumerate(segments):
            if segment.locked:
                yield name, segment, Apart.LOCKED
            elif (shape := segment.source.shape) in seen:
                yield name, segment, Band.REPETITION
            else:
                seen.add(shape)
                match = first_match(
                    drafter, segment.source, context_of(segments, row), WEAKEST_MATCH
                )
                yield name, segment, band_of(match)


def _encodable(name: str) -> str:
    """A file's name may hold bytes of an unknown encoding, which no report can."""
    return name.encode(errors="replace").decode()
