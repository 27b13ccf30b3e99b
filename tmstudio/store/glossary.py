"""The terms that a person has laid down."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from tmstudio.store.connection import Connection
from tmstudio.store.models import TermRow
from tmstudio.store.settings import Settings
from tmstudio.text.term import Term


class Glossary:
    def __init__(self, connection: Connection, settings: Settings) -> None:
        self._connection, self._settings = connection, settings

    def stamp(self) -> str:
        """Changes whenever a term does."""
        return self._settings.get("glossary_stamp")

    def all(self) -> list[Term]:
        row = TermRow
        query = row.select(row.source, row.target, row.forbidden, row.note, row.id)
        return [
            Term(source, target, bool(forbidden), note, id)
            for source, target, forbidden, note, id in self._connection.rows(query.order_by(row.id))
        ]

    def swap(self, old: Sequence[Term], new: Sequence[Term]) -> list[Term]:
        """Put `new` in the place of `old`, and return those stored, with their numbers.

        A pair of words that the glossary already has stays as it is.
        """
        stored = []
        with self._connection.writing():
            for term in old:
                self._connection.execute(TermRow.delete().where(TermRow.id == term.id))
            for term in new:
                insert = TermRow.insert(asdict(term) | {"id": term.id or None})
                cursor = self._connection.execute(insert.on_conflict_ignore())
                if cursor.rowcount:
                    stored.append(replace(term, id=cursor.lastrowid))
            self._settings.restamp("glossary_stamp")
        return stored
