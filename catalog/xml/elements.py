"""XML elements by their local names, because sources put one vocabulary in many namespaces."""

import functools

from lxml import etree

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
XLINK_HREF = "{http://www.w3.org/1999/xlink}href"


def local_name(element: etree._Element) -> str:
    """The name with no namespace. It is empty for a comment or an entity."""
    return _local_part(element.tag)


def address_of(element: etree._Element) -> str:
    """Where the element links to."""
    return (element.get(XLINK_HREF) or element.get("href") or "").strip()


@functools.lru_cache(maxsize=1024)
def _local_part(tag: object) -> str:
    return tag.rpartition("}")[2] if isinstance(tag, str) else ""
