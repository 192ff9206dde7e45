"""Takes a printed affiliation apart, by rules and vocabularies."""
