"""Merged rows, against plain Python."""

import numpy as np
import pytest

from nx_uga.files.options import ReadOptions
from nx_uga.tables.edge_rows import EdgeRows
from nx_uga.tables.merging import to_network
from tests.files.conftest import with_notes


@pytest.mark.parametrize("n", [300, 20_000], ids=["many repeats", "few repeats"])
def test_merged_weights_land_on_their_edges(n):
    u, v, w = np.random.default_rng(n).integers(n, size=(3, 120_000))
    sums = {}
    for pair, weight in zip(np.sort([u, v], axis=0).T.tolist(), w.tolist(), strict=True):
        if pair[0] != pair[1] and weight:
            sums[tuple(pair)] = sums.get(tuple(pair), 0) + weight
    rows = EdgeRows(np.arange(n), u, v, str, {"w": w.astype(float)}, weight="w")
    network, _ = with_notes(to_network, rows, ReadOptions(merge="sum"))
    pairs = map(tuple, np.sort([network.u, network.v], axis=0).T.tolist())
    assert list(zip(pairs, network.w, strict=True)) == list(sums.items())
    assert np.array_equal(rows.edge_columns["w"], w)
