"""The names that entries may use: parts of speech, deep cases and semantic codes."""

from collections.abc import Iterable

PARTS_OF_SPEECH = ("NOUN", "PROPN", "PRON", "DET", "NUM", "VERB", "ADJ", "ADV", "INTJ", "COUNTER")

# The paper's table 1.
CASES = (
    *("subject", "object", "recipient", "origin", "partner", "opponent"),
    *("time", "time-from", "time-to", "duration"),
    *("space", "space-from", "space-to", "space-through", "source", "goal"),
    *("attribute", "cause", "tool", "material", "component", "manner", "condition", "purpose"),
    *("role", "content", "range", "topic", "viewpoint", "comparison", "accompany", "degree"),
    "predicative",
)

_NARROWER = {
    # The paper's table 2.
    "": "organization animate inanimate abstract part attribute phenomenon feeling action"
    " measurement place time",
    "animate": "human animal plant",
    "inanimate": "substance material artifact system",
    "abstract": "idea method sign work",
    "part": "element organ",
    "attribute": "name relation shape state structure property",
    "phenomenon": "natural physical energy physiological social custom",
    "feeling": "emotion thought",
    "action": "deed movement",
    "measurement": "number measure standard unit",
    "time": "moment duration",
    # What everyday text needs besides.
    "human": "relative occupation",
    "substance": "food drink medicine",
    "artifact": "vehicle clothing instrument device furniture money",
    "system": "software",
    "sign": "language",
    "work": "document music",
    "property": "colour",
    "natural": "weather",
    "physiological": "illness",
    "social": "event",
    "deed": "sport",
    "place": "building region surface position",
    "moment": "day month season clock",
}

CODES = {code: broader for broader, codes in _NARROWER.items() for code in codes.split()}
"""Each semantic code, with the one above it."""


def with_broader(codes: Iterable[str]) -> frozenset[str]:
    found = set[str]()
    for code in codes:
        while code:
            found.add(code)
            code = CODES[code]
    return frozenset(found)
