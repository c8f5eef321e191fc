"""Our two functions under NetworkX's names, and the traps of its dispatch."""

import inspect
import logging
import os
import pickle
import re
import subprocess
import sys

import networkx as nx
import pytest

import nx_uga
from nx_uga.backend import dispatch
from nx_uga.backend.interface import SERVED, BackendInterface
from tests.kinds import KINDS, edges_of, kind_of, make

pytestmark = pytest.mark.filterwarnings("error:.*cache")


@pytest.fixture
def G():
    return nx.barbell_graph(20, 0)


@pytest.fixture
def served(caplog):
    """Whether NetworkX has handed a call of the named function to this backend."""
    caplog.set_level(logging.DEBUG, "networkx")
    return lambda name: bool(re.search(f"Using backend 'uga' for call to .{name}", caplog.text))


def run_python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-W", "error", "-c", code],
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "", ""), done.stderr


@pytest.mark.parametrize("route", ["plain", "networkx", "keyword", "priority", "backend graph"])
def test_every_route_gives_the_same_answer(G, route, served, monkeypatch):
    expected = dispatch.implementation("spectral_sparsify")(G, 0.6, seed=3)
    options = {"keyword": {"backend": "uga"}, "networkx": {"backend": "networkx"}}.get(route, {})
    if route == "priority":
        monkeypatch.setattr(nx.config.backend_priority, "algos", ["uga"])
        monkeypatch.setattr(nx.config.backend_priority, "generators", ["uga"])
    if route == "backend graph":
        G = nx_uga.convert(G, "uga")
    H = nx.spectral_sparsify(G, 0.6, seed=3, **options)
    assert type(H) is nx.Graph
    assert nx.utils.graphs_equal(H, expected)
    parts = nx.sparsified_spectral_clustering(G=G, k=2, sparsifier=H, **options)
    assert sorted(parts, key=min) == [set(range(20)), set(range(20, 40))]
    for name in dispatch.NEW_FUNCTIONS:
        assert served(name) == (route not in ("plain", "networkx"))


@pytest.mark.parametrize("kind", KINDS)
def test_other_kinds_pass_through_the_dispatch(kind):
    H = nx.spectral_sparsify(make(kind, 2, [(0, 1)]), backend="uga")
    assert (kind_of(H), edges_of(H)) == (kind, {(0, 1): 1})


def test_a_changed_weight_is_seen_by_the_next_call():
    G = nx.path_graph(3)
    graphs = G, G.subgraph([0, 1]), nx_uga.convert(G, "uga")
    for weight in 1, 5:
        G[0][1]["weight"] = weight
        for graph in graphs:
            assert nx.spectral_sparsify(graph, backend="uga")[0][1]["weight"] == weight
            assert nx.laplacian_matrix(graph, backend="uga")[0, 0] == weight


def test_an_error_is_the_same_every_time_and_leaves_no_trace():
    G = nx.Graph([(0, 1, {"weight": -1})])
    for _ in range(2):
        with pytest.raises(ValueError, match=r"edge \(0, 1\)"):
            nx.spectral_sparsify(G, backend="uga")
    assert b"nx_uga" not in pickle.dumps(G)
    assert nx.spectral_sparsify(nx.DiGraph(), backend="uga").is_directed()


def test_unknown_backends_and_arguments_are_refused(G):
    with pytest.raises(ImportError, match="nonesuch"):
        nx.spectral_sparsify(G, backend="nonesuch")
    with pytest.raises(TypeError, match="epsilom"):
        nx.spectral_sparsify(G, epsilom=0.5, backend="uga")


def test_a_backend_graph_falls_back_to_networkx_for_other_functions(G):
    with nx.config(fallback_to_nx=True):
        assert nx.is_connected(nx_uga.convert(G, "uga"))
        for function in nx.density, nx.number_of_edges, nx.degree_histogram, nx.to_dict_of_lists:
            assert function(nx_uga.convert(G, "uga")) == function(G)
    assert pickle.loads(pickle.dumps(nx_uga.convert(G, "uga"))).adj == G.adj
    assert BackendInterface.convert_to_nx(BackendInterface.convert_from_nx(G)) is G
    assert BackendInterface.convert_to_nx(3.5) == 3.5


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [(p.name, p.kind, p.default) for p in found if not p.name.startswith("backend")]


@pytest.mark.parametrize("name", [*SERVED, *dispatch.NEW_FUNCTIONS])
def test_signatures_match_networkx(name):
    theirs = getattr(nx, name, None) or getattr(nx.community, name)
    assert parameters(getattr(BackendInterface, name)) == parameters(theirs)
    assert "uga" in theirs.__doc__


def test_networkx_is_told_of_exactly_our_functions():
    listed = nx.utils.backends.backend_info["uga"]["functions"]
    assert set(listed) == {*SERVED, *dispatch.NEW_FUNCTIONS}


@pytest.mark.parametrize("module", [nx, nx_uga, dispatch])
def test_the_functions_can_be_sent_to_other_processes(module):
    assert pickle.loads(pickle.dumps(module.spectral_sparsify)) is module.spectral_sparsify


@pytest.mark.parametrize("imports", ["networkx", "networkx, nx_uga", "nx_uga, networkx"])
def test_importing_is_silent_and_light(imports):
    run_python(f"""
import sys, {imports}
assert networkx.spectral_sparsify.__module__ == "nx_uga._info"
assert not {{"numpy", "scipy", "numba"}} & set(sys.modules)
assert {{name for name in sys.modules if "nx_uga" in name}} == {{"nx_uga", "nx_uga._info"}}
""")


def test_priority_loads_nothing_heavy_for_other_functions():
    code = """
import sys, networkx as nx
assert nx.is_connected(nx.path_graph(3))
assert "nx_uga.backend.interface" in sys.modules and "numba" not in sys.modules
"""
    run_python(code, NETWORKX_BACKEND_PRIORITY="uga")


def test_a_priority_for_one_of_our_functions_can_be_set_once_it_is_loaded():
    run_python("""
import networkx as nx
nx.spectral_sparsify(nx.Graph())
nx.config.backend_priority.spectral_sparsify = ["uga"]
assert nx.spectral_sparsify(nx.path_graph(3)).number_of_edges() == 2
""")


def test_reloading():
    run_python("""
import importlib, nx_uga.backend.dispatch as dispatch, networkx as nx, nx_uga.sparsify
for module in dispatch, nx_uga.sparsify, nx_uga._info, nx_uga, dispatch, nx:
    importlib.reload(module)
    assert nx.spectral_sparsify(nx.path_graph(3), backend="uga").number_of_edges() == 2
    del dispatch.spectral_sparsify  # as if the module had been dropped and imported anew
""")


def test_a_networkx_that_takes_our_name_keeps_it():
    run_python("""
import networkx as nx, nx_uga._info
from nx_uga.backend import dispatch

@nx._dispatchable
def spectral_sparsify(G, ratio):
    return "theirs"

nx.spectral_sparsify = spectral_sparsify
nx_uga._info.get_info()
G = nx.path_graph(3)
nx.config.backend_priority = ["uga"]
for backend in None, "uga":
    assert dispatch.spectral_sparsify(G, backend=backend).number_of_edges() == 2
    assert nx.spectral_sparsify(G, 0.5) == "theirs"
assert nx.utils.backends._registered_algorithms["spectral_sparsify"] is spectral_sparsify
""")


def test_pagerank_and_modularity_do_not_wait_for_numba():
    code = """
import sys, networkx as nx
G = nx.complete_graph(120)
nx.pagerank(G), nx.community.modularity(G, [G]), nx.community.louvain_communities(nx.path_graph(9))
assert "nx_uga.core.pagerank" in sys.modules and "numba" not in sys.modules
"""
    run_python(code, NETWORKX_BACKEND_PRIORITY="uga")
