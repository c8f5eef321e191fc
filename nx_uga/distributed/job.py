"""The three passes over an edge table, as Dask graphs. Dask schedules, spills and retries."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import redirect_stdout
from functools import partial
from itertools import pairwise
from operator import attrgetter
from typing import Any

import dask
import pandas as pd
from dask.delayed import Delayed, delayed
from dask.diagnostics import ProgressBar
from dask.system import CPU_COUNT

from nx_uga._support.shortfalls import warn_over_budget
from nx_uga.adapters.pandas import ColumnRoles
from nx_uga.core.runtime.memory import total_memory
from nx_uga.distributed import levels, partitions
from nx_uga.distributed.plan import (
    IDLE_BYTES,
    Plan,
    Request,
    least_task,
    make_plan,
    task_edges_within,
)
from nx_uga.errors import warn
from nx_uga.tables.network import with_measurements

_JOINED = 8  # lists of nodes, or of kept rows, that one task joins


def partitions_of(table: Any) -> list[Delayed]:
    # Dask would fuse small files, and messages would then count partitions that the user has not.
    with dask.config.set({"optimization.tune.active": False}):
        return table.to_delayed()


class Job:
    """A table whose nodes and edges have been counted.

    ``alongside`` is a further task on the ``frames``, which shares that first pass.
    """

    def __init__(
        self, frames: list[Delayed], columns: ColumnRoles, progress: bool, alongside: Any = None
    ) -> None:
        self.frames, self.columns, self.progress = frames, columns, progress
        self.client = _active_client()
        counts = [
            _task(partitions.count, frame, number=number, columns=columns)
            for number, frame in enumerate(frames)
        ]
        both = self._persist(_tree(partitions.join_counts, counts), delayed(alongside))
        self.census, self.alongside = both
        self.n, self.sizes = _task(partitions.sizes, self.census).compute()

    def warn_of_lookalike_nodes(self) -> None:
        if doubt := _task(partitions.doubt_about_nodes, self.census).compute():
            warn(doubt)

    def sparsify(self, request: Request) -> Delayed:
        """The second pass. The sparsifier stays with the workers."""
        plan = make_plan(self.n, sum(self.sizes), request)
        with dask.config.set(num_workers=self._tasks_at_once(plan, request)):
            [sparse] = self._persist(self._levels(plan, request))
            size, budget = _task(len, sparse.w).compute(), request.size.budget(self.n, plan.edges)
        if request.size.window and size > budget:
            advice = "a larger `task_edges=COUNT` may help, or " * (plan.levels > 0)
            warn_over_budget(request.size.window, size, budget, advice)
        return sparse

    def kept_rows(self, frames: list[Delayed], sparse: Delayed) -> tuple[pd.DataFrame, bool]:
        """The third pass. These ``frames`` may have more columns than the counted ones.

        Also returns whether kept pairs are listed in both directions, which all agree.
        """
        found = [
            _task(partitions.rows_of, frame, self.census, sparse, columns=self.columns)
            for frame in frames
        ]
        rows = _tree(partitions.join_rows, found)
        table, twice = self._persist(
            _task(partitions.reweighted, rows, sparse, weight=self.columns.result_weight),
            _task(partitions.is_listed_twice, rows),
        )
        table, twice, ((lower, upper), method) = dask.compute(
            table, twice, _task(attrgetter("bounds", "method"), sparse)
        )
        measured = {"uga_lower": float(lower), "uga_upper": float(upper), "uga_method": method}
        table.attrs = with_measurements(table.attrs, measured)
        return table, twice

    def _levels(self, plan: Plan, request: Request) -> Delayed:
        groups = list(self._equal_parts(plan.parts))
        for level in range(1, plan.levels + 1):
            parts = [
                _task(levels.lower_level, *group, plan=plan, request=request, level=level, index=i)
                for i, group in enumerate(groups)
            ]
            groups = _grouped(parts, plan.fan_in)
        return _task(levels.last_level, *groups[0], plan=plan, request=request)

    def _equal_parts(self, count: int) -> Iterator[list[Delayed]]:
        """Runs of edges of one size, for which small partitions are joined and large ones cut."""
        group: list[Delayed] = []
        total, done, end = sum(self.sizes), 0, 0
        for number, (frame, size) in enumerate(zip(self.frames, self.sizes, strict=True)):
            whole = _task(
                partitions.edges_of, frame, self.census, number=number, columns=self.columns
            )
            begin, start, end = end, 0, end + size
            while (stop := (done + 1) * total // count - begin) < size:
                yield [*group, _task(levels.cut, whole, start=start, stop=stop)]
                group, start, done = [], stop, done + 1
            group.append(_task(levels.cut, whole, start=start, stop=size) if start else whole)
        yield group

    def _tasks_at_once(self, plan: Plan, request: Request) -> int:
        """For the local schedulers. Refuses a plan whose largest task has no room at all."""
        memory, need = self._worker_memory(), plan.worker_bytes
        # The model is too rough to refuse a task that adds little to what a worker already holds.
        if memory and need > max(memory, 1.1 * IDLE_BYTES):
            size = task_edges_within(memory)
            smaller = size >= least_task(self.n, plan.edges, request)
            raise ValueError(
                f"{self.n:,} nodes and {plan.edges:,} edges need {need / 1e9:.3g} GB for one task, "
                f"but a worker has {memory / 1e9:.3g} GB; use larger workers or "
                + (f"`task_edges={size}`" if smaller else "a larger epsilon")
            )
        return dask.config.get("num_workers", None) or max(min(CPU_COUNT, memory // need), 1)

    def _worker_memory(self) -> int:
        """0 if there is no limit, or no worker yet."""
        if self.client is None:
            return total_memory()
        workers = self.client.scheduler_info()["workers"].values()
        return min(filter(None, (worker["memory_limit"] for worker in workers)), default=0)

    def _persist(self, *tasks: Delayed) -> tuple[Delayed, ...]:
        if not self.progress:
            return dask.persist(*tasks)
        if self.client is None:
            with ProgressBar(out=sys.stderr):
                return dask.persist(*tasks)
        from distributed import progress

        persisted = dask.persist(*tasks)
        with redirect_stdout(sys.stderr):
            progress(*persisted)
        return persisted


def _active_client() -> Any:
    owner = getattr(dask.base.get_scheduler(), "__self__", None)
    return owner if hasattr(owner, "scheduler_info") else None


def _task(function: Callable[..., Any], *inputs: Delayed, **constants: Any) -> Delayed:
    # Bound here, the constants are not searched for keys or taken apart by Dask.
    return delayed(partial(function, **constants))(*inputs)


def _grouped(tasks: Sequence[Delayed], most: int) -> list[list[Delayed]]:
    count = -(-len(tasks) // most)
    ends = [len(tasks) * i // count for i in range(count + 1)]
    return [list(tasks[start:stop]) for start, stop in pairwise(ends)]


def _tree(join: Callable[..., Any], tasks: list[Delayed]) -> Delayed:
    while len(tasks) > 1:
        tasks = [_task(join, *group) for group in _grouped(tasks, _JOINED)]
    return tasks[0]
