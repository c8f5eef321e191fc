"""A first column that counts the rows: their numbers, or the nodes of a path or a tree."""

from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from nx_uga._support.messages import note
from nx_uga.core.types import Indices
from nx_uga.tables.guesses.column_names import is_weight_name, named_ends
from nx_uga.tables.nodes import number_integers
from nx_uga.tables.spelling import is_number
from nx_uga.tables.table import Table

BEYOND_CHANCE = 7  # where so many coincidences are expected, there are none once in 1,000 times


def has_row_numbers(table: Table, decimal: str | None) -> bool:
    """Whether the nodes are clearly in columns 2 and 3. A doubt gets a note."""
    names, m = table.names, len(table)
    if min(len(names), m) < 3 or not names[0] or named_ends(names) or is_weight_name(names[2]):
        return False
    if (table.cell(0, 0), table.cell(m - 1, 0)) not in (("0", str(m - 1)), ("1", str(m))):
        return False
    first, second, third = (table.values(column, decimal) for column in range(3))
    if first is None or second is None or third is None:
        return False
    if first.dtype.kind != "i" or (np.diff(first) != 1).any():
        return False
    if second.dtype.kind == third.dtype.kind == "i":
        if (np.abs(second - first)[1:-1] == 1).all() or (third == third[0]).all():
            return False  # a path or a ring, or one weight for all
        clear = _are_nodes(first, second, third)
    elif _is_text(second):
        clear = _is_text(third)
    else:
        return False
    if clear:
        note("skipped column 1, which numbers the rows; if not, give `source=1` and `target=2`")
    else:
        note(
            "column 1 counts the rows, but was taken for nodes; "
            "to skip it, give `source=2` and `target=3`"
        )
    return clear


def _is_text(values: NDArray[Any]) -> bool:
    sample = values[:1000].tolist()
    return 2 * sum(isinstance(x, str) and not is_number(x) for x in sample) > len(sample)


def _are_nodes(first: Indices, second: Indices, third: Indices) -> bool:
    """Whether columns 2 and 3 are an edge's ends, and not a parent and a weight."""
    m = len(first)
    values, (u, v) = number_integers(second, third)
    left, right = (np.bincount(side, minlength=len(values)) for side in (u, v))
    shared = np.count_nonzero(left * right)
    if shared < 0.3 * np.count_nonzero(left):
        return False
    if 2 * np.count_nonzero(values[left > 0] > m + 1) > np.count_nonzero(left) > 2:
        return True  # most of these parents would have no row of their own
    if (second == third).any():
        alike = bool(max(10, 0.8 * len(values)) <= shared < m / 2)
        return alike and has_cycle(first, second)
    # A weight would now and then equal the parent, or the weight of a sibling.
    expected = left @ right / m
    if expected >= BEYOND_CHANCE:
        return True
    if len(pd.unique(u.astype(np.int64) * len(values) + v)) < m:
        return False
    expected += float(left @ (left - 1)) * float(right @ (right - 1)) / (2 * m * (m - 1))
    return bool(expected >= BEYOND_CHANCE) or has_cycle(first, second)


def has_cycle(u: Indices, v: Indices) -> bool:
    codes, nodes = pd.factorize(np.concatenate([u, v]))
    graph = sp.coo_matrix((np.ones(len(u)), codes.reshape(2, -1)), (len(nodes), len(nodes)))
    return len(u) > len(nodes) - connected_components(graph, directed=False)[0]
