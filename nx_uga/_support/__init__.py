"""What the public functions share: argument checks, messages, progress, and igraph as a tool."""
