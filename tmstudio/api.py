"""The Python API. It must stay compatible, so no internal type goes in or comes out."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Self

from tmstudio.errors import InputError, UserError
from tmstudio.formats.memories import ReadOptions
from tmstudio.formats.memories.link_files import PHARAOH_SUFFIX
from tmstudio.links.predictor import Method
from tmstudio.progress import silent
from tmstudio.text.context import NO_CONTEXT
from tmstudio.text.example import Annotation, Example, LinkedExample
from tmstudio.text.link import word_pairs
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.workbench.documents.pretranslating import draft_all
from tmstudio.workbench.drafting.drafter import Drafter
from tmstudio.workbench.drafting.segment import draft_segment
from tmstudio.workbench.drafting.suggestion import Suggestion
from tmstudio.workbench.learning.encoder import EncoderKeeper
from tmstudio.workbench.links.export import LinkExport, export_links
from tmstudio.workbench.links.predicting import link_pairs
from tmstudio.workbench.memory import Memory, exchange
from tmstudio.workbench.memory.examples import check_length, count_examples

FileName = str | PathLike[str]


@dataclass(frozen=True, slots=True, kw_only=True)
class Imported:
    added: int
    linked: int  # were there already, and gained links
    skipped: int
    report: str  # the same in words, with the places and causes of what was skipped


@dataclass(frozen=True, slots=True, kw_only=True)
class Match:
    score: int  # percent
    source: str
    target: str
    example: int  # its number in the memory


@dataclass(frozen=True, slots=True, kw_only=True)
class Draft:
    text: str
    engine: str
    reliability: float  # from 0 to 1
    untranslated: tuple[str, ...]  # the source words that are still in `text`
    examples: tuple[int, ...]  # the numbers of those it rests on


@dataclass(frozen=True, slots=True, kw_only=True)
class Alignment:
    source: tuple[str, ...]  # words
    target: tuple[str, ...]
    links: tuple[tuple[int, int], ...]  # (i, j) joins source[i] to target[j]


class TranslationMemory:
    """From `open_memory` or `create_memory`. Use it from one thread, and close it."""

    def __init__(self, path: FileName) -> None:
        with _file_errors(path):
            self._memory = Memory(Path(path).absolute())
        self._open_drafter: Drafter | None = Drafter.of(self._memory)
        self._encoder = EncoderKeeper(self._memory)

    @property
    def _drafter(self) -> Drafter:
        if self._open_drafter is None:
            raise InputError(self._memory.path, "", "has been closed")
        return self._open_drafter

    @property
    def source_language(self) -> str:
        return self._memory.source_language

    @property
    def target_language(self) -> str:
        return self._memory.target_language

    @property
    def size(self) -> int:
        """How many examples it holds."""
        return count_examples(self._drafter.memory)

    def import_file(
        self, path: FileName, *, tokenized: bool = False, encoding: str | None = None
    ) -> Imported:
        """Add all the file's examples or, if it has a fault, none."""
        file = Path(path)
        tokenized = tokenized or file.suffix.lower() == PHARAOH_SUFFIX
        options = ReadOptions(self.source_language, self.target_language, tokenized, encoding)
        with _file_errors(file):
            report = exchange.import_files(self._drafter.memory.path, [file], options)
        self._drafter.model.close()
        self._open_drafter = Drafter.of(self._memory)
        added, linked, duplicates = report.added
        skipped = duplicates + report.skips.counts.total()
        return Imported(added=added, linked=linked, skipped=skipped, report=str(report))

    def export_file(self, path: FileName) -> int:
        """Write the examples in the format of the extension, and return how many."""
        memory, file = self._drafter.memory, Path(path)
        with _file_errors(file):
            if file.suffix.lower() == PHARAOH_SUFFIX:
                return export_links(memory, file, LinkExport()).examples
            return exchange.export_examples(memory, file)

    def match(self, segment: str, *, top: int = 5, minimum: float = 50) -> list[Match]:
        """The nearest examples that score `minimum` percent or more, best first."""
        _check(segment)
        if top < 1 or not 0 <= minimum <= 100:
            raise UserError("top must be 1 or more, and minimum from 0 to 100.")
        text = TaggedText(segment.strip())
        return [
            Match(score=score, source=source, target=target, example=example.id)
            for example, score, *_ in self._drafter.matcher.find(text, top, minimum, NO_CONTEXT)
            for source, target in [example.strings]
        ]

    def draft(self, segment: str, *, engine: str = "best") -> Draft | None:
        """The most reliable translation, if there is any. It first learns what is due."""
        _check(segment)
        self._drafter.prepare(engine)
        found = draft_segment(self._drafter, TaggedText(segment.strip()), engine=engine)
        return _draft(next(found, None))

    def draft_all(self, segments: Iterable[str], *, engine: str = "best") -> list[Draft | None]:
        """What `draft` gives for each, on every core if there are enough to repay it."""
        if isinstance(segments, str):
            raise TypeError("draft_all takes a list of segments")
        texts = list(segments)
        for text in texts:
            _check(text)
        asked = [(TaggedText(text.strip()), NO_CONTEXT) for text in texts]
        return [*map(_draft, draft_all(self._drafter, asked, engine, silent))]

    def link(
        self, pairs: Iterable[tuple[str, str]], *, tokenized: bool = False, method: str = "combined"
    ) -> list[Alignment]:
        """Predict the word links of each (source, target), learning from their text as well."""
        if method not in tuple(Method):
            raise UserError(f"There is no method {method!r}; choose from {', '.join(Method)}.")
        examples = [_example(pair, tokenized) for pair in pairs]
        memory = self._drafter.memory
        if not examples:
            return []
        return [
            *map(_alignment, link_pairs(memory, examples, Method(method), encoder=self._encoder))
        ]

    def close(self) -> None:
        if self._open_drafter:
            self._open_drafter.model.close()
        self._encoder.close()
        self._open_drafter = None
        self._memory.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def open_memory(path: FileName) -> TranslationMemory:
    """Open a memory that exists."""
    return TranslationMemory(path)


def create_memory(path: FileName, *, source: str, target: str) -> TranslationMemory:
    """Create an empty memory between two language codes, and open it. No file is replaced."""
    with _file_errors(path):
        exchange.create_memory(Path(path), source, target).close()
    return open_memory(path)


@contextmanager
def _file_errors(path: FileName) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(error.filename or path, "", error.strerror or str(error)) from error


def _check(segment: object) -> None:
    if not isinstance(segment, str):
        raise TypeError(f"a segment is one str, not {type(segment).__name__}")
    check_length(segment)


def _draft(suggestion: Suggestion | None) -> Draft | None:
    if suggestion is None or not (best := suggestion.draft).text:
        return None
    examples = (node.evidence.example for node in best.derivation.walk() if node.evidence)
    return Draft(
        text=best.text,
        engine=best.engine,
        reliability=float(best.reliability),
        untranslated=tuple(best.text[start:end] for start, end in best.untranslated),
        examples=tuple(dict.fromkeys(map(int, examples))),
    )


def _example(pair: tuple[str, str], tokenized: bool) -> Example:
    if isinstance(pair, str) or len(pair) != 2:
        raise TypeError("link takes a list of pairs: [(source, target), ...]")
    source, target = pair
    _check(source)
    _check(target)
    if not tokenized:
        return Example.of(source, target)
    cuts = Annotation.tokenized(source, target)
    return Example.of(source, target, cuts)


def _alignment(example: LinkedExample) -> Alignment:
    pairs = word_pairs(example.links, example.source, example.target)
    return Alignment(
        source=tuple(token.text for token in example.source.tokens),
        target=tuple(token.text for token in example.target.tokens),
        links=tuple(sorted(pairs)),
    )
