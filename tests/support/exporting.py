"""Records to export, and what an export leaves on the disk."""

import zipfile
from pathlib import Path

import msgspec

import exports
from catalog.record import (
    Contributor,
    Date,
    Kind,
    Link,
    LinkKind,
    Name,
    Record,
    Text,
    Venue,
)
from harvester.source import Source
from tests.support.storing import store_records

PDF = b"%PDF-1.4 a full text"


def article(title, journal="Acta", volume="1", **more):
    return Record(
        kind=Kind.ARTICLE,
        titles=(Text(title, "en"),),
        contributors=(Contributor((Name("Noether, Emmy", "Noether", "Emmy"),)),),
        venue=Venue((Text(journal),)),
        volume=volume,
        **{"published": Date(1921), **more},
    )


def linked(url):
    return article("Linked", links=(Link(url, LinkKind.FULL_TEXT),))


def put(instance, records, name="up", sets=(), original=None, **definition):
    source = Source(name, **{"url": "https://example.org/oai", **definition})
    with instance.store.writing() as transaction:
        text = msgspec.json.encode(source).decode()
        stored = transaction.sources.define(name, text, published=source.publish)
        store_records(transaction, stored, records, sets, original)


def export(instance, name, out, watch=lambda count: None, **options):
    return instance.export(exports.Order(name, Path(out), **options), watch)


def files(path):
    if Path(path).is_dir():
        found = filter(Path.is_file, Path(path).rglob("*"))
        return {each.relative_to(path).as_posix(): each.read_bytes() for each in found}
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def written():
    return sorted(each.name for each in Path().iterdir() if not each.name.startswith("ldml."))


def titles(instance, **options):
    Path("out.jsonl").unlink(missing_ok=True)
    if not export(instance, "jsonl", "out.jsonl", **options).records:
        return written()
    lines = Path("out.jsonl").read_bytes().splitlines()
    return [msgspec.json.decode(line, type=Record).title for line in lines]
