"""The documents being translated, kept in the memory so that no work depends on saving."""

import time
from collections.abc import Sequence
from typing import Any

from peewee import chunked

from tmstudio.store.connection import Connection
from tmstudio.store.models import DocumentRow, SegmentRow
from tmstudio.text.segment import Document, Offer, Segment, State

_OFFER = SegmentRow.draft, SegmentRow.engine, SegmentRow.reliability
_NO_OFFER = None, None, None


class Documents:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def all(self) -> list[Document]:
        """The one opened last comes first."""
        query = DocumentRow.select(
            DocumentRow.id, DocumentRow.name, DocumentRow.path, DocumentRow.position
        ).order_by(-DocumentRow.opened, -DocumentRow.id)
        return [Document(*row) for row in self._connection.rows(query)]

    def content(self, document: int) -> bytes:
        query = DocumentRow.select(DocumentRow.content).where(DocumentRow.id == document)
        return bytes(self._connection.value(query))

    def segments(self, document: int) -> list[Segment]:
        row = SegmentRow
        query = row.select(row.unit, row.start, row.source, row.target, row.state, row.id, *_OFFER)
        query = query.where(row.document == document).order_by(row.unit, row.start)
        return [
            Segment(
                unit, start, source, target, State(state), id, Offer(*offer) if offer[0] else None
            )
            for unit, start, source, target, state, id, *offer in self._connection.rows(query)
        ]

    def add(self, name: str, path: str, content: bytes, segments: Sequence[Segment]) -> Document:
        row = SegmentRow
        fields = [row.document, row.unit, row.start, row.source, row.target, row.state, *_OFFER]
        with self._connection.writing():
            insert = DocumentRow.insert(
                name=name, path=path, content=content, position=0, opened=time.time()
            )
            id = self._connection.execute(insert).lastrowid
            for batch in chunked(segments, 500):
                rows = [
                    (
                        id,
                        s.unit,
                        s.start,
                        s.source,
                        s.target,
                        s.state.value,
                        *(s.offer or _NO_OFFER),
                    )
                    for s in batch
                ]
                self._connection.execute(row.insert_many(rows, fields))
        return Document(id, name, path, 0)

    def _write(self, query: Any) -> None:
        with self._connection.writing():
            self._connection.execute(query)

    def remove(self, document: int) -> None:
        self._write(DocumentRow.delete().where(DocumentRow.id == document))

    def rename(self, document: int, name: str, path: str) -> None:
        self._write(DocumentRow.update(name=name, path=path).where(DocumentRow.id == document))

    def visit(self, document: int, position: int) -> None:
        update = DocumentRow.update(position=position, opened=time.time())
        self._write(update.where(DocumentRow.id == document))

    def save(self, segment: Segment) -> None:
        offer = dict(zip(Offer._fields, segment.offer or _NO_OFFER, strict=True))
        update = SegmentRow.update(target=segment.target, state=segment.state.value, **offer)
        self._write(update.where(SegmentRow.id == segment.id))

    def added_example(self, segment: int) -> tuple[int, str] | None:
        """The example that confirming this segment added, and the target it had then."""
        query = SegmentRow.select(SegmentRow.example, SegmentRow.confirmed_as)
        query = query.where((SegmentRow.id == segment) & SegmentRow.example.is_null(False))
        return next(iter(list(self._connection.rows(query))), None)

    def set_added_example(self, segment: int, example: int, target: str) -> None:
        update = SegmentRow.update(example=example, confirmed_as=target)
        self._write(update.where(SegmentRow.id == segment))

    def release_example(self, example: int, keeper: int) -> None:
        """Another segment now relies on the example too, so none but `keeper` may rewrite it."""
        update = SegmentRow.update(example=None, confirmed_as=None)
        self._write(update.where((SegmentRow.example == example) & (SegmentRow.id != keeper)))
