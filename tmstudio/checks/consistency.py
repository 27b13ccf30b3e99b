"""How a document has been translated so far, and one source with two translations in it."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property

from tmstudio.checks.finding import Check, Finding, quoted
from tmstudio.checks.prose import words_in
from tmstudio.checks.usage import Usage, times_kept
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.segment import Segment, State
from tmstudio.text.sentence import fold


def _words(text: TaggedText) -> str:
    return unicodedata.normalize("NFC", " ".join(text.bare.split()))


def _message(segment: Segment) -> Hashable:
    """Plural forms rightly differ, and so do messages that the file tells apart by a context."""
    return segment.source, segment.key, segment.plural


def _is_a_witness(segment: Segment) -> bool:
    """Whether a person wrote it, and the memory does not speak for it already."""
    is_finished = segment.state == State.CONFIRMED
    is_own = is_finished or (segment.state == State.EDITED and not segment.offer)
    return is_own and not segment.confirmed_as


def _texts(segment: Segment) -> tuple[str, str]:
    return segment.source.plain, segment.target.plain


class _Uses:
    """The words of some translations, folded."""

    def __init__(self, segments: Iterable[Segment]) -> None:
        self.translated, self.native = Counter[str](), Counter[str]()
        self.kept: defaultdict[str, list[Segment]] = defaultdict(list)
        for segment in segments:
            source, target = (words_in(fold(text)) for text in _texts(segment))
            if target and source != target:
                self.translated.update(source - target)
                self.native.update(target - source)
                for word in source & target:
                    self.kept[word].append(segment)


class Translations:
    """How people have translated each source of a document, and in which row first."""

    def __init__(self, segments: Sequence[Segment], only: TaggedText | None = None) -> None:
        """With `only`, just for that source, which is quick enough for every keystroke."""
        self._segments, self._only = segments, only
        self._rows: defaultdict[Hashable, dict[str, int]] = defaultdict(dict)
        for row, segment in enumerate(segments):
            wanted = only in (None, segment.source) and segment.state != State.DRAFTED
            if wanted and not segment.apart and (target := _words(segment.target)):
                self._rows[_message(segment)].setdefault(target, row)

    def check(self, segment: Segment) -> Iterator[Finding]:
        own = _words(segment.target)
        for target, row in self._rows[_message(segment)].items():
            if target != own and not segment.apart:
                message = f"Segment {row + 1} has the same source, translated {quoted(target)}"
                yield Finding(Check.CONSISTENCY, message)
                return

    @cached_property
    def _witnesses(self) -> dict[TaggedText, Segment]:
        """By source, so that repetitions count once."""
        return {segment.source: segment for segment in filter(_is_a_witness, self._segments)}

    @cached_property
    def _uses(self) -> _Uses:
        return _Uses(self._witnesses.values())

    def usage(self, word: str, beside: Segment) -> Usage:
        """How the word is used in what people wrote for the document's other sources."""
        key, witnesses = fold(word), self._witnesses
        if self._only is None:
            uses = self._uses
        else:
            uses = _Uses(s for s in witnesses.values() if key in fold(" ".join(_texts(s))))
        own = witnesses.get(beside.source)
        here = _Uses([own] if own else [])
        return Usage(
            uses.translated[key] - here.translated[key],
            times_kept(word, [each for each in uses.kept[key] if each is not own], _texts),
            uses.native[key] - here.native[key],
        )
