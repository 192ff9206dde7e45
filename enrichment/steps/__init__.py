"""The steps of enrichment."""
