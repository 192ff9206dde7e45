"""Exports what the library serves, for DSpace, dblp, aggregators and people."""

from collections.abc import Callable

from catalog.errors import SettingsError
from catalog.store import Store
from crosswalks import formats, tables
from exports import dblp, dspace, output, plain
from exports.downloads import Downloader
from exports.job import Job, Order, Outcome
from exports.selection import select

__all__ = ["FORMATS", "Downloader", "Order", "Outcome", "check", "export"]

_Check = Callable[[Order], None]
_Write = Callable[[Job], None]

FORMATS: dict[str, tuple[_Check, _Write]] = {
    "saf": (dspace.check, dspace.write),
    "dblp": (dblp.check, dblp.write),
    **dict.fromkeys(formats.served(), (lambda o: output.check_archive(o.out), plain.write_xml)),
    "csv": (lambda order: tables.check_writable(order.out), plain.write_table),
    **dict.fromkeys(formats.notations(), (plain.check_text, plain.write_text)),
}


def check(order: Order) -> None:
    """Refuses what can be refused without the library."""
    if order.format not in FORMATS:
        raise SettingsError(
            f'There is no format "{order.format}". Choose from: {", ".join(FORMATS)}.'
        )
    for_dspace = (order.collections, order.dspace6, order.by_volume, order.download)
    if order.format != "saf" and any(for_dspace):
        raise SettingsError(
            "--collection, --dspace6, --by-volume and --download are only for the format saf."
        )
    order.since_seconds()
    FORMATS[order.format][0](order)


def export(
    store: Store,
    order: Order,
    repository: str,
    watch: Callable[[int], None],
    downloader: Downloader,
) -> Outcome:
    """Writes one snapshot of the library, whose repository identifier is `repository`.

    `watch` is told how many records have been read.
    """
    check(order)
    with store.reading() as transaction:
        served = select(transaction, order.set_spec, order.since_seconds())
        job = Job(transaction, order, served, repository, watch, downloader)
        if not served.is_empty():
            FORMATS[order.format][1](job)
    return job.outcome
