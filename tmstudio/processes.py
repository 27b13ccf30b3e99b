"""A child process together with those that it starts."""

import ctypes
import os
import signal
import struct
import sys
import time
from contextlib import suppress

if sys.platform == "win32":
    _kernel = ctypes.WinDLL("kernel32")
    _MAY_STEER = 0x301  # PROCESS_TERMINATE, PROCESS_SET_QUOTA and PROCESS_SET_INFORMATION
    _BELOW_NORMAL_PRIORITY_CLASS = 0x4000
    _ACCOUNTING, _LIMITS = 1, 9  # classes of information about a job
    _KILL_ON_CLOSE = struct.pack("16xI124x", 0x2000)
    _ACTIVE_PROCESSES = struct.Struct("40xI4x")
    _SECONDS_TO_END = 5

    class BackgroundGroup:
        """A job object, which also ends with this process, however that ends."""

        def __init__(self, leader: int, niceness: int) -> None:
            self._job = _kernel.CreateJobObjectW(None, None)
            _kernel.SetInformationJobObject(self._job, _LIMITS, _KILL_ON_CLOSE, len(_KILL_ON_CLOSE))
            if process := _kernel.OpenProcess(_MAY_STEER, False, leader):
                _kernel.AssignProcessToJobObject(self._job, process)
                _kernel.SetPriorityClass(process, _BELOW_NORMAL_PRIORITY_CLASS)
                _kernel.CloseHandle(process)

        def kill(self) -> None:
            """It waits, because the files that they hold cannot be deleted before they end."""
            _kernel.TerminateJobObject(self._job, 1)
            deadline = time.monotonic() + _SECONDS_TO_END
            while self._is_active() and time.monotonic() < deadline:
                time.sleep(0.01)
            _kernel.CloseHandle(self._job)

        def _is_active(self) -> bool:
            answer = ctypes.create_string_buffer(_ACTIVE_PROCESSES.size)
            _kernel.QueryInformationJobObject(self._job, _ACCOUNTING, answer, len(answer), None)
            return any(_ACTIVE_PROCESSES.unpack(answer))

else:

    class BackgroundGroup:
        """A process group at a low priority. `leader` has just been started, to lead its own."""

        def __init__(self, leader: int, niceness: int) -> None:
            self._leader = leader
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, leader, niceness)

        def kill(self) -> None:
            with suppress(OSError):  # they have ended, or it does not lead a group yet
                os.killpg(self._leader, signal.SIGKILL)
