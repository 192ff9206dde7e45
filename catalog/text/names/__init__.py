"""The one reading of printed names: a byline into its people, and a name into its parts."""

from catalog.text.names.bylines import (
    ORCID,
    as_bylines,
    is_incomplete,
    read_byline,
    with_authors_above,
)
from catalog.text.names.lists import split_names
from catalog.text.names.parts import (
    contributor_named,
    in_natural_order,
    is_body,
    is_organisation,
    is_plain_name,
    parse_name,
)
from catalog.text.names.roles import is_ditto, without_others

__all__ = [
    "ORCID",
    "as_bylines",
    "contributor_named",
    "in_natural_order",
    "is_body",
    "is_ditto",
    "is_incomplete",
    "is_organisation",
    "is_plain_name",
    "parse_name",
    "read_byline",
    "split_names",
    "with_authors_above",
    "without_others",
]
