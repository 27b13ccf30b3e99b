"""Dictionary forms, for the languages that simplemma knows."""

import unicodedata
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import Any

from tmstudio.text.analysers.models import loaded_once
from tmstudio.text.analysers.patterns import CACHED_WORDS
from tmstudio.text.prepared import prepared
from tmstudio.text.sentence import fold

_LONGEST_WORD = 60
_DICTIONARY_CODES = {"bs": "hbs", "hr": "hbs", "sr": "hbs", "no": "nb"}


@cache
def lemmas_of(language: str) -> Mapping[str, str]:
    """The lemma of each form in simplemma's dictionary. `language` is simplemma's code."""
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES
    from simplemma.strategies.dictionaries.stream_dictionary_factory import StreamMap

    if language not in SUPPORTED_LANGUAGES:
        return {}
    # Unpacked, the Polish dictionary would take 400 MB. Indexing it packed takes seconds.
    state: Any = prepared("simplemma", language, lambda: StreamMap(language).__getstate__())
    dictionary = StreamMap.__new__(StreamMap)
    for slot, value in state[1].items():
        setattr(dictionary, slot, value)
    return dictionary


class _Dictionaries:
    def get_dictionary(self, lang: str) -> Mapping[str, str]:
        return lemmas_of(lang)


@loaded_once
def _lemmatizer() -> Callable[[str, str], str]:
    from simplemma import Lemmatizer
    from simplemma.strategies import DefaultStrategy

    strategy = DefaultStrategy(dictionary_factory=_Dictionaries())
    lemmatizer = Lemmatizer(cache_max_size=0, lemmatization_strategy=strategy)

    def lemmatize(word: str, code: str) -> str:
        return lemmatizer.lemmatize(word, code) if lemmas_of(code) else word

    return lemmatize


@lru_cache(CACHED_WORDS)
def lemma_of(word: str, language: str) -> str:
    """The folded lemma, or the folded word if there is none. `language` is a base code."""
    if len(word) > _LONGEST_WORD or not word[:1].isalpha() or not word.isprintable():
        return fold(word)
    spelling = unicodedata.normalize("NFKC", word.replace("’", "'"))
    return fold(_lemmatizer()(spelling, _DICTIONARY_CODES.get(language, language)) or word)
