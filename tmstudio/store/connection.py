"""The SQLite connection, which reports what goes wrong with the file in plain words."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from weakref import WeakSet

import peewee

from tmstudio.errors import InputError, UnavailableError
from tmstudio.text.sentence import fold
from tmstudio.windows import sqlite_uri

_SECONDS_TO_WAIT_FOR_A_WRITER = 60
CHANGE_STAMP = "change_stamp"  # the setting that every write renews
_RESTAMP = f"REPLACE INTO setting VALUES ('{CHANGE_STAMP}', hex(randomblob(8)))"

DAMAGED = "is damaged; restore a backup"
NOT_A_MEMORY = "is not a tmstudio memory"
READ_ONLY = "is read-only; copy it to a folder you can write to"
_BUSY = "is being written by another program; try again when that has finished"

_CAUSES = {
    sqlite3.SQLITE_BUSY: _BUSY,
    sqlite3.SQLITE_FULL: "cannot be written because the disk is full; free some space",
    sqlite3.SQLITE_READONLY: READ_ONLY,
    sqlite3.SQLITE_CANTOPEN: "cannot be opened; check that you can write to its folder",
    sqlite3.SQLITE_IOERR: "cannot be read or written; check that the disk is there and not full",
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: NOT_A_MEMORY,
}
_SIGNS_OF_DAMAGE = ("no such table", "no such column", "Could not decode", "unsupported file")


class _Handle(sqlite3.Connection):
    """Lets go of the file when closed, even if an error's traceback still holds a cursor."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._cursors: WeakSet[sqlite3.Cursor] = WeakSet()

    def cursor(self, factory: Any = sqlite3.Cursor) -> Any:
        self._cursors.add(cursor := super().cursor(factory))
        return cursor

    def close(self) -> None:
        for cursor in list(self._cursors):
            cursor.close()
        super().close()


class Connection(peewee.SqliteDatabase):
    """Each thread gets its own connection. Readers never wait for a writer."""

    def __init__(self, path: Path, seconds_to_wait: int = _SECONDS_TO_WAIT_FOR_A_WRITER) -> None:
        pragmas = {"foreign_keys": 1, "synchronous": "full", "cache_size": -32_000}
        super().__init__(str(path), pragmas=pragmas, timeout=seconds_to_wait, factory=_Handle)
        self.path = path
        self.register_function(fold, "fold", 1, deterministic=True)

    def only_read(self, copy: Path | None = None) -> None:
        """From now on, neither change the file, or a `copy` read in its place, nor leave others.

        Without a log nobody is writing, and `immutable` keeps SQLite from making one.
        """
        real = (copy or self.path).resolve()
        in_use = real.with_name(f"{real.name}-wal").exists()
        self.init(f"{sqlite_uri(real)}?mode=ro{'' if in_use else '&immutable=1'}", uri=True)

    def is_alone(self) -> bool:
        """Whether no other connection has the file open. Close this one afterwards."""
        try:
            with self.plain_errors():
                self.pragma("locking_mode", "exclusive")
                self.execute_sql("BEGIN EXCLUSIVE")
        except InputError as error:
            return error.cause != _BUSY
        return True

    @contextmanager
    def plain_errors(self) -> Iterator[None]:
        try:
            yield
        except (peewee.PeeweeException, sqlite3.Error) as error:
            fault: BaseException | None = error
            while fault and not isinstance(fault, sqlite3.Error):
                fault = fault.__context__
            cause = _CAUSES.get(getattr(fault, "sqlite_errorcode", 0) & 0xFF)
            if str(fault).startswith(_SIGNS_OF_DAMAGE):
                cause = DAMAGED
            if cause is None:
                raise
            kind = InputError if cause in (DAMAGED, NOT_A_MEMORY) else UnavailableError
            raise kind(self.path, "", cause) from error

    @contextmanager
    def writing(self) -> Iterator[None]:
        with self.plain_errors(), self.transaction("IMMEDIATE"):
            changes = self.connection().total_changes
            yield
            if self.transaction_depth() == 1 and self.connection().total_changes != changes:
                self.execute_sql(_RESTAMP)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """All reads inside see the same state of the file."""
        with self.plain_errors(), self.transaction():
            yield

    def rows(self, query: Any) -> Iterator[Any]:
        """The result as plain tuples, streamed."""
        with self.plain_errors():
            yield from self.execute(query)

    def row(self, sql: str, *values: object) -> Any:
        """The first row or None, for a query so frequent that building it would cost too much."""
        with self.plain_errors():
            return next(iter(self.execute_sql(f"{sql} LIMIT 1", values).fetchall()), None)

    def value(self, query: Any) -> Any:
        """The first column of the first row, or None."""
        rows = list(self.rows(query.limit(1)))
        return rows[0][0] if rows else None

    def rollback(self) -> None:
        # SQLite has already rolled back after some faults; a second try would hide the first.
        if self.connection().in_transaction:
            super().rollback()
