"""Finding a language among CLDR's locales, which Babel holds."""

from functools import cache

from babel import Locale, UnknownLocaleError

from tmstudio.errors import UserError
from tmstudio.text.languages import UNDETERMINED, normalise_language


@cache
def locale_of(language: str) -> Locale | None:
    """The nearest one. None for the undetermined language, which Babel takes for English."""
    try:
        subtags = normalise_language(language).split("-x-")[0].split("-")
    except UserError:
        return None
    while subtags and subtags[0] != UNDETERMINED:
        try:
            return Locale.parse("_".join(subtags))
        except (UnknownLocaleError, ValueError):
            subtags.pop()
    return None
