"""One analyser per language, to cut text into tagged words. Models load on first use."""

from functools import cache

from tmstudio.text.analysers.analyser import Analyser
from tmstudio.text.analysers.chinese import Chinese
from tmstudio.text.analysers.english import English
from tmstudio.text.analysers.french import French
from tmstudio.text.analysers.german import German
from tmstudio.text.analysers.japanese import Japanese
from tmstudio.text.languages import base_language

__all__ = ["Analyser", "analyser_for"]

_ANALYSERS: dict[str, type[Analyser]] = {
    "de": German,
    "en": English,
    "fr": French,
    "ja": Japanese,
    "zh": Chinese,
}


@cache
def analyser_for(language: str) -> Analyser:
    """The analyser of any language. Threads may share it."""
    return _ANALYSERS.get(base_language(language), Analyser)(language)
