"""What every suite shares: its options, its tables and the clock."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Options:
    data: Path | None  # a folder of NAME.npz graphs; without it only generated graphs run
    size: str  # "smoke" only checks that a suite runs, "quick" is published, "full" is uncut
    figures: Path  # where a suite saves its pictures


@dataclass
class Table:
    """Rows that replace what stands between ``<!-- table: NAME -->`` and ``<!-- end -->``."""

    name: str
    columns: list[str]
    rows: list[list[str]] = field(default_factory=list)

    def add(self, *cells: object) -> None:
        self.rows.append([_format(cell) for cell in cells])
        print(f"{self.name}: {' | '.join(self.rows[-1])}", flush=True)

    def without(self, *columns: str) -> "Table":
        kept = [i for i, name in enumerate(self.columns) if name not in columns]
        header, *rows = ([row[i] for i in kept] for row in (self.columns, *self.rows))
        return Table(self.name, header, rows)

    def markdown(self) -> str:
        lines = [self.columns, ["---"] * len(self.columns), *self.rows]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _format(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if abs(cell) >= 1000 else f"{cell:.3g}"
    return f"{cell:,}" if isinstance(cell, int) else str(cell)


def timed(call: Callable[[], Any], repeats: int = 3, patience: float = 2.0) -> tuple[Any, float]:
    """The result and the best time of ``repeats`` calls, or fewer once ``patience`` s are spent."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < patience:
        begin = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - begin)
    return result, min(times)


def median_time(call: Callable[..., Any], seeds: int = 5) -> float:
    """Over several seeds, since some may take longer than others."""
    return statistics.median(timed(partial(call, seed=seed), 1)[1] for seed in range(seeds))
