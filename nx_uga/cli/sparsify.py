"""``nx-uga sparsify``."""

from argparse import Namespace
from dataclasses import replace
from functools import partial

import nx_uga
from nx_uga.cli import paths
from nx_uga.cli.source import Source, read_source
from nx_uga.cli.summary import Sparsified, Summary, bounds_summary
from nx_uga.files.writing import write_network
from nx_uga.tables.network import Network, with_measurements


def run(arguments: Namespace) -> Summary:
    format = paths.check_output(arguments)
    sparse, before, draw = _sparsify(arguments)
    if format is not None:
        write_network(sparse, paths.destination(arguments.output), format)
    if draw is not None:  # last, as it takes longer than the rest and may be interrupted
        paths.save_figure(draw(), arguments.plot)
    return {**before, **sparsifier_summary(sparse), "output": arguments.output}


def sparsifier_summary(sparse: Network) -> Summary:
    return {
        "edges_after": sparse.m,
        **bounds_summary(sparse.attributes["uga_lower"], sparse.attributes["uga_upper"]),
        "method": sparse.attributes["uga_method"],
    }


def _sparsify(arguments: Namespace) -> Sparsified:
    if arguments.scheduler is None and not paths.is_folder(arguments.input):
        if arguments.task_edges is not None:
            raise ValueError("--task-edges is for Dask, which runs on a folder or with --scheduler")
        return _sparsify_file(arguments)
    from nx_uga.cli.folder import sparsify_folder

    return sparsify_folder(arguments)


def _sparsify_file(arguments: Namespace) -> Sparsified:
    source = read_source(arguments)
    if not arguments.plot:
        return Sparsified(sparsifier_of(source, arguments), source.summary)
    whole, progress = source.formed("--plot"), paths.shows_progress(arguments)
    sparse = sparsifier_of(source, arguments)
    draw = partial(
        nx_uga.plot.report, whole, sparse.adjacency(), progress=progress, **source.options
    )
    return Sparsified(sparse, source.summary, draw)


def sparsifier_of(source: Source, arguments: Namespace) -> Network:
    G, progress = source.graph, paths.shows_progress(arguments)
    if (name := arguments.original_weight) in source.network.edge_columns:
        raise ValueError(f"--original-weight cannot be {name!r}: the edges have that column")
    H = nx_uga.spectral_sparsify(
        G,
        arguments.epsilon,
        max_edges=arguments.max_edges,
        fraction=arguments.fraction,
        method=arguments.method,
        seed=arguments.seed,
        progress=progress,
        keep=source.keep,
        **source.options,
    )
    measured = hasattr(H, "uga_lower")
    lower, upper = (
        (H.uga_lower, H.uga_upper) if measured else nx_uga.spectral_bounds(G, H, **source.options)
    )
    measurements = {
        "uga_lower": float(lower),
        "uga_upper": float(upper),
        "uga_method": H.uga_method,
    }
    attributes = with_measurements(source.network.attributes, measurements)
    return replace(source.restricted_to(H, arguments.original_weight), attributes=attributes)
