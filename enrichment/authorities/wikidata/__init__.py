"""Wikidata: its query service, its search API, and its items as we keep them."""
