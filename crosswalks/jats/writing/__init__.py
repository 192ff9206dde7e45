"""From a Record to JATS text, which is built as strings for speed."""
