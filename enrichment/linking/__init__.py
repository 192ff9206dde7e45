"""`ldml link`: a table of bylines, affiliations or references gains columns, with no harvest."""
