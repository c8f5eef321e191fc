"""The memory that this process may really use."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

_OWN_CGROUPS = Path("/proc/self/cgroup")
_CGROUP_ROOT = Path("/sys/fs/cgroup")


def total_memory() -> int:
    """In bytes: the least of the machine's memory, its container's, and that of ``ulimit``."""
    return min([psutil.virtual_memory().total, *_cgroup_limits(), *_ulimits()])


def _ulimits() -> Iterator[int]:
    if sys.platform != "win32":
        import resource

        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit


def _cgroup_limits() -> Iterator[int]:
    for file in _limit_files():
        with suppress(OSError, ValueError):  # no such file, or the word "max"
            yield int(file.read_text())


def _limit_files() -> Iterator[Path]:
    """Those of our cgroup and all above it: Slurm and systemd set their limits on a parent."""
    try:
        lines = _OWN_CGROUPS.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, path = line.split(":", 2)
        own = PurePosixPath(path.lstrip("/"))
        for group in (own, *own.parents):
            if not controllers:  # version 2
                yield _CGROUP_ROOT / group / "memory.max"
            elif "memory" in controllers.split(","):
                yield _CGROUP_ROOT / "memory" / group / "memory.limit_in_bytes"
