"""The node-link picture, and its layout."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from nx_uga._support.arguments import Seed, check_count, generator_for
from nx_uga._support.messages import shown
from nx_uga._support.progress import progress_bar
from nx_uga.adapters import adapt
from nx_uga.adapters.base import Columns
from nx_uga.errors import import_extra
from nx_uga.plot._colors import Coloring, by_cluster, by_value
from nx_uga.plot._composition import by_attribute, hubs, label_texts, ranked_communities
from nx_uga.plot._node_link import Picture, draw_picture
from nx_uga.plot._per_node import clusters_of, positions_of, values_of
from nx_uga.plot._placement import place, place_at
from nx_uga.sparsify import spectral_sparsify


def network(
    G: Any,
    H: Any = None,
    *,
    clusters: Any = None,
    color: Any = None,
    pos: Any = None,
    labels: int | Iterable[Hashable] | None = None,
    legend: bool = True,
    weight: Any = "weight",
    seed: Seed = 0,
    ax: Any = None,
    progress: bool = False,
) -> Any:
    """Draw a network that is too dense to draw, by drawing its sparsifier.

    A node's size grows with its weighted degree, and its colour is its cluster. Small components
    stand beside the large ones.

    Parameters
    ----------
    G : graph
        The network.
    H : graph, optional
        The graph to lay out and draw. By default it is ``spectral_sparsify(G,
        method="communities")``. Pass G itself to draw every edge.
    clusters : optional
        A result of `sparsified_spectral_clustering`, a list of sets, or a label for each node. By
        default they are the Louvain communities of G, or of H if G is a projection. They have no
        effect on the layout.
    color : optional
        What to colour by in place of clusters: the name of a node attribute, or a value for each
        node. More than twelve different numbers get a colour scale.
    pos : optional
        A pair x, y for each node, by name or in order, as from `layout` or a graph library.
    labels : int or iterable of nodes, optional
        How many hubs to name, or which nodes. By default ten, or all of up to 40 nodes. A node
        attribute ``label`` is shown in place of the name.
    legend : bool
        Explain the colours, to the right of the picture.
    weight : hashable or None
        As in `spectral_bounds`.
    seed : int, random generator or None
        The same seed gives the same picture.
    ax : Axes, optional
        Where to draw.
    progress : bool
        Show a progress bar on standard error.

    Returns
    -------
    matplotlib.figure.Figure

    Notes
    -----
    The legend lists the twenty largest groups, with their sizes, and tiny clusters are grey. Above
    30,000 edges, an SVG or PDF holds the edges as one image.

    Names are never read as formulas. For letters that Matplotlib's font lacks, set ``font.family``,
    or write SVG with the command.

    Examples
    --------
    >>> import networkx as nx, nx_uga
    >>> figure = nx_uga.plot.network(nx.planted_partition_graph(4, 40, 0.5, 0.05, seed=0))
    >>> figure = nx_uga.plot.network(nx.karate_club_graph(), color="club", labels=[0, 33])
    """
    import_extra("matplotlib", "plot")
    rng, whole = generator_for(seed), adapt(G, weight)
    nodes = range(whole.whole.n) if whole.names is None else whole.names
    columns = whole.attached()[0]
    coloring = _given_coloring(clusters, color, nodes, columns)
    centres = None if pos is None else positions_of(pos, nodes)
    named = _numbers_of(labels, nodes) if isinstance(labels, Iterable) else None
    count = None if named is not None or labels is None else check_count("labels", labels, 0)
    if H is None:
        H = spectral_sparsify(G, weight=weight, method="communities", seed=seed, progress=progress)
    sparse = whole.align(adapt(H, whole.result_weight))
    with progress_bar(progress) as report:
        discs = place(sparse, rng, report) if centres is None else place_at(sparse, centres)
        if coloring is None:
            report("clusters", 0.7)
            searched = sparse if whole.unformed else whole.graph
            coloring = by_cluster(ranked_communities(searched, generator_for(seed)).tolist())
    named = hubs(sparse, coloring, count) if named is None else named
    picture = Picture(sparse, discs, coloring, label_texts(named, nodes, columns))
    return draw_picture(picture, ax, legend)


def layout(G: Any, *, weight: Any = "weight", seed: Seed = 0, progress: bool = False) -> Any:
    """Return the positions at which `network` draws a graph. The graph is not sparsified.

    Parameters
    ----------
    G : graph
        Usually a sparsifier.
    weight : hashable or None
        The edge attribute with the weights. Heavier edges pull harder.
    seed : int, random generator or None
        The same seed gives the same positions.
    progress : bool
        Show a progress bar on standard error.

    Returns
    -------
    dict or numpy.ndarray
        The x and y of each node, between -1000 and 1000: by name if the nodes have names, and else
        as rows in their order.

    Notes
    -----
    The layout is Fruchterman and Reingold's, run on ever finer contractions of the graph. Its
    repulsion is quadratic, so it stops at 6,000 nodes, and the nodes of finer levels are placed
    between their neighbours.

    Examples
    --------
    >>> import networkx as nx, nx_uga
    >>> nx_uga.plot.layout(nx.les_miserables_graph())["Valjean"].shape
    (2,)
    """
    rng, whole = generator_for(seed), adapt(G, weight)
    with progress_bar(progress) as report:
        centres = place(whole.graph, rng, report).centres
    return centres if whole.names is None else dict(zip(whole.names, centres, strict=True))


def _given_coloring(
    clusters: Any, color: Any, nodes: Sequence[Hashable], columns: Columns
) -> Coloring | None:
    if color is None:
        return None if clusters is None else by_cluster(clusters_of(clusters, nodes))
    if clusters is not None:
        raise ValueError("give clusters or color, not both: each decides the colours")
    if isinstance(color, str) or not isinstance(color, Iterable):
        return by_attribute(columns, color)
    return by_value(values_of("color", color, nodes), str(getattr(color, "name", None) or ""))


def _numbers_of(labels: Iterable[Hashable], nodes: Sequence[Hashable]) -> list[int]:
    if isinstance(labels, str):
        raise ValueError(f"labels must be a count or a list of nodes; got {shown(labels)}")
    number = {node: i for i, node in enumerate(nodes)}
    try:
        return [number[node] for node in labels]
    except KeyError as error:
        raise ValueError(f"labels has {shown(error.args[0])}, which is no node of G") from None
