"""Time to a fitted block model in graph-tool, where that is installed."""

from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any

from benchmarks.analyses import METHODS, of_communities
from benchmarks.harness import Options, Table
from benchmarks.labelled_graphs import with_labels
from nx_uga import convert, spectral_sparsify

STORED = ("primary_school", "email_eu_core", "polblogs", "fb100_reed")


def run(options: Options) -> Iterator[Table]:
    if not find_spec("graph_tool"):
        print("blockmodel: skipped, since graph-tool is not installed")
        return
    columns = ["graph", "fitted to", "total time, s", "blocks", "agreement", "match with labels"]
    table, analysis = Table("payoff-blockmodel", columns), of_communities(blocks)
    names = [*STORED, "blogcatalog"] if options.size == "full" else STORED
    for name, A, labels in with_labels(options, names):
        graph = convert(A, "graph_tool")
        for method in METHODS.values():
            spectral_sparsify(graph, method=method)  # loads the kernels
        whole = analysis.answer(graph)
        for title, method in {"whole graph": None, **METHODS}.items():
            values, seconds = analysis.answer(graph, method) if method else whole
            scores = analysis.agreement(whole.values, values), analysis.against(labels, values)
            table.add(name, title, seconds, len(set(values)), *(f"{each:.2f}" for each in scores))
    yield table


def blocks(graph: Any) -> list[int]:
    """Of the degree-corrected model, which reads no weights."""
    import graph_tool.inference

    graph_tool.seed_rng(1)
    return graph_tool.inference.minimize_blockmodel_dl(graph).get_blocks().a.tolist()
