"""A source and its target, with their codes paired, and the markup of a new translation."""

from collections.abc import Callable, Iterable, Mapping, Set
from functools import partial
from pathlib import Path

from tmstudio.formats.documents.codes import Coded, Markup, Piece, markup_of
from tmstudio.formats.documents.messageformat.pattern import SELECTION
from tmstudio.formats.documents.xliff.inline import Identity, Inline, Spans, is_comment
from tmstudio.formats.documents.xliff.ordering import in_allowed_order
from tmstudio.formats.documents.xliff.repeats import repeated_twins
from tmstudio.formats.documents.xml_tree import XmlNode
from tmstudio.text.markup.tagged import CodeKind, TaggedText, marker, partner
from tmstudio.text.markup.twins import Names, find_twins


class Content:
    """`locked` is what the unit says. An annotation in the source can open part of its text."""

    def __init__(
        self,
        path: Path,
        source: XmlNode,
        target: XmlNode | None,
        data: Mapping[str, str],
        spans: Spans,
        locked: bool,
        labels: Mapping[str, str] | None = None,
    ) -> None:
        inline = partial(Inline, path, labels=labels)
        ours = inline(source, data, spans, locked=locked)
        self.locked = locked and not ours.coded.has_text
        if self.locked:  # its text is shown as text
            ours = inline(source, data, spans)
        read = partial(inline, target or source.emptied(), data, is_target=True)
        old = read(spans, locked=locked and not self.locked)
        if (spans or locked) and not old.coded.has_text:  # it may lack the source's annotations
            old = read({})
        self._ours, self._old = ours, old
        self.source, self.spans_after = ours.coded, ours.spans
        if SELECTION.search(self.source.text.marked):
            self._twins = twins = repeated_twins(self.source, old.coded)
        else:
            self._twins = twins = find_twins(_names(self.source), _names(old.coded))
        self.target = TaggedText.of(
            piece if isinstance(piece, str) else piece._replace(id=twins[piece.id])
            for piece in old.coded.text.pieces()
            if old.coded.has_text and (isinstance(piece, str) or piece.id in twins)
        )
        # The target's codes that have no twin are not shown.
        self.strays = [code for code in old.coded.text.codes if code.id not in twins]

    @property
    def is_blank(self) -> bool:
        """Whether the target has neither text nor codes, nor space where the source is space."""
        old = self._old.coded.text.marked
        return not (old if self.source.text.marked.isspace() else old.strip())

    @property
    def spans_segments(self) -> bool:
        """Whether the source has half of a pair, which a target cannot do without."""
        codes = (self.source.markups[c.marker] for c in self.source.text.codes if not c.is_paired)
        halves = {(code.pair, code.role) for code in codes if code.role != CodeKind.STANDALONE}
        return any((pair, CodeKind(1 - role)) not in halves for pair, role in halves)

    @property
    def borrowed(self) -> set[Identity]:
        """The target's codes that its source lacks. They may be another segment's."""
        if not self.strays:
            return set()
        strays = self._identities(self._old.coded.markups[code.marker] for code in self.strays)
        return strays - self._identities(self.source.markups.values())

    def keeps(self, translation: TaggedText) -> bool:
        if not (self.target and translation):
            return not (self.target or translation)
        return self.source.mended(translation).marked == self.source.mended(self.target).marked

    def brings(self, translation: TaggedText) -> set[Identity]:
        """The source's codes that this translation would add to the target."""
        kept = {self._old.coded.markups[code.marker] for code in self._old.coded.text.codes}
        kept -= {self._old.coded.markups[code.marker] for code in self.strays}
        return self._identities(
            each
            for each in self._pieces(translation)
            if isinstance(each, Markup) and each not in kept
        )

    def markup(
        self, translation: TaggedText, escape: Callable[[str], str], taken: Set[Identity]
    ) -> str:
        """The old target's comments go round it, and its other codes that have no twin after it.

        `taken` are the codes that the unit's new targets bring, which must not stand twice.
        """
        markups = self._old.coded.markups
        before: list[Piece] = []
        after: list[Piece] = []
        around: list[Piece] = []
        for code in self.strays:
            stray = markups[code.marker]
            opening = markups[partner(code.marker)] if code.kind == CodeKind.CLOSING else stray
            if self._old.identities(opening) & taken:
                continue
            if not (code.is_paired and is_comment(self._old.nodes[opening][0])):
                after.append(stray)
            elif code.kind == CodeKind.OPENING:
                before.append(stray)
                around.insert(0, markups[partner(code.marker)])
        return markup_of([*before, *self._pieces(translation), *after, *around], escape)

    def markup_without(self, taken: Set[Identity], escape: Callable[[str], str]) -> str:
        """The old target, less the borrowed codes that have gone back to their own segment."""
        old = self._old.coded
        gone = {c.id for c in self.strays if self._old.identities(old.markups[c.marker]) & taken}
        pieces = (
            each for each in old.text.pieces() if isinstance(each, str) or each.id not in gone
        )
        return markup_of(
            (p if isinstance(p, str) else old.markups[p.marker] for p in pieces), escape
        )

    def _pieces(self, translation: TaggedText) -> list[Piece]:
        if not translation:
            return []
        spellings = self._spellings()
        text = in_allowed_order(self.source.mended(translation), self._ours)
        return [each if isinstance(each, str) else spellings[each.marker] for each in text.pieces()]

    def _spellings(self) -> dict[str, Markup]:
        """The target's own spelling of a code wins: it may hold a link that someone localised.

        If it numbers its codes otherwise and lacks some, the source's ids would clash with its own.
        """
        source, old = self.source.markups, self._old.coded
        own = {
            marker(self._twins[code.id], code.kind): old.markups[code.marker]
            for code in reversed(old.text.codes)
            if code.id in self._twins
        }
        if len(own) in (0, len(source)):
            return {**source, **own}
        ids = {id for _, id in self._identities(own.values())}
        lacking = self._identities(code for key, code in source.items() if key not in own)
        if any(id in ids for _, id in lacking):
            same = {k for k in own if self._identities([own[k]]) == self._identities([source[k]])}
            own = {key: own[key] for key in same if partner(key) in same}
        return {**source, **own}

    def _identities(self, codes: Iterable[Markup]) -> set[Identity]:
        sides = self._ours, self._old
        return {each for code in codes for side in sides for each in side.identities(code)}


def _names(text: Coded) -> Names:
    return {
        code.id: [(code.is_paired, name) for name in text.markups[code.marker].names]
        for code in text.text.codes
        if code.kind != CodeKind.CLOSING
    }
