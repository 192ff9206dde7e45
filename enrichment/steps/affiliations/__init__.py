"""Which organisation an affiliation names, and its full form."""
