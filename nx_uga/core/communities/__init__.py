"""What ``method="communities"`` adds: finding them, testing that they are real, and leaning."""

from nx_uga.core.communities.leaning import Borders, find_borders, leaned_weights

__all__ = ["Borders", "find_borders", "leaned_weights"]
