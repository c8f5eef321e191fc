"""A table of nodes, joined to the graph of a table of edges."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nx_uga._support.messages import counted, listed, note, shown
from nx_uga.core.types import Indices
from nx_uga.tables.guesses.column_names import key_of
from nx_uga.tables.network import Attributes, Network, objects, take
from nx_uga.tables.nodes import typed_names
from nx_uga.tables.table import Table


def id_column(table: Table) -> int:
    """The one named id, in any case, or else the first."""
    keys = list(map(key_of, table.names))
    return keys.index("id") if "id" in keys else 0


def with_nodes(network: Network, table: Table, decimal: str | None) -> Network:
    """The table's columns become attributes. Its ids that are no nodes yet come last."""
    ids, columns = _described(table, decimal)
    # As text, since 7 is a number in one file, and text in another that also has 007.
    names = network.names.tolist()
    position = {str(name): i for i, name in enumerate(names)}
    new = [name for name in ids if name not in position]
    if names and len(new) == len(ids):
        raise ValueError(_no_match(table, position))
    position |= {name: len(names) + i for i, name in enumerate(new)}
    if new:
        note(f"kept {counted(len(new), 'id')} in no edge, as nodes without edges: {listed(new, 4)}")
    if unlisted := sorted(position.keys() - set(ids)):
        note(f"the table of nodes lacks {counted(len(unlisted), 'node')}: {listed(unlisted, 4)}")
    joined = {key: np.full(len(position), None) for key in network.node_columns | columns}
    for key, values in network.node_columns.items():
        joined[key][: len(names)] = values
    nodes = np.array([position[name] for name in ids], np.int64)
    for key, values in columns.items():
        given = np.array([value is not None for value in values], bool)
        joined[key][nodes[given]] = values[given]
    are_integers = set(map(type, names)) <= {int}
    every = typed_names(list(position)) if new and are_integers else objects([*names, *new])
    return replace(network, names=every, node_columns=joined)


def _no_match(table: Table, nodes: dict[str, int]) -> str:
    problem = f"no id in column {id_column(table) + 1} is one of the nodes {listed(nodes, 3)}"
    fitting = [x for i, x in enumerate(table.names) if nodes.keys() & table.head(i, len(table))]
    return f"{problem}; if {fitting[0]!r} holds the ids, name it id" if fitting else problem


def _values(table: Table, column: int, decimal: str | None) -> NDArray[Any] | None:
    """Between semicolons, a comma in a number marks its decimals."""
    if (table.delimiter == ";" or decimal == ",") and "," in "".join(table.head(column, 1000)):
        numbers = table.measures(column, decimal)
        return None if numbers is None else objects(numbers.tolist())
    return table.values(column, decimal)


def _described(table: Table, decimal: str | None) -> tuple[list[str], Attributes]:
    """The distinct ids in the order of their rows, and the other columns' values for them."""
    at = id_column(table)
    ids, (codes,) = table.nodes(at)
    table.check_filled(codes, roles=["id"])
    found = ((name, _values(table, i, decimal)) for i, name in enumerate(table.names) if i != at)
    columns = {name: values for name, values in found if name and values is not None}
    _, first, which = np.unique(codes, return_index=True, return_inverse=True)
    _check_repeats(table, at, columns, first[which])
    first.sort()
    return list(map(str, ids[codes[first]].tolist())), take(columns, first)


def _check_repeats(table: Table, at: int, columns: Attributes, first_rows: Indices) -> None:
    for row in np.flatnonzero(first_rows != np.arange(len(table))).tolist():
        for name, values in columns.items():
            earlier, later = map(repr, values[[first_rows[row], row]].tolist())
            if earlier != later:
                raise ValueError(
                    f"{table.place(row)} repeats the id {shown(table.cell(row, at))} of "
                    f"{table.place(first_rows[row])}, but its {name!r} is {later}, not {earlier}"
                )
