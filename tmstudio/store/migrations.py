"""The format of a memory file, as the steps that lead to it. A released step never changes."""

from peewee import SqliteDatabase

from tmstudio.errors import InputError
from tmstudio.store.connection import NOT_A_MEMORY, Connection

APPLICATION_ID = 0x544D5354  # "TMST"
NEWER = "was saved by a newer tmstudio; upgrade to open it"

MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        "CREATE TABLE setting (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
        "CREATE TABLE revision (id INTEGER PRIMARY KEY AUTOINCREMENT, token INTEGER NOT NULL)",
        """CREATE TABLE example (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            revision INTEGER NOT NULL,
            text_revision INTEGER NOT NULL,
            digest BLOB NOT NULL,
            checked INTEGER NOT NULL,
            source TEXT NOT NULL,
            target TEXT NOT NULL,
            origin TEXT NOT NULL,
            annotation TEXT NOT NULL,
            details TEXT NOT NULL)""",
        "CREATE INDEX example_digest ON example (digest)",
        "CREATE INDEX example_revision ON example (revision)",
        "CREATE INDEX example_text_revision ON example (text_revision)",
        "CREATE TABLE removal (id INTEGER PRIMARY KEY, revision INTEGER NOT NULL)",
        """CREATE TABLE document (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            name TEXT NOT NULL,
            path TEXT NOT NULL,
            position INTEGER NOT NULL,
            opened REAL NOT NULL,
            content BLOB NOT NULL)""",
        """CREATE TABLE segment (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            document INTEGER NOT NULL REFERENCES document (id) ON DELETE CASCADE,
            unit INTEGER NOT NULL,
            start INTEGER NOT NULL,
            source TEXT NOT NULL,
            target TEXT NOT NULL,
            state TEXT NOT NULL,
            example INTEGER,
            confirmed_as TEXT,
            draft TEXT,
            engine TEXT,
            reliability REAL,
            locked INTEGER NOT NULL DEFAULT 0,
            note TEXT NOT NULL DEFAULT '',
            apart INTEGER NOT NULL DEFAULT 0,
            retired INTEGER NOT NULL DEFAULT 0)""",
        "CREATE INDEX segment_order ON segment (document, unit, start)",
        "CREATE INDEX segment_example ON segment (example)",
        """CREATE TABLE outcome (
            segment INTEGER PRIMARY KEY,
            source TEXT NOT NULL,
            draft TEXT NOT NULL,
            engine TEXT NOT NULL,
            reliability REAL NOT NULL,
            final TEXT NOT NULL,
            kept REAL NOT NULL,
            example INTEGER NOT NULL,
            time REAL NOT NULL)""",
        """CREATE TABLE term (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            source TEXT NOT NULL,
            target TEXT NOT NULL,
            forbidden INTEGER NOT NULL,
            note TEXT NOT NULL,
            UNIQUE (source, target))""",
        "CREATE TABLE verdict (rule TEXT PRIMARY KEY, verdict TEXT NOT NULL)",
        """CREATE TABLE feedback (
            example INTEGER NOT NULL,
            rule TEXT NOT NULL,
            was_right INTEGER NOT NULL,
            PRIMARY KEY (example, rule))""",
        """CREATE TABLE book (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            name TEXT NOT NULL,
            kind TEXT NOT NULL,
            language TEXT NOT NULL,
            size INTEGER NOT NULL,
            origin TEXT NOT NULL,
            digest BLOB NOT NULL)""",
        """CREATE TABLE headword (
            book INTEGER NOT NULL REFERENCES book (id) ON DELETE CASCADE,
            key TEXT NOT NULL,
            article TEXT NOT NULL,
            PRIMARY KEY (book, key)) WITHOUT ROWID""",
        """CREATE TABLE paragraph (
            document INTEGER NOT NULL REFERENCES document (id) ON DELETE CASCADE,
            unit INTEGER NOT NULL,
            text TEXT NOT NULL,
            tags TEXT NOT NULL,
            note TEXT NOT NULL,
            target TEXT NOT NULL,
            PRIMARY KEY (document, unit))""",
        """CREATE TABLE precedent (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            segment INTEGER NOT NULL UNIQUE,
            words TEXT NOT NULL,
            example INTEGER NOT NULL,
            source TEXT NOT NULL,
            target TEXT NOT NULL,
            before TEXT,
            after TEXT)""",
        "CREATE INDEX precedent_words ON precedent (words)",
        """CREATE TABLE rating (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            engine TEXT NOT NULL,
            source TEXT NOT NULL,
            draft TEXT NOT NULL,
            intelligibility INTEGER NOT NULL CHECK (intelligibility IN (1, 2, 3, 4, 5)),
            accuracy INTEGER CHECK (accuracy IN (0, 1, 2, 3, 4, 5, 6)),
            UNIQUE (engine, source, draft))""",
    ),
)


def format_version(database: SqliteDatabase) -> int:
    return int(database.pragma("user_version"))


def check_format(connection: Connection) -> bool:
    """Refuse a file that this version cannot open. Returns whether it must be migrated first."""
    with connection.plain_errors():
        if connection.pragma("application_id") != APPLICATION_ID:
            raise InputError(connection.path, "", NOT_A_MEMORY)
        if (version := format_version(connection)) > len(MIGRATIONS):
            raise InputError(connection.path, "", NEWER)
    return version < len(MIGRATIONS)


def migrate(database: SqliteDatabase) -> None:
    """Take every step the file has not taken, all or none."""
    with database.atomic("IMMEDIATE"):
        for statements in MIGRATIONS[format_version(database) :]:
            for statement in statements:
                database.execute_sql(statement)
        database.pragma("application_id", APPLICATION_ID)
        database.pragma("user_version", len(MIGRATIONS))
