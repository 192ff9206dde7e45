"""The pages that anyone may read, each with its twin under /api/."""

from portal.readers import home, journals, records, search

BLUEPRINTS = (
    home.blueprint,
    search.blueprint,
    journals.blueprint,
    records.blueprint,
)
