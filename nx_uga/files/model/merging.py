"""From a file's rows to a simple undirected graph, with a word on what that took."""

import numpy as np

from nx_uga._support.messages import counted, note
from nx_uga.adapters.repeats import Repeats, find_repeats, merged_weights
from nx_uga.core.types import Floats, Mask
from nx_uga.files.model.network import Columns, Listing, Network, objects, set_weight_aside, take
from nx_uga.files.model.weights import parse_weights
from nx_uga.files.options import ReadOptions


def to_network(listing: Listing, options: ReadOptions) -> Network:
    columns, u, v = _undirected(listing.edge_columns), listing.u, listing.v
    w, origin = None, None if options.weight is None else listing.weight
    if origin is not None:
        w = parse_weights(columns.pop(origin), listing.place, options.decimal)
    columns = set_weight_aside(columns)
    kept = _real_edges(listing, w)
    u, v = u.astype(np.int32, copy=False), v.astype(np.int32, copy=False)
    repeats = find_repeats(len(listing.names), u, v, kept)
    kept[repeats.later], listed_w = False, w
    if not kept.all():
        rows = np.flatnonzero(kept)
        u, v, w, columns = u[rows], v[rows], None if w is None else w[rows], take(columns, rows)
    if len(repeats.later):
        merged = _merge(repeats, listed_w, options.merge)
        if w is not None or (merged != 1).any():
            w, origin = np.ones(len(u)) if w is None else w, origin or "repeated rows"
            w[np.cumsum(kept, dtype=np.int32)[repeats.first] - 1] = merged
    elif listing.directed:
        note("read the directed graph as undirected; no pair is listed in both directions")
    if len(u) == 0:
        note("the file has no edges")
    nodes = listing.node_columns
    return Network(listing.names, u, v, w, columns, nodes, listing.attributes, origin)


def _undirected(columns: Columns) -> Columns:
    """Gephi obeys its column Type, which must not call the merged edges directed."""
    columns = dict(columns)
    if "Type" in columns and str(columns["Type"][:1].tolist()) in ("['Directed']", "['Mixed']"):
        columns["Type"] = objects(["Undirected"]).repeat(len(columns["Type"]))
    return columns


def _real_edges(listing: Listing, w: Floats | None) -> Mask:
    kept = listing.u != listing.v
    if loops := len(kept) - np.count_nonzero(kept):
        note(f"left out {counted(loops, 'self-loop')} (first: {listing.place(kept.argmin())})")
    if w is not None and len(zeros := np.flatnonzero(kept & (w == 0))):
        note(
            f"left out {counted(len(zeros), 'row')} of weight 0 (first: {listing.place(zeros[0])})"
        )
        kept[zeros] = False
    return kept


def _merge(repeats: Repeats, w: Floats | None, rule: str) -> Floats:
    """The weight of each repeated pair."""
    merged, once = merged_weights(repeats, w, rule)
    mirrored = repeats.count_both_ways()
    again = len(repeats.later) - mirrored
    phrases = [
        f"{counted(mirrored, 'pair')} listed in both directions",
        counted(again, "repeated row"),
    ]
    if rule == "auto":
        phrases[0] += " counted once, as both agree" if once else " had their weights added"
        phrases[1] += " added to the weights"
        how = "; see `merge=RULE`"
    else:
        how = f", merged by the {rule} of their weights"
    present = [phrase for phrase, count in zip(phrases, (mirrored, again), strict=True) if count]
    note(f"read as undirected: {' and '.join(present)}{how}")
    return merged
