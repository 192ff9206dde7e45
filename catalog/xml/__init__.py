"""XML as sources send it: loading, repair, and escaping."""
