"""Gaussian elimination on a graph, with each clique of fill replaced by a few random edges.

This is the approximate Cholesky factorisation of Kyng and Sachdeva. The edges have the clique's
Laplacian in expectation and keep the graph connected, so no bottleneck is lost. Nothing is ever
subtracted, so the pivots are accurate whatever the weights.
"""

from typing import Any, NamedTuple

import numpy as np

from nx_uga.core.graph import Incidence
from nx_uga.core.runtime import check_cancelled, inner_kernel, signed
from nx_uga.core.types import Floats, Indices

_CHUNK = 8
_DRAWS_PER_STAR = 64
_MAX_DRAWS = 4  # for one neighbour
_WORK_PER_CALL = 5_000_000  # edges between two chances for Ctrl-C
_EXPONENTS = 2048

# An edge waits in the list of the endpoint that goes first. A list is a chain of chunks.
_CHUNK_TYPE = np.dtype([("weight", "f8", _CHUNK), ("other", "u4", _CHUNK), ("next", "i8")])
_LIST_TYPE = np.dtype([("chunk", "i4"), ("count", "u4")])


class FactorColumns(NamedTuple):
    """The factor. At turn t, node ``order[t]`` is the mean of later nodes, weighted by shares."""

    order: Indices
    pivot: Floats  # by turn; 0 for the last node of a component, its ground
    start: Indices
    node: Indices
    share: Floats


class _Lists(NamedTuple):
    heads: Any  # by turn; one more has the chain of freed chunks, and counts those ever used
    chunks: Any


class _Star(NamedTuple):
    """Room for the neighbours of the node whose turn it is."""

    summed: Floats  # by turn, and zero between turns
    found: Indices
    other: Indices  # lightest first
    weight: Floats
    running: Floats  # the sum of the weights up to here
    bucket: Indices


def eliminate(graph: Incidence, longest: int, rng: np.random.Generator) -> FactorColumns:
    """The factor of a graph's Laplacian, with columns sampled down to ``longest`` entries."""
    n = graph.n
    order = _elimination_order(graph, rng)
    turn = np.empty(n, np.uint32)
    turn[order] = np.arange(n)
    most_chunks = (graph.m + n * _DRAWS_PER_STAR) // _CHUNK + n + 1
    lists = _Lists(np.zeros(n + 1, _LIST_TYPE), np.empty(most_chunks, _CHUNK_TYPE))
    lists.heads["chunk"] = -1
    _enter_edges(graph.u, graph.v, graph.w, turn, lists)

    found, other = np.empty((2, n + 1), np.uint32)
    summed, weight, running = np.zeros((3, n))
    star = _Star(summed, found, other, weight, running, np.zeros(_EXPONENTS + 1, np.int64))
    room = min(n * longest, 2 * graph.m) + longest
    columns = FactorColumns(
        order, np.zeros(n), np.zeros(n + 1, np.int64), np.empty(room, np.uint32), np.empty(room)
    )
    state = rng.integers(2**63, size=1, dtype=np.uint64)
    done = 0
    while done < n:
        check_cancelled()
        if columns.start[done] + longest > room:
            room *= 2
            columns = columns._replace(
                node=np.resize(columns.node, room), share=np.resize(columns.share, room)
            )
        done = _take_turns(done, lists, star, columns, longest, state)
    used = columns.start[n]
    return columns._replace(node=columns.node[:used], share=columns.share[:used])


def _elimination_order(graph: Incidence, rng: np.random.Generator) -> Indices:
    """Fewest neighbours first. Each component's heaviest node goes last: it is the best ground."""
    key = np.diff(graph.rows.start) + rng.random(graph.n)
    heaviest = np.zeros(graph.component_count)
    np.maximum.at(heaviest, graph.components, graph.degrees)
    key[graph.degrees >= 0.999 * heaviest[graph.components]] += graph.n
    return np.argsort(key).astype(np.uint32)


@inner_kernel
def _uniform(state: Indices) -> float:
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(state[0] >> np.uint64(11)) * 2.0**-53


@inner_kernel
def _enter(lists: _Lists, a: int, b: int, weight: float) -> None:
    head, free = lists.heads[min(a, b)], lists.heads[len(lists.heads) - 1]
    place = head.count % _CHUNK
    if place == 0:
        taken = np.int64(free.chunk)
        if taken >= 0:
            free.chunk = lists.chunks[taken].next
        else:
            taken, free.count = np.int64(free.count), free.count + 1
        lists.chunks[taken].next, head.chunk = head.chunk, taken
    chunk = lists.chunks[head.chunk]
    chunk.other[place], chunk.weight[place] = max(a, b), max(weight, 5e-324)
    head.count += 1


@inner_kernel
def _enter_edges(u: Indices, v: Indices, w: Floats, turn: Indices, lists: _Lists) -> None:
    for e in range(len(u)):
        _enter(lists, turn[u[e]], turn[v[e]], w[e])


@inner_kernel
def _collect(lists: _Lists, turn: int, star: _Star) -> int:
    """Empty a list into ``summed``, which merges parallel edges. Returns the neighbour count."""
    head, free = lists.heads[turn], lists.heads[len(lists.heads) - 1]
    left, at, degree = np.int64(head.count), np.int64(head.chunk), 0
    while left:
        chunk, filled = lists.chunks[at], (left - 1) % _CHUNK + 1
        for place in range(filled):
            other = chunk.other[place]
            star.found[degree] = other
            degree += star.summed[other] == 0
            star.summed[other] += chunk.weight[place]
        following = chunk.next
        chunk.next, free.chunk = free.chunk, at
        at, left = following, left - filled
    return degree


@inner_kernel
def _exponent(weight: float) -> int:
    return signed(np.float64(weight).view(np.int64) >> 52)


@inner_kernel
def _sort_lightest_first(star: _Star, degree: int) -> None:
    """A counting sort by binary exponent: the fill's variance asks for no finer order."""
    low, high = _EXPONENTS, 0
    for i in range(degree):
        exponent = _exponent(star.summed[star.found[i]])
        low, high = min(low, exponent), max(high, exponent)
        star.bucket[exponent + 1] += 1
    for exponent in range(low, high):
        star.bucket[exponent + 1] += star.bucket[exponent]
    for i in range(degree):
        other = star.found[i]
        exponent = _exponent(star.summed[other])
        place = star.bucket[exponent]
        star.other[place], star.weight[place] = other, star.summed[other]
        star.bucket[exponent], star.summed[other] = place + 1, 0
    for exponent in range(low, high + 2):
        star.bucket[exponent] = 0
    total = 0.0
    for i in range(degree):
        total += star.weight[i]
        star.running[i] = total


@inner_kernel
def _first_to_reach(running: Floats, low: int, end: int, value: float) -> int:
    found, span = np.uint64(low), np.uint64(end - low)
    while span > 1:
        half = span >> np.uint64(1)
        found += half * np.uint64(running[found + half - np.uint64(1)] < value)
        span -= half
    return signed(found)


@inner_kernel
def _add_fill(lists: _Lists, star: _Star, degree: int, state: Indices) -> None:
    """Join each neighbour to heavier ones, drawn by weight. Small stars get more draws."""
    total, draws = star.running[degree - 1], min(max(_DRAWS_PER_STAR // degree, 1), _MAX_DRAWS)
    for i in range(degree - 1):
        rest = total - star.running[i]
        if degree - 1 - i <= draws:
            for partner in range(i + 1, degree):
                weight = star.weight[i] * (star.weight[partner] / total)
                _enter(lists, star.other[i], star.other[partner], weight)
            continue
        stride, offset = rest / draws, _uniform(state)
        for draw in range(draws):
            drawn = star.running[i] + (draw + offset) * stride
            other = star.other[_first_to_reach(star.running, i + 1, degree, drawn)]
            _enter(lists, star.other[i], other, star.weight[i] * (stride / total))


@inner_kernel
def _store_column(
    columns: FactorColumns, turn: int, star: _Star, degree: int, longest: int, offset: float
) -> None:
    """Heavy entries are stored as they are, and the light ones share the places that remain."""
    at, total, light = columns.start[turn], star.running[degree - 1], degree
    while light and (
        degree <= longest
        or star.weight[light - 1] * (longest - degree + light - 1) > star.running[light - 1]
    ):
        light -= 1
        columns.node[at] = columns.order[star.other[light]]
        columns.share[at] = star.weight[light] / total
        at += 1
    if light:
        places, i = longest - degree + light, 0
        stride = star.running[light - 1] / places
        for place in range(places):
            while i < light - 1 and star.running[i] < (place + offset) * stride:
                i += 1
            columns.node[at], columns.share[at] = columns.order[star.other[i]], stride / total
            at += 1
    columns.pivot[turn], columns.start[turn + 1] = total, at


@inner_kernel
def _take_turns(
    turn: int, lists: _Lists, star: _Star, columns: FactorColumns, longest: int, state: Indices
) -> int:
    """Returns the next turn, when the work is done, it is time to pause, or the room runs out."""
    work, last_start = 0, len(columns.node) - longest
    while turn < len(columns.order) and work < _WORK_PER_CALL and columns.start[turn] <= last_start:
        degree = _collect(lists, turn, star)
        columns.start[turn + 1] = columns.start[turn]
        if degree:
            _sort_lightest_first(star, degree)
            _store_column(columns, turn, star, degree, longest, _uniform(state))
            _add_fill(lists, star, degree, state)
        turn, work = turn + 1, work + degree
    return turn
