"""Passing a value between processes through a file, which appears only when it is whole."""

import pickle
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

T = TypeVar("T")
PAUSE = 0.02
"""Seconds between two looks for a letter."""


@dataclass(frozen=True)
class Letter(Generic[T]):
    path: Path

    def send(self, value: T) -> None:
        draft = self.path.with_suffix(".draft")
        draft.write_bytes(pickle.dumps(value))
        draft.replace(self.path)

    def wait(self) -> T:
        while not self.path.exists():
            time.sleep(PAUSE)
        return pickle.loads(self.path.read_bytes())


@contextmanager
def letter() -> Iterator[Letter[Any]]:
    with tempfile.TemporaryDirectory(prefix="tredgold-") as folder:
        yield Letter(Path(folder, "letter"))
