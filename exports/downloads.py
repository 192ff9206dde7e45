"""Fetches full texts. Their links are harvested text, so none may lead into our own network."""

import functools
import re
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from urllib.parse import unquote

from urllib3.util import parse_url

from catalog import redirects
from catalog.errors import LdmlError, RemoteError
from catalog.http import PostponedError
from catalog.media_types import is_pdf
from catalog.record import LinkKind, Record
from exports.selection import Publication
from harvester.errors import MissingPageError, RefusedError
from harvester.pages import fetch_page, robots_of
from harvester.source import Source, is_web_address
from harvester.transport import Transport

_TRIES = 3
_MOST_LINKS = 3
_MOST_FAULTS_IN_A_ROW = 5
_OJS_VIEWER = re.compile(r"/article/view(/[^/]+/\d+)$")


class DownloadError(LdmlError):
    """One record's full text cannot be had."""


class Downloader:
    def __init__(self, contact: str, source_named: Callable[[str], Source]) -> None:
        self._contact = contact
        self._source_named = source_named
        self._clients: dict[str, _Client] = {}

    def close(self) -> None:
        for client in self._clients.values():
            client.transport.close()

    def full_text(self, publication: Publication) -> list[tuple[str, bytes]]:
        """The name and content of the first PDF that the links give, if there are any links."""
        faults = []
        for url in _addresses(publication.record):
            try:
                content = self._client(publication.source).pdf(url)
            except (DownloadError, RemoteError) as error:
                faults.append(f"{url[:300]}: {error}")
            else:
                name = unquote(parse_url(url).path or "")
                return [(name if name.lower().endswith(".pdf") else "", content)]
        if faults:
            raise DownloadError("; ".join(faults))
        return []

    def _client(self, name: str) -> "_Client":
        if name not in self._clients:
            self._clients[name] = _Client(self._source_named(name), self._contact)
        return self._clients[name]


class _Client:
    """The downloads of one source's records, at that source's pace."""

    def __init__(self, source: Source, contact: str) -> None:
        self.transport = Transport(source, contact, threading.Event())
        self.transport.may_fetch = self._may_fetch
        self._source = source
        self._home = redirects.host_of(source.url) if is_web_address(source.url) else None
        self._faults: Counter[str] = Counter()
        self._given_up: dict[str, str] = {}

    def pdf(self, url: str) -> bytes:
        host = redirects.host_of(url)
        if not (is_web_address(url) and host):
            raise DownloadError("only http and https addresses are fetched")
        if host in self._given_up:
            raise DownloadError(f"not tried, because {self._given_up[host]}")
        try:
            content = fetch_page(self.transport, "it", url, bytes, _TRIES)
        except RemoteError as error:
            self._note(host, error)
            raise
        self._faults[host] = 0
        if not is_pdf(content):
            raise DownloadError("the answer was not a PDF")
        return content

    def _note(self, host: str, error: RemoteError) -> None:
        """A host that is down would otherwise cost every one of its records a long wait."""
        is_outage = not isinstance(error, MissingPageError | RefusedError) or error.status == 429
        self._faults[host] = self._faults[host] + 1 if is_outage else 0
        if isinstance(error, PostponedError):
            self._given_up[host] = str(error)
        elif self._faults[host] >= _MOST_FAULTS_IN_A_ROW:
            self._given_up[host] = f"{host} failed {self._faults[host]} times in a row"

    def _may_fetch(self, url: str) -> bool:
        """Asked before each request, and so for each redirect too."""
        host = redirects.host_of(url)
        if host != self._home:
            _check_public(host)
        elif self._source.obeys_robots and parse_url(url).path != "/robots.txt":
            return self._robots(url)
        return True

    @functools.cached_property
    def _robots(self) -> Callable[[str], bool]:
        """A site that is scraped is read by its rules, as in a harvest."""
        return robots_of(self.transport, self._source.url)


def _addresses(record: Record) -> Iterator[str]:
    links = [link for link in record.links if link.kind is LinkKind.FULL_TEXT]
    links.sort(key=lambda link: (link.media_type != "application/pdf", bool(link.media_type)))
    for url in list(dict.fromkeys(link.url for link in links))[:_MOST_LINKS]:
        yield url
        # OJS links to a page that shows the file.
        if _OJS_VIEWER.search(url):
            yield _OJS_VIEWER.sub(r"/article/download\1", url)


def _check_public(host: str) -> None:
    found = redirects.resolve(host)
    if not found:
        raise DownloadError(f"the host {host} is unknown")
    if not all(map(redirects.is_public, found)):
        raise DownloadError(f"{host} is a private address, and not the host of the record's source")
