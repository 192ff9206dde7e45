"""HTTP for one source: a pooled session, a pace, limits, and patience with faults."""

import io
import re
import threading
import time
import zlib
from collections.abc import Callable, Mapping
from typing import TypeVar
from urllib.parse import urljoin, urlsplit

import requests
import urllib3

from catalog import limits
from catalog.errors import UnreadableError
from catalog.http import retry_after, user_agent
from catalog.run import INTERRUPTED
from catalog.text.characters import clean
from catalog.times import now, utc_text
from harvester import redirects
from harvester.errors import (
    MissingPageError,
    PageError,
    PostponedError,
    RefusedError,
    StoppedError,
)
from harvester.source import Source

T = TypeVar("T")

TRIES = 5
FIRST_WAIT = 0.5
LONGEST_WAIT = 60
_MOST_REQUESTED_WAITS = 10
_MOST_REDIRECTS = 10
_LONGEST_POSTPONEMENT = 30 * 86400
_WORTH_RETRYING = (408, 425, 429)


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Hides redirects from requests, which would read their bodies with no limit."""


class Transport:
    def __init__(self, source: Source, contact: str, stop: threading.Event) -> None:
        self.pace = source.pace
        self.may_fetch: Callable[[str], bool] = lambda url: True
        self._source = source
        self._stop = stop
        self._last_request = float("-inf")
        self._session = _Session()
        self._session.headers["User-Agent"] = user_agent(contact)
        self._session.headers["Accept-Encoding"] = "gzip"

    def close(self) -> None:
        self._session.close()

    def patiently(
        self,
        what: str,
        send: Callable[[], requests.Response],
        read: Callable[[requests.Response], T],
        tries: int | None = None,
    ) -> T:
        """Sends until `read` takes the answer. It refuses one by raising UnreadableError."""
        tries = tries or TRIES
        failures = waits = 0
        while True:
            answer = None
            try:
                answer = send()
                return read(answer)
            except limits.LimitError as error:
                raise PageError(f"{what} was {error}") from error
            except UnreadableError as error:
                fault = f"{what} was {error}"
            if answer is not None:
                fault += f" (HTTP {answer.status_code})"
                _check_status(answer, fault)
            if answer is not None and waits < _MOST_REQUESTED_WAITS and self._obey(answer):
                waits += 1
                continue
            failures += 1
            if failures >= tries:
                fault += f" {tries} times" * (tries > 1)
                overloaded = answer is not None and answer.status_code == 429
                raise RefusedError(fault) if overloaded else PageError(fault)
            self._wait(FIRST_WAIT * 2 ** (failures - 1))

    def get(self, url: str, parameters: Mapping[str, str] | None = None) -> requests.Response:
        """One try, through any redirects, with the body read and decompressed."""
        for _ in range(_MOST_REDIRECTS):
            if not self.may_fetch(url):
                raise RefusedError(f"the site's robots.txt forbids {url}")
            answer = self._exchange(url, parameters)
            if not answer.is_redirect:
                return answer
            url = self._redirected(url, answer.headers["Location"])
            # A repository that has moved often names its new address with no query.
            parameters = None if urlsplit(url).query else parameters
        raise limits.LimitError(f"redirected more than {_MOST_REDIRECTS} times")

    def _redirected(self, url: str, location: str) -> str:
        try:
            target = urljoin(url, location)
            reason = redirects.objection(self._source.url, url, target, redirects.resolve)
        except ValueError:
            reason = "it is not a URL"
        if reason:
            raise RefusedError(f"the redirect to {location[:200]!r} is not followed: {reason}")
        return target

    def _exchange(self, url: str, parameters: Mapping[str, str] | None) -> requests.Response:
        self._wait(self._last_request + self.pace - time.monotonic())
        timeout = self._source.timeout
        try:
            with self._session.get(url, params=parameters, timeout=timeout, stream=True) as answer:
                body = self._body(answer, time.monotonic() + 5 * timeout)
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            raise UnreadableError(_network_fault(error, timeout)) from error
        finally:
            self._last_request = time.monotonic()
        answer.raw = io.BytesIO(_decompressed(body))
        return answer

    def _body(self, answer: requests.Response, deadline: float) -> bytes:
        body = bytearray()
        announced = answer.raw.length_remaining or 0
        while chunk := answer.raw.read1(1 << 16, decode_content=False):
            body += chunk
            limits.check_size(max(len(body), announced), limits.RESPONSE_BYTES)
            self._wait(0)
            if time.monotonic() > deadline:
                raise UnreadableError("too slow to finish")
        return bytes(body)

    def _obey(self, answer: requests.Response) -> bool:
        """Waits as long as Retry-After asks, if the answer has one."""
        seconds = retry_after(answer.headers)
        if seconds is None:
            return False
        if seconds > LONGEST_WAIT:
            until = now() + min(int(seconds), _LONGEST_POSTPONEMENT)
            raise PostponedError(f"the source asked us to wait until {utc_text(until)}", until)
        self._wait(max(seconds, FIRST_WAIT))
        return True

    def _wait(self, seconds: float) -> None:
        if self._stop.wait(max(seconds, 0)):
            raise StoppedError(INTERRUPTED)


def charset_of(answer: requests.Response) -> str:
    found = re.search(r"""charset=["']?([\w.:-]+)""", answer.headers.get("Content-Type", ""), re.I)
    return found[1] if found else ""


def _check_status(answer: requests.Response, fault: str) -> None:
    status = answer.status_code
    if status in (401, 403) and "Retry-After" not in answer.headers:
        raise RefusedError(
            f"the source refuses us (HTTP {status}). Ask its operator to let this host harvest it"
        )
    if 400 <= status < 500 and status not in (*_WORTH_RETRYING, 401, 403):
        raise MissingPageError(fault)


def _decompressed(body: bytes) -> bytes:
    """Goes by the bytes: servers omit Content-Encoding, claim it falsely, or compress twice."""
    for _ in range(2):
        if body[:2] not in (b"\x1f\x8b", b"\x78\x01", b"\x78\x9c", b"\x78\xda"):
            break
        decompressor = zlib.decompressobj(zlib.MAX_WBITS | 32)
        try:
            body = decompressor.decompress(body, limits.RESPONSE_BYTES + 1)
        except zlib.error as error:
            raise UnreadableError("damaged gzip") from error
        limits.check_size(len(body), limits.RESPONSE_BYTES)
        if not decompressor.eof:
            raise UnreadableError("cut off")
    return body


def _network_fault(error: BaseException, timeout: float) -> str:
    """The innermost cause, without the layers that requests and urllib3 wrap around it."""
    while cause := error.__cause__ or error.__context__:
        error = cause
    if isinstance(error, TimeoutError):
        return f"not answered within {timeout:g} s"
    if isinstance(error, urllib3.exceptions.IncompleteRead):
        return "cut off"
    # The error may quote whatever bytes came in place of HTTP.
    return f"not answered ({clean(str(getattr(error, 'strerror', None) or error))[:200]})"
