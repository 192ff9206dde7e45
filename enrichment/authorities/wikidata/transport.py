"""HTTP for one Wikidata service: a pace, limits, and patience with faults."""

import html
import re
import threading
import time
import urllib.request
import zlib
from collections.abc import Callable
from http.client import HTTPException, HTTPResponse, IncompleteRead, responses
from typing import NamedTuple, TypeVar
from urllib.error import URLError

from catalog.http import retry_after, user_agent
from catalog.text.characters import clean
from enrichment.authorities.wikidata.errors import (
    PostponedError,
    RejectedError,
    StoppedError,
    TooHeavyError,
    TransientError,
    WikidataError,
)
from enrichment.authorities.wikidata.patience import Patience, postponement, wait

T = TypeVar("T")

RETRY_WAITS: tuple[float, ...] = (0.5, 1, 2)
"""Seconds before each further try. The first is also the least wait after a Retry-After."""
ANSWER_BYTES = 50 * 2**20
_MOST_REQUESTED_WAITS = 10
_MOST_SILENCES = 3
_TIMED_OUT = re.compile(rb"TimeoutException|timed out", re.IGNORECASE)
_MARKUP = re.compile(
    r"<(head|style|script)\b.*?(</\1>|\Z)|<[a-z/!?][^<>]*>", re.DOTALL | re.IGNORECASE
)
_REASON_BYTES = 20_000
_REASON_LENGTH = 200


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
        self,
        name: str,
        contact: str,
        stop: threading.Event,
        timeout: float,
        patience: Patience,
        pace: float = 0,
    ) -> None:
        self._name = name
        self._agent = user_agent(contact)
        self._stop = stop
        self._timeout = timeout
        self._patience = patience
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
        except (PostponedError, StoppedError):
            raise
        except WikidataError as error:
            raise type(error)(f"{self._name} {error}") from error

    def _retried(self, attempt: Callable[[], T], can_shrink: bool) -> T:
        failures = 0
        waits: list[float] = []
        while True:
            try:
                return attempt()
            except TransientError as fault:
                should_shrink = can_shrink and isinstance(fault, TooHeavyError)
                if should_shrink and (fault.wait is None or len(waits) == _MOST_REQUESTED_WAITS):
                    raise
                if fault.wait is not None:
                    waits.append(max(fault.wait, RETRY_WAITS[0]))
                    self._obey(fault, waits)
                elif failures < len(RETRY_WAITS):
                    wait(RETRY_WAITS[failures], self._stop)
                    failures += 1
                else:
                    tries = failures + len(waits) + 1
                    raise WikidataError(f"{fault}, after {tries} tries") from fault

    def _exchange(self, send: Callable[[], HTTPResponse]) -> Answer:
        wait(self._last_request + self._pace - time.monotonic(), self._stop)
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
            wait(0, self._stop)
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

    def _obey(self, fault: TransientError, waits: list[float]) -> None:
        """`waits` are all that the server has asked for in place of one answer, this one last."""
        postponed = postponement(f"{self._name} {fault}", waits[-1])
        if len(waits) > _MOST_REQUESTED_WAITS:
            raise postponed from fault
        self._patience.obey(postponed, waits[-1], self._stop, waited=sum(waits[:-1]))


def quoted(body: bytes, phrase: str = "") -> str:
    """The server's own words, short and on one line, to end a fault with."""
    text = html.unescape(_MARKUP.sub(" ", body[:_REASON_BYTES].decode(errors="replace")))
    # Wikimedia gives its reason in the status line, and deep in a long error page.
    if phrase.title() not in ("", *map(str.title, responses.values())):
        text = phrase if phrase in text else f"{phrase} {text}"
    text = clean("".join(each if each.isprintable() else " " for each in text))
    text = text if len(text) <= _REASON_LENGTH else f"{text[:_REASON_LENGTH].rstrip()}…"
    return f', saying "{text}"' if text else ""


def _status_fault(response: HTTPResponse, answer: Answer) -> WikidataError:
    status, reason = response.status, quoted(answer.body, response.reason)
    if 300 <= status < 400:
        target = response.getheader("Location", "")[:200]
        return WikidataError(f"redirects to {target!r} (HTTP {status}){reason}")
    if status in (401, 403):
        return WikidataError(f"refuses us (HTTP {status}){reason}")
    if status in (413, 414):
        return TooHeavyError(f"found the request too large (HTTP {status}){reason}")
    if status < 500 and status not in (408, 429):
        return RejectedError(f"rejected the request (HTTP {status}){reason}")
    if status == 504 or _TIMED_OUT.search(answer.body):
        return TooHeavyError(f"timed out (HTTP {status}){reason}", answer.retry_after)
    # A time-out before the first byte may be a bare 500.
    kind = TooHeavyError if status == 500 else TransientError
    return kind(f"answered HTTP {status}{reason}", answer.retry_after)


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
