"""Qualified Dublin Core, as DSpace and CONTENTdm offer it."""

from lxml import etree

from catalog.record import Record
from catalog.xml.elements import local_name
from crosswalks.dublin_core import to_record
from crosswalks.dublin_core.terms import fields_of

# DSpace announces this namespace for the prefix, though its root element is in another.
NAMESPACE = "http://purl.org/dc/terms/"


def recognises(root: etree._Element) -> bool:
    """Whether the payload is qualified Dublin Core, whose root has no agreed namespace."""
    return local_name(root) in ("qualifieddc", "qdc")


def read(root: etree._Element) -> Record:
    """The record in a `qualifieddc` element."""
    return to_record(fields_of(root))
