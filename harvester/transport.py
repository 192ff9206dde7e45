"""What a source's answers mean for a harvest: try again, give up the page, or end the run."""

import re
import threading
from collections.abc import Callable, Mapping
from typing import TypeVar
from urllib.parse import urljoin

from requests import Response

from catalog import limits, redirects
from catalog.errors import UnreadableError
from catalog.http import (
    Client,
    Fault,
    Patience,
    PostponedError,
    TransferError,
    TransientError,
    retry_after,
)
from catalog.times import utc_text
from harvester.errors import MissingPageError, PageError, RefusedError
from harvester.source import Source

T = TypeVar("T")

TRIES = 5
_PATIENCE = Patience(600, longest_wait=60, longest_postponement=30 * 86400)
_WORTH_RETRYING = (408, 425, 429)


class Transport(Client):
    def __init__(self, source: Source, contact: str, stop: threading.Event) -> None:
        timeout = source.timeout
        super().__init__(contact, timeout, 5 * timeout, self._redirected, stop, source.pace)
        self.may_fetch: Callable[[str], bool] = lambda url: True
        self._source = source

    def patiently(
        self,
        what: str,
        send: Callable[[], Response],
        read: Callable[[Response], T],
        tries: int | None = None,
    ) -> T:
        """Sends until `read` takes the answer. It refuses one by raising UnreadableError."""
        tries = tries or TRIES
        try:
            return self.retried(lambda: _attempt(what, send, read), tries, _PATIENCE)
        except TransientError as fault:
            kind = RefusedError if fault.status == 429 else PageError
            raise kind(str(fault) + f" {tries} times" * (tries > 1), fault.status) from fault
        except PostponedError as error:
            error.args = (f"the source asked us to wait until {utc_text(error.not_before)}",)
            raise

    def get(self, url: str, parameters: Mapping[str, str] | None = None) -> Response:
        return self.fetch(self._allowed(url), limits.RESPONSE_BYTES, params=parameters)

    def _allowed(self, url: str) -> str:
        if not self.may_fetch(url):
            raise RefusedError(f"the site's robots.txt forbids {url}")
        return url

    def _redirected(self, url: str, location: str) -> str:
        try:
            target = urljoin(url, location)
            reason = redirects.objection(self._source.url, url, target, redirects.resolve)
        except ValueError:
            reason = "it is not a URL"
        if reason:
            raise RefusedError(f"the redirect to {location[:200]!r} is not followed: {reason}")
        return self._allowed(target)


def charset_of(answer: Response) -> str:
    found = re.search(r"""charset=["']?([\w.:-]+)""", answer.headers.get("Content-Type", ""), re.I)
    return found[1] if found else ""


def _attempt(what: str, send: Callable[[], Response], read: Callable[[Response], T]) -> T:
    answer = None
    try:
        return read(answer := send())
    except TransferError as error:
        kind = PageError if error.fault in (Fault.SIZE, Fault.REDIRECTS) else TransientError
        raise kind(f"{what} was {error}") from error
    except limits.LimitError as error:
        raise PageError(f"{what} was {error}") from error
    except UnreadableError as error:
        if answer is None:
            raise TransientError(f"{what} was {error}") from error
        status = answer.status_code
        fault = f"{what} was {error} (HTTP {status})"
    if status in (401, 403) and "Retry-After" not in answer.headers:
        advice = "Ask its operator to let this host harvest it"
        raise RefusedError(f"the source refuses us (HTTP {status}). {advice}", status)
    if 400 <= status < 500 and status not in (*_WORTH_RETRYING, 401, 403):
        raise MissingPageError(fault, status)
    raise TransientError(fault, status, retry_after(answer.headers))
