"""Adjacency matrices in cluster order."""

import math
from typing import Any

import numpy as np

from nx_uga.core.graph import Ties
from nx_uga.core.types import Floats, Indices
from nx_uga.plot._style import NEGATIVE, SPARSE, WHOLE

_PIXELS = 300


def draw_matrices(axes: Any, graphs: list[Ties], labels: Indices) -> None:
    from matplotlib.colors import LinearSegmentedColormap, LogNorm, to_rgba

    n, signed = graphs[0].n, any(graph.signed for graph in graphs)
    rank = np.empty(n, np.int64)
    rank[np.lexsort((-graphs[0].strengths.degrees, labels))] = np.arange(n)
    group = math.ceil(max(n, 1) / _PIXELS)  # equal groups, or the picture would have stripes
    side = math.ceil(max(n, 1) / group)
    unit = max(np.abs(graph.w).max(initial=1e-300) for graph in graphs)
    images = [_binned(graph.reweighted(graph.w / unit), rank // group, side) for graph in graphs]
    inked = np.abs(np.concatenate([image[image != 0] for image in images]))
    low, high = np.quantile(inked, [0.02, 0.98]) if len(inked) else (1, 1)
    scale = LogNorm(max(min(low, high / 10), high / 1e3), high)
    borders = np.cumsum(np.bincount(labels))[:-1][:50]
    styles = ("Graph", WHOLE), ("Sparsifier", WHOLE if signed else SPARSE)
    for ax, graph, image, (title, colour) in zip(axes, graphs, images, styles, strict=False):
        for layer, ink in [(image, colour), (-image, NEGATIVE)][: 1 + signed]:
            shades = LinearSegmentedColormap.from_list("", [to_rgba(ink, 0.08), to_rgba(ink)])
            extent = (0, side * group, side * group, 0)
            ax.imshow(np.ma.masked_less_equal(layer, 0), shades, scale, extent=extent)
        for draw in (ax.hlines, ax.vlines):
            draw(borders, 0, n, colors="0.6", linewidths=0.4)
        ax.set(title=f"{title}: {graph.m:,} edges" + " (red is negative)" * signed)
        ax.set(xlabel=f"{n:,} nodes, in cluster order")
        ax.set(ylabel="rows send, columns receive" if graph.directed else "")
        ax.set(xticks=[], yticks=[], xlim=(0, max(n, 1)), ylim=(max(n, 1), 0))


def _binned(graph: Ties, pixel: Indices, side: int) -> Floats:
    sums = np.bincount(pixel[graph.u] * side + pixel[graph.v], graph.w, side * side)
    image = sums.reshape(side, side)
    return image if graph.directed else image + image.T
