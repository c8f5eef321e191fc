"""The NetworkX interface, and the functions of NetworkX that this backend serves.

`interface` is the entry point, and `dispatch` enters our two new names. The other files each serve
a few of NetworkX's own functions, with its signatures, conventions and errors. The manual's page on
the backend says which calls stay with NetworkX, and where the answers differ.
"""
