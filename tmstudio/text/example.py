"""An example: a source, its translation, and all that people recorded about the two."""

from dataclasses import dataclass, replace
from typing import Self

from tmstudio.text.context import NO_CONTEXT, Context
from tmstudio.text.link import Link
from tmstudio.text.markup.placeholders import (
    numbered_if_printf,
    twinned,
    unambiguous,
    with_placeholders,
)
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.sentence import Cut, Sentence, cut_at_spaces


@dataclass(frozen=True, slots=True)
class Annotation:
    """An annotator's work on one example."""

    links: tuple[Link, ...] = ()
    checked: bool = False  # the links are complete, so nothing is predicted around them
    source_cuts: tuple[Cut, ...] = ()  # when empty, the analyser finds the words
    target_cuts: tuple[Cut, ...] = ()

    @classmethod
    def tokenized(cls, source: str, target: str) -> Self:
        """For texts whose words are parted by spaces already."""
        return cls(source_cuts=cut_at_spaces(source), target_cuts=cut_at_spaces(target))

    def swapped(self) -> "Annotation":
        """The same work, for the example with its source and target exchanged."""
        links = tuple(replace(link, source=link.target, target=link.source) for link in self.links)
        return Annotation(links, self.checked, self.target_cuts, self.source_cuts)


@dataclass(frozen=True, slots=True)
class Details:
    """What an exchange file says about an example, kept so that an export gives it back."""

    attributes: tuple[tuple[str, str], ...] = ()  # as TMX names them: tuid, usagecount, ...
    properties: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
    # Attributes, properties and notes of one language's side, as the XML of a <tuv> less its <seg>.
    source_extras: str = ""
    target_extras: str = ""


NO_ANNOTATION = Annotation()
NO_DETAILS = Details()


@dataclass(frozen=True, slots=True)
class Example:
    """A code of the source and its twin in the target share an id. Links are on the plain text."""

    source: TaggedText
    target: TaggedText
    annotation: Annotation = NO_ANNOTATION
    details: Details = NO_DETAILS
    contexts: tuple[Context, ...] = ()  # each place where it was used, the newest last
    id: int = 0  # its number in a memory; 0 before it is stored

    @classmethod
    def of(
        cls,
        source: str | TaggedText,
        target: str | TaggedText,
        annotation: Annotation = NO_ANNOTATION,
        details: Details = NO_DETAILS,
        contexts: tuple[Context, ...] = (),
        id: int = 0,
    ) -> Self:
        """With the placeholders that either side spells out made into codes."""
        source = TaggedText(source) if isinstance(source, str) else source
        target = TaggedText(target) if isinstance(target, str) else target
        source = with_placeholders(source, beside=target)
        return cls(source, twinned(source, target), annotation, details, contexts, id)

    @property
    def strings(self) -> tuple[str, str]:
        """Source and target for a reader that knows no codes, with the placeholders spelled out."""
        target = unambiguous(self.source, self.target)
        if any(context.segment for context in self.contexts):  # its order was given by moving tags
            target = numbered_if_printf(self.source, target)
        return self.source.plain, target.plain

    @property
    def latest(self) -> Context:
        return self.contexts[-1] if self.contexts else NO_CONTEXT

    @property
    def is_superseded(self) -> bool:
        """Whether every segment that used it has been corrected, so it stays only for its links."""
        return bool(self.id) and not self.contexts


@dataclass(frozen=True, slots=True)
class LinkedExample:
    """An example as the engines see it: cut into words, with stored and predicted links."""

    id: int
    source: Sentence
    target: Sentence
    links: tuple[Link, ...]
    checked: bool
