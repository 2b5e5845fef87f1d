"""Running a sweep's cases in other processes, so that a crash costs one case."""

import time
from collections.abc import Generator, Iterable, Sequence
from pathlib import Path

from tredgold.geometry.errors import StageError
from tredgold.meshing.background import Background

from .folder import discard_staged
from .tasks import Outcome, Task, run_task

Batch = Sequence[Task]


def _run_batch(batch: Batch, root: Path) -> list[Outcome]:
    return [run_task(task, root) for task in batch]


def run_locally(batches: Iterable[Batch], root: Path, workers: int) -> Generator[list[Outcome], None, None]:
    """Each batch gets a fresh process. If that dies, the batch is halved until the case that kills it stands alone."""
    coming, halves = iter(batches), list[Batch]()
    running: dict[Background[list[Outcome]], Batch] = {}

    def end(worker: Background[list[Outcome]]) -> None:
        worker.close()
        for task in running.pop(worker):
            if task.stage != "rate":
                discard_staged(root / task.key)

    try:
        while True:
            while len(running) < workers and (batch := halves.pop() if halves else next(coming, None)):
                running[Background("the worker", _run_batch, batch, root, light=batch[0].stage == "rate")] = batch
            if not running:
                return
            time.sleep(0.01)
            for worker, batch in [(worker, batch) for worker, batch in running.items() if worker.done()]:
                try:
                    outcomes = worker.result()
                except StageError as error:
                    if len(batch) > 1:
                        halves += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
                        continue
                    outcomes = [Outcome(batch[0].key, "crashed", str(error))]
                finally:
                    end(worker)
                yield outcomes
    finally:
        for worker in list(running):
            end(worker)
