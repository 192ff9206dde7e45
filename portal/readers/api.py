"""The shapes of the JSON under /api/."""

from collections.abc import Mapping
from typing import Any

import msgspec
from flask import url_for

from catalog.record import Record
from portal.site import site


def record_json(key: str, record: Record) -> dict[str, Any]:
    return {
        "key": key,
        "url": url_for("records.page", key=key, _external=True),
        "identifier": site().oai_identifier(key),
        "record": msgspec.to_builtins(record),
    }


def list_json(total: int, page: int, pages: int, records: Mapping[str, Record]) -> dict[str, Any]:
    """One page of a list of `total` records."""
    listed = [record_json(key, record) for key, record in records.items()]
    return {"total": total, "page": page, "pages": pages, "records": listed}
