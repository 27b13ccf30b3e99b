"""The engine of every translation memory: the nearest example's translation, as it is."""

from collections.abc import Sequence
from dataclasses import replace

from tmstudio.text.context import NO_CONTEXT, Context
from tmstudio.text.example import Example
from tmstudio.text.markup.tagged import CodeKind, TaggedText
from tmstudio.text.markup.twins import codes_agree
from tmstudio.translate.draft import Basis, Draft, Evidence, Match, Node, Request

_SUSPECT_PENALTY = 10  # percent, for the order alone


def scored(example: Example, word_score: int, source: TaggedText, context: Context) -> Match:
    """A match whose words are that alike. It scores 100 only if its codes agree too."""
    if word_score < 100:
        return Match(example, word_score, context=example.latest)
    differ = not codes_agree(example.source, source)
    nearest = max(reversed(example.contexts), key=context.agreement, default=NO_CONTEXT)
    score = 99 if differ or example.is_superseded else 100
    in_context = score == 100 and context.is_same_place(nearest)
    return Match(example, score, "", True, differ, nearest, in_context)


def best_first(matches: Sequence[Match], source: TaggedText, context: Context) -> list[Match]:
    """Of several with the same words, the one whose context agrees wins, and then the newest.

    A suspect comes after its equals, unless it was confirmed in this memory's own documents.
    """

    def merit(match: Match) -> tuple[object, ...]:
        trusted = not match.suspect or bool(match.context.segment)
        if not match.same_words or match.example.is_superseded:
            return match.score - _SUSPECT_PENALTY * (not trusted), False
        plural, key, neighbours = context.agreement(match.context)
        identical, own = match.example.source.plain == source.plain, not match.memory
        fit = plural, key, trusted, identical, neighbours
        return match.score, True, *fit, own, match.context.date

    return sorted(matches, key=merit, reverse=True)


def is_copy(match: Match, source: TaggedText) -> bool:
    """Whether the example says just what the segment does, so that no engine can improve on it."""

    def count(text: TaggedText, *kinds: CodeKind) -> int:
        return sum(code.kind in kinds for code in text.codes)

    # Another file may have the same slot of the sentence as a code that it does not spell out.
    ways = (CodeKind.PLACEHOLDER,), (CodeKind.PLACEHOLDER, CodeKind.STANDALONE)
    same_slots = any(count(source, *kinds) == count(match.example.source, *kinds) for kinds in ways)
    return match.score == 100 or (
        match.same_words and same_slots and not match.example.is_superseded
    )


def match_draft(source: str, match: Match) -> Draft:
    example = match.example
    here, there = (0, len(source)), (0, len(example.target.plain))
    reason = "It has the same words." if match.same_words else f"It is {match.score}% alike."
    evidence = Evidence(
        example.id, ((0, len(example.source.plain)),), (there,), match.score, reason
    )
    root = Node(Basis.MATCH, here, there, (here,), (there,), evidence)
    if match.memory:  # its example's number means nothing in this memory
        note = f"From example {example.id} of the memory {match.memory}, which is only consulted."
        root = replace(root, evidence=None, note=note)
    return Draft(source, example.target.plain, MatchEngine.name, match_claim(match), root, match)


def match_claim(match: Match) -> float:
    """A near match says something else than the source does, so is worth less than its score."""
    return (match.score / 100) ** 3


class MatchEngine:
    name = "match"

    def drafts(self, request: Request) -> list[Draft]:
        return [match_draft(request.source, match) for match in request.matches]
