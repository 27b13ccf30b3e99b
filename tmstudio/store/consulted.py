"""Another memory, opened so that nothing can change its file or leave files beside it."""

from tmstudio.errors import InputError
from tmstudio.store.memory import Memory
from tmstudio.store.migrations import check_format


class ConsultedMemory(Memory):
    def reopen(self) -> None:
        """Call it before each look, since another window may have opened the memory meanwhile."""
        self.connection.only_read()

    def _check_format(self) -> None:
        self.reopen()
        if check_format(self.connection):
            raise InputError(self.path, "", "is in an older format; open it once to update it")
