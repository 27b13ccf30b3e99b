"""Which numbers select each plural form, whether gettext or CLDR names the forms."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeVar

from tmstudio.text.locales import locale_of

Name = TypeVar("Name", bound=Hashable)

CATEGORIES = "zero", "one", "two", "few", "many", "other"

_NUMBERS = range(1001)  # as msgfmt tries them
_OFTEN = 5
_FRACTIONS = 0.1, 0.5, 1.5, 2.5


class Form(NamedTuple):
    numbers: tuple[int, ...]  # up to 1,000; none if it is for fractions
    rank: int  # the same in any file, whatever order its rule puts the language's forms in

    @property
    def is_frequent(self) -> bool:
        """Whether it is for so many numbers that a translation has to show which."""
        return len(self.numbers) >= _OFTEN

    @property
    def examples(self) -> str:
        return ", ".join(map(str, self.numbers[:_OFTEN])) + "…" * (len(self.numbers) > _OFTEN)


def forms_of(names: Iterable[Name], select: Callable[[int], Name]) -> dict[Name, Form]:
    """Raises KeyError if a number selects a form that is not named."""
    numbers: dict[Name, list[int]] = {name: [] for name in names}
    for number in _NUMBERS:
        numbers[select(number)].append(number)
    ranks = {name: place for place, name in enumerate(numbers)}
    least = {name: min(filter(None, each)) for name, each in numbers.items() if any(each)}
    ranks |= zip(sorted(least, key=least.__getitem__), [ranks[n] for n in least], strict=True)
    return {name: Form(tuple(each), ranks[name]) for name, each in numbers.items()}


@lru_cache(maxsize=64)
def categories_of(language: str, *, ordinal: bool = False) -> Mapping[str, Form]:
    """The language's forms in CLDR, if it is there. One for whole millions alone is left out."""
    if not (locale := locale_of(language)):
        return {}
    rule = locale.ordinal_form if ordinal else locale.plural_form
    whole = set(map(rule, _NUMBERS))
    needed = whole | {"other"} | (set() if ordinal else set(map(rule, _FRACTIONS)))
    names = [name for name in CATEGORIES if name in needed]
    return forms_of(sorted(names, key=lambda name: name not in whole), rule)
