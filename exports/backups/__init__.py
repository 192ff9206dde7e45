"""A whole library out to one file, and back in, on either engine."""
