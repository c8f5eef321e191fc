"""Graphs from Parquet on two small workers, and the cost model beside what they took."""

import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client, LocalCluster

import nx_uga
from benchmarks.harness import Options, Table, median_time
from nx_uga.distributed.plan import Request, make_plan

WORKERS = 2


class Run(NamedTuple):
    sparse: pd.DataFrame
    seconds: float
    peak: float  # of the largest worker, in bytes


def run(options: Options) -> Iterator[Table]:
    smoke = options.size == "smoke"
    n, sizes = (400, (30_000, 60_000)) if smoke else (20_000, (5_000_000, 50_000_000))
    request = Request.checked(0.5, None, None, "auto", 25_000 if smoke else None, 0)
    runs = Table(
        "dask-runs",
        ["rows", "run by", "time (s)", "peak of a worker (GB)", "edges kept", "bounds", "kappa"],
    )
    model = Table(
        "dask-model",
        ["rows", "parts", "largest task", "work", "model (GB)", "measured (GB)",
         "worker time for an edge of work (µs)"],
    )  # fmt: skip
    for rows in sizes:
        with tempfile.TemporaryDirectory() as folder:
            plan = make_plan(n, write_graph(Path(folder), n, rows, 4 if smoke else 50), request)
            found = on_cluster(folder, request.task_edges, smoke)
            add_run(runs, rows, "two workers of 2 GB", found)
            if rows == sizes[0]:
                add_run(runs, rows, "pandas, in one process", in_memory(folder, smoke))
        pace = WORKERS * found.seconds / plan.work
        model.add(
            rows, plan.parts, plan.largest_task, plan.work,
            plan.worker_bytes / 1e9, found.peak / 1e9, pace * 1e6,
        )  # fmt: skip
    yield from (runs, model, billion(pace), on_local_threads(smoke))


def on_local_threads(smoke: bool) -> Table:
    """A table that is already in memory, as pandas' and as Dask's."""
    n, rows = (400, 30_000) if smoke else (10_000, 6_600_000)
    with tempfile.TemporaryDirectory() as folder:
        write_graph(Path(folder), n, rows, 8)
        whole = pd.read_parquet(folder).reset_index(drop=True)
    edges, task_edges = dd.from_pandas(whole, npartitions=8), 25_000 if smoke else None
    warm_up()
    plain = median_time(partial(nx_uga.spectral_sparsify, whole), 3)
    ours = median_time(
        partial(nx_uga.distributed.spectral_sparsify, edges, task_edges=task_edges), 3
    )
    table = Table("dask-threads", ["nodes", "rows", "pandas (s)", "Dask (s)", "ratio"])
    table.add(n, rows, plain, ours, ours / plain)
    return table


def write_graph(folder: Path, n: int, rows: int, files: int) -> int:
    """Four communities with sparse ids, in equal files. Returns the sum of the files' edges."""
    rng = np.random.default_rng(0)
    ids, block, size, edges = rng.choice(2**40, n, replace=False), n // 4, rows // files, 0
    for file in range(files):
        u, v = rng.integers(n, size=(2, size))
        v = np.where(rng.random(size) < 0.9, u // block * block + v % block, v)
        table = {"source": ids[u], "target": ids[v], "weight": rng.exponential(size=size)}
        pd.DataFrame(table).to_parquet(folder / f"part.{file}.parquet")
        edges += len(pd.unique((np.minimum(u, v) * n + np.maximum(u, v))[u != v]))
    return edges


def cluster(workers: int, memory: str | None, smoke: bool) -> LocalCluster:
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, memory_limit=None if smoke else memory,
        processes=not smoke, host="127.0.0.1", protocol="tcp://", dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )  # fmt: skip


def on_cluster(folder: str, task_edges: int | None, smoke: bool) -> Run:
    with cluster(WORKERS, "2GB", smoke) as workers, Client(workers) as client:
        started = client.run(warm_up)
        begin = time.perf_counter()
        sparse = nx_uga.distributed.spectral_sparsify(
            dd.read_parquet(folder), 0.5, task_edges=task_edges
        )
        seconds, peaks = time.perf_counter() - begin, client.run(peak_bytes)
    if peaks.keys() != started.keys():
        raise RuntimeError("a worker was restarted, so its peak is unknown")
    return Run(sparse, seconds, max(peaks.values()))


def in_memory(folder: str, smoke: bool) -> Run:
    def call() -> Run:
        warm_up()
        begin = time.perf_counter()
        sparse = nx_uga.spectral_sparsify(pd.read_parquet(folder), 0.5)
        return Run(sparse, time.perf_counter() - begin, peak_bytes())

    with cluster(1, None, smoke) as worker, Client(worker) as client:
        return client.submit(call).result()


def warm_up() -> None:
    """Loads the kernels, so that their compilation is not timed."""
    u, v = np.random.default_rng(0).integers(1100, size=(2, 12_000))
    nx_uga.spectral_sparsify(pd.DataFrame({"source": u, "target": v}))


def peak_bytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage starts from the parent's peak
        return 1024.0 * int(status.read_text().split("VmHWM:")[1].split()[0])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1.0 if sys.platform == "darwin" else 1024.0)


def add_run(table: Table, rows: int, label: str, found: Run) -> None:
    lower, upper = found.sparse.attrs["uga_lower"], found.sparse.attrs["uga_upper"]
    table.add(
        rows, label, found.seconds, found.peak / 1e9,
        len(found.sparse), f"{lower:.3f} to {upper:.3f}", upper / lower,
    )  # fmt: skip


def billion(pace: float) -> Table:
    table = Table(
        "dask-billion",
        ["nodes", "epsilon", "levels", "parts", "largest task", "worker (GB)", "worker hours"],
    )
    for n, epsilon in (50_000, 0.5), (200_000, 0.5), (10**6, 0.5), (10**6, 0.7), (10**7, 0.7):
        plan = make_plan(n, 10**9, Request.checked(epsilon, None, None, "auto", None, 0))
        table.add(
            n, epsilon, plan.levels + 1, plan.parts, plan.largest_task,
            plan.worker_bytes / 1e9, pace * plan.work / 3600,
        )  # fmt: skip
    return table
