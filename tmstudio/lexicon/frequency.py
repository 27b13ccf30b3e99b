"""How common a word is in a language at large, by the lists of the wordfreq package."""

from collections.abc import Iterable
from functools import cache
from itertools import chain
from zlib import adler32, crc32

import numpy as np
from numpy.typing import NDArray

from tmstudio.text.languages import base_language
from tmstudio.text.orthography import lower_case, writing_system
from tmstudio.text.prepared import prepared

_LISTED_AS = {"bs": "sh", "hr": "sh", "nn": "nb", "no": "nb", "sr": "sh", "tl": "fil"}
_BELOW_THE_LIST = 0.5


class Frequencies:
    """Holds hashes in place of the words, which would take ten times the memory."""

    def __init__(self, language: str, hashes: bytes, bands: bytes, rarest: int) -> None:
        """The words of each band are a centibel rarer than those of the one before."""
        self._language = language
        self._hashes, self._bands = np.frombuffer(hashes, np.int64), np.frombuffer(bands, np.int16)
        self._unlisted = 9 - rarest / 100 - _BELOW_THE_LIST

    def zipf(self, word: str) -> float:
        """The logarithm of its uses in a billion words: 3 for a rare word, 7 for "the"."""
        wanted = _hash(lower_case(word, self._language).casefold())
        at = min(int(self._hashes.searchsorted(wanted)), len(self._hashes) - 1)
        return 9 - int(self._bands[at]) / 100 if self._hashes[at] == wanted else self._unlisted


@cache
def frequencies_of(language: str) -> Frequencies | None:
    name = _list_of(language)
    if name not in prepared("wordfreq", "languages", lambda: [*_paths("best")]):
        return None
    hashed = prepared("wordfreq", name, lambda: _hashed(_paths("best")[name]))
    return Frequencies(base_language(language), *hashed)


def _paths(size: str) -> dict[str, str]:
    from wordfreq import available_languages  # slow to import, and not always needed

    return available_languages(size)


def _hashed(path: str) -> tuple[bytes, bytes, int]:
    from wordfreq import read_cBpack

    bands = read_cBpack(path)
    hashes = _hashes(chain.from_iterable(bands))
    numbers, order = np.arange(len(bands), dtype=np.int16), hashes.argsort()
    return hashes[order].tobytes(), numbers.repeat([*map(len, bands)])[order].tobytes(), len(bands)


def _hash(word: str) -> int:
    """Unlike `hash`, it is the same in every process."""
    letters = word.encode(errors="surrogatepass")
    return crc32(letters) << 31 ^ adler32(letters)


def _hashes(words: Iterable[str]) -> NDArray[np.int64]:
    """`_hash` for a whole list, without a call of Python for each word."""
    letters = [*map(str.encode, words)]
    crcs, sums = (np.fromiter(map(each, letters), np.int64) for each in (crc32, adler32))
    return crcs << 31 ^ sums


class Rivals:
    """The short lists of all languages in one table, to tell which language words are in."""

    def __init__(self) -> None:
        self._names, rarest, hashes, lists, bands = prepared("wordfreq", "rivals", _merged)
        self._hashes, self._lists = np.frombuffer(hashes, np.int64), np.frombuffer(lists, np.uint8)
        self._bands = np.frombuffer(bands, np.int16)
        self._unlisted = 9 - np.array(rarest) / 100 - _BELOW_THE_LIST

    def likeliest(self, words: list[str], language: str) -> tuple[str, float] | None:
        """The other language in which the folded words are commonest, and its lead on Zipf's scale.

        None if `language` has no list.
        """
        if (own := _list_of(language)) not in self._names:
            return None
        totals = sum(map(self._zipf_everywhere, words), np.zeros(len(self._names)))
        scores = dict(zip(self._names, totals.tolist(), strict=True))
        ours = scores.pop(own)
        rival = max(scores, key=scores.__getitem__)
        return {"sh": "hr", "fil": "tl"}.get(rival, rival), scores[rival] - ours

    def _zipf_everywhere(self, word: str) -> NDArray[np.float64]:
        zipfs: NDArray[np.float64] = self._unlisted.copy()
        wanted = _hash(lower_case(word, "").casefold())
        found = slice(*self._hashes.searchsorted((wanted, wanted + 1)))
        zipfs[self._lists[found]] = 9 - self._bands[found] / 100
        return zipfs


def _merged() -> tuple[list[str], list[int], bytes, bytes, bytes]:
    paths = dict(sorted(_paths("small").items()))
    each_hashes, each_bands, rarest = zip(*map(_hashed, paths.values()), strict=True)
    hashes = np.frombuffer(b"".join(each_hashes), np.int64)
    bands, order = np.frombuffer(b"".join(each_bands), np.int16), hashes.argsort()
    sizes = [len(each) // bands.itemsize for each in each_bands]
    lists = np.arange(len(paths), dtype=np.uint8).repeat(sizes)
    return (
        [*paths],
        [*rarest],
        hashes[order].tobytes(),
        lists[order].tobytes(),
        bands[order].tobytes(),
    )


def _list_of(language: str) -> str:
    base = base_language(language)
    if base == "sr" and writing_system(language) != "Latn":  # its list is in Latin letters
        return ""
    return _LISTED_AS.get(base, base)
