"""Making a translation's codes fit to be written to a file."""

from collections.abc import Callable

from tmstudio.text.markup.tagged import Code, CodeKind, TaggedText, partner


def _is_content(code: Code) -> bool:
    """Whether leaving the code out would take something visible, such as a picture, away."""
    return code.kind in (CodeKind.STANDALONE, CodeKind.LINE_BREAK)


def mended(
    source: TaggedText, target: TaggedText, is_needed: Callable[[Code], bool] = _is_content
) -> TaggedText:
    """All of the target's text, with none but the source's codes, each once and well nested.

    A pair that crosses another is closed early. A missing code that `is_needed` goes to the end,
    or to the start if the source begins with it and it is no placeholder. So does half a pair whose
    other half is in another segment, and a pair that holds no text in the source.
    """
    if not (source.codes or target.codes):
        return target
    wanted = source.by_marker
    unused = dict(wanted)
    pieces: list[str | Code] = []
    open_pairs: dict[str, Code] = {}
    for piece in target.pieces():
        if isinstance(piece, str):
            pieces.append(piece)
            continue
        closing = wanted.get(partner(piece.marker)) if piece.is_paired else None
        if piece.marker in open_pairs:
            while piece.marker in open_pairs:
                pieces.append(open_pairs.popitem()[1])
        elif piece.marker not in unused:
            pieces.append(piece.text)
        elif not (closing and piece.kind == CodeKind.CLOSING):
            own = unused.pop(piece.marker)
            pieces.append(piece if piece.kind == own.kind else own)
            if closing:
                open_pairs[closing.marker] = closing
    pieces += reversed(open_pairs.values())

    before: list[Code] = []
    after: list[Code] = []
    for each, code in unused.items():
        other = wanted.get(partner(each)) if code.is_paired else None
        if not other and (code.is_paired or is_needed(code)):
            begins = not code.offset and code.kind != CodeKind.PLACEHOLDER
            (before if begins or code.kind == CodeKind.CLOSING else after).append(code)
        elif (
            other
            and code.kind == CodeKind.OPENING
            and (is_needed(code) or other.offset == code.offset)
        ):
            after += code, other
    return TaggedText.of((*before, *pieces, *after))


def has_all_codes(source: TaggedText, target: TaggedText) -> bool:
    """Whether the target has each of the source's codes once, well nested, and no others."""
    return mended(source, target, lambda _: True).marked == target.marked
