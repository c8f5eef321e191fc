"""Checks of the arguments that the public functions share."""

import math
import random
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np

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


def check_choice(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}")
    return value


def check_room_for_forest(max_edges: int, rank: int, alternative: str = "") -> None:
    if max_edges < rank:
        raise ValueError(
            f"max_edges is {max_edges:,}, but a spanning forest of this graph has {rank:,} "
            f"edges; ask for at least that many{alternative}"
        )


def budget_for(size: int, epsilon: float) -> int:
    """The paper's ceil(size / epsilon^2), capped so that a tiny epsilon cannot overflow."""
    return math.ceil(size / max(epsilon, 1e-9) ** 2)


def window_for(epsilon: float) -> tuple[float, float]:
    """The paper's bounds on a sparsifier's Laplacian, as multiples of the graph's."""
    return (1 - epsilon) ** 2, (1 + epsilon) ** 2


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
