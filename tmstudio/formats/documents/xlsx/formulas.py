"""The texts that a formula looks for, and the columns that it names."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto

from tmstudio.formats.safe_xml import Element, local_name

_MAX_LENGTH = 16_384  # twice what Excel takes
_HOLDERS = "f formula formula1 formula2 calculatedColumnFormula totalsRowFormula definedName"
_STRING = r'"(?:[^"]|"")*+"'
_COLUMN = r"(?:'.|[^][])*+"
_TOKEN = re.compile(
    rf"""(?P<texts>{_STRING}|\{{(?:{_STRING}|[^"{{}}])*+\}})
    |'(?:[^']|'')*+'
    |(?P<table>[\w.\\]*+)(?P<columns>\[(?:'.|\[{_COLUMN}\]|[^][])*+\])
    |(?P<function>[\w.]*+)\(
    |[\w.\\]++|<>|\S""",
    re.VERBOSE | re.DOTALL,
)
_BRACKETED = re.compile(rf"\[({_COLUMN})\]", re.DOTALL)
_LISTED = re.compile(rf"{_BRACKETED.pattern}|[^][,:@]+", re.DOTALL)
_TAKING_CRITERIA = re.compile(r"(COUNT|SUM|AVERAGE|MAX|MIN)IFS?|EXACT|GETPIVOTDATA|X?MATCH")
_LOOKUPS = ("LOOKUP", "VLOOKUP", "HLOOKUP", "XLOOKUP")
_SEARCHED_ARGUMENT = {"SEARCH": 0, "FIND": 0, "SUBSTITUTE": 1}

# For each table by its name, the new name of each column. Excel ignores their case.
Renamed = Mapping[str, Mapping[str, str]]


class Use(Enum):
    COMPARED = auto()  # with a whole cell
    SEARCHED = auto()  # for, inside a cell
    OTHER = auto()


@dataclass(slots=True)
class _Call:
    name: str
    argument: int = 0


def formulas(root: Element) -> Iterator[Element]:
    """The formulas of cells, names, tables, validations and conditional formats."""
    found = root.iter(*(f"{{*}}{name}" for name in _HOLDERS.split()))
    return (each for each in found if 0 < len(each.text or "") <= _MAX_LENGTH)


def texts_in(formula: Element) -> Iterator[tuple[str, Use]]:
    """Each text that is written out in it, and what it does with that."""
    if '"' not in (formula.text or ""):
        return
    holder = next(formula.iterancestors("{*}dataValidation", "{*}cfRule"), None)
    tokens = list(_TOKEN.finditer(formula.text or ""))
    if holder is not None and len(tokens) == 1:
        text = _unquoted(tokens[0][0])
        is_list = local_name(holder) == "dataValidation" and holder.get("type") == "list"
        yield from (
            (each.strip(), Use.COMPARED) for each in (text.split(",") if is_list else [text])
        )
        return
    calls = [_Call("")]
    for index, token in enumerate(tokens):
        if token["function"] is not None:
            calls.append(_Call(token["function"].rpartition(".")[2].upper()))
        elif token[0] == ")" and len(calls) > 1:
            calls.pop()
        elif token[0] == ",":
            calls[-1].argument += 1
        elif token["texts"]:
            beside = {each[0] for each in tokens[max(0, index - 1) : index + 2]}
            for text in map(_unquoted, re.findall(_STRING, token["texts"])):
                yield from _uses(text, calls[-1], bool(beside & {"=", "<>"}))


def with_columns_renamed(formula: str, renamed: Renamed, own_table: str) -> str:
    """As Excel rewrites it when a heading is edited. A reference may leave out its `own_table`."""

    def reference(token: re.Match[str]) -> str:
        table = token["table"] or own_table
        names = renamed.get(table.casefold())
        if not (token["columns"] and names) or formula.endswith("]!", 0, token.start()):
            return token[0]
        columns = _with_names(token["columns"], names)
        return token[0] if columns == token["columns"] else table + columns

    return _TOKEN.sub(reference, formula) if "[" in formula else formula


def _with_names(columns: str, names: Mapping[str, str]) -> str:
    """The part in brackets: [Price], [@Price] or [[#This Row],[Price]:[Tax]]."""

    def column(match: re.Match[str]) -> str:
        old = match[0].strip() if match[1] is None else match[1]
        new = None if old.startswith("#") else names.get(_column_name(old))
        return match[0] if new is None else "[" + re.sub(r"[][#'@]", r"'\g<0>", new) + "]"

    inner = columns[1:-1]
    if not re.fullmatch(_COLUMN, inner, re.DOTALL):
        return f"[{_LISTED.sub(column, inner)}]"
    this_row = "@" * inner.startswith("@")
    old = f"[{inner.removeprefix(this_row)}]"
    if (new := _BRACKETED.sub(column, old)) == old:
        return columns
    is_simple = not this_row and re.fullmatch(r"\[\w+( \w+)*\]", new)
    return new if is_simple else f"[{this_row}{new}]"


def _uses(text: str, call: _Call, is_beside_equals: bool) -> Iterator[tuple[str, Use]]:
    if call.name == "INDIRECT":
        yield from ((_column_name(name), Use.COMPARED) for name in _BRACKETED.findall(text))
    elif _SEARCHED_ARGUMENT.get(call.name) == call.argument:
        yield text, Use.SEARCHED
    elif _TAKING_CRITERIA.fullmatch(call.name) or (call.name in _LOOKUPS and call.argument < 2):
        wanted = text.lstrip("<>=")
        yield wanted.strip("*?"), Use.COMPARED
        if "*" in wanted or "?" in wanted:
            yield max(re.split("[*?]", wanted), key=len), Use.SEARCHED
    else:
        is_case = call.name == "SWITCH" and call.argument % 2
        yield text, Use.COMPARED if is_beside_equals or is_case else Use.OTHER


def _unquoted(token: str) -> str:
    return token[1:-1].replace('""', '"') if token.startswith('"') else ""


def _column_name(spelled: str) -> str:
    return re.sub("'(.)", r"\1", spelled).casefold()
