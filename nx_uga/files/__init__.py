"""Graph files: bytes to rows and back. `nx_uga.tables` makes a graph of the rows."""
