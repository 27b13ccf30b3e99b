"""What every engine is asked, and what every engine answers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, Protocol

from tmstudio.cleaning.suspect import Reason
from tmstudio.text.context import NO_CONTEXT, Context
from tmstudio.text.example import Example
from tmstudio.text.markup.moving import span_mover
from tmstudio.text.rule import Rule
from tmstudio.text.sentence import Span


class Basis(StrEnum):
    """Why a part of a draft reads as it does."""

    MATCH = "match"  # a whole example's translation, as it is
    REPAIR = "repair"  # a whole example's translation, less what its children replace
    PHRASE = "phrase"  # these words stand in an example, and this is their counterpart there
    PATTERN = "pattern"  # divided at words that an example shares, in that example's order
    SEQUENCE = "sequence"  # parts put side by side, with no example for their order
    TERM = "term"  # from the glossary
    DICTIONARY = "dictionary"
    GUESS = "guess"  # spelled as the memory spells like words
    CONSULTED = "consulted"  # a phrase from a consulted memory
    TRANSFER = "transfer"  # by the rules and lexicon of Japanese-to-English transfer
    MODEL = "model"  # a translation model's own words, which no example speaks for
    COPIED = "copied"  # a number, placeholder or sign, the same in both languages
    OMITTED = "omitted"  # has no counterpart in the example
    UNTRANSLATED = "untranslated"


@dataclass(frozen=True, slots=True)
class Evidence:
    """The words of an example that a node rests on."""

    example: int
    source: tuple[Span, ...]
    target: tuple[Span, ...]
    score: float = 0.0
    reason: str = ""  # why this example was chosen, in plain words


@dataclass(frozen=True, slots=True)
class Option:
    """One way to translate a node: an example, and the words of the input it is applied at."""

    example: int
    at: Span
    preview: str = ""


@dataclass(frozen=True, slots=True)
class Node:
    """A stretch of the source and the stretch of the draft it became."""

    basis: Basis
    source: Span
    target: Span
    own_source: tuple[Span, ...]  # the words it translates itself; its children do the rest
    own_target: tuple[Span, ...]
    evidence: Evidence | None = None
    children: tuple["Node", ...] = ()
    options: tuple[Option, ...] = ()  # the one in use comes first
    rule: Rule | None = None  # the rule that gave its own words
    note: str = ""  # in plain words, what it rests on if that is no example
    doubts: tuple[Span, ...] = ()  # those of its own words that little speaks for

    @property
    def doubtful(self) -> bool:
        return bool(self.doubts)

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, parents first."""
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting.extend(reversed(node.children))


class Match(NamedTuple):
    example: Example
    score: int  # percent; 100 only for the same words with the same codes
    memory: str = ""  # the name of the consulted memory that it is from
    same_words: bool = False
    codes_differ: bool = False
    context: Context = NO_CONTEXT  # of the example's, the one most like the segment's
    in_context: bool = False  # it is exact, and was made for the same place
    same_but_numbers: bool = False  # and its draft has the segment's in their places
    suspect: Reason | None = None  # what seems to be wrong with its example


@dataclass(frozen=True, slots=True)
class Draft:
    source: str
    text: str
    engine: str
    reliability: float  # from 0 to 1
    derivation: Node
    match: Match | None = None  # the one that it copies or repairs
    memory: str = ""  # the name of the consulted memory that it was built from

    @property
    def untranslated(self) -> list[Span]:
        """Where the draft still holds source words."""
        spans = (n.target for n in self.derivation.walk() if n.basis == Basis.UNTRANSLATED)
        return [(start, end) for start, end in spans if start < end]

    @property
    def doubtful(self) -> list[Span]:
        """Where the draft has words that little speaks for."""
        return [span for node in self.derivation.walk() for span in node.doubts]

    def reworded(self, text: str) -> "Draft":
        """With a text that differs in a few places, such as its placeholders, and a tree to fit."""
        if text == self.text:
            return self
        move = span_mover(self.text, text)

        def moved(node: Node) -> Node:
            own, children = tuple(map(move, node.own_target)), tuple(map(moved, node.children))
            target, doubts = move(node.target), tuple(map(move, node.doubts))
            return replace(node, target=target, own_target=own, children=children, doubts=doubts)

        root = replace(moved(self.derivation), target=(0, len(text)))
        return replace(self, text=text, derivation=root)


@dataclass(frozen=True, slots=True)
class Request:
    source: str
    matches: Sequence[Match] = ()  # the nearest examples, best first
    # The translator's, by node. None if nobody will choose, so that nodes need no options.
    choices: Mapping[Span, Option] | None = None

    @property
    def own_matches(self) -> list[Match]:
        """Those of the open memory, whose links the engines can read."""
        return [match for match in self.matches if not match.memory]


class Engine(Protocol):
    name: str

    def drafts(self, request: Request) -> list[Draft]:
        """The best first; none if the engine has nothing to offer."""
