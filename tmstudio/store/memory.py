"""One memory: one SQLite file that holds all that people made."""

import os
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from tmstudio.atomic import replacing
from tmstudio.errors import InputError
from tmstudio.store.additions import Additions
from tmstudio.store.backups import BackupReason, back_up, remove_logs
from tmstudio.store.books import Books
from tmstudio.store.connection import Connection
from tmstudio.store.documents import Documents
from tmstudio.store.examples import Examples
from tmstudio.store.glossary import Glossary
from tmstudio.store.jobs import Jobs
from tmstudio.store.kept import Kept
from tmstudio.store.migrations import check_format, migrate
from tmstudio.store.models import SettingRow
from tmstudio.store.outcomes import Outcomes
from tmstudio.store.ratings import Ratings
from tmstudio.store.rules import Feedback, Verdicts
from tmstudio.store.settings import Settings

SUFFIX = ".tmstudio"
MISSING = "no such memory"


class Memory:
    """Safe to use from any thread. Each thread that used it calls `close`."""

    def __init__(self, path: Path) -> None:
        if not path.is_file():
            raise InputError(path, "", "is a folder" if path.is_dir() else MISSING)
        self.path = path
        self.own_cache_folder = self.cache_folder = path.with_name(f"{path.name}.cache")
        self.connection = Connection(path)
        self.examples = Examples(self.connection)
        self.documents = Documents(self.connection)
        self.jobs = Jobs(self.connection)
        self.outcomes = Outcomes(self.connection)
        self.ratings = Ratings(self.connection)
        self.settings = Settings(self.connection)
        self.kept = Kept(self.connection, self.settings, self.examples)
        self.glossary = Glossary(self.connection, self.settings)
        self.books = Books(self.connection, self.settings)
        self.additions = Additions(self.connection, self.settings)
        self.verdicts = Verdicts(self.connection, self.settings)
        self.feedback = Feedback(self.connection, self.settings)
        try:
            with self.connection.plain_errors():
                self._check_format()
            self.source_language = self.settings.get("source_language")
            self.target_language = self.settings.get("target_language")
        except BaseException:
            self.close()
            raise

    @property
    def languages(self) -> tuple[str, str]:
        return self.source_language, self.target_language

    @classmethod
    def create(cls, path: Path, source_language: str, target_language: str) -> Self:
        if path.exists():
            raise InputError(path, "", "already exists")
        blank = Connection(Path(":memory:"))
        migrate(blank)
        languages = [("source_language", source_language), ("target_language", target_language)]
        blank.execute(SettingRow.insert_many(languages, [SettingRow.name, SettingRow.value]))
        with replacing(path) as file:
            remove_logs(path)
            file.write(blank.connection().serialize())
        blank.close()
        memory = cls(path)
        with memory.connection.plain_errors():
            memory.connection.pragma("journal_mode", "wal")
        return memory

    def _check_format(self) -> None:
        if not check_format(self.connection):
            return
        if os.access(self.path, os.W_OK) and os.access(self.path.resolve().parent, os.W_OK):
            back_up(self.connection, BackupReason.UPGRADE)
            migrate(self.connection)
        else:
            self._read_upgraded_copy()

    def _read_upgraded_copy(self) -> None:
        """For an older format in a file that must not change. The copy goes with this object."""
        self._scratch = TemporaryDirectory(ignore_cleanup_errors=True)
        with (
            closing(Connection(Path(self._scratch.name, self.path.name))) as copy,
            copy.plain_errors(),
        ):
            self.connection.connection().backup(copy.connection())
            migrate(copy)
        self.connection.only_read(copy.path)

    def close(self) -> None:
        self.connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
