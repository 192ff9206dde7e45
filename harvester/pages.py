"""The pages of a site that is scraped, and the rules of its robots.txt."""

from collections.abc import Callable
from typing import TypeVar
from urllib.parse import urljoin

import requests
from protego import Protego

from catalog.errors import UnreadableError
from catalog.http import PRODUCT
from catalog.text.decoding import decode
from harvester.errors import MissingPageError
from harvester.transport import Transport

T = TypeVar("T")


def fetch_page(
    transport: Transport, what: str, url: str, read: Callable[[bytes], T], tries: int | None = None
) -> T:
    """`what` names the page in messages. If `read` raises UnreadableError, it is fetched again."""

    def checked(answer: requests.Response) -> T:
        if answer.status_code != 200:
            raise UnreadableError("an error page")
        return read(answer.content)

    return transport.patiently(what, lambda: transport.get(url), checked, tries)


def robots_of(transport: Transport, site: str) -> Callable[[str], bool]:
    """Which of the site's addresses may be fetched. The transport slows to the pace it asks for."""
    try:
        page = fetch_page(transport, "robots.txt", urljoin(site, "/robots.txt"), decode)
    except MissingPageError:
        return lambda url: True
    rules = Protego.parse(page.text)
    transport.pace = max(transport.pace, rules.crawl_delay(PRODUCT) or 0)
    return lambda url: bool(rules.can_fetch(url, PRODUCT))
