"""The rows that list the same pair of nodes, and the rule by which their weights merge."""

from typing import NamedTuple

import numpy as np

from nx_uga.core.types import Floats, Indices, Mask

MERGE_RULES = ("auto", "sum", "mean", "max", "min")
_COMBINE = {"sum": np.add, "mean": np.add, "max": np.maximum, "min": np.minimum}
# Two directions of a pair agree if their weights differ by no more than this share.
_AGREEMENT = 1e-9


class Repeats(NamedTuple):
    first: Indices  # the first row of each pair that is listed again
    later: Indices  # the other rows of those pairs, ascending within a pair
    pair: Indices  # for each of these, its pair's position in ``first``
    reverse: Mask  # and whether it runs against its pair's first row

    def count_both_ways(self) -> int:
        """The number of pairs that are listed in both directions."""
        return int(np.count_nonzero(np.bincount(self.pair[self.reverse])))


def find_repeats(n: int, u: Indices, v: Indices, kept: Mask) -> Repeats:
    """Among the ``kept`` rows of a list of edges on the nodes 0..n-1."""
    pairs = np.minimum(u, v).astype(np.int64)
    pairs *= n
    pairs += np.maximum(u, v)
    rows = np.flatnonzero(kept)
    pairs, rows = _sorted_stably(pairs if len(rows) == len(u) else pairs[rows], rows)
    again = np.flatnonzero(pairs[1:] == pairs[:-1]) + 1
    is_second = np.diff(again, prepend=-1) > 1
    first, later, pair = rows[again[is_second] - 1], rows[again], np.cumsum(is_second) - 1
    return Repeats(first, later, pair, u[later] != u[first][pair])


def _sorted_stably(keys: Indices, rows: Indices) -> tuple[Indices, Indices]:
    """By key and then by row. ``keys`` is used up."""
    row_bits = int(rows.max(initial=0)).bit_length()
    if int(keys.max(initial=0)).bit_length() + row_bits > 64:
        order = np.argsort(keys, kind="stable")
        return keys[order], rows[order]
    # Sorting both as one number is several times as fast as `argsort`.
    keys <<= row_bits
    keys |= rows
    keys.view(np.uint64).sort()
    return keys >> row_bits, keys & (1 << row_bits) - 1


def directions_agree(forth: Floats, back: Floats) -> bool:
    """Whether the total weights of the two directions are equal, in every pair that has both."""
    return bool(
        ((forth == 0) | (back == 0) | (np.abs(back - forth) <= _AGREEMENT * np.abs(forth))).all()
    )


def merged_weights(repeats: Repeats, w: Floats | None, rule: str) -> tuple[Floats, bool]:
    """The weight of each repeated pair, and whether its two directions were counted once.

    By ``"auto"``, rows of one direction add. The two directions add too, unless they agree in every
    pair that has both: such a list names each undirected edge twice.
    """
    first, later, pair, reverse = repeats
    merged: Floats = np.ones(len(first)) if w is None else w[first]
    added = np.ones(len(later)) if w is None else w[later]
    once = False
    with np.errstate(over="ignore", invalid="ignore"):
        if rule == "auto":
            merged += np.bincount(pair, added * ~reverse, len(first))
            back = np.bincount(pair, added * reverse, len(first))
            once = directions_agree(merged, back)
            merged = merged if once else merged + back
        else:
            _COMBINE[rule].at(merged, pair, added)
            merged /= 1 + np.bincount(pair) if rule == "mean" else 1
    if np.isinf(merged).any():
        raise ValueError("the weights of repeated rows add up to infinity; scale the weights down")
    return merged, once


def merge_rows(n: int, u: Indices, v: Indices, w: Floats, rule: str) -> Floats:
    """New weights: the merged one in the first row of each pair, and 0 in its other rows."""
    repeats = find_repeats(n, u, v, (u != v) & (w != 0))
    merged = w.copy()
    merged[repeats.first], merged[repeats.later] = merged_weights(repeats, w, rule)[0], 0
    return merged


def lists_edges_twice(n: int, u: Indices, v: Indices, w: Floats) -> bool:
    """Whether some pairs come in both directions, and ``"auto"`` would count them once."""
    repeats = find_repeats(n, u, v, (u != v) & (w != 0))
    return bool(repeats.reverse.any()) and merged_weights(repeats, w, "auto")[1]
