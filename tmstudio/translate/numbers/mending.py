"""The changes by which a draft comes to have each of its source's numbers once, and no other."""

from bisect import bisect
from collections.abc import Iterator
from functools import cached_property

import regex

from tmstudio.text.languages import is_spaced
from tmstudio.text.markup.placeholders import placeholders_in
from tmstudio.text.numbers.comparing import Wording, compare
from tmstudio.text.numbers.notation import notation_of, plain
from tmstudio.text.numbers.reading import Number
from tmstudio.text.sentence import Span
from tmstudio.translate.draft import Basis, Draft, Node
from tmstudio.translate.editing import Change
from tmstudio.translate.numbers.spelling import figures_for, in_full, in_place_of

_NAME_BEFORE = regex.compile(
    r"(?r)(?<![%\w])[A-Za-z][A-Za-z_]*-?"
)  # the A of A4, the UTF- of UTF-8
_ENDING = regex.compile(r"\p{Latin}{1,3}\b")  # of 3rd or 1er
_LOOSE_SIGN = regex.compile(r"(?r)(?<=[\p{Latin}\p{Cyrillic}\p{Greek}]|(\A|\s))[-−–]\s?")
_JOINT = regex.compile(r"(?r)(?<=\d)\s?[-–/]\s?")
_PERCENT = regex.compile(r"\s?%(?![%\w(])")
_WORD_END = regex.compile(r"(?<=[^\s\d])(?=\s+[^\s\d]|[.,;:!?]*\Z)|(?=[、。，])")
# Whether a number that is put in needs a space before it, and one after it.
_SPACED = regex.compile(r"(?<=[^\s\p{Ps}\p{Pi}])"), regex.compile(r"[^\s\p{Pe}\p{Pf}.,;:!?]")
_UNSPACED = regex.compile(r"(?<=[-\dA-Za-z])"), regex.compile(r"[-\dA-Za-z]")
_BY_A_PERSON = Basis.MATCH, Basis.REPAIR


class Mender:
    def __init__(self, draft: Draft, languages: tuple[str, str]) -> None:
        self._draft, self._languages = draft, languages
        wordings = Wording(draft.source, languages[0]), Wording(draft.text, languages[1])
        self._found = compare(*wordings, copied=True)
        self._points: dict[int, list[int]] = {}  # by node, where a number can be put in
        self.is_forced = len(self._found.missing) != len(self._found.extra)

    def changes(self) -> Iterator[Change]:
        for number, twin in self._found.pairs:
            holder = self._holders.get(twin.figures[0])
            if twin.runs and not (holder and holder.basis in _BY_A_PERSON):
                yield from self._in_target_notation(number, twin)
        missing, extra = self._missing(), list(self._found.extra)
        # A number takes the place of a wrong one in its own node, or else of the next wrong one.
        for number in list(missing) if len(missing) * len(extra) < 1000 else ():
            owner = self._owners.get(number.figures[0])
            spare = [n for n in self._found.spare if n.text in "1１" and not extra]
            own = (n for n in (*extra, *spare) if self._holders.get(n.figures[0]) is owner)
            if wrong := next(own, None):
                missing.remove(number)
                (extra if wrong in extra else self._found.spare).remove(wrong)
                yield from self._replaced(wrong, number)
        for number, wrong in zip(missing, extra, strict=False):
            yield from self._replaced(wrong, number)
        yield from map(self._removed, extra[len(missing) :])
        yield from map(self._inserted, missing[len(extra) :])

    def _missing(self) -> list[Number]:
        """Of several equal numbers, one that was copied is not the one that the draft lacks."""

        def is_copied(number: Number) -> bool:
            owner = self._owners.get(number.figures[0])
            return bool(owner and owner.basis == Basis.COPIED)

        missing = list(self._found.missing)
        others = [number for number, _ in self._found.pairs if missing and not is_copied(number)]
        for place, number in enumerate(missing):
            equal = (other for other in others if other.text == number.text)
            if is_copied(number) and (other := next(equal, None)):
                missing[place] = others.pop(others.index(other))
        return missing

    @cached_property
    def _holders(self) -> dict[int, Node]:
        """By offset in the draft, the node whose own words stand there."""
        nodes = self._draft.derivation.walk()
        return {at: node for node in nodes for span in node.own_target for at in range(*span)}

    @cached_property
    def _owners(self) -> dict[int, Node]:
        """The same by offset in the source."""
        nodes = self._draft.derivation.walk()
        return {at: node for node in nodes for span in node.own_source for at in range(*span)}

    def _in_target_notation(self, number: Number, twin: Number) -> Iterator[Change]:
        text, (start, end) = self._draft.text, twin.figures
        figures = twin.text
        # An example may also have made a decimal of what is a version here.
        if plain(twin.text) in (plain(number.text), plain(number.text).replace(".", ",", 1)):
            wanted = figures_for(number, self._draft, self._languages)
            is_kept = wanted == number.text and number.text.count(".") != 1
            figures = twin.text if is_kept else wanted
        source, target = map(notation_of, self._languages)
        if target.percent_first and (percent := _PERCENT.match(text, end)):
            figures = "%" + figures
            yield Change(percent.span(), "")
        elif source.percent_first and not target.percent_first and _follows_percent(text, start):
            figures += target.percent_gap + "%"
            yield Change((start - 1, start), "")
        if number.sign < 0 == twin.sign and (loose := _LOOSE_SIGN.match(text, 0, start)):
            yield Change(
                loose.span(), " " * (loose[1] is None) + self._draft.source[number.span[0]]
            )
        if figures != twin.text:
            yield Change(twin.figures, figures)

    def _replaced(self, wrong: Number, number: Number) -> Iterator[Change]:
        old, new = _name(wrong, self._draft.text), _name(number, self._draft.source)
        if old[0] < wrong.span[0] or new[0] < number.span[0]:
            yield Change(old, self._whole(number), is_doubtful=True)
        else:
            yield from in_place_of(wrong, number, self._draft, self._languages)

    def _whole(self, number: Number) -> str:
        name = self._draft.source[_name(number, self._draft.source)[0] : number.span[0]]
        return name + in_full(number, self._draft, self._languages)

    def _removed(self, wrong: Number) -> Change:
        """With what joins it to the number before, or with one of the spaces round it."""
        text = self._draft.text
        start, end = _name(wrong, text)
        if joint := _JOINT.match(text, 0, start):
            return Change((joint.start(), end), "")
        if text[start - 1 : start] == " " and not text[end : end + 1].isalnum():
            return Change((start - 1, end), "")
        return Change((start, end + (text[end : end + 1] == " " and not start)), "")

    def _inserted(self, number: Number) -> Change:
        """Among the words of the node that should have had it, about as far along."""
        draft, start = self._draft, number.figures[0]
        owner = self._owners.get(start, draft.derivation)
        (first, last), (low, high) = owner.source, owner.target
        near = low + (high - low) * (start - first) / max(1, last - first - len(number.text))
        points = self._points.get(id(owner))
        if points is None:
            points = self._points[id(owner)] = [
                at
                for a, b in owner.own_target or [(low, low)]
                for at in (a, *(m.start() for m in _WORD_END.finditer(draft.text, a, b)))
            ]
        place = bisect(points, near)
        at = min(points[max(0, place - 1) : place + 1], key=lambda at: abs(at - near))
        apart = _SPACED if is_spaced(self._languages[1]) else _UNSPACED
        left, right = (" " * bool(side.match(draft.text, at)) for side in apart)
        return Change((at, at), left + self._whole(number) + right, True, owner)


def _name(number: Number, text: str) -> Span:
    """The number, with any letters that make one word with it."""
    start, end = number.span
    before, after = _NAME_BEFORE.match(text, max(0, start - 30), start), _ENDING.match(text, end)
    return before.start() if before else start, after.end() if after and not before else end


def _follows_percent(text: str, at: int) -> bool:
    """Not as part of a placeholder, which must stay as it is."""
    return text[at - 1 : at] == "%" and all(s.start() != at - 1 for s in placeholders_in(text))
