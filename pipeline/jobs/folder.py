"""The output folder: files appear whole and together, or not at all.

A job writes into a staging folder under `.tredgold` and publishes by renaming. `files.json` there lists
what the program wrote, with checksums, so that it can tell its own stale files from the user's.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from tredgold.geometry.errors import InputError, StageError
from tredgold.geometry.written import NO_ROOM, failure_text, require_on_disk, require_room_in, require_whole

_SUMMARIES = ("report.html", "result.json")
"""They vouch for the other files, so they are the first to go and the last to come."""


def write_whole(path: Path, content: str | bytes) -> None:
    """Replace a file in one step."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _sealed(files: list[Path]) -> dict[str, list[str]]:
    """The checksums of files that are whole and on the disk. They are summed while this waits for the disk."""
    with ThreadPoolExecutor(2) as pool:
        sums = pool.map(_checksum, files)
        for file in files:
            require_whole(file)
            require_on_disk(file)
        return {file.name: [checksum] for file, checksum in zip(files, sums, strict=True)}


def _unused(path: Path, ending: str) -> Path:
    return next(each for n in count(1) if not os.path.lexists(each := path.with_name(f"{path.name}.{n}{ending}")))


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Make all the moves, or take back those that were made."""
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not os.path.lexists(source):
                with suppress(OSError):
                    target.replace(source)
        raise


@dataclass(frozen=True)
class Folder:
    path: Path
    command: str
    """Results of different commands, such as a run and a sweep, share a folder without replacing each other."""

    @property
    def private(self) -> Path:
        return self.path / ".tredgold" / self.command

    @property
    def staging(self) -> Path:
        """Where the job writes."""
        return self.private / "staging"

    def _written(self) -> dict[str, list[str]]:
        try:
            listed = json.loads((self.private / "files.json").read_text(encoding="utf-8"))
            return {name: list(sums) for name, sums in listed.items() if Path(name).name == name}
        except (OSError, ValueError, AttributeError, TypeError):
            return {}

    def _is_ours(self, name: str, written: dict[str, list[str]]) -> bool:
        file = self.path / name
        try:
            return name in written and _checksum(file) in written[name]
        except OSError:
            return False

    def in_the_way(self, *later: str) -> list[str]:
        """Warnings about the user's files that have the name of a staged file, or of one still to come."""
        written = self._written()
        names = sorted({file.name for file in self.staging.iterdir()} | set(later))
        return [
            f"{name} was not written by Tredgold, or was changed since; it is kept as "
            f"{_unused(self.path / name, '.bak').name}"
            for name in names
            if os.path.lexists(self.path / name) and not self._is_ours(name, written)
        ]

    def _moves(self, new: Collection[str], written: dict[str, list[str]], replaced: Path) -> list[tuple[Path, Path]]:
        """The earlier results go out, the user's files of the same names step aside, and the new files come in."""
        moves = []
        for name in sorted({*written, *new}, key=lambda name: (name not in _SUMMARIES, name)):
            old = self.path / name
            if self._is_ours(name, written):
                moves.append((old, replaced / name))
            elif os.path.lexists(old) and (name in new or name in _SUMMARIES):
                moves.append((old, _unused(old, ".bak")))
        arriving = sorted(new, key=lambda name: (name in _SUMMARIES, name))
        return moves + [(self.staging / name, self.path / name) for name in arriving]

    def publish(self) -> None:
        """Replace the earlier results by the staged files. If one of those will not go, both sets are kept."""
        written, new = self._written(), _sealed(list(self.staging.iterdir()))
        # Both sets count as ours until the end, in case the process is killed in between.
        both = {name: written.get(name, []) + new.get(name, []) for name in written | new}
        write_whole(self.private / "files.json", json.dumps(both))
        replaced = self.private / "replaced"
        replaced.mkdir(exist_ok=True)
        try:
            _move_all(self._moves(new, written, replaced))
        except OSError as error:
            kept = f", and the new ones are in {self._set_aside('new')}" if new else ""
            raise StageError(
                f"cannot replace {error.filename or 'a file'} ({error.strerror or error}); close the program that "
                f"holds it open, or check its permissions. The earlier results in {self.path} are intact{kept}"
            ) from None
        shutil.rmtree(replaced, ignore_errors=True)
        with suppress(OSError):  # the list of both sets serves as well
            write_whole(self.private / "files.json", json.dumps(new))

    def _set_aside(self, name: str) -> Path:
        """Keep the staged files in a folder of their own."""
        try:
            return self.staging.rename(_unused(self.path / name, ""))
        except OSError:
            return self.staging.rename(_unused(self.private / name, ""))

    def keep_failed(self) -> Path:
        """Keep the staged files of a failed job: in the folder itself, or beside earlier results if it has any."""
        if not any(os.path.lexists(self.path / name) for name in (*self._written(), *_SUMMARIES)):
            self.publish()
            return self.path
        return self._set_aside("failed")


def compliances_in(path: Path) -> Path:
    """Where the jobs in a folder keep the compliances of gears for each other."""
    return path / ".tredgold" / "compliances"


def discard_staged(path: Path) -> None:
    """Remove what a killed job had staged in its folder."""
    shutil.rmtree(Folder(path, "run").staging, ignore_errors=True)


def _with_cause(error: OSError, staging: Path) -> OSError:
    """NumPy reports a short write without the system's reason."""
    try:
        if error.errno is None:
            require_room_in(staging)
    except OSError as cause:
        return cause
    return error


@contextmanager
def open_folder(path: str | os.PathLike[str], command: str = "run") -> Iterator[Folder]:
    """Lock a folder and give it an empty staging area. What is not published is discarded."""
    from filelock import FileLock, Timeout  # it imports asyncio, which a rating should not wait for

    folder = Folder(Path(path).absolute(), command)
    lock = FileLock(folder.private / "lock")
    try:
        folder.private.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(f"another run is writing to {path}; wait for it, or choose another folder with -o") from None
    except OSError as error:
        if error.errno in NO_ROOM:
            raise StageError(failure_text(error)) from None
        raise InputError(f"cannot write to {path}: {error.strerror}; choose another folder with -o") from None
    try:
        shutil.rmtree(folder.staging, ignore_errors=True)
        folder.staging.mkdir()
        yield folder
    except OSError as error:
        raise StageError(failure_text(_with_cause(error, folder.staging), f"to {path}")) from error
    finally:
        shutil.rmtree(folder.staging, ignore_errors=True)
        lock.release()
