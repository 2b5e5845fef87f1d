"""A copy of this process, which starts in a few milliseconds with all that has been imported."""

import gc
import os
import signal
import sys
import tempfile
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NoReturn, Self


def can_fork() -> bool:
    """A copy has only the thread that made it, and would wait for ever for a lock that another one held."""
    try:
        return sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


class Fork:
    """Calls `main` in a copy, and serves like a `subprocess.Popen` that reads from a pipe and writes to a log."""

    def __init__(self, main: Callable[[], object], log: Path, environment: Mapping[str, str]) -> None:
        self._status: int | None = None
        reading, self._writing = os.pipe()
        # Until the copy has its own handlers, Ctrl-C would send it through the original's cleaning up.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            self.pid = os.fork()
            if not self.pid:
                _live_apart(main, reading, log, environment)
        except OSError:
            os.close(self._writing)
            raise
        finally:
            os.close(reading)
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)

    def _reap(self, options: int) -> None:
        if self._status is None:
            try:
                pid, status = os.waitpid(self.pid, options)
            except ChildProcessError:  # the program ignores SIGCHLD, so the system has reaped it
                pid, status = self.pid, 0
            self._status = os.waitstatus_to_exitcode(status) if pid else None

    def poll(self) -> int | None:
        self._reap(os.WNOHANG)
        return self._status

    def wait(self) -> int:
        self._reap(0)
        assert self._status is not None
        return self._status

    def kill(self) -> None:
        if self.poll() is None:
            os.kill(self.pid, signal.SIGKILL)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self._writing)
        self.wait()


def _live_apart(main: Callable[[], object], reading: int, log: Path, environment: Mapping[str, str]) -> NoReturn:
    """The copy must never return into the original's code, nor hold or close the original's files and locks."""
    try:
        gc.freeze()
        for number in (signal.SIGTERM, signal.SIGHUP):
            if callable(signal.getsignal(number)):
                signal.signal(number, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, ())
        os.dup2(reading, 0)
        output = os.open(log, os.O_WRONLY | os.O_CREAT)
        os.dup2(output, 1)
        os.dup2(output, 2)
        os.closerange(3, 1 + max(map(int, os.listdir("/proc/self/fd"))))
        os.environ.update(environment)
        tempfile.tempdir = None  # so that TMPDIR is read anew
        main()
    except BaseException:
        os.write(2, traceback.format_exc().encode(errors="replace"))
    finally:
        os._exit(1)
