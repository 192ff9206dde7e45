"""DSpace Intermediate Metadata: a flat list of fields that keep their qualifiers."""

from lxml import etree

from catalog.record import Record
from catalog.xml.elements import local_name
from crosswalks.dublin_core import Field, field_of, to_record

NAMESPACE = "http://www.dspace.org/xmlns/dspace/dim"


def recognises(root: etree._Element) -> bool:
    """Whether the payload is a `dim` element."""
    return local_name(root) == "dim"


def read(root: etree._Element) -> Record:
    """The record in a `dim` element."""
    return to_record(map(_field, root.iterfind("{*}field")))


def _field(node: etree._Element) -> Field:
    schema, element = node.get("mdschema", "dc"), node.get("element", "")
    return field_of(node, schema, element, node.get("qualifier", ""), node.get("lang", ""))
