"""Office suites keep a language, font and size for each of three groups of scripts."""

from enum import Enum, auto

from tmstudio.text.languages import base_language, is_right_to_left

_ASIAN = {"ja", "ko", "lzh", "wuu", "yue", "zh"}
_COMPLEX = {"as", "bn", "bo", "dz", "gu", "hi", "km", "kn", "lo", "ml", "mr", "my", "ne", "or"}
_COMPLEX |= {"pa", "sa", "si", "ta", "te", "th"}


class Script(Enum):
    WESTERN = auto()
    ASIAN = auto()
    COMPLEX = auto()


def script_of(language: str) -> Script:
    if is_right_to_left(language) or base_language(language) in _COMPLEX:
        return Script.COMPLEX
    return Script.ASIAN if base_language(language) in _ASIAN else Script.WESTERN
