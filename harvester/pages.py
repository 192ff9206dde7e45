"""The pages of a site that is scraped, and the rules of its robots.txt."""

from collections.abc import Callable
from contextlib import suppress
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


def fetch_page(transport: Transport, what: str, url: str, read: Callable[[bytes], T]) -> T:
    """`what` names the page in messages. If `read` raises UnreadableError, it is fetched again."""

    def checked(answer: requests.Response) -> T:
        if answer.status_code != 200:
            raise UnreadableError("an error page")
        return read(answer.content)

    return transport.patiently(what, lambda: transport.get(url), checked)


def obey_robots(transport: Transport, site: str) -> None:
    with suppress(MissingPageError):
        page = fetch_page(transport, "robots.txt", urljoin(site, "/robots.txt"), decode)
        rules = Protego.parse(page.text)
        transport.may_fetch = lambda url: bool(rules.can_fetch(url, PRODUCT))
        transport.pace = max(transport.pace, rules.crawl_delay(PRODUCT) or 0)
