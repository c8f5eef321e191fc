"""From a file's table to its edges, whatever the format was."""

import re
from functools import partial

import numpy as np

from nx_uga._support.messages import note
from nx_uga.core.runtime import run_together
from nx_uga.tables.edge_rows import EdgeRows
from nx_uga.tables.guesses.column_names import find_column
from nx_uga.tables.guesses.doubts import check_guessed_ends, note_table_of_nodes, note_two_kinds
from nx_uga.tables.guesses.ends import choose_ends, projected_ends
from nx_uga.tables.guesses.matrices import find_matrix, matrix_rows
from nx_uga.tables.guesses.row_numbers import has_row_numbers
from nx_uga.tables.guesses.weight_column import choose_weight, may_be_weight, unnamed_weight
from nx_uga.tables.memberships import membership_rows, split_members
from nx_uga.tables.network import Attributes, objects, take
from nx_uga.tables.rules import Rules
from nx_uga.tables.table import Table


def edge_rows(table: Table, rules: Rules) -> EdgeRows:
    """With ``rules.project`` the rows are memberships, and the nodes to keep are their sources."""
    guessed = rules.source is None
    if guessed and rules.split is None and (matrix := find_matrix(table, rules)):
        return matrix_rows(table, matrix, rules)
    if rules.project is not None:
        return _memberships(table, rules)
    numbered = guessed and has_row_numbers(table, rules.decimal)
    ends = (1, 2) if numbered else choose_ends(table, rules)
    taken = (0, *ends) if numbered and table.delimiter else ends  # text drops its row numbers
    tasks: list = [partial(node_rows, table, ends), partial(_other_columns, table, taken, rules)]
    rows, columns = run_together(tasks, len(table))
    rows.edge_columns = columns
    if guessed:
        check_guessed_ends(rows, table, ends)
    _choose_weight(rows, table, max(ends) + 2 if guessed or max(ends) == 1 else None, rules)
    if guessed:
        note_table_of_nodes(rows, table.header, ends)
    note_two_kinds(rows, table.names, ends)
    return rows


def node_rows(table: Table, ends: tuple[int, int]) -> EdgeRows:
    names, (u, v) = table.nodes(*ends)
    table.check_filled(u, v)
    return EdgeRows(names, u, v, table.place, attributes=dict(table.attributes), ends=ends)


def _memberships(table: Table, rules: Rules) -> EdgeRows:
    if rules.split is None:
        ends = projected_ends(table.names, rules)
        rows, columns = membership_rows(table, ends), _other_columns(table, ends, rules)
    else:
        ends = (find_column(table.names, str(rules.project)),) * 2
        rows, origins = split_members(table, ends[0], rules.split)
        columns = take(_other_columns(table, ends, rules), origins)
        if rules.weight == "auto":  # a paper's number or its pages are no weights
            columns = {name: x for name, x in columns.items() if may_be_weight(name, rules)}
    rows.edge_columns, rows.attributes = columns, dict(table.attributes)
    _choose_weight(rows, table, 3 if sorted(ends) == [0, 1] else None, rules)
    return rows


def _other_columns(table: Table, taken: tuple[int, ...], rules: Rules) -> Attributes:
    names = table.names
    if rules.weight == "auto":
        unnamed = None if table.header else f"column{max(taken) + 2}"
        likely = [name for name in names if name == unnamed or may_be_weight(name, rules)]
    else:
        likely = [] if rules.weight is None else [names[find_column(names, rules.weight)]]
    columns = {}
    for column, name in enumerate(names):
        if column not in taken and (name or name in likely):
            parse = table.measures if name in likely else table.values
            if (values := parse(column, rules.decimal)) is not None:
                columns[name] = values
    return columns


def _choose_weight(rows: EdgeRows, table: Table, after_ends: int | None, rules: Rules) -> None:
    """``after_ends`` is the number of the column that has the weights if there is no header."""
    names, columns = table.names, rows.edge_columns
    if rules.weight not in (None, "auto"):
        rows.weight = names[find_column(names, rules.weight)]
        if rows.weight not in columns:
            raise ValueError(f"the column {rows.weight!r} holds nodes or nothing, so not weights")
    elif rules.weight and not table.header and f"column{after_ends}" in columns:
        rows.weight = unnamed_weight(rows, str(after_ends))
    else:
        rows.weight = choose_weight(columns, rules)
    if rows.weight is not None and table.delimiter == ";" and rules.decimal is None:
        _note_thousands(table.head(names.index(rows.weight), 1000))
    for name, values in columns.items():
        if name != rows.weight and np.ma.is_masked(values):
            columns[name] = objects(values.tolist())


def _note_thousands(weights: list[str]) -> None:
    """Where semicolons part the columns, 1.234 often means 1234."""
    broken = [text for text in weights if "." in text or "," in text]
    if broken and all(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) for text in broken):
        note(f"read the weight {broken[0]} as a fraction; for thousands, give `decimal=','`")
