"""Whole copies of a memory, kept in a folder beside it. Each is itself a memory."""

import shutil
from contextlib import closing, suppress
from datetime import UTC, datetime
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from peewee import fn

from tmstudio.atomic import make_folder, remove_abandoned, replacing
from tmstudio.errors import InputError
from tmstudio.store.connection import DAMAGED, Connection
from tmstudio.store.migrations import check_format
from tmstudio.store.models import ExampleRow
from tmstudio.store.settings import Settings

_TIME = "%Y-%m-%dT%H%M%S.%fZ"


class BackupReason(StrEnum):
    REGULAR = "regular"
    UPGRADE = "before upgrade"
    REPLACED = "replaced by restore"


class Backup(NamedTuple):
    time: datetime
    reason: BackupReason
    path: Path


def folder_of(memory: Path) -> Path:
    return _beside(memory.resolve(), ".backups")


def backups_of(memory: Path) -> list[Backup]:
    """The newest first. A file that a person has renamed is theirs, and is not listed."""
    found = []
    for path in folder_of(memory).glob("*.tmstudio"):
        time, _, reason = path.stem.partition(" ")
        with suppress(ValueError):
            made = datetime.strptime(time, _TIME).replace(tzinfo=UTC)
            found.append(Backup(made, BackupReason(reason), path))
    return sorted(found, reverse=True)


def back_up(source: Connection, reason: BackupReason) -> Backup:
    """Others may go on writing meanwhile. A damaged memory gives an error and no backup."""
    backup = _next(source.path, reason)
    with replacing(backup.path) as file:
        _copy(source, Path(file.name), backup.path)
        shutil.copymode(source.path, file.name)
    return backup


def is_copy_of(backup: Backup, memory: Connection) -> bool:
    """Whether nothing has been written to the memory since."""
    with suppress(InputError), closing(_reader(backup.path)) as copy:
        return Settings(copy).change_stamp() == Settings(memory).change_stamp()
    return False


def count_examples(backup: Backup) -> int:
    with closing(_reader(backup.path)) as copy:
        check_format(copy)
        return int(copy.value(ExampleRow.select(fn.COUNT(ExampleRow.id))))


def restore(memory: Path, backup: Path) -> Backup | None:
    """Put a copy of `backup` in the memory's place. Returns what was there, which is kept."""
    memory = memory.resolve()
    if not backup.is_file():
        raise InputError(backup, "", "no such backup")
    with replacing(memory) as file:
        with closing(_reader(backup)) as source:
            check_format(source)
            _copy(source, Path(file.name), memory)
        replaced = _set_aside(memory) if memory.exists() else None
        remove_logs(memory)
    return replaced


def remove_logs(memory: Path) -> None:
    """Or SQLite would replay them into the next file of this name."""
    for log in ("-wal", "-shm", "-journal"):
        _beside(memory, log).unlink(missing_ok=True)


def _set_aside(memory: Path) -> Backup:
    """Byte for byte and with its log, since SQLite may be unable to read it."""
    with closing(Connection(memory, seconds_to_wait=1)) as connection:
        if not connection.is_alone():
            raise InputError(memory, "", "is open in another window or command; close that first")
    kept = _next(memory, BackupReason.REPLACED)
    for suffix in ("-wal", ""):
        if (original := _beside(memory, suffix)).exists():
            with original.open("rb") as old, replacing(_beside(kept.path, suffix)) as new:
                shutil.copyfileobj(old, new)
                shutil.copymode(original, new.name)
    return kept


def _copy(source: Connection, partial: Path, shown_as: Path) -> None:
    try:
        with closing(Connection(partial)) as copy, copy.plain_errors():
            copy.pragma("journal_mode", "off")
            source.connection().backup(copy.connection())
            is_whole = copy.pragma("quick_check(1)") == "ok"
    except InputError as error:
        if error.cause != DAMAGED:
            raise InputError(shown_as, "", error.cause) from error
        is_whole = False
    finally:
        remove_logs(partial)
    if not is_whole:
        raise InputError(source.path, "", DAMAGED)


def _next(memory: Path, reason: BackupReason) -> Backup:
    folder, now = folder_of(memory), datetime.now(UTC)
    make_folder(folder)
    remove_abandoned(folder, "*")
    return Backup(now, reason, folder / f"{now:{_TIME}} {reason}.tmstudio")


def _reader(path: Path) -> Connection:
    connection = Connection(path)
    connection.only_read()
    return connection


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)
