"""An example: a source, its translation, and all that people recorded about the two."""

from dataclasses import dataclass
from typing import NamedTuple

from tmstudio.text.link import Link
from tmstudio.text.sentence import Cut, Sentence


class Code(NamedTuple):
    """Inline markup, kept beside the text so that matching and linking see only words."""

    offset: int
    markup: str  # a piece of a TMX <seg>: a whole <ph>, <bpt>, <ept> or <it>, or one tag of a <hi>


@dataclass(frozen=True, slots=True)
class Annotation:
    """An annotator's work on one example."""

    links: tuple[Link, ...] = ()
    checked: bool = False  # the links are complete, so nothing is predicted around them
    source_cuts: tuple[Cut, ...] = ()  # when empty, the analyser finds the words
    target_cuts: tuple[Cut, ...] = ()


@dataclass(frozen=True, slots=True)
class Details:
    """What an exchange file says about an example, kept so that an export gives it back."""

    attributes: tuple[tuple[str, str], ...] = ()  # as TMX names them: creationid, changedate, ...
    properties: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
    source_codes: tuple[Code, ...] = ()
    target_codes: tuple[Code, ...] = ()
    # Attributes, properties and notes of one language's side, as the XML of a <tuv> less its <seg>.
    source_extras: str = ""
    target_extras: str = ""


NO_ANNOTATION = Annotation()
NO_DETAILS = Details()


@dataclass(frozen=True, slots=True)
class Example:
    source: str
    target: str
    annotation: Annotation = NO_ANNOTATION
    details: Details = NO_DETAILS
    origin: str = ""  # the name of the file or document it came from
    id: int = 0  # its number in a memory; 0 before it is stored


@dataclass(frozen=True, slots=True)
class LinkedExample:
    """An example as the engines see it: cut into words, with stored and predicted links."""

    id: int
    source: Sentence
    target: Sentence
    links: tuple[Link, ...]
    checked: bool
