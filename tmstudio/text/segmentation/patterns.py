"""The regular expressions of SRX, which are ICU's and Java's, in the syntax of `regex`."""

import regex

MAX_LENGTH = 20_000
_MAX_SIZE = 100_000  # with counted repeats written out, as compiling does
_MAX_DEPTH = 50

_TOKEN = regex.compile(
    r"(?s)\\Q(?P<quoted>.*?)(?:\\E|\Z)"
    r"|\\u(?P<high>[dD][89abAB]\p{AHex}{2})\\u(?P<low>[dD][c-fC-F]\p{AHex}{2})"
    r"|\\x\{(?P<hex>\p{AHex}{1,6})\}|\\x(?P<wide>\p{AHex}{4})|\\0(?P<octal>[0-3]?[0-7]{1,2})"
    r"|\\c(?P<control>[A-Za-z])|\\k<(?P<name>\w+)>|\\(?P<p>[pP])\{(?P<property>[^{}]*)\}"
    r"|\\N\{[^{}]*\}|\\.|\[:\^?\w+:\]|\[\^?\]?|."
)
_GROUP = regex.compile(r"\((?![?*])|\(\?(?:[:=!>]|<[=!]|<\w+>|(?P<flags>[a-zU-]+)(?=[:)]))")
_COMMENT = regex.compile(r"\(\?#[^)]*\)")
_REPEAT = regex.compile(r"\{(\d+)(?:,\d*)?\}")
_ESCAPES = {
    r"\h": r"[\t\p{Zs}]",
    r"\H": r"[^\t\p{Zs}]",
    r"\v": r"[\n-\r\x85\u2028\u2029]",
    r"\V": r"[^\n-\r\x85\u2028\u2029]",
    r"\e": r"\x1b",
    r"\z": r"\Z",
    r"\Z": r"(?=\n?\Z)",
    "{": r"\{",
}
_PROPERTIES = {
    "javaLowerCase": "Lowercase",
    "javaUpperCase": "Uppercase",
    "javaWhitespace": "White_Space",
    "javaLetter": "L",
    "javaDigit": "Nd",
    "javaLetterOrDigit": "Alnum",
    "Punct": "Posix_Punct",
}


class PatternError(ValueError):
    """A fault in a pattern. Its text is to follow the words "the pattern"."""


def compiled(pattern: str) -> regex.Pattern[str]:
    """`pattern` is already in the syntax of `regex`."""
    try:
        return regex.compile(pattern, regex.V1)
    except regex.error as error:
        cause = str(error).partition(" at position")[0]  # which is not the user's position
        raise PatternError(f"is not a regular expression: {cause}") from None
    except (OverflowError, ValueError, RecursionError):
        raise PatternError("is not a regular expression") from None


def translated(pattern: str) -> str:
    """The pattern for `regex`, as one group. Raises PatternError if it is not SRX's, or too big."""
    if len(pattern) > MAX_LENGTH:
        raise PatternError(f"is over the limit of {MAX_LENGTH:,} characters")
    pieces, sizes, last, classes, position = [], [0], 0, 0, 0
    ignores_spaces = False
    while token := _TOKEN.match(pattern, position):
        text, piece, size = token[0], _spelled(token, bool(classes)), 1
        if text[0] == "[" and not text.endswith(":]"):
            classes += 1
        elif classes:
            classes -= text == "]"
        elif comment := _COMMENT.match(pattern, position):
            text, piece, size = comment[0], "", last
        elif text == "(":
            if not (group := _GROUP.match(pattern, position)):
                raise PatternError(f"has {pattern[position : position + 3]}, which SRX does not")
            text = piece = group[0]
            if group["flags"]:  # the others ask for Unicode, which is always on
                piece = "(?" + (regex.sub("[^imsx-]", "", group["flags"]).rstrip("-") or "u")
                ignores_spaces |= "x" in group["flags"]
            sizes.append(0)
        elif text == ")":
            if len(sizes) == 1:
                raise PatternError("is not a regular expression: unbalanced parenthesis")
            size = sizes.pop()
        elif repeat := _REPEAT.match(pattern, position):
            text = piece = repeat[0]
            size = last * (int(repeat[1][:9]) + 1)
        sizes[-1] += size
        if sizes[-1] > _MAX_SIZE or len(sizes) + classes > _MAX_DEPTH:
            raise PatternError("repeats or nests too much")
        pieces.append(piece)
        # After (?x), a space or a comment may stand between a group and its count.
        last = max(last, size) if ignores_spaces else size
        position += len(text)
    if classes:
        raise PatternError("is not a regular expression: unterminated character set")
    return f"(?:{''.join(pieces)})"


def _spelled(token: regex.Match[str], in_class: bool) -> str:
    if token["quoted"] is not None:
        return "".join(_character(ord(each)) for each in token["quoted"])
    if token["high"]:
        pair = bytes.fromhex(token["high"] + token["low"])
        return _character(ord(pair.decode("utf-16-be")))
    # The standard's own sample writes [\xff61\x3002], with four digits.
    if digits := token["hex"] or (in_class and token["wide"]):
        return _character(int(digits, 16))
    if token["octal"]:
        return _character(int(token["octal"], 8))
    if token["control"]:
        return _character(ord(token["control"]) % 32)
    if token["name"]:
        return f"(?P={token['name']})"
    if token["p"]:
        name = token["property"]
        name = name[2:] if name.startswith("Is") else _PROPERTIES.get(name, name)
        return f"\\{token['p']}{{{name}}}"
    if in_class and token[0] in "|~":  # doubled, they are operators to `regex` alone
        return f"\\{token[0]}"
    return _ESCAPES.get(token[0], token[0])


def _character(code: int) -> str:
    return f"\\U{code:08x}"
