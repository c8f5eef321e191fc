"""Direction and sign: each node is split into its roles, and the core sparsifies that graph."""

from nx_uga.core.roles.split_graph import SplitGraph
from nx_uga.core.roles.strong_components import strong_components, strong_links

__all__ = ["SplitGraph", "strong_components", "strong_links"]
