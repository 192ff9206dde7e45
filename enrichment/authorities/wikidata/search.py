"""Finds people by name through Wikidata's Action API, since SPARQL cannot search text."""

import re
import threading
import unicodedata
from collections.abc import Mapping
from urllib.parse import urlencode

import msgspec
from requests import Response

from catalog.errors import RemoteError
from catalog.http import Patience, TransientError, retry_after
from catalog.record import Value
from catalog.text.characters import clean
from enrichment.authorities.wikidata.queries import ITEM_ID
from enrichment.authorities.wikidata.transport import LOOK_UP, RejectedError, Transport, quoted

PACE = 0.3
"""Seconds between two requests, for 200 a minute."""
MOST_HITS = 100
LONGEST_NAME = 250
"""No label is longer, and a search may have 300 characters."""
_PREFIX_PAGE = 50
_MOST_PAGES = 10
_WORD = re.compile(r"\w+(?:['’-]\w+)*")
_OPERATORS = ("AND", "OR", "NOT")
_PASSING = re.compile(r"maxlag|ratelimited|readonly|too-busy|backend-error|^internal_api_error")
_NOT_OFFERED = re.compile(r"^badvalue$|^unknown_|search.*disabled")


class Found(Value, frozen=True):
    """The best hits first. `is_complete` is false if there may be more than were read."""

    ids: tuple[str, ...] = ()
    is_complete: bool = True


class _Hit(msgspec.Struct):
    id: str = ""
    title: str = ""


class _Totals(msgspec.Struct):
    totalhits: int = 0


class _Query(msgspec.Struct):
    search: list[_Hit] | None = None
    searchinfo: _Totals = msgspec.field(default_factory=_Totals)


class _Error(msgspec.Struct):
    code: str = ""
    info: str = ""


class _Document(msgspec.Struct, rename={"more": "continue", "more_entities": "search-continue"}):
    error: _Error | None = None
    warnings: dict[str, object] = {}
    query: _Query = msgspec.field(default_factory=_Query)
    more: object = None
    search: list[_Hit] | None = None
    more_entities: object = None


class SearchApi:
    """Every failure is a RemoteError."""

    def __init__(
        self,
        url: str,
        contact: str,
        stop: threading.Event,
        timeout: float = 30,
        patience: Patience = LOOK_UP,
    ) -> None:
        self._url = url
        self._transport = Transport(
            f"the search API at {url}", contact, stop, timeout, patience, PACE
        )
        self._has_full_text = True

    def find(self, name: str, lang: str) -> Found:
        """Humans with these words; failing that, any items with a name that begins so.

        A name longer than LONGEST_NAME is not searched for, and its result is incomplete.
        """
        if len(name) > LONGEST_NAME:
            return Found(is_complete=False)
        # A stress mark has no composed form, and would split its word.
        name = clean(unicodedata.normalize("NFC", name).replace("\u0301", ""))
        words = [x.lower() if x in _OPERATORS else x for x in _WORD.findall(name)]
        if not words:
            return Found()
        language = _language(lang)
        humans = self._by_words(" ".join(words), language) if self._has_full_text else None
        if humans is not None and humans.ids:
            return humans
        others = self._by_prefix(name, language)
        # Remembered only now, since a server that rejects both searches is merely down.
        self._has_full_text = humans is not None
        return Found(others.ids, others.is_complete and (humans is None or humans.is_complete))

    def _by_words(self, words: str, language: str) -> Found | None:
        """Nothing if the wiki has no full-text search."""
        try:
            return self._full_text(f"{words} haswbstatement:P31=Q5", language)
        except RejectedError:
            return None

    def _full_text(self, text: str, language: str) -> Found:
        request = {"action": "query", "list": "search", "srsearch": text, "uselang": language}
        request |= {"srnamespace": "0", "srprop": "", "srinfo": "totalhits"}
        hits: list[_Hit] = []
        is_whole = True
        for _ in range(_MOST_PAGES):
            page = self._ask({**request, "sroffset": len(hits), "srlimit": MOST_HITS - len(hits)})
            if page.query.search is None:
                # An unknown list is only a warning.
                kind = RejectedError if "query" in page.warnings else RemoteError
                raise kind(f"the search API at {self._url} sent no list of hits")
            hits += page.query.search
            # A search that timed out gives what it has, and a warning.
            is_whole = is_whole and "search" not in page.warnings
            if page.more is None or len(hits) >= MOST_HITS:
                break
        has_more = page.more is not None or page.query.searchinfo.totalhits > len(hits)
        return _found([hit.title for hit in hits], is_whole and not has_more)

    def _by_prefix(self, name: str, language: str) -> Found:
        request = {"action": "wbsearchentities", "type": "item", "search": name}
        request |= {"language": language, "uselang": language}
        ids: list[str] = []
        for offset in range(0, MOST_HITS, _PREFIX_PAGE):
            page = self._ask({**request, "limit": _PREFIX_PAGE, "continue": offset})
            if page.search is None:
                raise RemoteError(f"the search API at {self._url} sent no list of hits")
            ids += (hit.id for hit in page.search)
            if page.more_entities is None:
                # No continuation is offered past 50, so a full last page may hide more.
                return _found(ids, len(ids) < MOST_HITS)
        return _found(ids, is_complete=False)

    def _ask(self, parameters: Mapping[str, object]) -> _Document:
        # No maxlag: it counts the query service's lag too, which would stop searches for hours.
        query = urlencode({**parameters, "format": "json"})
        url = f"{self._url}{'&' if '?' in self._url else '?'}{query}"
        return self._transport.patiently(lambda: self._transport.ask(url), _document)


def _language(tag: str) -> str:
    """MediaWiki refuses a code it does not know, such as `ru-petr1708` or `und`."""
    primary = tag.partition("-")[0].lower()
    return primary if re.fullmatch("[a-z]{2}", primary) else "en"


def _found(titles: list[str], is_complete: bool) -> Found:
    ids = tuple(dict.fromkeys(filter(ITEM_ID.fullmatch, titles)))
    return Found(ids[:MOST_HITS], is_complete and len(ids) <= MOST_HITS)


def _document(answer: Response) -> _Document:
    try:
        document = msgspec.json.decode(answer.content, type=_Document)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise TransientError(
            f"sent something other than a result in JSON{quoted(answer.content)}"
        ) from error
    if document.error is None:
        return document
    code = document.error.code
    fault = "reported " + clean(f"{code}: {document.error.info}"[:200])
    if _PASSING.search(code):
        raise TransientError(fault, wait=retry_after(answer.headers))
    raise RejectedError(fault) if _NOT_OFFERED.search(code[:100]) else RemoteError(fault)
