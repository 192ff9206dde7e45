"""The table of formats. A new format is one module and one row here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import msgspec
from lxml import etree

from catalog.errors import SettingsError, UnreadableError
from catalog.record import Record
from crosswalks import (
    amsbib,
    arxiv,
    bibtex,
    dim,
    elibrary,
    eudml,
    jats,
    mathnet,
    oai_dc,
    ojs_native,
    qdc,
    rows,
    saf,
    volume_xml,
    xoai,
    zbmath,
)


@dataclass(frozen=True, slots=True)
class Reader:
    """`prefixes` are the names under which repositories offer the format, best first."""

    prefixes: tuple[str, ...]
    namespace: str
    recognises: Callable[[etree._Element], bool]
    read: Callable[[etree._Element], Record]
    articles_only: bool = False


@dataclass(frozen=True, slots=True)
class Writer:
    namespace: str
    schema: str
    write: Callable[[Record, str], str]


BASIC_PREFIX = "oai_dc"
_JATS_PREFIXES = ("jats", "eudml-article2", "eudml-article", "pmc_fm", "nlm", "pmc")

# Richest first.
READERS = (
    Reader(_JATS_PREFIXES, eudml.NAMESPACE, jats.recognises, jats.read, articles_only=True),
    Reader(("oai_zb_preview",), zbmath.NAMESPACE, zbmath.recognises, zbmath.read),
    Reader(("arXiv",), arxiv.NAMESPACE, arxiv.recognises, arxiv.read),
    # Of DSpace's two formats, only xoai has the files.
    Reader(("xoai",), xoai.NAMESPACE, xoai.recognises, xoai.read),
    Reader(("dim",), dim.NAMESPACE, dim.recognises, dim.read),
    Reader(("qdc", "oai_qdc"), qdc.NAMESPACE, qdc.recognises, qdc.read),
    Reader((BASIC_PREFIX,), oai_dc.NAMESPACE, oai_dc.recognises, oai_dc.read),
)

WRITERS = {
    BASIC_PREFIX: Writer(oai_dc.NAMESPACE, oai_dc.SCHEMA, oai_dc.write),
    "jats": Writer(jats.NAMESPACE, jats.SCHEMA, jats.write),
    "eudml-article2": Writer(eudml.NAMESPACE, eudml.SCHEMA, eudml.write),
}

NOTATIONS: dict[str, Callable[[Record, str], str]] = {
    "jsonl": lambda record, key: msgspec.json.encode(record).decode(),
    "bibtex": bibtex.write,
    "amsbib": amsbib.write,
}
"""The formats that are written but not served. Their records simply follow one another."""

OUTPUTS = (*WRITERS, *NOTATIONS)


def richest(offered: Mapping[str, str]) -> tuple[str, Reader]:
    """The best of a repository's prefixes, given with their namespaces."""
    for reader in READERS:
        by_name = [prefix for prefix in reader.prefixes if prefix in offered]
        by_namespace = [prefix for prefix in offered if offered[prefix] == reader.namespace]
        if found := by_name or by_namespace:
            return found[0], reader
    return BASIC_PREFIX, READERS[-1]


def read(root: etree._Element) -> Record:
    """Reads a payload by what it is, whatever it was announced as. It is not yet normalised."""
    return reader_of(root)(root)


def reader_of(root: etree._Element) -> Callable[[etree._Element], Record]:
    if saf.recognises(root):
        return saf.read
    for reader in READERS:
        if reader.recognises(root):
            return reader.read
    raise UnreadableError(f"no reader knows the element {root.tag[:200]}")


def check_output(name: str) -> None:
    if name not in OUTPUTS:
        raise SettingsError(f'There is no format "{name}". Choose from: {", ".join(OUTPUTS)}.')


def write(record: Record, name: str, key: str) -> str:
    """The record in one of OUTPUTS. `key` tells it from the others in the same document."""
    check_output(name)
    return NOTATIONS[name](record, key) if name in NOTATIONS else WRITERS[name].write(record, key)


PAYLOAD = "payload"
MATHNET_PAGE = "mathnet-page"

# The readers of a file's pieces. These names are stored with each imported original.
XML_PIECES: dict[str, Callable[[etree._Element], Record]] = {
    PAYLOAD: read,
    **{each.FORMAT: each.read for each in (volume_xml, elibrary, ojs_native, saf)},
}
TEXT_PIECES: dict[str, Callable[[bytes], Record]] = {
    rows.FORMAT: rows.read,
    bibtex.FORMAT: lambda content: bibtex.read(content.decode()),
    amsbib.FORMAT: lambda content: amsbib.read(content.decode()),
    MATHNET_PAGE: lambda content: mathnet.read_article(content.decode()),
}


def payloads(record: Record, key: str) -> dict[str, bytes]:
    """The record under every served prefix."""
    return {prefix: writer.write(record, key).encode() for prefix, writer in WRITERS.items()}
