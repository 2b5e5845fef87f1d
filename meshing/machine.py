"""The cores and the memory that this process may use: the least that the machine and its limits allow."""

import ctypes
import math
import os
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import psutil

from tredgold.geometry.errors import InputError

MEMBERSHIP, CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
_ADDRESS_SPACE_OVERHEAD = 1.5e9
"""Bytes that libraries and threads map without using them, which `ulimit -v` counts all the same."""


def _numbers(path: Path) -> list[float]:
    """None if the file is missing or says "max"."""
    try:
        return [float(word) for word in path.read_text().split()]
    except (OSError, ValueError):
        return []


def _control_groups(controller: str) -> Iterator[Path]:
    """The folders of this process's groups and of all above them, in cgroup v1 and v2; each can set a limit."""
    try:
        lines = MEMBERSHIP.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            root, group = CGROUPS / controller if controllers else CGROUPS, PurePosixPath(name.lstrip("/"))
            yield from (root / each for each in (group, *group.parents))


def _slurm(name: str) -> int:
    """0 if the variable is not set."""
    value = os.environ.get(f"SLURM_{name}", "")
    return int(value) if value.isdecimal() else 0


def _core_limits() -> Iterator[float]:
    yield os.cpu_count() or 1
    if hasattr(psutil.Process, "cpu_affinity"):
        yield len(psutil.Process().cpu_affinity())
    yield _slurm("CPUS_PER_TASK") or _slurm("CPUS_ON_NODE")
    for folder in _control_groups("cpu"):
        quota = _numbers(folder / "cpu.max") or [
            number for name in ("quota", "period") for number in _numbers(folder / f"cpu.cfs_{name}_us")
        ]
        if len(quota) == 2:
            yield quota[0] / quota[1]


def available_cores() -> int:
    return math.ceil(min(limit for limit in _core_limits() if limit > 0))


def _memory_limits() -> Iterator[float]:
    yield psutil.virtual_memory().available + psutil.Process().memory_info().rss
    yield 2**20 * _slurm("MEM_PER_NODE")
    yield 2**20 * _slurm("MEM_PER_CPU") * (_slurm("CPUS_ON_NODE") or available_cores())
    for folder in _control_groups("memory"):
        yield from _numbers(folder / "memory.max") + _numbers(folder / "memory.limit_in_bytes")
    if sys.platform != "win32":
        import resource

        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield max(limit - _ADDRESS_SPACE_OVERHEAD, limit / 10)


def available_memory() -> float:
    """Bytes. TREDGOLD_MEMORY_GB replaces all that is found."""
    if setting := os.environ.get("TREDGOLD_MEMORY_GB"):
        try:
            return 1e9 * float(setting)
        except ValueError:
            raise InputError(f"TREDGOLD_MEMORY_GB = {setting!r} must be a number of gigabytes") from None
    return float(min(limit for limit in _memory_limits() if limit > 0))


def return_freed_memory() -> None:
    """glibc keeps what threads have freed, where the next large array cannot use it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
