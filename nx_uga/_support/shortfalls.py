"""The warnings for a sparsifier that is not quite what was asked for."""

import numpy as np

from nx_uga._support.messages import note
from nx_uga.core.bounds import Window
from nx_uga.core.graph import Incidence
from nx_uga.core.methods import UNMEASURED, Sparsifier
from nx_uga.core.roles import SplitGraph, strong_components
from nx_uga.core.selection import degree_error
from nx_uga.core.types import Floats
from nx_uga.errors import warn

_REMEDY = 'method="auto" keeps components whole and meets the bounds'
_DEGREE_TOLERANCE = 0.02


def warn_of_shortfall(
    graph: Incidence,
    found: Sparsifier,
    budget: int,
    window: Window | None,
    method: str,
    degrees: Floats | None = None,
    is_split: bool = False,
) -> None:
    """Of the worst one only. ``degrees`` are those to keep, if not the graph's own."""
    if found.method == "copy":
        return
    sparse = graph.subgraph(found.edges, found.weights)
    if sparse.component_count > 1 and sparse.component_count > graph.component_count:
        warn(
            f'method="{found.method}" split the graph{" of roles" * is_split} into '
            f"{sparse.component_count:,} components, where it had {graph.component_count:,}; "
            f"{_REMEDY}"
        )
    elif window and sparse.m > budget:
        warn_over_budget(window, sparse.m, budget)
    elif window and found.bounds is not UNMEASURED and not window.holds(found.bounds):
        warn(
            f'method="{found.method}" reached the bounds [{found.bounds.lower:.4g}, '
            f"{found.bounds.upper:.4g}], outside [{window[0]:.4g}, {window[1]:.4g}]; {_REMEDY}"
        )
    else:
        warn_of_degrees(degree_error(sparse, graph.degrees if degrees is None else degrees), method)


def warn_of_degrees(error: float, method: str) -> None:
    if method in ("auto", "communities") and _DEGREE_TOLERANCE < error < np.inf:
        # No SparsificationWarning, which programs may have made an error to be sure of the bounds.
        note(
            f"the weighted degrees are off by up to {error:.0%}, since so few edges could not hold "
            "them; keep more edges if degrees matter"
        )


def warn_over_budget(window: Window, size: int, budget: int, advice: str = "") -> None:
    warn(
        f"the bounds [{window[0]:.4g}, {window[1]:.4g}] took {size:,} edges, more than the budget "
        f"of {budget:,}; {advice}pass max_edges={budget} to keep the budget instead"
    )


def warn_of_split_cycles(split: SplitGraph, found: Sparsifier) -> None:
    """``found`` numbers the edges of the ties."""
    if split.ties.directed and len(found.edges) < split.ties.m:
        before = split.strong_components.max() + 1
        after = strong_components(split.ties.subgraph(found.edges)).max() + 1
        if after > before:
            warn(
                f"the result has {after:,} strongly connected components, where the graph has "
                f"{before:,}"
                + f"; {_REMEDY}"
                * (found.bounds is UNMEASURED or found.method == "nonnegative")
            )
