"""Dictionary forms, for the languages that simplemma knows."""

import unicodedata
from collections.abc import Callable
from functools import lru_cache

from tmstudio.text.analysers.models import loaded_once
from tmstudio.text.analysers.patterns import CACHED_WORDS
from tmstudio.text.sentence import fold

_LONGEST_WORD = 60
_DICTIONARY_CODES = {"bs": "hbs", "hr": "hbs", "sr": "hbs", "no": "nb"}


@loaded_once
def _lemmatizer() -> Callable[[str, str], str]:
    from simplemma import Lemmatizer
    from simplemma.strategies import DefaultStrategy
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    # Unpacked, the Polish dictionary alone takes 400 MB.
    strategy = DefaultStrategy(low_memory=True)
    lemmatizer = Lemmatizer(cache_max_size=0, lemmatization_strategy=strategy)

    def lemmatize(word: str, code: str) -> str:
        return lemmatizer.lemmatize(word, code) if code in SUPPORTED_LANGUAGES else word

    return lemmatize


@lru_cache(CACHED_WORDS)
def lemma_of(word: str, language: str) -> str:
    """The folded lemma, or the folded word if there is none. `language` is a base code."""
    if len(word) > _LONGEST_WORD or not word[:1].isalpha() or not word.isprintable():
        return fold(word)
    spelling = unicodedata.normalize("NFKC", word.replace("’", "'"))
    return fold(_lemmatizer()(spelling, _DICTIONARY_CODES.get(language, language)) or word)
