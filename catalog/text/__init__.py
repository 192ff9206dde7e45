"""Text as people print it: names, Russian, TeX, citations, languages."""
