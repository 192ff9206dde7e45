"""The library that the pages show, and how much of it the visitor may see."""

from collections.abc import Collection
from dataclasses import dataclass

from flask import current_app, g, request, session

from catalog.own_files import at_site, site_of
from catalog.record import Record
from catalog.repository import Repository
from catalog.store import Store, Transaction
from portal import accounts
from publishing.served import served_records

LOGIN = "login"
"""The session's key for the token of a login."""


@dataclass(frozen=True, slots=True)
class Site(Repository):
    store: Store


def site() -> Site:
    found: Site = current_app.extensions["portal"]
    return found


def curator() -> str:
    """The name of the visitor's account, or nothing for a reader."""
    if "curator" not in g:
        token = session.get(LOGIN)
        g.curator = (token and accounts.logged_in(site().store, token)) or ""
    return str(g.curator)


def visible_sources(transaction: Transaction) -> list[str]:
    """Every page takes its sources from here: those not published are for staff alone."""
    return [
        source.name
        for source in transaction.sources.all()
        if not source.removed and (source.published or curator())
    ]


def visible_records(transaction: Transaction, keys: Collection[str]) -> dict[str, Record]:
    """Those that are live and that the visitor may see, with their additions, in this order."""
    sources = set(visible_sources(transaction))
    wanted = [key for key in keys if key.isprintable() and key.partition("/")[0] in sources]
    address = site_of(site().base_url) or request.root_url.rstrip("/")
    records = served_records(transaction, wanted)
    return {key: at_site(record, address) for key, record in records.items()}
