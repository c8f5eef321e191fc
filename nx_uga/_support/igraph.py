"""igraph as a tool of ours, for its fast community search and layouts."""

import random
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np

from nx_uga.core.graph import Incidence

_RANDOM_STATE = threading.RLock()


@cache
def _library() -> tuple[ModuleType, threading.Thread]:
    """igraph, and the thread that imported it: the main one, unless we know better."""
    importer = threading.main_thread() if "igraph" in sys.modules else threading.current_thread()
    import igraph

    return igraph, importer


def as_igraph(graph: Incidence) -> Any:
    """The same nodes and edges, in order and without weights."""
    with _RANDOM_STATE:
        igraph = _library()[0]
    return igraph.Graph(graph.n, np.column_stack([graph.u, graph.v]))


@contextmanager
def seeded_igraph(seed: int) -> Iterator[None]:
    """Seeds the `random` module, which igraph draws from, and puts its state back afterwards.

    Giving igraph a generator of our own would lose one that the caller gave it: it has no getter.
    """
    with _RANDOM_STATE:
        igraph, importer = _library()
        if threading.current_thread() is not importer:  # there igraph starts with its own generator
            igraph.set_random_number_generator(random)
        state = random.getstate()
        random.seed(seed)
        try:
            yield
        finally:
            random.setstate(state)
