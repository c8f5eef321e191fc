"""The list of edges that the core works on in a projection's place."""

import numpy as np

from nx_uga.core.graph import Incidence
from nx_uga.core.linalg import ScalesTooFarApart
from nx_uga.core.projection.forming import formed_for, formed_if_cheap, formed_within
from nx_uga.core.projection.memberships import Memberships
from nx_uga.core.projection.sampling import sample_pairs

TOO_FAR_APART = "working with weights so far apart"
_LEAST_DRAWS_PER_NODE = 12  # with these a sample has a kappa of about 3


def sample_or_form(
    whole: Memberships, rng: np.random.Generator, size: int = 0
) -> tuple[Incidence, Memberships | None]:
    """A sample of about ``size`` pairs with the projection, or the graph itself with None."""
    size = max(size, _LEAST_DRAWS_PER_NODE * whole.rank)
    if (graph := formed_if_cheap(whole, size)) is not None:
        return graph, None
    try:
        sample = sample_pairs(whole, size, rng)
    except ScalesTooFarApart:
        return formed_for(TOO_FAR_APART, whole), None
    # So many draws met that the groups may hold the same few pairs again and again.
    if sample.m <= size / 2 and (graph := formed_within(whole, size)):
        return graph, None
    return sample, whole
