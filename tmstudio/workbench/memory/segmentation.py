"""How a memory's documents are cut into sentences: the user's abbreviations and SRX rules."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tmstudio.errors import InputError, UserError
from tmstudio.formats.srx import read_srx
from tmstudio.search.corpus import SOURCE, TARGET
from tmstudio.store.memory import Memory
from tmstudio.text.languages import language_name
from tmstudio.text.segmentation import Splitter
from tmstudio.text.segmentation.rules import BreakRule, LanguageMap, Srx
from tmstudio.text.segmentation.usage import Usage

MAX_ABBREVIATIONS = 5_000
_LONGEST_ABBREVIATION = 40
_SETTING = "segmentation"
_EXAMPLES_READ = 20_000


class Segmentation(NamedTuple):
    abbreviations: tuple[tuple[str, ...], tuple[str, ...]] = (), ()  # of the source and the target
    srx: Srx | None = None

    def with_abbreviations(self, side: int, words: Iterable[str]) -> "Segmentation":
        """With these in the place of that side's own. Raises UserError for one that cannot be."""
        tidy = tuple(sorted({abbreviation(w) for w in words if w.strip()}, key=_alphabetical))
        if len(tidy) > MAX_ABBREVIATIONS:
            raise UserError(f"A language can have at most {MAX_ABBREVIATIONS:,} abbreviations.")
        source, target = self.abbreviations
        return self._replace(abbreviations=(tidy, target) if side == SOURCE else (source, tidy))


def _alphabetical(word: str) -> tuple[str, str]:
    return word.casefold(), word


def abbreviation(typed: str) -> str:
    """With single spaces, and a full stop if it has no last mark."""
    word = " ".join(typed.split())
    if len(word) > _LONGEST_ABBREVIATION or not (word.isprintable() or "\u200c" in word):
        raise UserError(f"{word[:_LONGEST_ABBREVIATION]!r} is too long or odd for an abbreviation.")
    if not any(map(str.isalnum, word)):
        raise UserError(f"{word!r} is not an abbreviation: it has no letter.")
    return word if word.endswith(tuple(".!?．。")) else f"{word}."


def segmentation_of(memory: Memory) -> Segmentation:
    if not (stored := memory.settings.get(_SETTING)):
        return Segmentation()
    try:
        (source, target), srx = json.loads(stored)
        found = Segmentation(srx=_srx_from(*srx) if srx else None)
        return found.with_abbreviations(SOURCE, source).with_abbreviations(TARGET, target)
    except (ValueError, TypeError, AttributeError, RecursionError, UserError):
        cause = "are damaged; clear them with: tmstudio segmentation MEMORY --reset"
        raise InputError(memory.path, "the segmentation settings", cause) from None


def _srx_from(name: Any, cascade: Any, maps: Any, rule_sets: Any) -> Srx:
    language_maps = [LanguageMap(str(pattern), str(rules)) for pattern, rules in maps]
    sets = {
        key: [BreakRule(bool(breaks), str(before), str(after)) for breaks, before, after in rules]
        for key, rules in rule_sets.items()
    }
    if any(each.rule_set not in sets for each in language_maps):
        raise ValueError("a map names no rules")
    return Srx(str(name), bool(cascade), language_maps, sets)


def keep_segmentation(memory: Memory, segmentation: Segmentation) -> None:
    memory.settings.put(_SETTING, json.dumps(segmentation))


def swap_segmentation(memory: Memory, new: Segmentation) -> Segmentation:
    """Keep `new`, and return what it replaced."""
    old = segmentation_of(memory)
    keep_segmentation(memory, new)
    return old


def srx_for(memory: Memory, path: Path) -> Srx:
    """The file's rules, if any of them are for the memory's languages."""
    srx, languages = read_srx(path), memory.languages
    if not any(srx.rules_of(language) for language in languages):
        cause = f"has no rules for {' or '.join(map(language_name, languages))}"
        raise InputError(path, "", cause)
    return srx


def describe(srx: Srx | None, memory: Memory) -> str:
    if not srx:
        return "Built-in rules."
    counts = (
        f"{len(srx.rules_of(language)) or 'none'} for {language_name(language)}"
        for language in memory.languages
    )
    return f"Rules from {srx.name}: {', '.join(counts)}."


def splitter_of(
    memory: Memory,
    side: int = SOURCE,
    segmentation: Segmentation | None = None,
    usage: Usage | None = None,
) -> Splitter:
    """By the memory's settings, or by others to try. Use it while the memory is open."""
    abbreviations, srx = segmentation or segmentation_of(memory)
    usage = usage or usage_of(memory, side)
    return Splitter(memory.languages[side], abbreviations[side], srx, usage)


def usage_of(memory: Memory, side: int) -> Usage:
    return Usage(_sample(memory, side), memory.languages[side])


def _sample(memory: Memory, side: int) -> Iterator[tuple[str, str]]:
    """Of a large memory, the newest examples and an even spread of the rest."""
    ids, half = memory.examples.search(), _EXAMPLES_READ // 2
    if len(ids) > _EXAMPLES_READ:
        spread = np.linspace(0, len(ids) - half - 1, half, dtype=np.int64)
        ids = np.concatenate([ids[spread], ids[-half:]])
    for example in memory.examples.get_many(ids).values():
        pair = example.source.plain, example.target.plain
        yield pair[side], pair[1 - side]
