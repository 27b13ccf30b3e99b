"""Whether the translation follows the glossary."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tmstudio.checks.finding import Check, Finding, quoted
from tmstudio.text.sentence import Span
from tmstudio.text.term import Term


class TermUse(NamedTuple):
    """A term's place in the source, and where each of its translations is in the target."""

    source: Span
    targets: dict[Term, tuple[Span, ...]]


def check_terms(uses: Iterable[TermUse]) -> Iterator[Finding]:
    uses = list(uses)
    right = [
        span
        for use in uses
        for term, spans in use.targets.items()
        if not term.forbidden
        for span in spans
    ]
    for source, targets in uses:
        allowed = [term for term in targets if not term.forbidden]
        for term in (term for term in targets if term.forbidden):
            # A forbidden word may be part of a term that is laid down, or translate another.
            wrong = [s for s in targets[term] if not any(a <= s[0] and s[1] <= b for a, b in right)]
            if wrong:
                message = f"{quoted(term.target)} is forbidden for {quoted(term.source)}"
                yield Finding(Check.TERMS, message, (source,), tuple(wrong))
        if allowed and not any(targets[term] for term in allowed):
            wanted = " or ".join(quoted(term.target) for term in allowed)
            message = f"The glossary has {wanted} for {quoted(allowed[0].source)}"
            yield Finding(Check.TERMS, message, (source,))
