"""Checks of the arguments that the public functions share."""

import math
import random
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np

from nx_uga.core.bounds import Window
from nx_uga.core.roles import SplitGraph

Seed: TypeAlias = int | np.random.Generator | np.random.RandomState | random.Random | None


def check_fraction(name: str, value: Any) -> float:
    """A number strictly between 0 and 1, such as ``epsilon``."""
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise ValueError(f"{name} must be a number between 0 and 1, exclusive; got {value!r}")
    return float(value)


def check_count(name: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be an integer of at least {least}; got {value!r}")
    return int(value)


def check_weight_name(weight: Any, argument: str = "weight") -> None:
    if callable(weight) or not isinstance(weight, Hashable):
        raise ValueError(
            f"{argument} must be the name of an edge attribute, or None; "
            f"got a {type(weight).__name__}"
        )


def check_choice(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}")
    return value


@dataclass(frozen=True)
class Size:
    """How large a sparsifier may be. Exactly one of the three is given."""

    epsilon: float | None = None
    max_edges: int | None = None
    fraction: float | None = None

    @classmethod
    def checked(cls, epsilon: Any, max_edges: Any, fraction: Any) -> "Size":
        if max_edges is not None and fraction is not None:
            raise ValueError("max_edges and fraction both set the size; pass only one")
        if max_edges is not None:
            return cls(max_edges=check_count("max_edges", max_edges, 0))
        if fraction is None:
            return cls(epsilon=check_fraction("epsilon", epsilon))
        if (
            isinstance(fraction, bool)
            or not isinstance(fraction, Real)
            or not 0 < float(fraction) <= 1
        ):
            raise ValueError(f"fraction must be a number above 0 and at most 1; got {fraction!r}")
        return cls(fraction=float(fraction))

    @property
    def window(self) -> Window | None:
        """Only an epsilon promises bounds."""
        return None if self.epsilon is None else Window.of(self.epsilon)

    def budget(self, n: int, m: int) -> int:
        if self.epsilon is not None:
            return budget_for(n, self.epsilon)
        if self.fraction is not None:
            return math.floor(self.fraction * m * (1 + 1e-15))  # 0.29 * 100 is just under 29
        return self.max_edges or 0

    def budget_of(self, split: SplitGraph, m: int, method: str, offers_uga: bool = True) -> int:
        """For the edges that are not kept anyway, in a graph of ``m`` edges."""
        budget, kept = self.budget(split.size, m), len(split.keep)
        if self.epsilon is not None:
            return budget
        if kept > budget:
            raise ValueError(f"{self._asked(budget)}, but keep names {kept:,} edges")
        whose = "this graph" if split.ties.plain else "this graph, with a node for each role,"
        if kept:
            whose = f"{whose} together with the edges in keep"
        self.check_room_for_forest(budget, split.graph.rank + kept, method, whose, offers_uga)
        return budget - kept

    def check_room_for_forest(
        self,
        budget: int,
        rank: int,
        method: str,
        whose: str = "this graph",
        offers_uga: bool = True,
    ) -> None:
        if self.epsilon is None and budget < rank and method != "uga":
            raise ValueError(
                f"{self._asked(budget)}, but a spanning forest of {whose} has {rank:,} edges; "
                "ask for at least that many"
                + ', or use method="uga", which may split components'
                * offers_uga
            )

    def check_met(self, budget: int, found: int, split: SplitGraph) -> None:
        """The arcs that strong components need are only known afterwards."""
        if self.epsilon is None and found > budget:
            kept = len(split.keep)
            raise ValueError(
                f"{self._asked(budget + kept)}, but it took {found + kept:,} to keep the strongly "
                "connected components; ask for more"
            )

    def _asked(self, budget: int) -> str:
        if self.fraction:
            return f"fraction={self.fraction:g} keeps {budget:,} edges"
        return f"max_edges is {budget:,}"


def budget_for(size: int, epsilon: float) -> int:
    """The paper's ceil(size / epsilon^2), capped so that a tiny epsilon cannot overflow."""
    return math.ceil(size / max(epsilon, 1e-9) ** 2)


def generator_for(seed: Any) -> np.random.Generator:
    """A generator from any seed that NetworkX or NumPy takes."""
    if seed is None or isinstance(seed, np.random.Generator | np.random.SeedSequence):
        return np.random.default_rng(seed)
    if isinstance(seed, Integral):
        return np.random.default_rng(int(seed) % 2**128)
    if isinstance(seed, np.random.RandomState) or seed is np.random:
        return np.random.default_rng(seed.randint(2**31 - 1, size=4))
    if isinstance(seed, random.Random) or seed is random:
        return np.random.default_rng(seed.getrandbits(128))
    raise ValueError(f"seed must be an integer, a random generator or None; got {seed!r}")
