"""Which two columns of a table hold the nodes and the groups of a projection."""

from collections.abc import Sequence
from dataclasses import replace

from nx_uga._support.messages import listed
from nx_uga.adapters.column_names import choose_ends, find_column, group_column
from nx_uga.files.options import ReadOptions


def with_projected_ends(names: Sequence[str], options: ReadOptions) -> ReadOptions:
    """The options with the nodes' column as their source, and the groups' as their target."""
    nodes = find_column(names, str(options.project))
    groups: int | None
    if options.source is not None:
        ends = choose_ends(names, options.source, options.target)
        if nodes not in ends:
            raise ValueError(f"--project {options.project} is neither the source nor the target")
        groups = sum(ends) - nodes
    else:
        weight = None if options.weight in (None, "auto") else str(options.weight)
        taken = None if weight is None else find_column(names, weight)
        groups = group_column([name * (i != taken) for i, name in enumerate(names)], nodes)
    if groups is None:
        raise ValueError(
            f"cannot tell which of the columns {listed(names, 12)} holds the groups; "
            f"give `source={options.project}` and `target=COLUMN`"
        )
    return replace(options, source=nodes + 1, target=groups + 1)
