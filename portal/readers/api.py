"""The shapes of the JSON under /api/."""

from typing import Any

import msgspec
from flask import url_for

from catalog.record import Record
from catalog.store.documents import Extent
from portal.readers.listing import Listing
from portal.readers.privacy import without_emails
from portal.site import site

Json = dict[str, Any]


def record_json(key: str, record: Record) -> Json:
    return {
        "key": key,
        "url": url_for("records.page", key=key, _external=True),
        "identifier": site().oai_identifier(key),
        "record": msgspec.to_builtins(without_emails(record)),
    }


def list_json(listing: Listing) -> Json:
    return {
        "total": listing.total,
        "page": listing.page.number,
        "pages": listing.page.last,
        "records": [record_json(key, record) for key, record in listing.records.items()],
    }


def extent_json(extent: Extent) -> Json:
    return {
        "total": extent.records,
        "first_year": extent.first_year or None,
        "last_year": extent.last_year or None,
    }
