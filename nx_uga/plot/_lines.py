"""How each edge looks, in the still picture and on the page."""

from typing import NamedTuple

import numpy as np

from nx_uga.core.graph import Ties
from nx_uga.core.types import Floats, Indices
from nx_uga.plot._style import NEGATIVE, POSITIVE


class Lines(NamedTuple):
    """In the order in which they are drawn."""

    u: Indices
    v: Indices
    widths: Floats  # 1 is usual
    rgb: Floats
    opacity: Floats  # 1 is usual


def lines_of(ties: Ties, node_rgb: Floats) -> Lines:
    """An edge between nodes of one colour has that colour, unless colour must show the sign."""
    from matplotlib.colors import to_rgb

    strengths, opacity = np.abs(ties.normalized().w), np.ones(ties.m)
    widths = np.clip((strengths / (np.median(strengths) if ties.m else 1)) ** 0.25, 0.6, 2.5)
    if ties.signed:
        on_top = ties.w > 0
        rgb = np.where(on_top[:, None], to_rgb(POSITIVE), to_rgb(NEGATIVE))
        # A sparsifier gives each sign as many edges, however little weight one of them has.
        opacity = np.clip(np.sqrt(strengths / np.quantile(strengths, 0.75)), 0.3, 1)
    else:
        on_top = (node_rgb[ties.u] == node_rgb[ties.v]).all(axis=1)
        rgb = np.where(on_top[:, None], node_rgb[ties.u], 0.5)
    order = np.argsort(on_top, kind="stable")
    return Lines(*(each[order] for each in (ties.u, ties.v, widths, rgb, opacity)))
