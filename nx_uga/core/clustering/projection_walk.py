"""The random walk of a projection, at the cost of its memberships."""

from collections.abc import Sequence

import numpy as np

from nx_uga.core.clustering.random_walk import Walk
from nx_uga.core.graph import Incidence, Ties
from nx_uga.core.linalg.blocks import copy_block
from nx_uga.core.projection import Memberships, formed_if_cheap
from nx_uga.core.runtime.simd import BLOCK_WIDTH
from nx_uga.core.types import Floats, Indices


class ProjectionWalk(Walk):
    """The steps and the degrees are the projection's. ``graph`` is a sample of its pairs."""

    def __init__(self, whole: Memberships, sample: Incidence) -> None:
        self.graph, self.ties, self.passes = sample, Ties.of(sample), 0
        self.degrees = whole.degrees / whole.degrees.mean()
        self._laplacian = whole.laplacian(np.float32, whole.degrees.mean())
        self._inverse_degrees = (1 / np.maximum(self.degrees, 1e-30)).astype(np.float32)

    def step(self, block: Floats, gain: Floats, stay: float, back: float, out: Floats) -> None:
        self.passes += 1
        pull, own = (gain * self._inverse_degrees)[:, None], (gain + np.float32(stay))[:, None]
        for first in range(0, block.shape[1], BLOCK_WIDTH):
            columns = np.s_[:, first : first + BLOCK_WIDTH]
            panel = block if block.shape[1] == BLOCK_WIDTH else copy_block(block[columns])
            image = self._laplacian @ panel  # P = I - D^-1 L
            image *= -pull
            image += own * panel
            if back:
                image += np.float32(back) * out[columns]
            out[columns] = image


def component_walks(
    whole: Memberships, members: Sequence[Indices], samples: Sequence[Incidence]
) -> list[Walk]:
    """The walk on each component, given its nodes and a sample of its pairs."""
    walks = []
    for part, sample in zip(whole.of_components(members), samples, strict=True):
        graph = formed_if_cheap(part, sample.m)
        walks.append(ProjectionWalk(part, sample) if graph is None else Walk(graph.normalized()))
    return walks
