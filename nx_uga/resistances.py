"""The effective resistance of every edge."""

from typing import Any

from nx_uga._support.arguments import Seed, check_fraction, generator_for
from nx_uga.adapters import adapt
from nx_uga.core.resistance.accurate import accurate_resistances


def edge_resistances(G: Any, *, weight: Any = "weight", rtol: float = 0.1, seed: Seed = 0) -> Any:
    """Return the effective resistance between the two ends of each edge.

    Weights are conductances. An edge's weight times its resistance is its leverage, or spanning
    edge centrality: the chance that it is in a random spanning tree, and 1 for a bridge.

    Parameters
    ----------
    G : graph
        Of any kind that `spectral_sparsify` takes.
    weight : str or None
        The edge attribute with the weights; a missing weight is 1. With None all weights are 1.
    rtol : float
        Up to 1,000 nodes with edges the values are exact. Above that, at least 99% of them are
        within this relative error. The time grows with its inverse square.
    seed : int, random generator or None
        The same seed gives the same result. None draws fresh entropy.

    Returns
    -------
    values
        For NetworkX a dict by edge, for igraph a list in the order of the edges, for graph-tool an
        edge property map, for a matrix a symmetric CSR array, and for an edge table a Series or an
        Arrow array in the order of the rows. Parallel edges each get the value of their pair. A
        loop gets 0, and an edge of weight 0, which is no edge, gets NaN.

    Raises
    ------
    ValueError
        For a bad weight or argument, or an ``rtol`` that is out of reach on so large a graph.

    Examples
    --------
    >>> import networkx as nx, nx_uga
    >>> resistances = nx_uga.edge_resistances(nx.lollipop_graph(4, 1))
    >>> round(resistances[0, 1], 6), round(resistances[3, 4], 6)
    (0.5, 1.0)
    """
    rtol, rng = check_fraction("rtol", rtol), generator_for(seed)
    adapter = adapt(G, weight)
    return adapter.resistances(accurate_resistances(adapter.graph, rtol, rng))
