"""Archives for `dspace import`, and the commands that load them."""

import re
import shlex
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from catalog.errors import SettingsError
from catalog.file_names import file_name
from catalog.files import new_folder
from crosswalks import saf
from exports import output
from exports.downloads import DownloadError
from exports.job import Job, Omission, Order
from exports.names import name_for, name_for_group
from exports.selection import Publication
from exports.zips import Content, Streamed, zipped
from harvester.attachments import attachments_of
from harvester.source import is_collection

_COLLECTION = re.compile(
    r"[0-9]+(?:\.[0-9A-Za-z]+)*/[\w.-]+|[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}",
    re.ASCII,
)


def check(order: Order) -> None:
    for collection in order.collections:
        if not _COLLECTION.fullmatch(collection):
            raise SettingsError(
                f"--collection {collection[:100]!r} is not a collection's handle or UUID. "
                "Write it as 123456789/2."
            )
    if order.by_volume and output.is_zip(order.out):
        raise SettingsError(f"{order.out}: --by-volume makes a folder of zips. Name a folder.")
    output.check_archive(order.out)


def write(job: Job) -> None:
    out, items = job.order.out, _Items(job)
    if not job.order.by_volume:
        with output.new_archive(out) as add:
            items.write(job.served.publications(), add)
        job.outcome.commands.append(_command(job.order, out))
        return
    with new_folder(out) as folder:
        for name, keys in sorted(_volumes(job.served.publications())):
            with (folder / name).open("xb") as file, zipped(file) as add:
                items.write(job.served.under(keys), add)
            job.outcome.commands.append(_command(job.order, out / name))


class _Items:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._collections = _lines(dict.fromkeys(job.order.collections))
        self._imported = {
            each.name for each in filter(is_collection, job.transaction.sources.all())
        }

    def write(self, publications: Iterable[Publication], add: output.Add) -> None:
        for publication in self._job.counted(publications):
            folder = name_for(publication.key)
            for name, content in self._files(publication):
                add(f"{folder}/{name}", content)

    def _files(self, publication: Publication) -> Iterator[tuple[str, Content]]:
        documents = saf.documents(publication.record, dspace6=self._job.order.dspace6)
        for name, text in documents.items():
            yield name, text.encode()
        names: list[str] = []
        for wanted, content in self._full_texts(publication):
            names.append(file_name(wanted, names))
            yield names[-1], content
        self._job.outcome.full_texts += len(names)
        yield "contents", _lines(f"{name}\tbundle:ORIGINAL" for name in names)
        if self._collections:
            yield "collections", self._collections

    def _full_texts(self, publication: Publication) -> Iterator[tuple[str, Content]]:
        """The files that were imported with the record, or else the one that it links to."""
        job, is_held = self._job, False
        if publication.source in self._imported:
            files = job.transaction.files
            for each in attachments_of(job.transaction, publication.key):
                if (size := files.size(each.digest)) is None:
                    reason = f"the library no longer holds {each.name}. Import it again"
                    job.outcome.failed.append(Omission(job.identifier(publication.key), reason))
                else:
                    is_held = True
                    yield each.name, Streamed(size, files.chunks(each.digest))
        if job.order.download and not is_held:
            try:
                yield from job.downloader.full_text(publication)
            except DownloadError as error:
                job.outcome.failed.append(Omission(job.identifier(publication.key), str(error)))


def _lines(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _volumes(publications: Iterable[Publication]) -> list[tuple[str, list[str]]]:
    """The name of each volume's zip, with its keys. A year stands in for a missing volume."""
    keys = defaultdict(list)
    for key, source, record in publications:
        title = record.venue.titles[0].value if record.venue.titles else ""
        year = str(record.published.year) if record.published else ""
        volume = f"vol {record.volume}" if record.volume else year or "no volume"
        venue = " ".join(re.findall(r"\w+", title.casefold()))
        keys[source, venue, record.series, volume].append(key)
    return [(name_for_group(*parts) + ".zip", held) for parts, held in keys.items()]


def _command(order: Order, archive: Path) -> str:
    # DSpace refuses a source whose path holds "..".
    is_zip, archive = output.is_zip(archive), archive.resolve()
    words = ["dspace", "import", "--add", "--eperson", "EMAIL"]
    # A collection on the command line would outrank the items' own lists.
    words += [] if order.collections else ["--collection", "HANDLE"]
    if is_zip:
        words += ["--source", str(archive.parent), "--zip", archive.name]
    else:
        words += ["--source", str(archive)]
    return shlex.join([*words, "--mapfile", f"{archive}.map"])
