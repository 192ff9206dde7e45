"""DSpace's own format: fields nested by schema, element, qualifier and language, then files."""

from collections.abc import Iterator

from lxml import etree
from msgspec.structs import replace

from catalog.record import Link, LinkKind, Record
from catalog.uris import as_url
from crosswalks.dublin_core import Field, field_of, to_record
from crosswalks.dublin_core.addresses import UNREGISTERED_HANDLE

NAMESPACE = "http://www.lyncode.com/xoai"

# These describe the repository and its storage, and not the work.
_HOUSEKEEPING = frozenset({"bundles", "others", "repository", "license"})
_BUNDLES = {"ORIGINAL": LinkKind.FULL_TEXT, "THUMBNAIL": LinkKind.THUMBNAIL}


def recognises(root: etree._Element) -> bool:
    """Whether the payload is xoai."""
    return root.tag == f"{{{NAMESPACE}}}metadata"


def read(root: etree._Element) -> Record:
    """The record in an xoai `metadata` element, with links to its files."""
    record = to_record(_fields(root))
    return replace(record, links=(*record.links, *_files(root)))


def _fields(root: etree._Element) -> Iterator[Field]:
    for schema in root.iterfind("{*}element"):
        if schema.get("name") not in _HOUSEKEEPING:
            yield from _values(schema, [])
    for handle in root.iterfind("{*}element[@name='others']/{*}field[@name='handle']"):
        if not (handle.text or "").strip().startswith(UNREGISTERED_HANDLE):
            yield field_of(handle, "dc", "identifier", "handle", "")


def _values(element: etree._Element, path: list[str]) -> Iterator[Field]:
    path = [*path, element.get("name", "")]
    if len(path) > 1:
        # The innermost element is always the language, or "none".
        schema, name, *qualifiers, lang = path if len(path) > 2 else [*path, ""]
        for value in element.iterfind("{*}field[@name='value']"):
            yield field_of(value, schema, name, ".".join(qualifiers), lang)
    for child in element.iterfind("{*}element"):
        yield from _values(child, path)


def _files(root: etree._Element) -> Iterator[Link]:
    for bundle in root.iterfind("{*}element[@name='bundles']/{*}element"):
        kind = _BUNDLES.get(_property(bundle, "name"))
        for file in bundle.iterfind("{*}element/{*}element"):
            if kind and (url := as_url(_property(file, "url"))):
                yield Link(url, kind, _property(file, "format"))


def _property(element: etree._Element, name: str) -> str:
    return element.findtext(f"{{*}}field[@name='{name}']", "").strip()
