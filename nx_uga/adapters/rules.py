"""What a caller asks of a graph, and the advice for a graph that is otherwise."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

MAKE_UNDIRECTED = "nx_uga.undirected(G) merges the two directions of each pair"


@dataclass(frozen=True)
class Rules:
    weight: Any = "weight"
    directed: bool | None = None  # None leaves it to the graph
    signed: bool = False
    merge: str | None = None  # the rule by which a graph of any direction becomes undirected
    plain: bool = False  # for a function that has no meaning with direction or sign

    def __post_init__(self) -> None:
        if not isinstance(self.directed, bool | np.bool_ | None):
            raise ValueError(f"directed must be True, False or None; got {self.directed!r}")
        if not isinstance(self.signed, bool | np.bool_):
            raise ValueError(f"signed must be True or False; got {self.signed!r}")

    @property
    def if_negative(self) -> str:
        if self.plain:
            return "this function has no meaning for negative weights"
        return "if negative weights are ties too, pass signed=True"

    @property
    def if_asymmetric(self) -> str:
        if self.plain:
            return f"this function has no meaning for a directed graph, and {MAKE_UNDIRECTED}"
        return f"if its rows send and its columns receive, pass directed=True; {MAKE_UNDIRECTED}"

    def direction(self, own: bool | None, refusal: type[Exception] = ValueError) -> bool:
        """Whether the result is directed. ``own`` is None for a matrix or a table."""
        if own is None or self.merge is not None:
            return bool(self.directed)
        if own and self.plain:
            raise refusal(f"not implemented for directed type: {self.if_asymmetric}")
        if own and self.directed is not None and not self.directed:
            raise ValueError(f"the graph is directed, but directed=False; {MAKE_UNDIRECTED}")
        if self.directed and not own:
            raise ValueError(
                "the graph is undirected, but directed=True, which gives a direction only to a "
                "matrix or a table"
            )
        return own


def check_weight_name(weight: Any, argument: str = "weight") -> None:
    if callable(weight) or not isinstance(weight, Hashable):
        raise ValueError(
            f"{argument} must be the name of an edge attribute, or None; "
            f"got a {type(weight).__name__}"
        )
