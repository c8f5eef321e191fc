"""How a served function says which calls are better left to NetworkX."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

# Called with all of a call's arguments by name. Gives a reason to decline the call, or None.
Objection: TypeAlias = Callable[..., str | None]

# Below this NetworkX answers at once, and loading our libraries would cost more than it saves.
SMALL_GRAPH = 100
FEW_EDGES = 5_000


def declines(
    should_not_run: Objection, cannot_run: Objection | None = None
) -> Callable[[Function], Function]:
    """Attach the answers to NetworkX's ``should_run`` and ``can_run``."""

    def attach(function: Function) -> Function:
        vars(function).update(should_not_run=should_not_run, cannot_run=cannot_run)
        return function

    return attach


def small_graph(G: Any, **others: Any) -> str | None:
    return f"the graph has under {SMALL_GRAPH} nodes" if len(G) < SMALL_GRAPH else None


def few_edges(G: Any, **others: Any) -> str | None:
    """For functions whose time in NetworkX follows the edges. Parallel ones count once."""
    ends = sum(len(neighbors) for _, neighbors in G.adjacency())
    count = ends if G.is_directed() else ends // 2
    return f"the graph has under {FEW_EDGES:,} edges" if count < FEW_EDGES else None
