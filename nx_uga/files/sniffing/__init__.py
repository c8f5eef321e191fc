"""What a text table does not say about its layout.

`layout` judges the first lines, for `delimiters` and `headers`. Once the cells are read,
`declared_sizes` tells whether rows are missing.
"""
