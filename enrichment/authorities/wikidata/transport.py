"""What the answers of a Wikidata service mean: try again, ask for less, or give up."""

import html
import re
import threading
from collections.abc import Callable
from http.client import responses
from typing import TypeVar

from requests import Response

from catalog.errors import RemoteError
from catalog.http import (
    Client,
    Fault,
    Patience,
    StoppedError,
    TransferError,
    TransientError,
    retry_after,
)
from catalog.limits import MEGABYTE
from catalog.text.characters import clean

T = TypeVar("T")

LOOK_UP = Patience(120)
TRIES = 4
ANSWER_BYTES = 50 * MEGABYTE
_MOST_SILENCES = 3
_TIMED_OUT = re.compile(rb"TimeoutException|timed out", re.IGNORECASE)
_MARKUP = re.compile(
    r"<(head|style|script)\b.*?(</\1>|\Z)|<[a-z/!?][^<>]*>", re.DOTALL | re.IGNORECASE
)
_MALFORMED = "cannot be asked: the address or contact is malformed"
_REASON_BYTES = 20_000
_REASON_LENGTH = 200


class RejectedError(RemoteError):
    """The server does not know this kind of request, so another try would not help."""


class TooHeavyError(TransientError):
    """The request ran out of time or its answer is too large. A smaller one may succeed."""


class Transport(Client):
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
        super().__init__(contact, timeout, 2 * timeout, stop=stop, pace=pace)
        # Wikimedia counts requests by the minute.
        self.pace_counts_from_start = True
        self._name = name
        self._patience = patience
        self._silences = 0

    def ask(self, url: str, **request: object) -> Response:
        return self.fetch(url, ANSWER_BYTES, **request)

    def patiently(
        self, send: Callable[[], Response], read: Callable[[Response], T], can_shrink: bool = False
    ) -> T:
        """Sends until `read` takes the answer. It refuses one by raising a RemoteError.

        TooHeavyError comes at once if the caller `can_shrink` the request.
        """

        def attempt() -> T:
            try:
                return read(self._answer(send))
            except StoppedError:
                raise
            except RemoteError as error:
                error.args = (f"{self._name} {error}",)
                raise

        def should_shrink(fault: TransientError) -> bool:
            return can_shrink and isinstance(fault, TooHeavyError)

        try:
            return self.retried(
                attempt, TRIES, self._patience, lambda f: should_shrink(f) or f.wait is not None
            )
        except TransientError as fault:
            if should_shrink(fault):
                raise
            if fault.wait is not None:
                raise self._patience.postponement(fault) from fault
            raise RemoteError(f"{fault}, after {fault.tries} tries", fault.status) from fault

    def _answer(self, send: Callable[[], Response]) -> Response:
        try:
            answer = send()
        except ValueError as error:
            raise RemoteError(_MALFORMED) from error
        except TransferError as error:
            raise self._transfer_fault(error) from error
        self._silences = 0
        if answer.status_code != 200:
            raise _status_fault(answer)
        return answer

    def _transfer_fault(self, error: TransferError) -> RemoteError:
        if error.fault in (Fault.SILENCE, Fault.DEADLINE):
            # A working service reports its own time-outs, so repeated silence is not about size.
            self._silences += 1
            kind = TooHeavyError if self._silences < _MOST_SILENCES else RemoteError
            return kind(f"did not answer within {self.timeout:g} s")
        return {
            Fault.ADDRESS: RemoteError(_MALFORMED),
            Fault.CUT_OFF: TooHeavyError("cut its answer off"),
            Fault.SIZE: TooHeavyError(f"sent more than the limit of {ANSWER_BYTES // MEGABYTE} MB"),
            Fault.GZIP: TransientError("sent damaged gzip"),
        }.get(error.fault, TransientError(f"did not answer ({error.reason})"))


def quoted(body: bytes, phrase: str = "") -> str:
    """The server's own words, short and on one line, to end a fault with."""
    text = html.unescape(_MARKUP.sub(" ", body[:_REASON_BYTES].decode(errors="replace")))
    # Wikimedia gives its reason in the status line, and deep in a long error page.
    if phrase.title() not in ("", *map(str.title, responses.values())):
        text = phrase if phrase in text else f"{phrase} {text}"
    text = clean("".join(each if each.isprintable() else " " for each in text))
    text = text if len(text) <= _REASON_LENGTH else f"{text[:_REASON_LENGTH].rstrip()}…"
    return f', saying "{text}"' if text else ""


def _status_fault(answer: Response) -> RemoteError:
    status, reason = answer.status_code, quoted(answer.content, answer.reason)
    said, wait = f"(HTTP {status}){reason}", retry_after(answer.headers)
    if 300 <= status < 400:
        target = answer.headers.get("Location", "")[:200]
        return RemoteError(f"redirects to {target!r} {said}", status)
    if status in (401, 403):
        return RemoteError(f"refuses us {said}", status)
    if status in (413, 414):
        return TooHeavyError(f"found the request too large {said}", status)
    if status < 500 and status not in (408, 429):
        return RejectedError(f"rejected the request {said}", status)
    if status == 504 or _TIMED_OUT.search(answer.content):
        return TooHeavyError(f"timed out {said}", status, wait)
    # A time-out before the first byte may be a bare 500.
    kind = TooHeavyError if status == 500 else TransientError
    return kind(f"answered HTTP {status}{reason}", status, wait)
