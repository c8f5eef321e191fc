"""The graph that a command works on: the file's own, or with ``--project`` its projection."""

from argparse import Namespace
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

import nx_uga
from nx_uga.adapters import adapt
from nx_uga.cli import paths
from nx_uga.cli.summary import Summary
from nx_uga.core.graph import merge_edges
from nx_uga.core.projection import Memberships, formed_for
from nx_uga.core.types import Indices
from nx_uga.files.options import ReadOptions
from nx_uga.files.reading import with_node_file
from nx_uga.tables.edge_rows import EdgeRows
from nx_uga.tables.guesses.column_names import find_column
from nx_uga.tables.memberships import to_two_mode
from nx_uga.tables.merging import to_network
from nx_uga.tables.network import Network
from nx_uga.tables.spelling import checked_flags


class Source(NamedTuple):
    network: Network  # of a projection, only the nodes
    graph: Any  # for the public functions, which return matrices for it
    summary: Summary
    options: dict[str, Any]  # their keywords directed and signed
    keep: Indices | None = None  # the pairs that --keep marks

    @property
    def memberships(self) -> Memberships | None:
        return None if sp.issparse(self.graph) else adapt(self.graph, "weight").memberships

    def formed(self, purpose: str) -> sp.csr_array:
        """The adjacency matrix, unless it is that of a projection too large to form."""
        return formed_for(purpose, self.memberships).adjacency() if self.memberships else self.graph

    def restricted_to(self, matrix: sp.csr_array, original_weight: str | None = None) -> Network:
        """The edges of ``matrix``, a subgraph, with its weights and the file's attributes."""
        if not (whole := self.memberships):
            return self.network.restricted_to(matrix, original_weight)
        upper = sp.triu(matrix, 1, "coo")
        kept = merge_edges(whole.n, upper.row, upper.col, upper.data)[0]
        old = {} if original_weight is None else {original_weight: whole.weights_of(kept)}
        return self.network.with_edges(kept.u, kept.v, kept.w, old)


def read_source(arguments: Namespace) -> Source:
    options, keep = paths.read_options(arguments), getattr(arguments, "keep", None)
    _check_projection(arguments, keep)
    with paths.reading(arguments.input, options, arguments) as rows:
        if options.project is not None:
            network, matrix = to_two_mode(rows, options)
        else:
            network = to_network(rows, options)
            pairs = None if keep is None else _marked_pairs(rows, network, keep, options)
    network = with_node_file(network, options)
    summary = paths.input_summary(network)
    if options.project is None:
        return Source(network, network.adjacency(), summary, paths.tie_options(arguments), pairs)
    matrix.resize(network.n, matrix.shape[1])  # the table of nodes may have added some
    weighting = arguments.weighting or "count"
    graph = nx_uga.projection(matrix, weighting=weighting, weight="weight")
    sizes = {"groups": graph.groups, "memberships": graph.memberships, "pairs": graph.pairs}
    return Source(network, graph, {**summary, "edges": None, **sizes}, {})


def _check_projection(arguments: Namespace, keep: str | None) -> None:
    if arguments.project is None:
        for option in ("weighting", "split"):
            if getattr(arguments, option) is not None:
                raise ValueError(f"--{option} is for a projection; give --project COLUMN too")
    elif arguments.directed or arguments.signed or keep is not None:
        raise ValueError(
            "the file's rows are memberships, and the edges of their projection have no direction, "
            "sign or columns; leave out --directed, --signed and --keep"
        )
    elif arguments.split is not None and (arguments.source is not None or not arguments.split):
        raise ValueError("--split takes what parts the members in a cell, and no --source")


def _marked_pairs(rows: EdgeRows, network: Network, keep: str, options: ReadOptions) -> Indices:
    """Any row of a pair may mark it. A row that is no edge marks nothing."""
    rows = rows.as_arcs() if options.directed else rows
    names = list(rows.edge_columns)
    marked = checked_flags(rows.edge_columns[names[find_column(names, keep)]], keep)
    u, v = rows.u[marked], rows.v[marked]
    return np.column_stack([u, v])[network.ties.find(u, v) >= 0]
