"""Rows to edges, by the same rules for a file, a folder, pandas, Arrow and Dask.

`reading` takes a `Table` to its `EdgeRows`, and `merging` takes those to a `Network`. `Rules` holds
what the caller asked for, and whether the defaults are those of files.
"""

MERGE_RULES = ("auto", "sum", "mean", "max", "min")
