"""One default call on a stored matrix, in a process of its own. Prints its figures as JSON."""

import json
import re
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import scipy.sparse as sp

import nx_uga
from benchmarks import graphs
from nx_uga.core.runtime import run_together, thread_count

MANY_CORES = 32


class Stopwatch:
    """Stands in for `run_together` on one thread, and adds up what more cores would have saved."""

    def __init__(self) -> None:
        self.in_tasks = self.saved = 0.0

    def __call__(self, tasks: Sequence[Callable], work: int) -> list:
        if len(tasks) < 2:
            return [task() for task in tasks]
        in_tasks, begin, results, spans = self.in_tasks, time.perf_counter(), [], []
        saved = self.saved
        for task in tasks:
            start = time.perf_counter() - self.saved
            results.append(task())
            spans.append(time.perf_counter() - self.saved - start)
        spent = time.perf_counter() - begin
        self.in_tasks = in_tasks + spent
        self.saved = saved + spent - max(*spans, spent / MANY_CORES)
        return results


def main(path: str, seed: int) -> None:
    for small in graphs.random_graph(1100, 220_000), graphs.thick_grid(35, 35, 3):
        nx_uga.spectral_sparsify(small)
    A, stopwatch = sp.load_npz(path), Stopwatch()
    if thread_count() == 1:
        for name, module in list(sys.modules.items()):
            if name.startswith("nx_uga") and vars(module).get("run_together") is run_together:
                module.run_together = stopwatch
    begin = time.perf_counter()
    H = nx_uga.spectral_sparsify(A, seed=seed)
    seconds = time.perf_counter() - begin
    # Linux hands a parent's peak on to its child in ru_maxrss, but not in VmHWM.
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    figures = {
        "seconds": seconds,
        "gigabytes": int(peak) * 1024e-9,
        "kappa": H.uga_upper / H.uga_lower,
        "serial": 1 - stopwatch.in_tasks / seconds,
        "many_cores": seconds / (seconds - stopwatch.saved),
    }
    print(json.dumps(figures))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
