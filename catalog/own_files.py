"""The addresses of the files that the library serves itself.

With no `base_url`, the address of the site is known only when a request comes. Until then
UNKNOWN_SITE stands in for it.
"""

import re
from urllib.parse import quote

from msgspec.structs import replace

from catalog.media_types import media_type
from catalog.record import Link, LinkKind, Record

UNKNOWN_SITE = "http://this-library.invalid"

_SITE = re.compile("[^/]*//[^/]*(?:(?:/.*)?(?=/oai(?:/|$)))?")


def site_of(base_url: str) -> str:
    """The address of the portal, from that of OAI-PMH. It has no slash at its end."""
    found = _SITE.match(base_url)
    return found[0] if found else ""


def link_to(site: str, key: str, name: str) -> Link:
    return Link(f"{site}/files/{quote(key)}/{quote(name)}", LinkKind.FULL_TEXT, media_type(name))


def awaits_site(link: Link) -> bool:
    return link.url.startswith(f"{UNKNOWN_SITE}/")


def at_site(record: Record, site: str) -> Record:
    """With no site, the addresses start at the portal's root."""
    if not any(map(awaits_site, record.links)):
        return record
    links = (replace(each, url=each.url.replace(UNKNOWN_SITE, site, 1)) for each in record.links)
    return replace(record, links=tuple(links))


def with_whole_addresses(record: Record) -> Record:
    """For what leaves as a file: there, a link to an unknown site would lead nowhere."""
    if not any(map(awaits_site, record.links)):
        return record
    return replace(record, links=tuple(each for each in record.links if not awaits_site(each)))
