"""HTTP for one Wikidata service: a pace, limits, and patience with faults."""

import re
import threading
import time
import urllib.request
import zlib
from collections.abc import Callable
from http.client import HTTPException, HTTPResponse, IncompleteRead
from typing import NamedTuple, TypeVar
from urllib.error import URLError

from catalog.characters import clean
from catalog.http import retry_after, user_agent
from enrichment.wikidata.errors import (
    RejectedError,
    StoppedError,
    TooHeavyError,
    TransientError,
    WikidataError,
)

T = TypeVar("T")

RETRY_WAITS: tuple[float, ...] = (0.5, 1, 2)
"""Seconds before each further try. The first is also the least wait after a Retry-After."""
LONGEST_WAIT = 120
ANSWER_BYTES = 50 * 2**20
_MOST_REQUESTED_WAITS = 10
_MOST_SILENCES = 3
_TIMED_OUT = re.compile(rb"TimeoutException|timed out", re.IGNORECASE)


class Answer(NamedTuple):
    body: bytes
    retry_after: float | None


class _AnyStatus(urllib.request.HTTPErrorProcessor):
    """Keeps urllib from raising on a status, and from following a redirect to an unnamed host."""

    def http_response(self, request: urllib.request.Request, response: T) -> T:
        return response

    https_response = http_response


class Transport:
    """Faults are worded to follow `name`, as in "the search API at … answered HTTP 502"."""

    def __init__(
        self, name: str, contact: str, stop: threading.Event, timeout: float, pace: float = 0
    ) -> None:
        self._name = name
        self._agent = user_agent(contact)
        self._stop = stop
        self._timeout = timeout
        self._pace = pace
        self._opener = urllib.request.build_opener(_AnyStatus)
        self._last_request = float("-inf")
        self._silences = 0

    def open(self, request: urllib.request.Request) -> HTTPResponse:
        if request.type not in ("http", "https"):
            raise ValueError(request.full_url)
        request.add_header("User-Agent", self._agent)
        request.add_header("Accept-Encoding", "gzip")
        response: HTTPResponse = self._opener.open(request, timeout=self._timeout)
        return response

    def patiently(
        self, send: Callable[[], HTTPResponse], read: Callable[[Answer], T], can_shrink: bool
    ) -> T:
        """Sends until `read` takes the answer. It refuses one by raising a WikidataError.

        TooHeavyError comes at once if the caller `can_shrink` the request.
        """
        try:
            return self._retried(lambda: read(self._exchange(send)), can_shrink)
        except WikidataError as error:
            raise type(error)(f"{self._name} {error}") from error

    def _retried(self, attempt: Callable[[], T], can_shrink: bool) -> T:
        failures = waits = 0
        while True:
            try:
                return attempt()
            except TransientError as fault:
                if fault.wait is not None and waits < _MOST_REQUESTED_WAITS:
                    waits += 1
                    self._obey(fault.wait)
                elif can_shrink and isinstance(fault, TooHeavyError):
                    raise
                elif fault.wait is None and failures < len(RETRY_WAITS):
                    self._wait(RETRY_WAITS[failures])
                    failures += 1
                else:
                    raise WikidataError(f"{fault}, after {failures + waits + 1} tries") from fault

    def _exchange(self, send: Callable[[], HTTPResponse]) -> Answer:
        self._wait(self._last_request + self._pace - time.monotonic())
        self._last_request = time.monotonic()
        try:
            with send() as response:
                body = self._body(response)
        except ValueError as error:
            raise WikidataError("cannot be asked: the address or contact is malformed") from error
        except (OSError, HTTPException) as error:
            raise self._network_fault(error) from error
        self._silences = 0
        answer = Answer(body, retry_after({k.title(): v for k, v in response.getheaders()}))
        if response.status != 200:
            raise _status_fault(response, answer)
        return answer

    def _body(self, response: HTTPResponse) -> bytes:
        body = bytearray()
        deadline = time.monotonic() + 2 * self._timeout
        _check_size(response.length or 0)
        while chunk := response.read1(1 << 16):
            body += chunk
            _check_size(len(body))
            self._wait(0)
            if time.monotonic() > deadline:
                raise TimeoutError
        return _decompressed(bytes(body))

    def _network_fault(self, error: Exception) -> WikidataError:
        if isinstance(error, IncompleteRead):
            return TooHeavyError("cut its answer off")
        cause = error.reason if isinstance(error, URLError) else error
        if not isinstance(cause, TimeoutError):
            reason = clean(str(getattr(cause, "strerror", None) or cause))[:200]
            return TransientError(f"did not answer ({reason})")
        # A working service reports its own time-outs, so repeated silence is not about size.
        self._silences += 1
        kind = TooHeavyError if self._silences < _MOST_SILENCES else WikidataError
        return kind(f"did not answer within {self._timeout:g} s")

    def _obey(self, seconds: float) -> None:
        if seconds > LONGEST_WAIT:
            raise WikidataError(f"asked us to wait {seconds:.0f} s")
        self._wait(max(seconds, RETRY_WAITS[0]))

    def _wait(self, seconds: float) -> None:
        if self._stop.wait(max(seconds, 0)):
            raise StoppedError("was being asked when the work was interrupted")


def _status_fault(response: HTTPResponse, answer: Answer) -> WikidataError:
    status = response.status
    if 300 <= status < 400:
        target = response.getheader("Location", "")[:200]
        return WikidataError(f"redirects to {target!r} (HTTP {status})")
    if status in (401, 403):
        return WikidataError(f"refuses us (HTTP {status})")
    if status in (413, 414):
        return TooHeavyError(f"found the request too large (HTTP {status})")
    if status < 500 and status not in (408, 429):
        return RejectedError(f"rejected the request (HTTP {status})")
    if status == 504 or _TIMED_OUT.search(answer.body):
        return TooHeavyError(f"timed out (HTTP {status})", answer.retry_after)
    # A time-out before the first byte may be a bare 500.
    kind = TooHeavyError if status == 500 else TransientError
    return kind(f"answered HTTP {status}", answer.retry_after)


def _check_size(size: int) -> None:
    if size > ANSWER_BYTES:
        raise TooHeavyError(f"sent more than the limit of {ANSWER_BYTES / 2**20:g} MB")


def _decompressed(body: bytes) -> bytes:
    """A stream that is cut off gives its beginning, which then fails as JSON."""
    if not body.startswith(b"\x1f\x8b"):
        return body
    try:
        body = zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(body, ANSWER_BYTES + 1)
    except zlib.error as error:
        raise TransientError("sent damaged gzip") from error
    _check_size(len(body))
    return body
