"""From a file's rows to memberships: which kind of node is kept, and which are its groups."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from nx_uga._support.messages import counted, listed, note
from nx_uga.adapters.column_names import key_of
from nx_uga.adapters.repeats import merge_rows
from nx_uga.adapters.two_mode import SIDE_ATTRIBUTES, split_edges
from nx_uga.core.types import Mask
from nx_uga.files.model.network import Listing, Network, take
from nx_uga.files.model.weights import parse_weights
from nx_uga.files.options import ReadOptions

_SIDES = {"1": 0, "row": 0, "rows": 0, "2": 1, "column": 1, "columns": 1}


class TwoModeNetwork(NamedTuple):
    nodes: Network  # without edges
    matrix: sp.csc_array  # nodes by groups


def to_two_mode(listing: Listing, options: ReadOptions) -> TwoModeNetwork:
    names, u, v = listing.names, listing.u, listing.v
    is_node = _kept_kind(listing, str(options.project))
    origin = None if options.weight is None else listing.weight
    w = np.ones(len(u))
    if origin is not None:
        w = parse_weights(listing.edge_columns[origin], listing.place, options.decimal)
    # A table's row with an empty group names a node that is in none.
    is_blank = (names.astype(object) == "") & ~is_node
    rows = np.flatnonzero((u != v) & (w != 0) & ~is_blank[v])
    u, v, w = u[rows], v[rows], w[rows]
    if origin is not None:
        w = merge_rows(len(names), u, v, w, options.merge)

    def name_edge(i: int) -> str:
        return f"edge {tuple(names[[u[i], v[i]]].tolist())!r} ({listing.place(rows[i])})"

    chosen = np.flatnonzero(is_node)
    matrix = split_edges(len(names), chosen, u, v, w, origin is not None, name_edge)
    if repeats := len(rows) - matrix.nnz:
        how = "counted once" if origin is None else "merged; see `merge=RULE`"
        note(f"{counted(repeats, 'repeated membership')} {how}")
    columns = take(listing.node_columns, chosen)
    if listing.ends is not None:
        del columns["bipartite"]
    columns = {key: x for key, x in columns.items() if any(value is not None for value in x)}
    none = np.zeros(0, np.int32)
    nodes = Network(names[chosen], none, none, None, {}, columns, listing.attributes, origin)
    return TwoModeNetwork(nodes, matrix[:, np.flatnonzero(~is_blank[~is_node])])


def _kept_kind(listing: Listing, wanted: str) -> Mask:
    """The nodes that ``wanted`` names. The reader of a table has put that column first."""
    columns, side = listing.node_columns, _SIDES.get(key_of(wanted))
    if listing.ends is not None:
        return columns["bipartite"] == 0
    if key_of(wanted) in (sides := list(map(key_of, listing.side_names))):
        side = sides.index(key_of(wanted))
    kinds = {key: _texts(values) for key, values in columns.items()}
    key, _, value = wanted.partition("=")
    if value and key in kinds and (found := kinds[key] == value.casefold()).any():
        return found
    for key in SIDE_ATTRIBUTES if side is not None else ():
        if key in columns and all(each in (0, 1) for each in columns[key].tolist()):
            return columns[key] == side
    twofold = {key: both for key in kinds if len(both := np.unique(kinds[key])) == 2}
    holders = [key for key in twofold if wanted.casefold() in twofold[key]]
    if len(holders) == 1 and not wanted.isdecimal():
        return kinds[holders[0]] == wanted.casefold()
    if wanted in ("source", "target"):
        ends = listing.u if wanted == "source" else listing.v
        return np.bincount(ends, minlength=len(listing.names)) > 0
    choices = [f"{key}={value}" for key, both in twofold.items() for value in both if value]
    raise ValueError(
        f"--project {wanted} names no kind of node in this file; "
        f"give one of {listed([*choices, 'source', 'target'])}"
    )


def _texts(values: NDArray[Any]) -> NDArray[Any]:
    return np.array(["" if x is None else str(x).casefold() for x in values.tolist()], object)
