"""A person's own transfer rules and lexical entries, kept as the text they typed."""

from enum import StrEnum

from tmstudio.store.connection import Connection
from tmstudio.store.settings import Settings


class Addition(StrEnum):
    RULES = "transfer_rules"
    ENTRIES = "transfer_entries"


class Additions:
    def __init__(self, connection: Connection, settings: Settings) -> None:
        self._connection, self._settings = connection, settings

    def in_force(self, kind: Addition) -> str:
        return self._settings.get(kind)

    def typed(self, kind: Addition) -> str:
        """As it was last left, perhaps unfinished."""
        return self._settings.get(f"{kind}_typed", self.in_force(kind))

    def keep_typed(self, kind: Addition, text: str) -> None:
        self._settings.put(f"{kind}_typed", text)

    def put(self, kind: Addition, text: str) -> str:
        """Bring it into force, and return what was. Typing that is not in force stays."""
        with self._connection.writing():
            before = self.in_force(kind)
            if self.typed(kind) == before:
                self.keep_typed(kind, text)
            self._settings.put(kind, text)
        return before
