"""The pages that anyone may read, each with its twin under /api/."""

from portal.readers import (
    authors,
    downloads,
    files,
    home,
    journals,
    organisations,
    records,
    search,
    sitemap,
)

_PAGES = (home, search, journals, records, downloads, files, authors, organisations, sitemap)
BLUEPRINTS = [each.blueprint for each in _PAGES]
