"""Which columns of a table in memory hold the nodes and the weights, named as in files."""

from collections.abc import Callable, Hashable
from numbers import Number
from typing import Any, NamedTuple

from nx_uga._support.messages import listed
from nx_uga.adapters.base import is_missing, warn_of_no_weights
from nx_uga.adapters.column_names import choose_ends, is_weight_name, key_of, named_ends
from nx_uga.errors import warn

ENDS = ("source", "target")
HEAD_ROWS = 100
_PLAINLY_WEIGHT = ("weight", "weights", "edgeweight", "edgeweights")
_NAME_THE_ENDS = "name the columns of the nodes 'source' and 'target'"
_OTHER_TABLES = (
    "For an adjacency matrix, pass a DataFrame with the same names in its index and its columns; "
    "to cluster points, use nx_uga.SparsifiedSpectralClustering"
)

# The first values of the column at a position.
Head = Callable[[int], list[Any]]


class EdgeColumns(NamedTuple):
    source: Hashable
    target: Hashable
    weight: Hashable  # None if every weight is 1
    result_weight: Hashable  # where new weights go

    @property
    def ends(self) -> list[Hashable]:
        return [self.source, self.target]


def choose_columns(names: list[Any], head: Head, weight: Any) -> EdgeColumns:
    """Warns of a guess, and of a likely weight that is not used."""
    ends = ENDS if set(ENDS) <= set(names) else _find_ends(names, head)
    if weight in ends:
        raise ValueError(f"weight cannot be {weight!r}: that column holds nodes")
    found = weight if weight in names else None
    if found is None and weight == "weight":
        found = _find_weight(names, head, ends)
    elif found is None and weight is not None and head(names.index(ends[0])):
        warn_of_no_weights(weight)
    written = next(name for name in (found, weight, "weight") if name is not None)
    for name in (*ends, written):
        if names.count(name) > 1:
            raise ValueError(f"the table has {names.count(name)} columns named {name!r}")
    return EdgeColumns(ends[0], ends[1], found, written)


def _find_ends(names: list[Any], head: Head) -> tuple[Any, Any]:
    texts = list(map(str, names))
    refusal = ValueError(
        f"cannot tell which of the columns {listed(names, 12) or '(none)'} hold an edge's nodes; "
        f"{_NAME_THE_ENDS}. {_OTHER_TABLES}"
    )
    try:
        one, other = choose_ends(texts, None, None)
    except ValueError:
        raise refusal from None
    if not named_ends(texts, weak=False):
        if _has_fractions(head(one) + head(other)) or _is_matrix(texts, head):
            raise refusal
        if not named_ends(texts):
            warn(f"took {names[one]!r} and {names[other]!r} for the nodes; {_NAME_THE_ENDS}")
    return names[one], names[other]


def _has_fractions(values: list[Any]) -> bool:
    return any(isinstance(value, float) and value % 1 > 0 for value in values)


def _is_matrix(texts: list[str], head: Head) -> bool:
    """Whether a column holds the names of the others, or a square has an empty diagonal."""
    n = len(texts)
    if n < 3:
        return False
    for at, others in (0, texts[1:]), (n - 1, texts[:-1]):
        if sorted(map(str, head(at))) == sorted(others[:HEAD_ROWS]):
            return True
    size = min(n, HEAD_ROWS)
    return len(head(0)) == size and all(str(head(i)[i]) in ("0", "0.0") for i in range(size))


def _find_weight(names: list[Any], head: Head, ends: tuple[Any, Any]) -> Hashable:
    others = [name for name in names if name not in ends]
    for name in others:
        if key_of(str(name)) in _PLAINLY_WEIGHT:
            return name
    likely = [name for name in others if is_weight_name(str(name))]
    if list(map(str, names[:3])) == ["0", "1", "2"]:  # as in a file without a header
        likely.append(names[2])
    for name in likely:
        values = [value for value in head(names.index(name)) if not is_missing(value)]
        if values and all(isinstance(value, Number) for value in values):
            warn(
                f"the table has no column 'weight', so every weight is 1; pass weight={name!r} to "
                "use that column, or weight=None to use none"
            )
            break
    return None
