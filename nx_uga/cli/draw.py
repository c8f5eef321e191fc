"""``nx-uga draw``."""

import warnings
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np

from nx_uga._support.arguments import generator_for
from nx_uga._support.messages import note
from nx_uga._support.progress import progress_bar
from nx_uga.cli import paths
from nx_uga.cli.source import read_source
from nx_uga.cli.sparsify import sparsifier_of, sparsifier_summary
from nx_uga.cli.summary import Summary
from nx_uga.core.modularity import modularity
from nx_uga.core.types import Indices
from nx_uga.errors import import_extra
from nx_uga.files.model.network import Network
from nx_uga.files.model.values import renamed
from nx_uga.files.writing import write_nodes
from nx_uga.plot._colors import by_cluster
from nx_uga.plot._composition import by_attribute, hubs, label_texts, ranked_communities
from nx_uga.plot._node_link import Picture, draw_picture
from nx_uga.plot._placement import place


def run(arguments: Namespace) -> Summary:
    format, image = _check_outputs(arguments)
    source = read_source(arguments)
    columns = {key: values.tolist() for key, values in source.network.node_columns.items()}
    coloring = None if arguments.color is None else by_attribute(columns, arguments.color)
    sparse = sparsifier_of(source, arguments)
    drawn = sparse.graph
    searched = drawn if source.unformed else source.network.graph
    with progress_bar(paths.shows_progress(arguments)) as report:
        discs = place(drawn, generator_for(arguments.seed), report)
        report("clusters", 0.7)
        clusters = ranked_communities(searched, generator_for(arguments.seed))
        coloring = coloring or by_cluster(clusters.tolist())
        named = hubs(drawn, coloring, arguments.labels)
        picture = Picture(
            drawn, discs, coloring, label_texts(named, sparse.names.tolist(), columns)
        )
        report("drawing", 0.85)
        if format is not None:
            placed = _with_looks(sparse, picture, clusters)
            write_nodes(placed, paths.destination(arguments.output), format)
        if image is not None:
            _save(picture, image)
    sizes = np.bincount(clusters).tolist()
    return {
        **source.summary,
        **sparsifier_summary(sparse),
        "clusters": len(sizes),
        "sizes": sizes,
        "modularity": modularity(searched.u, searched.v, searched.w, clusters),
        "output": arguments.output,
    }


def _check_outputs(arguments: Namespace) -> tuple[str | None, str | None]:
    """The format of the file with positions, and the path of the image; either may be None."""
    import_extra("matplotlib", "plot")
    output, pictures = arguments.output, ", ".join(paths.PICTURES)
    if output is None and arguments.plot is None:
        raise ValueError(f"give -o FILE: a picture ({pictures}), or .graphml or .gexf")
    if output and arguments.to is None and Path(output).suffix.lower() in paths.PICTURES:
        if arguments.plot is not None:
            raise ValueError("-o is a picture already; --plot adds one to a .graphml or .gexf")
        paths.check_target(output, arguments.input)
        return None, output
    try:
        format = paths.check_output(arguments)
    except ValueError as error:
        if str(error).startswith("cannot tell what format"):
            raise ValueError(f"{output} must end in {pictures}, .graphml or .gexf") from None
        raise
    if format in ("mtx", "pajek"):
        raise ValueError(f"{output} could not hold the clusters; write GraphML or GEXF")
    return format, arguments.plot


def _with_looks(network: Network, picture: Picture, clusters: Indices) -> Network:
    """Gephi knows these names in GraphML, and they become the viz elements of GEXF."""
    (x, y), radii = picture.discs.centres.round(3).T, picture.discs.radii.round(3)
    r, g, b = (255 * picture.coloring.rgb).round().astype(np.int64).T
    looks = {"cluster": clusters, "x": x, "y": y, "size": radii, "r": r, "g": g, "b": b}
    others = renamed(network.node_columns, [*looks, "z"], "the drawing")
    return replace(network, node_columns=looks | others)


def _save(picture: Picture, path: str) -> None:
    """Matplotlib warns of each letter that its font lacks; one note will do."""
    with warnings.catch_warnings(record=True) as caught:
        paths.save_figure(draw_picture(picture), path)
    others = [each for each in caught if "missing from" not in str(each.message)]
    for each in others:
        warnings.warn(each.message, stacklevel=1)
    if len(others) < len(caught) and Path(path).suffix.lower() != ".svg":
        note("the font lacks letters of some names; write .svg, or set font.family in matplotlibrc")
