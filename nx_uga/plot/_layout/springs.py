"""Fruchterman and Reingold's iteration: all nodes repel each other, and edges pull.

The libraries that have a fast one draw from the process's random generator, which is the caller's.
"""

import numpy as np

from nx_uga.core.graph import Incidence
from nx_uga.core.runtime import vector_kernel
from nx_uga.core.types import Floats


def settled(graph: Incidence, points: Floats, steps: int) -> Floats:
    """Each step moves the nodes along their forces, by at most a length that shrinks to 0."""
    for longest in np.linspace(0.1 * points.std(), 0, steps, endpoint=False):
        forces = _repulsion(*np.ascontiguousarray(points.T, np.float32))
        spans = points[graph.v] - points[graph.u]
        for axis, pulls in enumerate(spans.T * (graph.w * np.hypot(*spans.T))):
            forces[:, axis] += np.bincount(graph.u, pulls, graph.n)
            forces[:, axis] -= np.bincount(graph.v, pulls, graph.n)
        points = points + forces * (longest / np.maximum(np.hypot(*forces.T), longest))[:, None]
    return points


@vector_kernel
def _repulsion(x: Floats, y: Floats) -> Floats:
    forces = np.empty((len(x), 2))
    for i in range(len(x)):
        along_x = along_y = np.float32(0)
        for j in range(len(x)):
            dx, dy = x[i] - x[j], y[i] - y[j]
            strength = np.float32(1) / (dx * dx + dy * dy + np.float32(1e-12))
            along_x += dx * strength
            along_y += dy * strength
        forces[i, 0], forces[i, 1] = along_x, along_y
    return forces
