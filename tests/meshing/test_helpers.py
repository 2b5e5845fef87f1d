"""Helpers in fresh processes, which is all that a process with threads can have. test_forks.py has the copies."""

import os
import signal
import time
from contextlib import closing

import psutil
import pytest

from tredgold.geometry.errors import InputError, StageError
from tredgold.meshing.helpers import Helper, HelperProcess
from tredgold.pipeline import load_case

pytestmark = pytest.mark.quick


def has_ended(pid):
    return not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_one_process_makes_all_calls_and_ends_after_the_last():
    with closing(HelperProcess("json")) as helper:
        first, second = helper.start("asking", os.getpid), helper.start("asking", os.getpid, last=True)
        pid = second()
        assert first() == pid != os.getpid()
        deadline = time.monotonic() + 20
        while not has_ended(pid) and time.monotonic() < deadline:
            time.sleep(0.02)
        assert has_ended(pid)


def test_closing_ends_a_call():
    with closing(HelperProcess()) as helper:
        pid = helper.start("asking", os.getpid)()
        helper.start("waiting", time.sleep, 600)
    assert has_ended(pid)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ((load_case, "missing.toml"), InputError, "missing.toml"),
        ((divmod, 1, 0), StageError, "the second failed: ZeroDivisionError"),
        ((signal.raise_signal, signal.SIGTERM), StageError, "the second failed: the process crashed"),
    ],
)
def test_a_failure_names_its_call_and_keeps_the_earlier_answers(call, error, message):
    with closing(HelperProcess()) as helper:
        first, second = helper.start("the first", abs, -3), helper.start("the second", *call)
        with pytest.raises(error, match=message):
            second()
        assert first() == 3


def test_a_missing_library_is_named():
    with closing(HelperProcess("no_such_library")) as helper, pytest.raises(StageError, match="no_such_library"):
        helper.start("asking", os.getpid)()


def test_without_a_process_a_call_is_made_only_if_its_answer_is_wanted():
    made = []
    answer = Helper().start("noting", made.append, 1)
    assert not made
    answer()
    assert made == [1]
