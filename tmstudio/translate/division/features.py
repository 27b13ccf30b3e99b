"""What a derivation is judged by, and how much each thing counts until a memory has tuned it."""

from enum import IntEnum, auto

import numpy as np


class Feature(IntEnum):
    # Of the whole derivation
    FLUENCY = 0  # log chance of the target words
    ODD_ORDER = auto()  # word pairs put in an order that the memory speaks against
    ODD_PARTS = auto()  # log chance that the parts divided off are units of translation
    SLOT_STRETCH = auto()  # how much longer or shorter a slot is than in its example
    STRAIGHT = auto()  # parts put side by side with no example
    SWAPPED = auto()
    # How well the memory backs each phrase or pattern
    SHARE = auto()  # of the sightings of its source words, those with this wording
    NEAR_SHARE = auto()  # the same, with similar examples counting more
    BACK_SHARE = auto()  # of the uses of its target words, those for this source
    SUPPORT = auto()
    SEEN_ONCE = auto()
    SEPARABLE = auto()  # how often the links let its source words be cut out
    LINK_DOUBT = auto()
    # Its best example
    SIMILARITY = auto()
    CONTEXT = auto()  # the same words stand beside it
    MEANING = auto()  # thesaurus distance, beyond that of the nearest wording
    OTHER_CASE = auto()
    # Its words
    TARGET_AGREEMENT = auto()
    SOURCE_AGREEMENT = auto()
    SENTENCE_AGREEMENT = auto()  # its target words against all words of the sentence
    NEIGHBOURLY = auto()  # its target words are in the most similar examples
    DROPPED_CONTENT = auto()
    DROPPED_OTHER = auto()
    ADDED_CONTENT = auto()
    ADDED_OTHER = auto()
    LOOSE = auto()
    WORDS = auto()
    LETTERS = auto()
    # Its kind
    PHRASE = auto()
    OPEN_SLOTS = auto()
    INNER_SLOTS = auto()
    INVERSION = auto()
    OMISSION = auto()
    FORCED = auto()
    COPIED = auto()
    COPIED_MARK = auto()
    UNTRANSLATED = auto()
    OFFERED = auto()  # by a dictionary, the glossary or another engine


_DEFAULTS = {
    Feature.FLUENCY: 1.0,
    Feature.ODD_ORDER: -1.0,
    Feature.ODD_PARTS: 0.5,
    Feature.SLOT_STRETCH: -0.4,
    Feature.STRAIGHT: -0.6,
    Feature.SWAPPED: -1.0,
    Feature.SHARE: 0.3,
    Feature.NEAR_SHARE: 0.6,
    Feature.BACK_SHARE: 0.3,
    Feature.SUPPORT: -0.1,
    Feature.SEEN_ONCE: -0.3,
    Feature.SEPARABLE: 0.3,
    Feature.LINK_DOUBT: -0.1,
    Feature.SIMILARITY: 0.4,
    Feature.CONTEXT: 0.8,
    Feature.MEANING: -0.3,
    Feature.OTHER_CASE: -0.5,
    Feature.TARGET_AGREEMENT: 0.4,
    Feature.SOURCE_AGREEMENT: 0.9,
    Feature.SENTENCE_AGREEMENT: 0.1,
    Feature.NEIGHBOURLY: 1.0,
    Feature.DROPPED_CONTENT: -1.0,
    Feature.DROPPED_OTHER: -0.5,
    Feature.ADDED_CONTENT: -0.5,
    Feature.ADDED_OTHER: -0.4,
    Feature.LOOSE: 0.0,
    Feature.WORDS: 1.7,
    Feature.LETTERS: 0.5,
    Feature.PHRASE: -0.3,
    Feature.OPEN_SLOTS: 0.1,
    Feature.INNER_SLOTS: 0.2,
    Feature.INVERSION: 0.2,
    Feature.OMISSION: -0.7,
    Feature.FORCED: -0.7,
    Feature.COPIED: 0.0,
    Feature.COPIED_MARK: -3.0,
    Feature.UNTRANSLATED: -8.0,
    Feature.OFFERED: -2.0,
}
DEFAULT_WEIGHTS = np.array([_DEFAULTS[feature] for feature in Feature])
