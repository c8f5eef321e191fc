"""Sizes that are refused before anything is allocated for them."""

from nx_uga._support.messages import counted
from nx_uga.core.runtime.memory import total_memory

# A header costs a few bytes, so the count that it declares is checked before it is believed.
MAX_DECLARED_NODES = 50_000_000
NETWORKX_BYTES = 400  # for each node and each edge
_MOST_UNNAMED_NODES = 10_000_000


def size_limit() -> int:
    """The largest file, unpacked. Reading one takes several times its size in memory."""
    return total_memory() // 8


def check_declared_nodes(count: int, line: int) -> None:
    if count > MAX_DECLARED_NODES:
        raise ValueError(
            f"line {line} declares {count:,} nodes; the limit is {MAX_DECLARED_NODES:,}"
        )


def check_room_for_nodes(count: int, line: int, file_size: int) -> None:
    """For formats in which a declared node exists though the file never names it."""
    check_declared_nodes(count, line)
    most = min(_MOST_UNNAMED_NODES, total_memory() // (2 * NETWORKX_BYTES))
    if count > max(file_size, most):
        raise ValueError(
            f"line {line} declares {count:,} nodes, far more than the file names; "
            f"the limit for such a file is {most:,}"
        )


def check_declared_rows(declared: int, found: int, line: int) -> None:
    if found < declared:
        raise ValueError(
            f"line {line} declares {counted(declared, 'edge')} but the file has {found:,}: "
            "it is truncated. If it was cut on purpose, correct that line"
        )


def check_table_size(rows: int, columns: int) -> None:
    if 16 * rows * columns > total_memory() or rows >= 2**31:
        raise ValueError(f"a table of {rows:,} rows and {columns:,} columns does not fit in memory")
