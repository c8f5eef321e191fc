"""Draws discs, lines, names and a legend."""

from typing import Any

import numpy as np

from nx_uga.core.types import Floats
from nx_uga.plot._colors import Coloring
from nx_uga.plot._composition import Picture
from nx_uga.plot._layout import Discs
from nx_uga.plot._lines import Lines, lines_of
from nx_uga.plot._style import NEGATIVE, POSITIVE

_SIDE = 8.0  # inches
_DPI = 200
_FONT_SIZE = 8.0
_LONGEST_TEXT = 32
_MOST_VECTOR_EDGES = 30_000  # more go into an SVG or a PDF as one image, which opens quickly
_TAPER = 1.9, 0.4  # an arc's width at its sender and at its receiver, beside a line's
_HEAD_AT = 0.6  # of an arc's length: heads would pile up at a hub's rim, or meet halfway
_ALL_WITH_HEADS = 300  # arcs
_ROOM_FOR_A_HEAD = 17.0  # points
_VERBATIM = {"parse_math": False, "usetex": False}


def draw_picture(picture: Picture, ax: Any = None, legend: bool = True) -> Any:
    """Returns the figure."""
    centres, radii = picture.discs
    low, high = _limits(picture.discs)
    own_figure = ax is None
    ax = _new_axes(high - low) if own_figure else ax
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.set_axis_off()
    room = ax.get_position(original=True).transformed(ax.figure.transSubfigure).size
    points_per_unit = (room / ax.figure.dpi * 72 / (high - low)).min()
    diameters = 2 * radii * points_per_unit
    _draw_edges(ax, picture, points_per_unit, (high - low).prod())
    ax.scatter(
        *centres.T,
        s=diameters**2,
        c=picture.coloring.rgb,
        edgecolors="white",
        linewidths=np.clip(0.1 * (diameters - 2), 0, 0.6),
        zorder=2,
    )
    _draw_labels(ax, picture, points_per_unit, (low + high) / 2)
    if legend:
        _draw_line_key(ax, picture)
        _draw_key(ax, picture.coloring)
    if own_figure:
        _grow_to_fit(ax)
    return ax.figure


def _limits(discs: Discs) -> tuple[Floats, Floats]:
    if len(discs.radii) == 0:
        return np.zeros(2), np.ones(2)
    low, high = discs.centres.min(axis=0), discs.centres.max(axis=0)
    margin = discs.radii.max() + (0.025 * (high - low).max() or 10 * discs.radii.max())
    return low - margin, high + margin


def _new_axes(sides: Floats) -> Any:
    from nx_uga.plot._figure import NotebookFigure

    return NotebookFigure(_SIDE * sides / sides.max(), _DPI).add_axes((0, 0, 1, 1))


def _grow_to_fit(ax: Any) -> None:
    """Enlarges our own figure to hold the legend and the labels; the axes keep their size."""
    inner = ax.bbox.frozen()
    outer = inner.union([inner, ax.get_tightbbox() or inner]).padded(0.1 * _DPI)
    ax.figure.set_size_inches(outer.size / _DPI)
    ax.set_position((*(inner.p0 - outer.p0) / outer.size, *inner.size / outer.size))


def _draw_edges(ax: Any, picture: Picture, points_per_unit: float, area: float) -> None:
    from matplotlib.collections import LineCollection, PolyCollection

    lines, (centres, radii) = lines_of(picture.sparse, picture.coloring.rgb), picture.discs
    if picture.sparse.m == 0:
        return
    ends = centres[np.column_stack([lines.u, lines.v])]
    widths = lines.widths * np.clip(0.13 * np.median(radii) * points_per_unit + 0.1, 0.2, 0.8)
    # The more of the picture the lines would cover, the fainter they are.
    ink = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1) @ (widths * lines.opacity)
    alpha = np.clip(0.1 / max(ink / points_per_unit / area, 1e-9) ** 0.7, 0.02, 0.55)
    colors = np.column_stack([lines.rgb, alpha * lines.opacity])
    if picture.sparse.directed:
        wedges = _wedges(ends[:, 0], ends[:, 1], widths[:, None] * _TAPER / points_per_unit)
        drawn: Any = PolyCollection(list(wedges), facecolors=colors, linewidths=0, zorder=1)
        _draw_heads(ax, lines, ends, points_per_unit, np.clip(6 * alpha, 0.45, 0.8))
    else:
        drawn = LineCollection(list(ends), colors=colors, linewidths=widths, zorder=1)
    drawn.set_rasterized(picture.sparse.m > _MOST_VECTOR_EDGES)
    ax.add_collection(drawn, autolim=False)


def _draw_heads(ax: Any, lines: Lines, ends: Floats, points_per_unit: float, alpha: float) -> None:
    """Where there are many arcs, only the heaviest in each square of a grid gets an arrowhead."""
    from matplotlib.collections import PolyCollection

    spans = ends[:, 1] - ends[:, 0]
    spots, lengths = ends[:, 0] + _HEAD_AT * spans, np.linalg.norm(spans, axis=1) * points_per_unit
    headed, size = np.flatnonzero(lengths > 0), 7.0
    if len(headed) > _ALL_WITH_HEADS:
        long = np.flatnonzero(lengths > 2 * _ROOM_FOR_A_HEAD)
        long = long[np.argsort(-lines.widths[long], kind="stable")]
        squares = np.floor(spots[long] * points_per_unit / _ROOM_FOR_A_HEAD)
        headed, size = long[np.unique(squares, axis=0, return_index=True)[1]], 4.5
    half = spans[headed] / lengths[headed, None] * size / 2
    widths = np.array([[0.65 * size / points_per_unit, 0]])
    heads = _wedges(spots[headed] - half, spots[headed] + half, widths)
    colors = np.column_stack([lines.rgb, alpha * np.sqrt(lines.opacity)])[headed]
    drawn = PolyCollection(list(heads), facecolors=colors, linewidths=0, zorder=1.5)
    ax.add_collection(drawn, autolim=False)


def _wedges(bases: Floats, tips: Floats, widths: Floats) -> Floats:
    """The four corners of each. A row of ``widths`` has those at the base and at the tip."""
    across = (tips - bases) @ [[0, 1], [-1, 0]]
    across /= 2 * np.maximum(np.linalg.norm(across, axis=1, keepdims=True), 1e-300)
    wide, narrow = across * widths[:, :1], across * widths[:, 1:]
    return np.stack([bases + wide, tips + narrow, tips - narrow, bases - wide], axis=1)


def _draw_labels(ax: Any, picture: Picture, points_per_unit: float, middle: Floats) -> None:
    """Each name goes on the side of its node where it covers least of the earlier ones."""
    named = picture.named
    centres, radii = (each[named] * points_per_unit for each in picture.discs)
    taken = np.column_stack([centres, radii, radii])  # the centres and half sides of boxes
    backing = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.8}
    for node in named:
        text, centre = _printable(picture.names[node]), picture.discs.centres[node]
        half = np.array([0.32 * len(text) + 0.2, 0.65]) * _FONT_SIZE
        sides = np.array([(1, 0), (0, 1), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)])
        sides[:, 0] *= 1 if centre[0] < middle[0] else -1  # inwards first
        gap = picture.discs.radii[node] * points_per_unit + 2
        spots = centre * points_per_unit + sides * (half + gap)
        shared = half + taken[:, 2:] - np.abs(spots[:, None] - taken[:, :2])
        best = np.maximum(shared, 0).prod(axis=2).sum(axis=1).argmin()
        taken = np.vstack([taken, [*spots[best], *half]])
        ax.annotate(
            text,
            centre,
            sides[best] * gap,
            textcoords="offset points",
            ha=("center", "left", "right")[sides[best, 0]],
            va=("center", "bottom", "top")[sides[best, 1]],
            fontsize=_FONT_SIZE,
            color="#1a1a1a",
            bbox=backing,
            **_VERBATIM,
        )
    if 0 < len(named) < picture.sparse.n:
        ax.scatter(
            *picture.discs.centres[named].T,
            s=(2 * radii) ** 2,
            c=picture.coloring.rgb[named],
            edgecolors="#1a1a1a",
            linewidths=0.6,
            zorder=2.5,
        )


def _draw_line_key(ax: Any, picture: Picture) -> None:
    from matplotlib.legend import Legend
    from matplotlib.lines import Line2D

    samples = {}
    if picture.sparse.signed:
        samples["positive"] = Line2D([], [], color=POSITIVE)
        samples["negative"] = Line2D([], [], color=NEGATIVE)
    if picture.sparse.directed:
        samples["direction"] = Line2D([], [], color="0.45", marker=">", markersize=5)
    if samples:
        place = {"loc": "lower left", "bbox_to_anchor": (1, 0), "frameon": False}
        key = Legend(ax, list(samples.values()), list(samples), fontsize=_FONT_SIZE, **place)  # type: ignore[arg-type]
        ax.add_artist(key).set_clip_on(False)


def _draw_key(ax: Any, coloring: Coloring) -> None:
    from matplotlib.lines import Line2D

    if coloring.scale is not None:
        bar = ax.figure.colorbar(coloring.scale, ax.inset_axes((1.02, 0.3, 0.02, 0.4)))
        bar.set_label(_printable(coloring.title), fontsize=_FONT_SIZE, **_VERBATIM)
        bar.ax.tick_params(labelsize=_FONT_SIZE)
    elif coloring.key:
        legend = ax.legend(
            [Line2D([], [], marker="o", linestyle="", color=each.color) for each in coloring.key],
            ["entry"] * len(coloring.key),  # Matplotlib would drop one that starts with "_"
            loc="center left",
            bbox_to_anchor=(1, 0.5),
            frameon=False,
            fontsize=_FONT_SIZE,
            handletextpad=0.2,
            alignment="left",
        )
        legend.set_title(_printable(coloring.title), {"size": _FONT_SIZE, "weight": "bold"})
        legend.get_title().set(**_VERBATIM)
        for line, entry in zip(legend.get_texts(), coloring.key, strict=True):
            line.set(text=_printable(f"{entry.text} ({entry.size:,})"), **_VERBATIM)


def _printable(text: str) -> str:
    """One short line, without the control characters that SVG cannot hold."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 10]}…{text[-9:]}"
