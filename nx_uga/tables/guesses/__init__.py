"""What a table does not say about itself: whether it is a matrix, and which column is which."""
