"""What every HTTP client of the library says about itself, and how it reads a request to wait."""

import email.utils
import re
import time
from collections.abc import Mapping
from importlib.metadata import version

PRODUCT = "lobachevskii-dml"


def user_agent(contact: str) -> str:
    mailbox = contact.encode("ascii", "backslashreplace").decode()
    return f"{PRODUCT}/{version(PRODUCT)} (mailto:{mailbox})"


def retry_after(headers: Mapping[str, str]) -> float | None:
    """Seconds to wait. A date counts from the server's own Date, since clocks differ."""
    value = headers.get("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]{1,15}(\.[0-9]+)?", value):
        return float(value)
    until = http_date(value)
    return None if until is None else until - (http_date(headers.get("Date", "")) or time.time())


def http_date(value: str) -> int | None:
    try:
        parts = email.utils.parsedate_tz(value)
        return email.utils.mktime_tz(parts) if parts else None
    except (ValueError, OverflowError):
        return None
