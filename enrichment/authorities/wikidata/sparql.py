"""SELECT queries over SPARQLWrapper, in portions that shrink when the service times out."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, cast

import msgspec
from requests import Response
from SPARQLWrapper import JSON, POST, SPARQLWrapper

from catalog.http import TransientError
from enrichment.authorities.wikidata.transport import TooHeavyError, Transport, quoted

_SUCCESSES_TO_GROW = 20


class Term(msgspec.Struct, frozen=True, gc=False):
    type: str
    value: str
    lang: str = msgspec.field(default="", name="xml:lang")


Row = dict[str, Term]


class _Results(msgspec.Struct):
    bindings: list[Row]


class _Document(msgspec.Struct):
    results: _Results


class _Wrapper(SPARQLWrapper):
    """Over our transport: its own follows any redirect and reads an error of any size."""

    def __init__(self, url: str, transport: Transport) -> None:
        super().__init__(url, returnFormat=JSON)
        self._transport = transport
        # A batch does not fit in a URL.
        self.setMethod(POST)
        self.setOnlyConneg(True)

    def _query(self) -> Any:
        made = self._createRequest()
        # Ours names a contact.
        made.remove_header("User-agent")
        request = {"method": made.get_method(), "data": made.data, "headers": made.headers}
        return self._transport.ask(made.full_url, **request)

    def send(self) -> Response:
        return cast(Response, self.query().response)


class Portion(msgspec.Struct):
    """How much to ask for at once. It grows back, since a time-out may be a passing one."""

    halvings: int = 0
    successes: int = 0

    def failed(self, size: int, most: int) -> None:
        self.successes = 0
        while most >> self.halvings > (size + 1) // 2:
            self.halvings += 1

    def succeeded(self) -> None:
        self.successes += 1
        if self.halvings and self.successes % _SUCCESSES_TO_GROW == 0:
            self.halvings -= 1


class Endpoint:
    def __init__(self, url: str, transport: Transport, portions: dict[str, Portion]) -> None:
        self._transport = transport
        self._wrapper = _Wrapper(url, transport)
        self._portions = portions

    def select(self, query: str, can_shrink: bool = False) -> list[Row]:
        self._wrapper.setQuery(query)
        return self._transport.patiently(self._wrapper.send, _rows, can_shrink)

    def portion(
        self, kind: str, query: Callable[[int], str], most: int, left: int
    ) -> tuple[list[Row], int]:
        """The rows of the largest query that is answered, and its size, which `kind` remembers."""
        portion = self._portions.setdefault(kind, Portion())
        while True:
            size = min(most >> portion.halvings, left)
            try:
                rows = self.select(query(size), can_shrink=size > 1)
            except TooHeavyError:
                portion.failed(size, most)
            else:
                portion.succeeded()
                return rows, size

    def batched(
        self, kind: str, query: Callable[[Sequence[str]], str], keys: Sequence[str], most: int
    ) -> Iterator[tuple[Sequence[str], list[Row]]]:
        """Each batch of at most `most` keys, with its rows."""
        done = 0

        def next_batch(size: int) -> str:
            return query(keys[done : done + size])

        while done < len(keys):
            rows, size = self.portion(kind, next_batch, most, len(keys) - done)
            yield keys[done : done + size], rows
            done += size


def _rows(answer: Response) -> list[Row]:
    if not answer.content.lstrip().startswith(b"{"):
        raise TransientError(f"sent something other than JSON{quoted(answer.content)}")
    try:
        return msgspec.json.decode(answer.content, type=_Document).results.bindings
    except (msgspec.ValidationError, RecursionError) as error:
        raise TransientError("sent JSON that is not a query's result") from error
    except (msgspec.DecodeError, UnicodeError) as error:
        # A time-out while the answer streams leaves status 200, half the JSON and a Java trace.
        raise TooHeavyError("cut its answer off") from error
