"""One module for each format, with its reader and its writer. `registry` tells them apart.

Text tables have two: `edge_list` reads them, and `delimited` writes them.
`markup` is what the XML formats share.
"""
