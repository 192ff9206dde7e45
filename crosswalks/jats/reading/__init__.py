"""From a JATS element to a Record."""
