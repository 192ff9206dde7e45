"""From the metadata files of one item to a Piece, and from that to a Record."""

from collections.abc import Iterator, Sequence

from catalog.record import Record
from catalog.xml.asides import with_asides
from catalog.xml.elements import XML_LANG, local_name
from crosswalks.dublin_core import Field, field_of, to_record
from crosswalks.pieces import Piece
from crosswalks.saf import exact
from crosswalks.saf.dspace6 import without_stand_ins
from crosswalks.saf.profile import Statement
from crosswalks.xml_fields import Element, holding, serialised

FORMAT = "saf"

_ITEM = "saf_item"
_REGISTERED = "-r "


def piece_of(folder: str, documents: Sequence[Element], contents: str) -> Piece:
    """One item, from its parsed `dublin_core.xml` and `metadata_*.xml` and its `contents`."""
    in_order = sorted(documents, key=lambda each: (_schema(each) != "dc", _schema(each)))
    content = serialised(holding(_ITEM, *(node for each in in_order for node in with_asides(each))))
    strangers = [local_name(each) for each in documents if not recognises(each)]
    problem = f"its metadata is <{strangers[0][:80]}>, not <dublin_core>" if strangers else ""
    name = folder.rstrip("/").rpartition("/")[2]
    return Piece(f"folder {folder}", FORMAT, content, name, tuple(_originals(contents)), problem)


def recognises(root: Element) -> bool:
    """Whether the element is an item's metadata, or one file of it."""
    return local_name(root) in (_ITEM, "dublin_core") or root.find("{*}dcvalue") is not None


def read(root: Element) -> Record:
    """The record in a piece's content or in a bare `dublin_core` element."""
    documents = list(root) if local_name(root) == _ITEM else [root]
    values = [(_schema(each), node) for each in documents for node in each.iterfind("{*}dcvalue")]
    statements = without_stand_ins([_statement(schema, node) for schema, node in values])
    if exact.is_ours(statements) and not any(len(node) for _, node in values):
        return exact.to_record(statements)
    return to_record(_field(schema, node) for schema, node in values)


def _originals(contents: str) -> Iterator[str]:
    for line in dict.fromkeys(contents.removeprefix("\ufeff").splitlines()):
        name, *options = (part.strip() for part in line.split("\t"))
        bundles = [each.removeprefix("bundle:") for each in options if each.startswith("bundle:")]
        bundle = bundles[0] if bundles else "LICENSE" if name == "license.txt" else "ORIGINAL"
        # A registered file lies in DSpace's asset store, and not in the item's folder.
        if name and bundle.strip() == "ORIGINAL" and not name.startswith(_REGISTERED):
            yield name


def _schema(document: Element) -> str:
    return document.get("schema", "").strip() or "dc"


def _attributes(node: Element) -> tuple[str, str, str]:
    qualifier = node.get("qualifier", "").strip()
    lang = node.get("language") or node.get(XML_LANG) or ""
    return node.get("element", "").strip(), "" if qualifier == "none" else qualifier, lang.strip()


def _statement(schema: str, node: Element) -> Statement:
    element, qualifier, lang = _attributes(node)
    field = ".".join(filter(None, (schema, element, qualifier)))
    return Statement(field, (node.text or "").strip(), lang)


def _field(schema: str, node: Element) -> Field:
    return field_of(node, schema, *_attributes(node))
