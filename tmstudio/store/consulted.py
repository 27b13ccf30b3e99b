"""Another memory, opened so that nothing can change its file or leave files beside it."""

from tmstudio.errors import InputError
from tmstudio.store.memory import Memory
from tmstudio.store.migrations import APPLICATION_ID, MIGRATIONS, format_version


class ConsultedMemory(Memory):
    def reopen(self) -> None:
        """Call it before each look, since another window may have opened the memory meanwhile.

        Without a log nobody is writing, and `immutable` keeps SQLite from making one.
        """
        in_use = self.path.with_name(f"{self.path.name}-wal").exists()
        mode = "mode=ro" if in_use else "mode=ro&immutable=1"
        self.connection.init(f"{self.path.resolve().as_uri()}?{mode}", uri=True)

    def _check_format(self) -> None:
        self.reopen()
        is_memory = self.connection.pragma("application_id") == APPLICATION_ID
        if is_memory and format_version(self.connection) < len(MIGRATIONS):
            raise InputError(self.path, "", "is in an older format; open it once to update it")
        super()._check_format()
