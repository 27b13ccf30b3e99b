"""XLIFF 1.x: a <trans-unit> is one segment, or those that its <seg-source> marks."""

from collections.abc import Iterator, Mapping

from tmstudio.errors import InputError
from tmstudio.formats.documents.original import Edit
from tmstudio.formats.documents.unit import Translation, Unit
from tmstudio.formats.documents.xliff.content import Content
from tmstudio.formats.documents.xliff.dialects import Sdl, dialect_of
from tmstudio.formats.documents.xliff.inline import Spans
from tmstudio.formats.documents.xliff.notes import comment_of, joined, marks_in, notes_of, unwritten
from tmstudio.formats.documents.xliff.scope import Scope, new_target, unstated
from tmstudio.formats.documents.xliff.segment_marks import segment_marks, segmented_target
from tmstudio.formats.documents.xliff.targets import Part, Target, Writing, new_targets
from tmstudio.formats.documents.xliff.trados import Trados
from tmstudio.formats.documents.xml_tree import XmlNode, as_markup
from tmstudio.text.segment import State


class TransUnit:
    def __init__(self, node: XmlNode, scope: Scope, trados: Trados) -> None:
        self._node, self._scope, self._trados = node, scope, trados
        source, self._target = scope.source_of(node), node.child("target")
        self._last_source = node.child("seg-source") or source
        self._dialect = dialect_of(node, trados.root)
        marks = segment_marks(self._last_source)
        targets = {mark.get("mid"): mark for mark in segment_marks(self._target)}
        if self._target and not targets and self._target.text.strip():
            marks = {}  # translated as a whole, by a tool that ignored the segments
        if targets and len({mark.get("mid") for mark in marks}) < len(marks):
            cause = "has segments that their mid does not tell apart"
            raise InputError(scope.path, f"line {self._last_source.line}", cause)
        self._is_segmented = bool(marks)
        self.parts = [
            self._part(mark, targets.get(mark.get("mid")), spans) for mark, spans in marks.items()
        ] or [self._part(source, self._target, {})]

    def _part(self, source: XmlNode, target: XmlNode | None, spans: Spans) -> Part:
        scope, mid = self._scope, source.get("mid")
        data, labels = self._trados.locked_texts, self._trados.labels_at(source)
        content = Content(scope.path, source, target, data, spans, scope.locked, labels)
        locked = content.locked or self._dialect.locked(mid)
        if not content.source.has_text:
            is_structure = self._trados.made_the_file and not self._is_segmented
            return Part(source, source, target, content, locked or is_structure, None)
        state = self._dialect.state(mid) or unstated(content.source.text, content.target)
        unit = Unit(
            content.source.text,
            splits=self._dialect.splits and not self._is_segmented and not content.target,
            target=content.target,
            state=state if content.target else State.NEW,
            locked=locked,
            note=joined([scope.note, *self._comments(source, target)]),
            languages=scope.languages,
            context=self._dialect.signed(mid, scope.context),
            takes_note=True,
            percent=self._dialect.percent(mid),
        )
        return Part(source, source, target, content, locked, unit)

    def _comments(self, source: XmlNode, target: XmlNode | None) -> Iterator[str]:
        for mark in marks_in(source, target):
            yield from self._trados.comments.get(mark.get("sdl:cid"), [comment_of(mark)])

    def edits(self, translations: Mapping[XmlNode, Translation], writing: Writing) -> list[Edit]:
        targets = new_targets(self.parts, translations, writing.carried, as_markup)
        changed = self._changed(targets)
        offered = [targets[p.node].state or p.unit.state for p in self.parts if p.unit]
        states = offered or [new.state for new in changed.values() if new.state]
        confirmed = all(state == State.CONFIRMED for state in states)
        attributes = self._dialect.target_attributes(confirmed) if changed else {}
        edits = self._dialect.edits(changed, confirmed) if changed else []
        if isinstance(self._dialect, Sdl) and self._is_segmented:
            edits += self._commented(translations, targets, writing)
            notes = []
        else:
            given = (each.note for each in translations.values())
            notes = list(unwritten(given, notes_of(self._node)))
        edits += self._target_edits(targets, attributes, writing)
        return edits + (self._dialect.noted(notes) if notes else [])

    def _changed(self, targets: Mapping[XmlNode, Target]) -> dict[str, Target]:
        """The targets with a new state, by mid. Carrying codes over changes no shared state."""
        is_shared = not isinstance(self._dialect, Sdl) and any(part.unit for part in self.parts)
        return {
            part.node.get("mid"): targets[part.node]
            for part in self.parts
            if targets[part.node].state and (part.unit or not is_shared)
        }

    def _commented(
        self,
        translations: Mapping[XmlNode, Translation],
        targets: dict[XmlNode, Target],
        writing: Writing,
    ) -> Iterator[Edit]:
        """Trados comments on a range of text: the translation, or else the source."""
        for part in self.parts:
            given = [translations[part.node].note] if part.node in translations else []
            for note in unwritten(given, self._comments(part.source, part.target)):
                new = targets[part.node]
                if new.text:
                    old = part.target.inner if part.target else ""
                    markup = writing.trados.commented(part.source, new.markup or old, note)
                    targets[part.node] = new._replace(markup=markup)
                else:
                    markup = writing.trados.commented(part.source, part.source.inner, note)
                    yield part.source.filled(markup, {})

    def _target_edits(
        self,
        targets: Mapping[XmlNode, Target],
        attributes: dict[str, str | None],
        writing: Writing,
    ) -> list[Edit]:
        markups = [new.markup for new in targets.values() if new.markup is not None]
        if not markups:
            return self._target.changed(attributes) if self._target else []
        markup = markups[0]
        if self._is_segmented:
            frames = self._last_source, self._target
            markup = segmented_target(*frames, self.parts, targets, writing.languages)
        markup = writing.trados.relocked(self._target.inner if self._target else "", markup)
        if self._target:
            return [self._target.filled(markup, attributes)]
        return [new_target(self._last_source, markup, attributes)]
