"""Segmentation rules as SRX defines them, and running them within a limit of time."""

import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from tmstudio.errors import UserError
from tmstudio.text.languages import base_language
from tmstudio.text.segmentation.patterns import PatternError, compiled, translated

_SECONDS = 2.0  # that patterns may take in all, with more for each character of them and the text
_SECONDS_A_CHARACTER = 2e-4

Found = TypeVar("Found")


class BreakRule(NamedTuple):
    breaks: bool  # or else it is an exception to the rules after it
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.before} | {self.after}"


class LanguageMap(NamedTuple):
    pattern: str  # of language codes
    rule_set: str


class Srx(NamedTuple):
    name: str  # of its file
    cascade: bool  # every map that matches a language applies, not only the first
    maps: Sequence[LanguageMap]
    rule_sets: dict[str, list[BreakRule]]

    def rules_of(self, language: str) -> list[BreakRule]:
        """Files write codes in any case, and "de-.*" is taken to mean plain "de" too."""
        base = base_language(language)
        codes = language, language.replace("-", "_"), base, f"{base}-", f"{base}_"
        allowance, names = _Allowance(self.name), []
        for pattern, name in self.maps:
            if any(allowance.run(pattern, partial(_names, pattern, code)) for code in codes):
                names.append(name)
        chosen = dict.fromkeys(names if self.cascade else names[:1])
        return [rule for name in chosen for rule in self.rule_sets[name]]


def _names(pattern: str, code: str, timeout: float) -> bool:
    return bool(compiled(f"(?i){translated(pattern)}").fullmatch(code, timeout=timeout))


class Matcher:
    """One rule, compiled."""

    def __init__(self, rule: BreakRule) -> None:
        before, after = translated(rule.before), translated(rule.after)
        self.rule = rule
        self._pattern = compiled(
            f"{before}(?={after})" if rule.breaks else f"(?={after})(?<={before})"
        )

    def places(self, text: str, timeout: float) -> list[int]:
        """Where a rule that breaks does so."""
        return [match.end() for match in self._pattern.finditer(text, timeout=timeout)]

    def among(self, text: str, places: Sequence[int], timeout: float) -> list[int]:
        """Those of `places` that an exception covers."""
        deadline = time.thread_time() + timeout
        match = partial(self._pattern.match, text)
        return [at for at in places if match(at, timeout=max(deadline - time.thread_time(), 1e-6))]


def _compile(rule: BreakRule, timeout: float) -> Matcher:
    """Compiling cannot be stopped, so the limit holds only between one rule and the next."""
    return Matcher(rule)


class _Allowance:
    """The time that one file's patterns may still take."""

    def __init__(self, file: str) -> None:
        self._file, self.seconds = file, _SECONDS

    def grant(self, text: str) -> None:
        self.seconds += len(text) * _SECONDS_A_CHARACTER

    def run(self, title: str, work: Callable[..., Found]) -> Found:
        start = time.thread_time()
        try:
            if self.seconds <= 0:
                raise TimeoutError
            return work(timeout=self.seconds)
        except (TimeoutError, MemoryError, PatternError) as error:
            cause = error if isinstance(error, PatternError) else "takes too long to match"
            raise UserError(
                f"{self._file}: the pattern {title[:80]!r} {cause}; load other SRX rules."
            ) from None
        finally:
            self.seconds -= time.thread_time() - start


class Rules:
    """One language's rules. At each place in a text, the first that matches decides."""

    def __init__(self, file: str, rules: Sequence[BreakRule]) -> None:
        self._allowance = _Allowance(file)
        self._matchers = []
        for rule in rules:
            self._allowance.grant(str(rule))
            self._matchers.append(self._allowance.run(str(rule), partial(_compile, rule)))
        self.has_breaks = any(rule.breaks for rule in rules)

    def ends(self, text: str, others: Iterable[int]) -> list[int]:
        """Where the text breaks. `others` are breaks that rank after every rule."""
        self._allowance.grant(text)
        ends = set(others)
        for matcher in reversed(self._matchers):
            if matcher.rule.breaks:
                ends.update(self._allowance.run(str(matcher.rule), partial(matcher.places, text)))
            elif ends:
                covered = partial(matcher.among, text, list(ends))
                ends.difference_update(self._allowance.run(str(matcher.rule), covered))
        return sorted(ends)
