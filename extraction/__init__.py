"""From the pages of a PDF to articles and their Records. No database, no network."""
