"""What every adapter provides, and the input rules that they share."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nx_uga._support.messages import listed, shown
from nx_uga.adapters.repeats import merge_rows
from nx_uga.adapters.rules import MAKE_UNDIRECTED, Rules, check_weight_name
from nx_uga.core.graph import Incidence, Ties, merge_ties, pair_keys
from nx_uga.core.types import Floats, Indices, Mask
from nx_uga.errors import warn

if TYPE_CHECKING:
    from nx_uga.core.projection import Memberships

# A result carries these. Those of the input describe some other run, and are not copied.
MEASUREMENTS = ("uga_lower", "uga_upper", "uga_method")
_FLAGS = {"": False, "0": False, "false": False, "no": False, "1": True, "true": True, "yes": True}

# Attributes by name, each with one value for every node or every edge. None is a missing value.
Columns = dict[Any, list[Any]]
Added = Mapping[Any, Floats]  # new attributes of a result's edges


class Contents(NamedTuple):
    """A graph and all that is attached to it, on its way from one library to another."""

    graph: Ties
    weight: Hashable
    names: Sequence[Hashable] | None
    node_columns: Columns
    edge_columns: Columns  # without the weights
    attributes: dict[Any, Any]

    def nodes(self) -> Sequence[Hashable]:
        return range(self.graph.n) if self.names is None else self.names


class Adapter(ABC):
    """A user's graph in the core's form, with the way back to its own kind."""

    ties: Ties
    unformed: "Memberships | None" = None  # a projection, whose `ties` are formed only on demand

    def __init__(self, source: Any, rules: Rules, directed: bool) -> None:
        check_weight_name(rules.weight)
        self.source = source
        self.rules = rules
        self.directed = directed
        self.weight = rules.weight
        self.result_weight = "weight" if rules.weight is None else rules.weight

    @classmethod
    def of(cls, source: Any, rules: Rules) -> "Adapter":
        """The adapter for ``source``: of this class, unless its type has two meanings."""
        return cls(source, rules)  # type: ignore[call-arg]

    def simple_graph(
        self, n: int, u: Indices, v: Indices, w: Floats, directed: bool
    ) -> tuple[Ties, Indices]:
        """The graph of a list of edges with checked weights, and each edge's first row."""
        if self.rules.merge is not None:
            if not directed:
                u, v = np.minimum(u, v), np.maximum(u, v)
            w = merge_rows(n, u, v, w, self.rules.merge)
        return merge_ties(n, u, v, w, self.directed)

    def note_no_weights(self, edge_count: int) -> None:
        """No edge has the attribute. Unless that is the default one, its name may be mistyped."""
        if edge_count and self.weight not in (None, "weight"):
            warn_of_no_weights(self.weight)

    @property
    def graph(self) -> Incidence:
        """Without direction and sign. Where `ties` has neither, it is the same, edge for edge."""
        return self.ties.strengths

    @property
    def whole(self) -> "Incidence | Memberships":
        """The graph in the form that is at hand. Both know their nodes, degrees and components."""
        return self.unformed or self.graph

    @property
    def n(self) -> int:
        return (self.unformed or self.ties).n

    @property
    def names(self) -> Sequence[Hashable] | None:
        """The nodes' names in order, or None where a node is known only by its position."""
        return None

    def positions(self, nodes: list[Any]) -> list[int]:
        """Where the nodes that a user names are."""
        return positions_among(self.names or range(self.n), nodes)

    def listed_ends(self) -> tuple[Indices, Indices]:
        """The edges as the user gave them, loops and parallel edges included."""
        return self.ties.u, self.ties.v

    def listed_values(self, name: Hashable) -> Any:
        """An attribute of the edges of `listed_ends`, or None if there is no such attribute."""
        return None

    def subgraph(
        self,
        edges: Indices,
        weights: Floats,
        measurements: Mapping[str, Any],
        original_weight: Hashable = None,
    ) -> Any:
        """A new graph of the source's kind: all nodes, and the ascending ``edges`` of `ties`."""
        self.check_original_weight(original_weight)
        added = {} if original_weight is None else {original_weight: self.ties.w[edges]}
        return self._subgraph(edges, weights, added, measurements)

    def check_original_weight(self, name: Hashable) -> None:
        """Refuse a name under which a result cannot hold the edges' old weights."""
        check_weight_name(name, "original_weight")
        if name is not None and str(name) in map(str, self._reserved_names()):
            raise ValueError(f"original_weight cannot be {name!r}: the result needs that name")

    def _reserved_names(self) -> list[Hashable]:
        return [self.result_weight]

    @abstractmethod
    def _subgraph(
        self, edges: Indices, weights: Floats, added: Added, measurements: Mapping[str, Any]
    ) -> Any: ...

    @abstractmethod
    def clusters(self, labels: Indices) -> Any:
        """The kind's own form of a clustering. Labels count from 0, largest cluster first."""

    @abstractmethod
    def attached(self) -> tuple[Columns, Columns, dict[Any, Any]]:
        """The attributes of the nodes, of the edges of `ties`, and of the graph itself."""

    @staticmethod
    @abstractmethod
    def build(contents: Contents) -> Any:
        """A new graph of this kind, with as much of ``contents`` as the kind can hold."""

    def resistances(self, values: Floats) -> Any:
        """The kind's own form of a resistance for each edge of `graph`; by default as weights."""
        return self.subgraph(np.arange(self.ties.m), values, {})

    def listed_resistances(self, values: Floats) -> Floats:
        """For the edges of `listed_ends`: 0 for a loop, and NaN for what is no edge."""
        u, v = self.listed_ends()
        return np.where(u == v, 0.0, np.r_[values, np.nan][self.ties.find(u, v)])

    def contents(self) -> Contents:
        nodes, edges, attributes = self.attached()
        edges.pop(self.result_weight, None)
        return Contents(self.ties, self.result_weight, self.names, nodes, edges, attributes)

    def edges_to_keep(self, keep: Any) -> Indices:
        """The ascending edges of `ties` that ``keep`` names: by their nodes, or by an attribute."""
        if keep is None:
            return np.zeros(0, np.int64)
        if isinstance(keep, str):
            if (values := self.listed_values(keep)) is None:
                raise ValueError(f"keep is {keep!r}, but the edges have no such attribute")
            marked = checked_flags(values, keep)
            found = self.ties.find(*(end[marked] for end in self.listed_ends()))
        else:
            nodes = _ends_of_pairs(keep)
            u, v = np.array(self.positions(nodes), np.int64).reshape(-1, 2).T
            found = self.ties.find(u, v)
            for i in np.flatnonzero((found < 0) & (u != v))[:1]:
                raise ValueError(f"keep has {tuple(nodes[2 * i : 2 * i + 2])!r}, which is no edge")
        return np.unique(found[found >= 0])

    def align(self, other: "Adapter") -> Incidence:
        return self.align_ties(other).strengths

    def align_ties(self, other: "Adapter") -> Ties:
        """The graph of ``other`` on this graph's node numbers, matched by name or position."""
        if other.directed != self.directed:
            raise ValueError(f"one graph is directed and the other is not; {MAKE_UNDIRECTED}")
        ours, theirs = self.names, other.names
        if ours is None or theirs is None:
            if other.n == self.n:
                named, unnamed = (other, self) if ours is None else (self, other)
                _warn_of_unsorted_numbers(named, unnamed)
                return other.ties
            if theirs is None:
                raise ValueError(
                    f"the graphs must have the same nodes; one has {self.n:,} "
                    f"and the other {other.n:,}"
                )
        position = {name: i for i, name in enumerate(range(self.n) if ours is None else ours)}
        try:
            moved = np.fromiter((position[name] for name in theirs), np.int64, len(theirs))
        except KeyError as error:
            raise ValueError(
                f"node {error.args[0]!r} is in the second graph but not in the first"
            ) from None
        ties = other.ties
        return merge_ties(self.n, moved[ties.u], moved[ties.v], ties.w, self.directed)[0]


def positions_among(names: Sequence[Hashable], nodes: list[Any]) -> list[int]:
    position = {name: i for i, name in enumerate(names)}
    if unknown := [x for x in nodes if not isinstance(x, Hashable) or x not in position]:
        raise ValueError(f"the graph does not have the nodes {listed(unknown)}")
    return [position[node] for node in nodes]


def _ends_of_pairs(pairs: Any) -> list[Any]:
    """The first pair's two nodes, then the second's, and so on."""
    pairs = pairs.to_numpy() if hasattr(pairs, "to_numpy") else pairs
    pairs = pairs.tolist() if isinstance(pairs, np.ndarray) else pairs
    ends: list[Any] = []
    for pair in pairs if np.iterable(pairs) else [pairs]:
        if isinstance(pair, str | bytes) or not isinstance(pair, Collection) or len(pair) != 2:
            raise ValueError(
                "keep must be pairs of nodes, or the name of a boolean edge attribute; "
                f"got {shown(pair)} in the place of a pair"
            )
        ends += pair
    return ends


def checked_flags(values: Any, name: str) -> Mask:
    """True and false, however a table spells them. A missing value is false."""
    if getattr(values, "dtype", None) == np.bool_:
        return np.ma.filled(values, False)

    def flag(value: Any) -> bool:
        if is_missing(value) or (isinstance(value, float | np.floating) and value != value):
            return False
        if isinstance(value, Real | np.bool_) and value in (0, 1):
            return bool(value)
        if isinstance(value, str) and value.casefold() in _FLAGS:
            return _FLAGS[value.casefold()]
        raise ValueError(f"{name!r} must be true or false to mark edges, but holds {shown(value)}")

    return np.fromiter(map(flag, values.tolist() if hasattr(values, "tolist") else values), bool)


def warn_of_no_weights(weight: Hashable) -> None:
    warn(f"no edge has the attribute {weight!r}, so every weight is 1")


def _warn_of_unsorted_numbers(named: Adapter, unnamed: Adapter) -> None:
    """The nodes 0..n-1 in another order may be meant as the rows of a matrix, or may not.

    The edges tell, where more of them coincide by position than by number.
    """
    numbers = list(range(unnamed.n))
    if named.names is None or list(named.names) == numbers or set(named.names) != set(numbers):
        return
    graph, other = (x.unformed.skeleton() if x.unformed else x.graph for x in (named, unnamed))
    number, pairs = np.array(named.names, np.int64), pair_keys(other.u, other.v)
    by_position = np.isin(pair_keys(graph.u, graph.v), pairs).sum()
    if np.isin(pair_keys(number[graph.u], number[graph.v]), pairs).sum() >= by_position:
        warn(
            f"the nodes 0 to {graph.n - 1} of one graph are out of order, and were matched by "
            "position with those of the other, which has no names; to match them by number, "
            "add the nodes in sorted order"
        )


def with_measurements(attributes: Mapping[Any, Any], measurements: Mapping[str, Any]) -> dict:
    """The graph attributes of a result, from those of its source."""
    kept = {key: value for key, value in attributes.items() if key not in MEASUREMENTS}
    return kept | dict(measurements)


def checked_weights(
    values: Any,
    name_edge: Callable[[int], str],
    loops: Mask,
    advice: str = "",
    rules: Rules | None = None,
) -> Floats:
    """Weights as floats, with None as 1. ``name_edge(i)`` words the edge of a bad ``values[i]``.

    The weight of a loop, which is dropped anyway, is never bad. ``advice`` is for a NaN.
    """
    weights, signed = as_floats(values), bool(rules and rules.signed)
    if all_valid(weights, signed):
        return weights
    negligible = is_rounded_zero(weights, getattr(values, "dtype", weights.dtype)) & (not signed)
    weights = np.where(loops | negligible, 0.0, weights)
    if all_valid(weights, signed):
        return weights
    bad = int(np.argmin(np.isfinite(weights) & (signed | (weights >= 0))))
    value = values[bad].item() if isinstance(values[bad], np.generic) else values[bad]
    raise ValueError(
        f"{name_edge(bad)} has weight {value!r}; weights must be "
        + ("finite numbers" if signed else "finite, nonnegative numbers")
        + advice * (isinstance(value, float) and value != value)
        + (f"; {rules.if_negative}" if rules and -np.inf < weights[bad] < 0 else "")
    )


def all_valid(weights: Floats, signed: bool = False) -> bool:
    least = weights.min(initial=0)
    return bool((least > -np.inf if signed else least >= 0) and weights.max(initial=0) < np.inf)


def is_single_precision(dtype: Any) -> bool:
    return dtype.kind == "f" and dtype.itemsize < 8


def rounding_unit(weights: Floats) -> float:
    """What rounding errors are a share of. The cap keeps a -1 beside 1e15 from passing as one."""
    return min(float(weights.max(initial=0, where=np.isfinite(weights))), 1e3)


def is_rounded_zero(weights: Floats, dtype: Any) -> Mask:
    """A similarity that should be 0 often comes out a little below it."""
    share = 1e-6 if is_single_precision(dtype) else 1e-12
    return (weights < 0) & (weights >= -share * rounding_unit(weights))


def is_missing(value: Any) -> bool:
    return value is None or value is getattr(sys.modules.get("pandas"), "NA", None)


def fits_floats(values: list[Any]) -> bool:
    """False if an integer among floats would be rounded by joining their type."""
    kinds = set(map(type, values))
    if len(kinds) < 2 or not any(issubclass(kind, float | np.floating) for kind in kinds):
        return True
    return all(abs(int(value)) <= 2**53 for value in values if isinstance(value, int | np.integer))


def as_floats(values: Any) -> Floats:
    """With 1 for a missing value, and NaN for one that is no number."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values.astype(np.float64, copy=False)
    if set(map(type, values)) <= {float, np.float64, np.float32, np.int64, np.int32}:
        return np.array(values, np.float64)
    return _numbers_or_nan(values)


def _numbers_or_nan(values: Any) -> Floats:
    if set(map(type, values)) <= {int, float, bool}:
        try:
            return np.array(values, np.float64)
        except OverflowError:
            pass
    return np.fromiter(map(_number_or_nan, values), np.float64, len(values))


def _number_or_nan(value: Any) -> float:
    if is_missing(value):
        return 1.0
    try:
        return float(value) if isinstance(value, Real | Decimal | np.bool_) else np.nan
    except (OverflowError, ValueError):
        return np.nan
