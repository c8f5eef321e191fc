"""The rows that list the same pair of nodes, and the rule by which their weights merge."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from nx_uga.core.graph.incidence import CANCELLED
from nx_uga.core.types import Floats, Indices, Mask

_EXTREMES = {"max": np.maximum, "min": np.minimum}
_AGREEMENT = 1e-9  # two totals are equal if they differ by no more than this share


class Repeats(NamedTuple):
    first: Indices  # the first row of each pair that is listed again
    later: Indices  # the other rows of those pairs, ascending within a pair
    pair: Indices  # for each of these, its pair's position in ``first``
    reverse: Mask  # and whether it runs against its pair's first row

    def totals(self, values: Any, against: bool | None = None) -> Floats:
        """Each pair's sum of a value for all rows or for each; if asked, in one direction only."""
        first, later = (values[rows] if np.ndim(values) else values for rows in self[:2])
        later = later * (np.ones(len(self.pair)) if against is None else self.reverse == against)
        return first * (not against) + np.bincount(self.pair, later, len(self.first))

    def both_ways(self) -> Mask:
        """The pairs that are listed in both directions."""
        return self.totals(1.0, against=True) > 0

    def among(self, arcs: Mask | bool) -> "Repeats":
        """Where only these rows have a direction. Two without one are parallel, however listed."""
        if isinstance(arcs, np.ndarray):
            arcs = arcs[self.later] | arcs[self.first][self.pair]
        return self._replace(reverse=self.reverse & arcs)


def find_repeats(n: int, u: Indices, v: Indices, kept: Mask, directed: bool = False) -> Repeats:
    """Among the ``kept`` rows of a list of edges on the nodes 0..n-1."""
    pairs = (u if directed else np.minimum(u, v)).astype(np.int64)
    pairs *= n
    pairs += v if directed else np.maximum(u, v)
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
    return bool(((forth == 0) | (back == 0) | (abs(back - forth) <= _AGREEMENT * abs(forth))).all())


def direction_checksum(names: Sequence[Any], u: Indices, v: Indices, w: Floats) -> int:
    """For a table in parts, where the two directions of a pair cannot be compared.

    The parts' checksums add up to a multiple of 2**64 if every row has a reverse that agrees.
    """
    from pandas.util import hash_array

    # As text, a name is the same in any part, whatever the type of the other names there.
    keys = hash_array(np.fromiter(map(str, names), object), categorize=False)
    # In single precision, two directions that differ only by rounding nearly always agree.
    fractions, exponents = np.frexp(w)
    rounded = np.ldexp(fractions.astype(np.float32).astype(np.float64), exponents - 1)
    forth, back = (
        hash_array(hash_array(keys[a] ^ rounded.view(np.uint64)) ^ keys[b])
        for a, b in ((u, v), (v, u))
    )
    return int((forth - back)[w != 0].sum())


def merged_weights(repeats: Repeats, w: Floats | None, rule: str) -> tuple[Floats, bool]:
    """The weight of each repeated pair, and whether its two directions were counted once.

    By ``"auto"`` all rows add, unless the two directions agree in every pair that has both:
    such a list names each undirected edge twice. Weights that cancel leave 0.
    """
    weights, once = 1.0 if w is None else w, False
    with np.errstate(over="ignore", invalid="ignore"):
        if rule in _EXTREMES:
            merged = np.ones(len(repeats.first)) if w is None else w[repeats.first]
            _EXTREMES[rule].at(merged, repeats.pair, 1.0 if w is None else w[repeats.later])
        elif rule == "auto":
            forth, back = repeats.totals(weights, False), repeats.totals(weights, True)
            once = directions_agree(forth, back)
            merged = np.where(once & (forth != 0), forth, forth + back)
        else:
            merged = repeats.totals(weights) / (repeats.totals(1.0) if rule == "mean" else 1)
    if not np.isfinite(merged).all():
        raise ValueError("the weights of repeated rows add up to infinity; scale the weights down")
    if rule not in _EXTREMES and w is not None and w.min(initial=0) < 0:
        merged[abs(merged) <= repeats.totals(CANCELLED * abs(w))] = 0
    return merged, once


def merge_rows(
    n: int, u: Indices, v: Indices, w: Floats, rule: str, arcs: bool, reciprocal: bool = False
) -> Floats:
    """New weights: the merged one in the first row of each pair, and 0 in its other rows."""
    repeats = find_repeats(n, u, v, (u != v) & (w != 0)).among(arcs)
    merged = w.copy()
    merged[repeats.first], merged[repeats.later] = merged_weights(repeats, w, rule)[0], 0
    if reciprocal and arcs:
        merged *= np.bincount(repeats.first[repeats.both_ways()], minlength=len(w))
    return merged


def counted_once(n: int, u: Indices, v: Indices, w: Floats) -> int | None:
    """How many pairs come in both directions, or None if ``"auto"`` would add those."""
    repeats = find_repeats(n, u, v, (u != v) & (w != 0))
    return int(repeats.both_ways().sum()) if merged_weights(repeats, w, "auto")[1] else None
