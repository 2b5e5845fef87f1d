import os

# The tests run side by side, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from helpers import COARSE, example

from tredgold.pipeline import run
from tredgold.pipeline.jobs.work import Work


def pytest_terminal_summary(terminalreporter):
    """The counts of the random draws, and each refusal to be read."""
    draws = [report for report in terminalreporter.stats.get("passed", []) if "::test_draw[" in report.nodeid]
    refused = [(report.nodeid, text) for report in draws for name, text in report.user_properties if name == "refused"]
    for name, text in refused:
        terminalreporter.write_line(f"{name.rpartition('::')[2]} refused: {text}")
    if draws:
        terminalreporter.write_line(f"random draws: {len(draws) - len(refused)} built, {len(refused)} refused")


@pytest.fixture
def without_solids(monkeypatch):
    """On a coarse mesh the STEP files take most of a job's time."""
    monkeypatch.setattr(Work, "start_solids", lambda self: None)


@pytest.fixture(scope="session")
def bevel_run(tmp_path_factory):
    """The bevel example on a coarse mesh, through all stages, in a folder with an awkward name."""
    folder = tmp_path_factory.mktemp("runs") / "Kegelräder ş 1"
    return folder, run(example("bevel", COARSE | {"mesh.teeth": 3}), folder)
