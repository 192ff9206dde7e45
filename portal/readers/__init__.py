"""The pages that anyone may read, each with its twin under /api/."""

from portal.readers import (
    authors,
    downloads,
    home,
    journals,
    organisations,
    records,
    search,
    sitemap,
)

BLUEPRINTS = (
    home.blueprint,
    search.blueprint,
    journals.blueprint,
    records.blueprint,
    downloads.blueprint,
    authors.blueprint,
    organisations.blueprint,
    sitemap.blueprint,
)
