"""The SQLite connection, which reports what goes wrong with the file in plain words."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import peewee

from tmstudio.errors import InputError
from tmstudio.text.sentence import fold

_SECONDS_TO_WAIT_FOR_A_WRITER = 60

_CAUSES = {
    sqlite3.SQLITE_BUSY: "is being written by another program; try again when that has finished",
    sqlite3.SQLITE_FULL: "cannot be written because the disk is full; free some space",
    sqlite3.SQLITE_READONLY: "is read-only; copy it to a folder you can write to",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened; check that you can write to its folder",
    sqlite3.SQLITE_IOERR: "cannot be read or written; check that the disk is there and not full",
    sqlite3.SQLITE_CORRUPT: "is damaged",
    sqlite3.SQLITE_NOTADB: "is not a tmstudio memory",
}


class Connection(peewee.SqliteDatabase):
    """Each thread gets its own connection. Readers never wait for a writer."""

    def __init__(self, path: Path) -> None:
        pragmas = {"foreign_keys": 1, "synchronous": "full", "cache_size": -32_000}
        super().__init__(str(path), pragmas=pragmas, timeout=_SECONDS_TO_WAIT_FOR_A_WRITER)
        self.path = path
        self.register_function(fold, "fold", 1, deterministic=True)

    @contextmanager
    def plain_errors(self) -> Iterator[None]:
        try:
            yield
        except (peewee.PeeweeException, sqlite3.Error) as error:
            fault: BaseException | None = error
            while fault and not isinstance(fault, sqlite3.Error):
                fault = fault.__context__
            cause = _CAUSES.get(getattr(fault, "sqlite_errorcode", 0) & 0xFF)
            if str(fault).startswith(("no such table", "Could not decode")):
                cause = _CAUSES[sqlite3.SQLITE_CORRUPT]
            if cause is None:
                raise
            raise InputError(self.path, "", cause) from error

    @contextmanager
    def writing(self) -> Iterator[None]:
        with self.plain_errors(), self.transaction("IMMEDIATE"):
            yield

    @contextmanager
    def reading(self) -> Iterator[None]:
        """All reads inside see the same state of the file."""
        with self.plain_errors(), self.transaction():
            yield

    def rows(self, query: Any) -> Iterator[Any]:
        """The result as plain tuples, streamed."""
        with self.plain_errors():
            yield from self.execute(query)

    def value(self, query: Any) -> Any:
        """The first column of the first row, or None."""
        rows = list(self.rows(query.limit(1)))
        return rows[0][0] if rows else None

    def rollback(self) -> None:
        # SQLite has already rolled back after some faults; a second try would hide the first.
        if self.connection().in_transaction:
            super().rollback()
