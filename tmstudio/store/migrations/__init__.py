"""The format of a memory file, as the steps that lead to it. A released step never changes."""

from peewee import SqliteDatabase

from tmstudio.errors import InputError
from tmstudio.store.connection import NOT_A_MEMORY, Connection
from tmstudio.store.migrations import format1

APPLICATION_ID = 0x544D5354  # "TMST"
NEWER = "was saved by a newer tmstudio; upgrade to open it"


def _to_format2(database: SqliteDatabase) -> None:
    from tmstudio.store.migrations import format2  # slow to import, since it reads TMX

    format2.upgrade(database)


MIGRATIONS = format1.upgrade, _to_format2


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
        for upgrade in MIGRATIONS[format_version(database) :]:
            upgrade(database)
        database.pragma("application_id", APPLICATION_ID)
        database.pragma("user_version", len(MIGRATIONS))
