"""``nx-uga cluster``."""

from argparse import Namespace
from dataclasses import replace

import numpy as np

import nx_uga
from nx_uga.cli import paths
from nx_uga.cli.source import read_source
from nx_uga.cli.summary import Summary
from nx_uga.core.graph import Ties
from nx_uga.core.modularity import modularity
from nx_uga.core.projection import Memberships
from nx_uga.core.types import Indices
from nx_uga.files.writing import TABLES, write_nodes
from nx_uga.tables.network import renamed


def run(arguments: Namespace) -> Summary:
    format = paths.check_output(arguments)
    if format in ("mtx", "pajek"):
        raise ValueError(f"{arguments.output} could not hold the clusters; write CSV or GraphML")
    source = read_source(arguments)
    network, G = source.network, source.graph
    plotted = source.formed("--plot") if arguments.plot else None
    labels = nx_uga.sparsified_spectral_clustering(
        G,
        arguments.k,
        arguments.epsilon,
        method=arguments.method,
        seed=arguments.seed,
        progress=paths.shows_progress(arguments),
        **source.options,
    )
    if format is not None:
        if source.memberships and format not in TABLES:  # its pairs would not fit in a file
            sparse = nx_uga.spectral_sparsify(G, arguments.epsilon, seed=arguments.seed)
            network = source.restricted_to(sparse)
        columns = {"cluster": labels, **renamed(network.node_columns, ["cluster"], "the result")}
        labelled = replace(network, node_columns=columns)
        write_nodes(labelled, paths.destination(arguments.output), format)
    if arguments.plot:
        paths.save_figure(
            nx_uga.plot.adjacency(plotted, clusters=labels, **source.options), arguments.plot
        )
    found = cluster_summary(source.memberships or source.network.ties, labels)
    return {**source.summary, **found, "output": arguments.output}


def cluster_summary(graph: Ties | Memberships, labels: Indices) -> Summary:
    """The modularity is that of the positive ties, with both directions added."""
    if isinstance(graph, Ties):
        quality = modularity(graph.u, graph.v, graph.w.clip(0), labels)
    else:
        quality = graph.modularity(labels)
    sizes = np.bincount(labels).tolist()
    return {"clusters": len(sizes), "sizes": sizes, "modularity": quality}
