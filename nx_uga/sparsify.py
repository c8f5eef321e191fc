"""Sparsify a graph, and measure a sparsifier."""

from typing import Any

from nx_uga._support.arguments import Seed, Size, check_choice, generator_for
from nx_uga._support.progress import progress_bar
from nx_uga.adapters import adapt
from nx_uga.adapters.projection import ProjectionAdapter
from nx_uga.core.bounds import SpectralBounds, Window, measure_bounds
from nx_uga.core.graph import Incidence
from nx_uga.core.methods import UNMEASURED, Sparsifier
from nx_uga.core.projection import Memberships, formed_for, projection_bounds, sparsify_projection
from nx_uga.core.sparsification import METHODS, sparsify
from nx_uga.errors import warn, warn_over_budget


def spectral_sparsify(
    G: Any,
    epsilon: float = 0.5,
    *,
    max_edges: int | None = None,
    fraction: float | None = None,
    weight: Any = "weight",
    method: str = "auto",
    seed: Seed = 0,
    progress: bool = False,
) -> Any:
    """Return a sparse, reweighted subgraph with nearly the same Laplacian.

    By default the result H has at most ``ceil(n / epsilon**2)`` edges, and it is measured that
    ``(1 - epsilon)**2 L_G <= L_H <= (1 + epsilon)**2 L_G``. Every node keeps its weighted degree,
    wherever so few edges and those bounds allow it.

    Parameters
    ----------
    G : graph
        An undirected NetworkX, igraph or graph-tool graph, a symmetric SciPy or NumPy adjacency
        matrix, or a pandas or Arrow table with the columns ``source`` and ``target``. Or a
        `projection`, whose sparsifier has the kind of its memberships.
    epsilon : float
        Between 0 and 1. A smaller one keeps more edges, with less error.
    max_edges : int, optional
        A budget of edges in place of ``epsilon``. The bounds are then reported, not promised.
    fraction : float, optional
        As ``max_edges``, for a share of G's edges, rounded down.
    weight : str or None
        The edge attribute with the weights; a missing weight is 1. With None all weights are 1,
        and the new ones go to ``"weight"``.
    method : {"auto", "communities", "resistance", "uga", "nonnegative"}
        ``"auto"`` keeps the degrees, and favours no cut. ``"communities"`` also leans the weight
        into communities, as far as the bounds allow, so that they are found again. The cuts between
        them shrink, so a test of their significance belongs on ``"auto"``. ``"resistance"`` seeks
        the closest bounds, and lets degrees move. ``"uga"`` is the paper's linear-time algorithm,
        which neither measures nor promises bounds. ``"nonnegative"`` is its dense one, for a few
        thousand nodes.
    seed : int, random generator or None
        The same seed gives the same result. None draws fresh entropy.
    progress : bool
        Show a progress bar on standard error.

    Returns
    -------
    graph
        A new graph of G's kind, with all its nodes and attributes. Its graph attributes
        ``uga_lower`` and ``uga_upper`` are the measured bounds, and ``uga_method`` says what made
        it. A graph that is already within the budget comes back as a copy.

    Raises
    ------
    ValueError
        For a bad weight or argument, or if the edges asked for are too few to keep G's components
        whole.
    NetworkXNotImplemented
        For a directed NetworkX graph.

    Warns
    -----
    SparsificationWarning
        If the bounds took more edges than the budget, if ``"nonnegative"`` missed them, or if the
        result splits a component.

    Notes
    -----
    ``uga_method`` names what chose the edges:

    - ``"uga"``: the edge UGA, as is usual for ``"auto"``, and with ``method="uga"``.
    - ``"communities"``: the same, from leaned weights. On a graph without communities, or where no
      leaning fits the bounds, ``method="communities"`` gives a result of ``"auto"``.
    - ``"resistance"``: the resistance rounds. ``"auto"`` falls back on them where its own edges
      miss the bounds, and the degrees are then not kept.
    - ``"nonnegative"``, or ``"copy"`` for a graph that needs all its edges or is within the budget.

    With ``max_edges`` or ``fraction``, ``"auto"`` and ``"communities"`` aim at the bounds of the
    epsilon that gives this budget, or of 0.8 if that is less. ``"resistance"`` gives the least
    kappa.

    The result has G's total weight, or the nearest to it that the bounds allow.

    ``"nonnegative"`` inverts the Laplacian, so it takes up to 6,000 nodes with edges. It departs
    from the paper in three ways. An edge's score is divided by its leverage, since the paper's
    score leaves social graphs in pieces. It is multiplied by a fixed random number from 1 to 2,
    since near ties make the picks form long chains. And picking an edge again does not use up the
    budget, for up to four times the paper's steps.

    Weights that span too much for double precision, some 25 orders of magnitude across a
    bottleneck, are cut into bands, and each band is treated with the far heavier ones contracted. A
    node may then need edges in several bands, so a large epsilon can exceed the budget.

    Examples
    --------
    >>> import networkx as nx, nx_uga
    >>> H = nx_uga.spectral_sparsify(nx.complete_graph(100), 0.5)
    >>> H.number_of_edges() <= 400
    True
    >>> 0.25 <= H.graph["uga_lower"] <= H.graph["uga_upper"] <= 2.25
    True
    """
    check_choice("method", method, METHODS)
    size, rng = Size.checked(epsilon, max_edges, fraction), generator_for(seed)
    adapter = adapt(G, weight)
    whole, window = adapter.whole, size.window
    budget = size.budget(whole.n, 0 if fraction is None else _edge_count(whole))
    if window is None and method != "uga":
        alternative = ', or use method="uga", which may split components'
        size.check_room_for_forest(budget, whole.rank, alternative)
    with progress_bar(progress) as report:
        if isinstance(whole, Memberships):
            graph, found = sparsify_projection(whole, budget, window, method, rng, report)
        else:
            graph, found = whole, sparsify(whole, budget, window, method, rng, report)
    _warn_of_shortfall(graph, found, budget, window)
    measurements: dict[str, Any] = {"uga_method": found.method}
    if found.bounds is not UNMEASURED:
        measurements |= {"uga_lower": found.bounds.lower, "uga_upper": found.bounds.upper}
    if isinstance(adapter, ProjectionAdapter):
        return adapter.with_edges(graph.subgraph(found.edges, found.weights), measurements)
    return adapter.subgraph(found.edges, found.weights, measurements)


def _edge_count(whole: Incidence | Memberships) -> int:
    if isinstance(whole, Memberships):
        return formed_for("a fraction", whole, "; ask for a number of edges instead").m
    return whole.m


def _warn_of_shortfall(
    graph: Incidence, found: Sparsifier, budget: int, window: Window | None
) -> None:
    pieces = graph.subgraph(found.edges, found.weights).component_count
    remedy = 'method="auto" keeps components whole and meets the bounds'
    if pieces > 1 and pieces > graph.component_count:
        warn(
            f'method="{found.method}" split the graph into {pieces:,} components, where it had '
            f"{graph.component_count:,}; {remedy}"
        )
    elif window and len(found.edges) > budget:
        warn_over_budget(window, len(found.edges), budget)
    elif window and found.bounds is not UNMEASURED and not window.holds(found.bounds):
        warn(
            f'method="{found.method}" reached the bounds [{found.bounds.lower:.4g}, '
            f"{found.bounds.upper:.4g}], outside [{window[0]:.4g}, {window[1]:.4g}]; {remedy}"
        )


def spectral_bounds(G: Any, H: Any, *, weight: Any = "weight") -> SpectralBounds:
    """Measure the best numbers with ``lower * L_G <= L_H <= upper * L_G``.

    They are exact up to 1,000 nodes with edges. Above that they are estimated without dense
    matrices, and widened by a margin of 0.8% so that they contain the true ones.

    Parameters
    ----------
    G, H : graph
        Graphs of any kind that `spectral_sparsify` takes. Nodes are matched by name where both
        have names, and else by position.
    weight : str or None
        The edge attribute with the weights. With None, G's weights are all 1 and H's are read from
        ``"weight"``, where `spectral_sparsify` puts them.

    Returns
    -------
    SpectralBounds
        ``lower`` is 0 if H splits a component of G, and ``upper`` is infinite if H joins two.

    Notes
    -----
    An estimate errs inward. The margin covers that, and is wider where the iteration has not
    settled. It is no proof: all 16 random starts could in principle miss an extreme direction.

    Above 1,000 nodes, weights that span too much for double precision are measured band by band. H
    must then be a subgraph of G, and the bounds hold but may not be the best ones.

    Examples
    --------
    >>> import networkx as nx, nx_uga
    >>> bounds = nx_uga.spectral_bounds(nx.cycle_graph(10), nx.path_graph(10))
    >>> round(bounds.lower, 6), round(bounds.upper, 6), round(bounds.condition, 6)
    (0.1, 1.0, 10.0)
    """
    whole = adapt(G, weight)
    sparse = whole.align(adapt(H, whole.result_weight))
    if whole.unformed:
        return projection_bounds(whole.unformed, sparse)
    return measure_bounds(whole.graph, sparse)
