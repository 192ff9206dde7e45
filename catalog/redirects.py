"""Where a source may send us, by a redirect or by a link."""

import ipaddress
import socket
from collections.abc import Callable, Sequence
from urllib.parse import urlsplit

from urllib3.util import parse_url

Resolver = Callable[[str], Sequence[str]]


def objection(source_url: str, from_url: str, to_url: str, resolve: Resolver) -> str:
    """Why a redirect must not be followed, or an empty string. Connects to nothing."""
    old, new = urlsplit(from_url).scheme, urlsplit(to_url).scheme
    if new != old and (old, new) != ("http", "https"):
        return f"it changes the scheme from {old} to {new}"
    source_host, host = host_of(source_url), host_of(to_url)
    if not host:
        return "it names no host"
    if host == source_host:
        return ""
    home, target = resolve(source_host), resolve(host)
    if not target:
        return f"the host {host} is unknown"
    source_is_private = bool(home) and not any(map(is_public, home))
    if not source_is_private and not all(map(is_public, target)):
        return "it leads from a public host to a private address"
    return ""


def resolve(host: str) -> list[str]:
    try:
        return [str(found[4][0]) for found in socket.getaddrinfo(host, None)]
    except (OSError, UnicodeError):
        return []


def host_of(url: str) -> str:
    # The parser that makes the connection, since urlsplit reads `http://a\@b/` otherwise.
    try:
        return (parse_url(url).host or "").strip("[]")
    except ValueError:
        return ""


def is_public(address: str) -> bool:
    parsed = ipaddress.ip_address(address.partition("%")[0])
    return (getattr(parsed, "ipv4_mapped", None) or parsed).is_global
