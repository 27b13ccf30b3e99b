"""Somebody else's SQLite file: only its plain tables are read, and nothing is written anywhere.

Rows are scanned in their stored order, with no join and no sort, and the text that they give is
counted, so the work stays in proportion to the file's size.
"""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from tmstudio.errors import InputError
from tmstudio.formats.encoding import open_binary
from tmstudio.windows import sqlite_uri

MAX_VALUE_BYTES = 8 * 2**20
MAX_GROWTH = 10  # of the text that is read, against the file's size

_SIGNATURE = b"SQLite format 3\0"
_PLAIN_TABLE = re.compile(r"\s*CREATE\s+TABLE\b", re.IGNORECASE)
_PRAGMAS = "trusted_schema = OFF", "query_only = ON", "cell_size_check = ON", "mmap_size = 0"
_STEPS = 100_000  # of SQLite's machine, between two looks at the allowance
_NOT_TRADOS = "is not a Trados memory"


class Database:
    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path, self._connection = path, connection
        self._allowance = MAX_GROWTH * path.stat().st_size
        connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, MAX_VALUE_BYTES)
        connection.set_progress_handler(self._is_overworked, _STEPS)
        connection.text_factory = bytes
        for pragma in _PRAGMAS:
            connection.execute(f"PRAGMA {pragma}")
        listing = "SELECT name, sql FROM sqlite_master WHERE type IN ('table', 'view')"
        self._tables = {name.lower(): sql for name, sql in self._select(listing)}

    def require(self, table: str, *columns: str) -> None:
        if not self._columns(table).issuperset(columns):
            raise InputError(self.path, "", f"{_NOT_TRADOS}: it lacks Trados's table {table}")

    def rows(self, table: str, *columns: str) -> Iterator[list[str]]:
        """As text. A table that the file lacks has no rows, and a column that it lacks is empty."""
        if held := self._columns(table):
            wanted = ", ".join(name if name in held else "NULL" for name in columns)
            yield from self._select(f"SELECT {wanted} FROM {table} NOT INDEXED")

    def count(self, characters: int) -> None:
        """Note text that the file gives."""
        self._allowance -= characters
        if self._allowance < 0:
            raise InputError(self.path, "", f"gives over {MAX_GROWTH} times its size in text")

    def _columns(self, table: str) -> set[str]:
        if table not in self._tables:
            return set()
        # A view, a virtual table or a generated column would run the file's own SQL.
        if _PLAIN_TABLE.match(self._tables[table]):
            columns = list(self._select(f"PRAGMA table_xinfo({table})"))
            if all(hidden == "0" for *_, hidden in columns):
                return {name.lower() for _, name, *_ in columns}
        raise InputError(self.path, table, f"is computed, not stored, so this {_NOT_TRADOS}")

    def _select(self, query: str) -> Iterator[list[str]]:
        for row in self._connection.execute(query):
            texts = list(map(_text, row))
            self.count(len(texts) + sum(map(len, texts)))
            yield texts

    def _is_overworked(self) -> bool:
        self._allowance -= _STEPS
        return self._allowance < 0


@contextmanager
def open_database(path: Path) -> Iterator[Database]:
    with open_binary(path) as file:
        if file.read(len(_SIGNATURE)) != _SIGNATURE or not path.is_file():
            raise InputError(path, "", f"{_NOT_TRADOS}, whatever its name says")
    log = Path(f"{path.resolve()}-wal")
    if log.is_file() and log.stat().st_size:
        cause = f"has changes that are still in {log.name}; close the program that is using it"
        raise InputError(path, "", cause)
    address = sqlite_uri(path.resolve())
    try:
        with closing(sqlite3.connect(f"{address}?mode=ro&immutable=1", uri=True)) as connection:
            yield Database(path, connection)
    except sqlite3.DataError:
        cause = f"holds a value over the limit of {MAX_VALUE_BYTES // 2**20} MB"
        raise InputError(path, "", cause) from None
    except (sqlite3.Error, UnicodeDecodeError):  # SQLite's message may quote the damage
        raise InputError(path, "", "is damaged or cut short, and cannot be read") from None


def _text(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None else str(value)
