"""Complex fields: a begin, the code, a separator, the result and an end, in runs of their own.

Each such part is a barrier until it is folded here, so a field that spans paragraphs stays put.
"""

from dataclasses import dataclass
from itertools import accumulate

from tmstudio.formats.documents.office.items import (
    MAX_DEPTH,
    Enter,
    Item,
    ItemKind,
    Leave,
    Mark,
    Piece,
    Whole,
    pieces_of,
    text_of,
)
from tmstudio.formats.safe_xml import local_name, namespace_of
from tmstudio.text.markup.tagged import CodeKind

FIELD_PARTS = ("fldChar", "instrText", "delInstrText")

# Word works out their results by itself.
_COMPUTED = {"PAGE", "NUMPAGES", "SECTION", "SECTIONPAGES", "PAGEREF", "NOTEREF", "SEQ", "EQ"}
_COMPUTED |= {"DATE", "TIME", "CREATEDATE", "SAVEDATE", "PRINTDATE", "FILENAME", "MERGEFIELD"}


@dataclass(slots=True, eq=False)
class _Field:
    start: int
    result: int | None = None
    code: str = ""


def is_computed(code: str) -> bool:
    return _name(code) in _COMPUTED


def fold_fields(items: list[Item]) -> list[Item]:
    """Each whole field as one placeholder or, if its result has words, as a pair around that."""
    folded: list[Item] = []
    fields: list[_Field] = []
    for item in items:
        folded.append(item)
        if not isinstance(item, Mark) or item.kind != ItemKind.BARRIER or item.label != "field":
            continue
        part = item.pieces[0]
        assert isinstance(part, Whole)
        step = part.element.get(f"{namespace_of(part.element)}fldCharType")
        if step == "begin":
            fields.append(_Field(len(folded) - 1))
        elif fields and local_name(part.element) == "instrText":
            fields[-1].code += part.element.text or ""
        elif fields and step == "separate":
            fields[-1].result = len(folded)
        elif fields and step == "end":
            field = fields.pop()
            if len(fields) < MAX_DEPTH:
                folded[field.start :] = _fold(field, folded, part.style.hidden)
    return folded


def _fold(field: _Field, items: list[Item], hidden: bool) -> list[Item]:
    whole = items[field.start :]
    result = items[field.result : -1] if field.result else []
    shown = text_of(result)
    label = "link" if _name(field.code) == "HYPERLINK" else f"{_name(field.code)} field".strip()
    if is_computed(field.code) or not any(map(str.isalpha, shown)):
        kind = (
            ItemKind.WORD if shown or (is_computed(field.code) and not hidden) else ItemKind.ASIDE
        )
        pieces = pieces_of(whole)
        return [Mark(kind, label, pieces)] if _is_balanced(pieces) else whole
    opening = pieces_of(items[field.start : field.result])
    if not _is_balanced(opening):
        return whole
    return [
        Mark(ItemKind.ENCLOSURE, label, opening, CodeKind.OPENING, field),
        *result,
        Mark(ItemKind.ENCLOSURE, label, pieces_of(items[-1:]), CodeKind.CLOSING, field),
    ]


def _name(code: str) -> str:
    return "".join(code.split()[:1]).upper()


def _is_balanced(pieces: list[Piece]) -> bool:
    """Whether every link or control that begins among them ends there too."""
    steps = (isinstance(piece, Enter) - isinstance(piece, Leave) for piece in pieces)
    depths = list(accumulate(steps, initial=0))
    return min(depths) == depths[-1] == 0
