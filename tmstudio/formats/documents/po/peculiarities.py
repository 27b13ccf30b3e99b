"""Where msgfmt reads a programming language's format strings unlike the general kinds."""

import re
from collections.abc import Iterator, Sequence
from xml.parsers import expat

from tmstudio.formats.documents.po.syntax import (
    ANY_TYPE,
    Argument,
    Arguments,
    Printf,
    Syntax,
)

NAME = "[A-Za-z_][A-Za-z0-9_]*+"


class _Dense(Printf):
    """Numbers may leave no gap, since the types of the arguments before them must be known."""

    def arguments(self, text: str) -> Arguments:
        found = super().arguments(text)
        if any(number not in found for number in range(1, len(found) + 1)):
            raise ValueError(text)
        return found


class C(_Dense):
    def type_of(self, directive: re.Match[str]) -> str:
        if macro := directive["macro"]:
            return ("j" if macro[1:] == "MAX" else macro[1:]) + (
                "di" if macro[0] in "di" else "ouxX"
            )
        letter, size = directive["letter"], self.sizes.get(directive["size"], directive["size"])
        if letter in "cs" or (letter in "CS" and not size):
            return "l" * (size in ("l", "ll") or letter.isupper()) + letter.lower()
        if letter in "eEfFgGaA":
            return "long double" if size == "ll" else "double"
        return letter if letter == "p" else super().type_of(directive)


class TuplePrintf(Printf):
    """The program passes as many arguments as the source reads, and all must be read."""

    def may_omit(self, keys: set[int | str]) -> bool:
        return all(isinstance(key, str) for key in keys)


class Python(TuplePrintf):
    def type_of(self, directive: re.Match[str]) -> str:
        is_silent = re.search(r"\.0+[sr]$", directive[0])
        return ANY_TYPE if is_silent else super().type_of(directive)


class Ruby(TuplePrintf):
    def type_of(self, directive: re.Match[str]) -> str:
        return super().type_of(directive) if directive["letter"] else "s"


class JavaPrintf(Printf):
    def type_of(self, directive: re.Match[str]) -> str:
        letter, flags = directive["letter"], set(directive["flags"])
        kind = "time" if directive["time"] else super().type_of(directive)
        banned = {"bBhHsS": "0 +,(", "doxX": "#" if letter == "d" else ",", "time": "#0 +,("}
        banned |= {"cC": banned["time"], "eEfgGaA": ",(" * (letter in "aA")}
        has_precision = "." in directive[0] and kind in ("doxX", "cC", "time")
        return "" if has_precision or flags & set(banned.get(kind, "")) else kind

    def uses(self, directives: Sequence[re.Match[str]]) -> Iterator[list[Argument]]:
        """%<s reads the argument of the directive before it."""
        own = super().uses([each for each in directives if not each["again"]])
        last: list[Argument] = []
        for each in directives:
            again = [(key, self.type_of(each)) for key, _ in last] or [(0, "")]
            used = again if each["again"] else next(own)
            last = used or last
            yield used


class Pascal(Printf):
    """Numbers count from 0, and are written %0:s."""

    def uses(self, directives: Sequence[re.Match[str]]) -> Iterator[list[Argument]]:
        position = 0
        for each in directives:
            kinds = ["dDuUxX"] * each["stars"].count("*")
            kinds += [self.type_of(each)] * (each["index"] is None)
            used: list[Argument] = list(enumerate(kinds, position + 1))
            position += len(kinds)
            if each["index"] is not None:
                used.append((int(each["index"] or 0) + 1, self.type_of(each)))
            yield used

    def numbered(self, directive: re.Match[str], arguments: Sequence[Argument]) -> str:
        return re.sub(r"^%(\d*:)?", f"%{int(arguments[-1][0]) - 1}:", directive[0])


class Boost(Printf):
    def type_of(self, directive: re.Match[str]) -> str:
        return super().type_of(directive) if directive["letter"] else "sS"

    def numbered(self, directive: re.Match[str], arguments: Sequence[Argument]) -> str:
        is_plain = directive["letter"] and not directive["bar"]
        return super().numbered(directive, arguments) if is_plain else directive[0]


class Gcc(Printf):
    def fits(self, wanted: Arguments, found: Arguments, strict: bool) -> bool:
        return super().fits(wanted, found, strict) and ("%m" in wanted) == ("%m" in found)

    def arguments(self, text: str) -> Arguments:
        reports_errno = any(each[0] == "%m" for each in self.directives(text))
        return {**super().arguments(text), **({"%m": ""} if reports_errno else {})}


class Fortran(_Dense):
    """%C takes a number like the others, but no argument."""

    def arguments(self, text: str) -> Arguments:
        kinds = [kind for _, kind in sorted(super().arguments(text).items())]
        found: Arguments = dict(enumerate((kind for kind in kinds if kind != "C"), 1))
        return {**found, **({"C": ""} if "C" in kinds else {})}

    def may_omit(self, keys: set[int | str]) -> bool:
        return "C" not in keys


class Fields(Syntax):
    """Python's, C++'s and Rust's {}, {0} and {name}. msgfmt compares them as they are spelled."""

    _READABLE = re.compile(
        rf"\{{(?:{NAME}|\d+)(?:\.{NAME}|\[(?:{NAME}|\d+)\])*"
        rf"(?::(?:\{{\w+\}}|(?:.?[<>=^])?[-+ ]?#?\d*(?:\.\d*)?[bcdoxXneEfFgG%]?))?\}}"
    )

    def uses(self, directives: Sequence[re.Match[str]]) -> Iterator[list[Argument]]:
        position = 0
        for each in directives:
            position += not each["name"]
            name = each["name"] or str(position - 1)
            yield [(name + each["rest"], "")]

    def numbered(self, directive: re.Match[str], arguments: Sequence[Argument]) -> str:
        return f"{{{arguments[0][0]}}}"

    def arguments(self, text: str) -> Arguments:
        if not all(self._READABLE.fullmatch(each[0]) for each in self.directives(text)):
            raise ValueError(text)
        return super().arguments(text)


class CSharp(Syntax):
    def arguments(self, text: str) -> Arguments:
        """Only the highest number counts."""
        return dict.fromkeys(range(max(map(int, super().arguments(text)), default=-1) + 1), "")


class PerlBrace(Syntax):
    def fits(self, wanted: Arguments, found: Arguments, strict: bool) -> bool:
        """A name that the program does not know is only text."""
        return not strict or wanted.keys() <= found.keys()


class Qt(Syntax):
    def accepts(self, source: str, text: str, strict: bool) -> bool | None:
        """Several arguments can be filled in at once only if all are as simple as %1."""
        simple = [
            all(len(d[0]) == 2 for d in self.directives(t) if d["name"]) for t in (source, text)
        ]
        return simple[0] <= simple[1] and super().accepts(source, text, True)


class Kde(Syntax):
    def arguments(self, text: str) -> Arguments:
        found = super().arguments(text)
        if max(map(int, found), default=0) > len(found) + 1:
            raise ValueError(text)
        return found

    def may_omit(self, keys: set[int | str]) -> bool:
        return len(keys) == 1


class Kuit(Kde):
    def arguments(self, text: str) -> Arguments:
        """It is XML, except that & may mark a shortcut."""
        content = re.sub(r"&(?![^\W\d][\w.:-]*+;|#\d++;|#x[\da-fA-F]++;)", "&amp;", text)
        try:
            expat.ParserCreate().Parse(f"<kuit>{content}</kuit>", True)
        except expat.ExpatError:
            raise ValueError(text) from None
        return super().arguments(text)


class Unverified(Printf):
    """A language that msgfmt 0.21 does not know."""

    def accepts(self, source: str, text: str, strict: bool) -> bool | None:
        return None


class Lisp(Syntax):
    """Directives can loop and jump, so all that is known to be safe is the source's own order."""

    def uses(self, directives: Sequence[re.Match[str]]) -> Iterator[list[Argument]]:
        position = 0
        for each in directives:
            is_layout = re.fullmatch(r"~\d*[%&|]", each[0])
            position += not is_layout
            yield [] if is_layout else [(position, each[0].lower())]

    def accepts(self, source: str, text: str, strict: bool) -> bool | None:
        return super().accepts(source, text, True) or None
