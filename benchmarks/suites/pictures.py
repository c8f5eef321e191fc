"""How well a picture shows the communities, how long it takes, and the README's own picture."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

from benchmarks import browser, graphs, peers
from benchmarks.analyses import share_alike
from benchmarks.harness import Options, Table, timed
from benchmarks.labelled_graphs import lfr
from benchmarks.opening_picture import save_opening_picture
from nx_uga import plot, spectral_sparsify, write_graph

STORED = ("fb100_reed", "blogcatalog", "ego_facebook")
SEEDS = 3


def run(options: Options) -> Iterator[Table]:
    yield neighbours(options)
    yield times(options)
    if browser.chromium():
        yield pages(options)
    else:
        print(f"pictures-page: skipped; {browser.MISSING}")
    if options.size != "smoke":
        save_opening_picture(options.figures / "hairball.png")


def cases(options: Options, *names: str) -> Iterator[tuple[str, sp.csr_array]]:
    if options.size == "smoke":
        yield "block model", graphs.block_model(200, 4, 0.5, 0.05)[0]
        return
    for name in names:
        if found := graphs.stored(options.data, name):
            yield name, found[0]
    yield "LFR", lfr(3000, 0.25)[0]


def neighbours(options: Options) -> Table:
    drawn = ["whole graph", '`"communities"`', "Local Similarity"]
    table = Table("pictures-neighbours", ["graph", *drawn, "pieces that it splits off"])
    for name, whole in cases(options, *STORED):
        A = graphs.largest_component(whole)[0]
        communities = peers.leiden(peers.to_igraph(A))
        ours = spectral_sparsify(A, method="communities")
        peer = peers.with_weights_of(
            A, peers.local_similarity(peers.to_networkit(A), ours.nnz // 2)
        )
        shares = [mean_share_alike(B, communities) for B in (A, ours, peer)]
        table.add(name, *shares, int(sp.csgraph.connected_components(peer)[0]) - 1)
    return table


def mean_share_alike(B: sp.csr_array, communities: np.ndarray) -> str:
    shares = [share_alike(plot.layout(B, seed=seed), communities) for seed in range(SEEDS)]
    return f"{np.mean(shares):.3f}"


def times(options: Options) -> Table:
    table = Table("pictures-time", ["graph", "edges", "`sparsify`, s", "`draw`, s", "ratio"])
    for name, A in cases(options, "fb100_cornell"):
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "graph.csv")
            write_graph(A, source, weight=None)
            plain = command_time("sparsify", source, source.with_name("sparse.csv"))
            drawn = command_time("draw", source, source.with_name("picture.png"))
        table.add(name, A.nnz // 2, plain, drawn, drawn / plain)
    return table


def pages(options: Options) -> Table:
    table = Table("pictures-page", ["graph", "nodes", "edges", "page, MB", "opens in, s"])
    with tempfile.TemporaryDirectory() as folder, browser.launched() as chromium:
        file = Path(folder, "page.html")
        for name, A in cases(options, "fb100_cornell", "blogcatalog"):
            plot.interactive(A).save(file)
            seconds = min(
                opening_time(chromium, file) for _ in range(1 if options.size == "smoke" else 3)
            )
            table.add(name, A.shape[0], A.nnz // 2, file.stat().st_size / 1e6, seconds)
    return table


def opening_time(chromium: Any, file: Path) -> float:
    """In a new tab, until the picture is painted."""

    def load() -> None:
        tab.goto(file.as_uri())
        browser.settled(tab)

    with closing(browser.new_tab(chromium, 1366, 768)) as tab:
        return timed(load, repeats=1)[1]


def command_time(command: str, source: Path, output: Path) -> float:
    """The better of two runs, since the first may compile kernels."""
    line = [sys.executable, "-m", "nx_uga", command, source, "-o", output, "--quiet"]
    return timed(partial(subprocess.check_call, line), 2, np.inf)[1]
