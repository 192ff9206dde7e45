"""The table of formats. A new format is one module and one row here: see docs/extending.md."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import msgspec

from catalog.errors import SettingsError, UnreadableError
from catalog.record import Record
from catalog.xml.documents import Element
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
from crosswalks.pieces import Piece
from crosswalks.rows.proofs import EXTRACTED

BASIC_PREFIX = "oai_dc"
PAYLOAD = "payload"
"""The stored name of an imported element that `reader_of` knows, whichever format it is in."""


class XmlReader(Protocol):
    def recognises(self, root: Element) -> bool: ...
    def read(self, root: Element) -> Record: ...


class TextSplitter(Protocol):
    def recognises_text(self, text: str) -> bool: ...
    def split(self, text: str) -> Iterable[Piece]: ...


class XmlWriter(Protocol):
    NAMESPACE: str
    SCHEMA: str

    def write(self, record: Record, key: str) -> str: ...


class Offer(NamedTuple):
    """How repositories list a format. The best prefix comes first."""

    prefixes: tuple[str, ...]
    namespace: str
    articles_only: bool = False


@dataclass(frozen=True, slots=True)
class Format:
    """A row gives only what its format can do. `name` is stored with originals: never change it."""

    name: str
    title: str = ""
    suffixes: tuple[str, ...] = ()
    # Read as XML: one record's element or, with `split_xml`, a file of many.
    xml: XmlReader | None = None
    offer: Offer | None = None
    split_xml: Callable[[Element], Iterable[Piece]] | None = None
    embedded: Callable[[Element], dict[str, bytes]] | None = None
    # Read as text: a piece of a file, or a saved web page.
    read_text: Callable[[str], Record] | None = None
    text_file: TextSplitter | None = None
    recognises_page: Callable[[str], bool] | None = None
    # Read from the pages that a harvest fetched for an identifier, with the repairs that it took.
    read_pages: Callable[[list[bytes], str], tuple[Record, tuple[str, ...]]] | None = None
    # Written: as XML that is served, or as text whose records simply follow one another.
    served: XmlWriter | None = None
    write_text: Callable[[Record, str], str] | None = None
    separator: str = "\n\n"
    # A table of contents prints each title in the language of its article.
    lists_contents: bool = False


_JATS_PREFIXES = ("jats", "eudml-article2", "eudml-article", "pmc_fm", "nlm", "pmc")

# Where two rows fit a file or a repository, the later is taken. So the richest come last.
FORMATS = [
    Format(BASIC_PREFIX, xml=oai_dc, offer=Offer((BASIC_PREFIX,), oai_dc.NAMESPACE), served=oai_dc),
    Format("qdc", xml=qdc, offer=Offer(("qdc", "oai_qdc"), qdc.NAMESPACE)),
    Format("dim", xml=dim, offer=Offer(("dim",), dim.NAMESPACE)),
    # Of DSpace's two formats, only xoai has the files.
    Format("xoai", xml=xoai, offer=Offer(("xoai",), xoai.NAMESPACE)),
    Format("arxiv", xml=arxiv, offer=Offer(("arXiv",), arxiv.NAMESPACE)),
    Format("zbmath", xml=zbmath, offer=Offer(("oai_zb_preview",), zbmath.NAMESPACE)),
    Format(
        "jats",
        suffixes=(".nxml",),
        xml=jats,
        offer=Offer(_JATS_PREFIXES, eudml.NAMESPACE, articles_only=True),
        served=jats,
    ),
    Format("eudml-article2", served=eudml),
    Format(saf.FORMAT, xml=saf),
    Format(
        ojs_native.FORMAT, xml=ojs_native, split_xml=ojs_native.split, embedded=ojs_native.embedded
    ),
    Format(elibrary.FORMAT, xml=elibrary, split_xml=elibrary.split),
    Format(volume_xml.FORMAT, xml=volume_xml, split_xml=volume_xml.split, lists_contents=True),
    Format(
        rows.FORMAT,
        suffixes=(*rows.SUFFIXES, ".xls", ".ods"),
        read_text=rows.read,
        lists_contents=True,
    ),
    Format(
        "mathnet-page",
        "Math-Net.Ru",
        (".html", ".htm"),
        read_text=mathnet.read_article,
        recognises_page=mathnet.recognises_page,
    ),
    Format(mathnet.PREFIX, read_pages=mathnet.read_pages),
    # A Record that was found in a PDF.
    Format(EXTRACTED, read_text=msgspec.json.Decoder(Record).decode),
    Format(
        "jsonl", write_text=lambda record, key: msgspec.json.encode(record).decode(), separator="\n"
    ),
    Format(
        bibtex.FORMAT,
        "BibTeX",
        (".bib",),
        read_text=bibtex.read,
        text_file=bibtex,
        write_text=bibtex.write,
    ),
    Format(
        amsbib.FORMAT,
        "AMSBIB",
        (".tex", ".amsbib"),
        read_text=amsbib.read,
        text_file=amsbib,
        write_text=amsbib.write,
    ),
]


def named(name: str) -> Format:
    """A name that has no row, such as most of a repository's prefixes, gets an empty one."""
    return next((each for each in FORMATS if each.name == name), None) or Format(name)


def richest(offered: Mapping[str, str]) -> list[str]:
    """Of a repository's prefixes and namespaces, the best; then oai_dc if it leaves records out."""
    for offer in (each.offer for each in reversed(FORMATS) if each.offer):
        by_name = [prefix for prefix in offer.prefixes if prefix in offered]
        by_namespace = [prefix for prefix in offered if offered[prefix] == offer.namespace]
        if found := by_name or by_namespace:
            return [found[0], BASIC_PREFIX] if offer.articles_only else found[:1]
    return [BASIC_PREFIX]


def reader_of(root: Element) -> XmlReader:
    """A payload is read by what it is, whatever it was announced as."""
    for each in reversed(FORMATS):
        if each.xml and not each.split_xml and each.xml.recognises(root):
            return each.xml
    raise UnreadableError(f"no reader knows the element {root.tag[:200]}")


def served() -> dict[str, XmlWriter]:
    return {each.name: each.served for each in FORMATS if each.served}


def notations() -> dict[str, Callable[[Record, str], str]]:
    """The formats that are written but not served."""
    return {each.name: each.write_text for each in FORMATS if each.write_text}


def writer_of(name: str) -> Callable[[Record, str], str]:
    """It takes a record, and a key that tells it from the others in the same document."""
    writers = {prefix: each.write for prefix, each in served().items()} | notations()
    if name not in writers:
        raise SettingsError(f'There is no format "{name}". Choose from: {", ".join(writers)}.')
    return writers[name]


def write(record: Record, name: str, key: str) -> str:
    return writer_of(name)(record, key)


def payloads(record: Record, key: str) -> dict[str, bytes]:
    """The record under every served prefix."""
    return {prefix: writer.write(record, key).encode() for prefix, writer in served().items()}
