"""Addresses for the templates."""

import hashlib
import re
from functools import cache
from importlib import resources
from urllib.parse import quote, urlencode

from flask import request, url_for
from werkzeug.routing import BaseConverter, PathConverter

from portal.site import site

_WEB_ADDRESS = re.compile(r"https?://[^\s/?#\\]\S*", re.IGNORECASE)


class KeyConverter(PathConverter):
    """A record's key. A browser would resolve `a/../b`, so there the slashes are escaped."""

    def to_url(self, value: str) -> str:
        spelt = super().to_url(value)
        return spelt.replace("/", "%2F") if {".", ".."} & set(value.split("/")) else spelt


class DigestConverter(BaseConverter):
    regex = "[0-9a-f]{32}"


def web_address(url: str) -> str:
    """The address if it is http or https, and else nothing. No other may become a link."""
    return url if _WEB_ADDRESS.fullmatch(url) and url.isprintable() else ""


def here(**changes: object) -> str:
    """This page with some of its arguments changed. An empty value takes one away."""
    arguments = {**request.args.to_dict(), "lang": "", **changes}
    query = urlencode({name: value for name, value in arguments.items() if value})
    path = quote(f"{request.script_root}{request.path}")
    return f"{path}?{query}" if query else path


def oai(**arguments: str) -> str:
    """A request to the library's own OAI-PMH provider, or with no arguments its base URL."""
    base = site().base_url or url_for("oai.endpoint", _external=True)
    return f"{base}?{urlencode(arguments, safe=':/')}" if arguments else base


def asset(name: str) -> str:
    """The address changes with the file, so a browser may keep it for good."""
    return url_for("assets.file", name=name, v=_version(name))


@cache
def _version(name: str) -> str:
    content = (resources.files("portal") / "static" / name).read_bytes()
    return hashlib.sha256(content).hexdigest()[:8]
