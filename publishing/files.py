"""What a record's files add to it, in a collection that serves them: links, and text to search."""

from collections.abc import Collection, Mapping

from msgspec.structs import replace

from catalog.compressed import zstd
from catalog.file_names import file_name
from catalog.original import Original
from catalog.own_files import link_to
from catalog.record import Link, Record, Value
from catalog.store import Transaction
from publishing import imported


class ServedFiles(Value, frozen=True, array_like=True):
    """`texts` are compressed, as the store has them."""

    links: tuple[Link, ...] = ()
    texts: tuple[bytes, ...] = ()

    def linked_from(self, record: Record) -> Record:
        return replace(record, links=(*self.links, *record.links)) if self.links else record

    def text(self) -> str:
        return "\n".join(zstd.decompress(each).decode() for each in self.texts)


NO_FILES = ServedFiles()


def digests_by_name(original: Original) -> dict[str, str]:
    """The record's files, under the names that they are served and exported by."""
    digests: dict[str, str] = {}
    for each in imported.attachments(original):
        digests[file_name(each.name, digests)] = each.digest
    return digests


def served_files(
    transaction: Transaction, keys: Collection[str], originals: Mapping[str, Original] | None = None
) -> dict[str, ServedFiles]:
    """With no originals, the stored ones are read. Only collections that serve files are there."""
    sites = transaction.sources.sites_of_files() if keys else {}
    site_by_key = {key: site for key in keys if (site := sites.get(key.partition("/")[0]))}
    if originals is None:
        originals = transaction.originals.of(site_by_key)
    held = {key: digests_by_name(originals[key]) for key in site_by_key if key in originals}
    texts = transaction.files.packed_texts({d for each in held.values() for d in each.values()})
    return {
        key: ServedFiles(
            tuple(link_to(site_by_key[key], key, name) for name in digests),
            tuple(texts[digest] for digest in digests.values() if digest in texts),
        )
        for key, digests in held.items()
    }
