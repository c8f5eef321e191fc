"""What a sparsifier keeps besides its bounds and degrees."""

import numpy as np

from nx_uga.core.communities import Borders, find_borders
from nx_uga.core.graph import Incidence
from nx_uga.core.selection import Flow
from nx_uga.core.types import Indices


class Targets:
    """Those of an undirected, positive graph. A split graph has others: see `SplitGraph`."""

    def vital_edges(self, best_first: Indices) -> Indices:
        """Edges that a result needs besides a spanning forest, from ``best_first`` if possible."""
        return np.zeros(0, np.int64)

    def flow(self, graph: Incidence) -> Flow | None:
        return None

    def borders(self, graph: Incidence, rng: np.random.Generator) -> Borders:
        """Of the communities to lean into."""
        return find_borders(graph, rng)
