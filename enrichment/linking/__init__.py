"""`ldml link`: a table of bylines or affiliations gains columns, with no harvest."""
