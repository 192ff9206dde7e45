"""Links authors to Wikidata and affiliations to ROR, and completes records from them."""
