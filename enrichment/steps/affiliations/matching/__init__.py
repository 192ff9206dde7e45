"""Links affiliation strings to ROR and to the library's own table."""
