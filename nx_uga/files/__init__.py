"""Graph files: bytes to rows and back. `nx_uga.tables` makes a graph of the rows."""

from nx_uga.files.reading import read_graph
from nx_uga.files.writing import write_graph

__all__ = ["read_graph", "write_graph"]
