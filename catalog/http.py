"""The one HTTP client: a pooled session, a pace, limits, and patience with faults.

What a status means, and the words for a fault, are left to the caller, who knows the service.
"""

import email.utils
import io
import math
import re
import threading
import time
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum
from http.client import IncompleteRead
from importlib.metadata import version
from typing import Any, TypeVar
from urllib.parse import urlsplit

import requests
import urllib3

from catalog.errors import LdmlError, RemoteError
from catalog.limits import MEGABYTE
from catalog.run import INTERRUPTED
from catalog.text.characters import clean
from catalog.times import utc_text

T = TypeVar("T")

PRODUCT = "lobachevskii-dml"
FIRST_WAIT = 0.5
"""Seconds before the second try, doubled for each later one. Also the least Retry-After."""
_MOST_REQUESTED_WAITS = 10
MOST_REDIRECTS = 10

Fault = Enum("Fault", "ADDRESS CONNECTION TLS SILENCE DEADLINE CUT_OFF GZIP SIZE REDIRECTS")


class TransferError(RemoteError):
    """No whole answer came. The message follows "the page was"."""

    def __init__(self, fault: Fault, message: str, reason: str = "") -> None:
        super().__init__(f"{message} ({reason})" if reason else message)
        self.fault = fault
        self.reason = reason


class TransientError(RemoteError):
    """The same request may succeed later: in `wait` seconds, if the server said so."""

    def __init__(self, message: str, status: int = 0, wait: float | None = None) -> None:
        super().__init__(message, status)
        self.wait = wait
        self.tries = 1


class PostponedError(RemoteError):
    """The server is not to be asked before `not_before`, in Unix seconds."""

    def __init__(self, cause: str, not_before: int, status: int = 0) -> None:
        super().__init__(f"{cause}, and asked us to wait until {utc_text(not_before)}", status)
        self.cause = cause
        self.not_before = not_before


class StoppedError(RemoteError):
    """The stop event was set."""


@dataclass(frozen=True)
class Patience:
    """One answer is waited for up to `seconds` in all. `tell` hears of each wait before it."""

    seconds: float
    tell: Callable[[PostponedError], None] = lambda postponed: None
    longest_wait: float = math.inf
    # Wikidata bans a client for a day at most, so a longer Retry-After is a mistake.
    longest_postponement: int = 86400

    def postponement(self, fault: TransientError) -> PostponedError:
        seconds = min(max(fault.wait or 0, FIRST_WAIT), self.longest_postponement)
        return PostponedError(str(fault), math.ceil(time.time() + seconds), fault.status)

    def obey(
        self, postponed: PostponedError, seconds: float, stop: threading.Event, waited: float = 0
    ) -> None:
        """Waits, or raises `postponed` if that would take too long."""
        if seconds > min(self.longest_wait, self.seconds - waited):
            raise postponed
        self.tell(postponed)
        _wait(seconds, stop)


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Hides redirects from requests, which would read their bodies with no limit."""


@dataclass(eq=False)
class Client:
    """`timeout` is the longest silence, and `deadline` the seconds that a body may take.

    `follow` takes an address and its Location, and gives the next address or raises. Without it,
    a redirect is an answer like any other.
    """

    contact: str
    timeout: float
    deadline: float = math.inf
    follow: Callable[[str, str], str] | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    pace: float = 0
    pace_counts_from_start: bool = False

    def __post_init__(self) -> None:
        self._last_request = -math.inf
        self._session = _Session()
        mailbox = self.contact.encode("ascii", "backslashreplace").decode()
        self._session.headers["User-Agent"] = f"{PRODUCT}/{version(PRODUCT)} (mailto:{mailbox})"
        self._session.headers["Accept-Encoding"] = "gzip"

    def close(self) -> None:
        self._session.close()

    def retried(
        self,
        attempt: Callable[[], T],
        tries: int,
        patience: Patience,
        is_final: Callable[[TransientError], bool] = lambda fault: False,
    ) -> T:
        """Tries again after a TransientError. A wait that the server asks for uses up no try."""
        failures = 0
        waits: list[float] = []
        while True:
            try:
                return attempt()
            except TransientError as fault:
                fault.tries += failures + len(waits)
                if fault.wait is not None and len(waits) < _MOST_REQUESTED_WAITS:
                    seconds = max(fault.wait, FIRST_WAIT)
                    patience.obey(patience.postponement(fault), seconds, self.stop, sum(waits))
                    waits.append(seconds)
                elif (failures := failures + 1) < tries and not is_final(fault):
                    _wait(FIRST_WAIT * 2 ** (failures - 1), self.stop)
                else:
                    raise

    def fetch(self, url: str, limit: int, **request: Any) -> requests.Response:
        """One try, with the body read and decompressed."""
        with self.open(url, **request) as answer:
            body = b"".join(self.chunks(answer, limit))
        answer.raw = io.BytesIO(_decompressed(body, limit))
        return answer

    @contextmanager
    def open(self, url: str, method: str = "GET", **request: Any) -> Iterator[requests.Response]:
        """The answer after any redirects, with its body unread. `request` is as in requests."""
        request |= {"timeout": self.timeout, "stream": True}
        for _ in range(MOST_REDIRECTS + 1):
            with self._turn(), self._session.request(method, url, **request) as answer:
                if not (self.follow and answer.is_redirect):
                    yield answer
                    return
            url = self.follow(url, answer.headers["Location"])
            # A repository that has moved often names its new address with no query.
            if urlsplit(url).query:
                request["params"] = None
        raise TransferError(Fault.REDIRECTS, f"redirected more than {MOST_REDIRECTS} times")

    def chunks(
        self, answer: requests.Response, limit: int, *, decode: bool = False
    ) -> Iterator[bytes]:
        """The body of an open answer. To `decode` is to believe its Content-Encoding."""
        size, deadline = 0, time.monotonic() + self.deadline
        announced = answer.raw.length_remaining or 0
        # Encoded, a body that is just within the limit may be announced as a little over it.
        _check_size(0 if decode and "Content-Encoding" in answer.headers else announced, limit)
        # read1 returns what has come, so a server that drips bytes meets the deadline.
        while chunk := answer.raw.read1(1 << 16, decode_content=decode):
            _check_size(size := size + len(chunk), limit)
            _wait(0, self.stop)
            if time.monotonic() > deadline:
                raise TransferError(Fault.DEADLINE, "too slow to finish")
            yield chunk

    @contextmanager
    def _turn(self) -> Iterator[None]:
        _wait(self._last_request + self.pace - time.monotonic(), self.stop)
        start = time.monotonic()
        try:
            yield
        except (requests.RequestException, urllib3.exceptions.HTTPError, ValueError) as error:
            raise _network_fault(error, self.timeout) from error
        finally:
            self._last_request = start if self.pace_counts_from_start else time.monotonic()


def retry_after(headers: Mapping[str, str]) -> float | None:
    """Seconds to wait. A date counts from the server's own Date, since clocks differ."""
    value = headers.get("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]{1,15}(\.[0-9]+)?", value):
        return float(value)
    until = _http_date(value)
    return None if until is None else until - (_http_date(headers.get("Date", "")) or time.time())


def _http_date(value: str) -> int | None:
    try:
        parts = email.utils.parsedate_tz(value)
        return email.utils.mktime_tz(parts) if parts else None
    except (ValueError, OverflowError):
        return None


def _wait(seconds: float, stop: threading.Event) -> None:
    if stop.wait(max(seconds, 0)):
        raise StoppedError(INTERRUPTED)


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise TransferError(Fault.SIZE, f"larger than the limit of {limit // MEGABYTE} MB")


def _decompressed(body: bytes, limit: int) -> bytes:
    """Goes by the bytes: servers omit Content-Encoding, claim it falsely, or compress twice."""
    for _ in range(2):
        if body[:2] not in (b"\x1f\x8b", b"\x78\x01", b"\x78\x9c", b"\x78\xda"):
            break
        decompressor = zlib.decompressobj(zlib.MAX_WBITS | 32)
        try:
            body = decompressor.decompress(body, limit + 1)
        except zlib.error as error:
            raise TransferError(Fault.GZIP, "damaged gzip") from error
        _check_size(len(body), limit)
        if not decompressor.eof:
            raise TransferError(Fault.CUT_OFF, "cut off")
    return body


def _network_fault(error: Exception, timeout: float) -> TransferError:
    """Goes by the innermost cause, under the layers that requests and urllib3 wrap around it."""
    cause: BaseException = error
    # An error of our own is an earlier one, which the caller is still handling.
    while (inner := cause.__cause__ or cause.__context__) and not isinstance(inner, LdmlError):
        if isinstance(cause := inner, IncompleteRead):
            return TransferError(Fault.CUT_OFF, "cut off")
    if isinstance(cause, TimeoutError):
        return TransferError(Fault.SILENCE, f"not answered within {timeout:g} s")
    fault = Fault.TLS if isinstance(error, requests.exceptions.SSLError) else Fault.CONNECTION
    fault = Fault.ADDRESS if isinstance(error, ValueError) else fault
    # The error may quote whatever bytes came in place of HTTP.
    reason = clean(str(getattr(cause, "strerror", None) or cause))[:200]
    return TransferError(fault, "not answered", reason)
