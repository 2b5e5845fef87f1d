"""The outcomes of a sweep's cases. Finished ones stay on disk, so that a sweep can resume and needs little memory."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from pydantic_core import from_json, to_json

from tredgold.pipeline.jobs.tasks import Outcome

_FINISHED = ("ok", "check failed")


class Journal:
    """A file with one outcome a line, to which lines are only ever added."""

    def __init__(self, path: Path, hold_all: bool) -> None:
        """Unfinished outcomes stay in memory. With `hold_all` all new ones do, which saves reading them back."""
        self._path, self._hold_all = path, hold_all
        self._offsets: dict[str, int] = {}
        self._held: dict[str, Outcome] = {}
        path.touch()
        with path.open("rb") as file:
            offset = 0
            for line in file:
                # A killed run may have left half a line, which is also why each line starts with its line feed.
                with suppress(ValueError, TypeError):
                    self._offsets[Outcome(**from_json(line)).key] = offset
                offset += len(line)

    def is_finished(self, key: str) -> bool:
        return key in self._offsets

    def add(self, outcomes: Iterable[Outcome]) -> None:
        with self._path.open("ab") as file:
            for outcome in outcomes:
                if outcome.status in _FINISHED:
                    file.write(b"\n")
                    self._offsets[outcome.key] = file.tell()
                    file.write(to_json(vars(outcome)))
                if self._hold_all or outcome.status not in _FINISHED:
                    self._held[outcome.key] = outcome

    def outcomes(self, planned: Iterable[str | Outcome]) -> Iterator[Outcome]:
        """The outcome of each key; an outcome stands for itself."""
        with self._path.open("rb") as file:
            for key in planned:
                if isinstance(key, Outcome):
                    yield key
                elif key in self._held:
                    yield self._held[key]
                else:
                    file.seek(self._offsets[key])
                    yield Outcome(**from_json(file.readline()))
