"""The fields of the dialects that have one XML element for each term: oai_dc and qdc."""

import re
from collections.abc import Iterator
from typing import cast

from lxml import etree
from msgspec.structs import replace

from catalog.caches import remembered
from catalog.xml.elements import XML_LANG
from crosswalks.dublin_core.fields import ELEMENTS, Field, field_of

_SCHEMAS = {
    "http://purl.org/dc/elements/1.1/": "dc",
    "http://purl.org/dc/terms/": "dcterms",
    "http://purl.org/ontology/bibo/": "bibo",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#": "rdf",
}
_RESOURCE = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}resource"
_XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"
# The DML-DC profile has no qualifiers either, and puts them before the value.
_DML_PREFIX = re.compile(r"(bibliographicCitation|isPartOf|hasPart|references?): ?")
_DML_QUALIFIERS = {"bibliographicCitation": "citation", "reference": "references"}


def fields_of(root: etree._Element) -> Iterator[Field]:
    """A field for each child element."""
    for node in root:
        if not isinstance(tag := node.tag, str):
            continue
        schema, element = _schema_and_element(tag)
        lang = qualifier = ""
        if attributes := cast("dict[str, str]", dict(node.items())):
            lang = attributes.get(XML_LANG) or attributes.get("lang", "")
            qualifier = _qualifier(attributes, element)
        field = field_of(node, schema or node.prefix or "dcterms", element, qualifier, lang)
        if not field.value:
            field = replace(field, value=node.get(_RESOURCE, "").strip())
        yield _without_dml_prefix(field) if element in ("identifier", "relation") else field


@remembered(256)
def _schema_and_element(tag: str) -> tuple[str, str]:
    namespace, _, element = tag.removeprefix("{").rpartition("}")
    # Sources leave the fifteen elements in whatever namespace is the default.
    return _SCHEMAS.get(namespace) or ("dc" if element in ELEMENTS else ""), element


def _qualifier(attributes: dict[str, str], element: str) -> str:
    if element == "subject":
        return (attributes.get(_XSI_TYPE) or attributes.get("type", "")).rpartition(":")[2].lower()
    return "thumbnail" if attributes.get("linktype") == "thumbnail" else ""


def _without_dml_prefix(field: Field) -> Field:
    prefix = _DML_PREFIX.match(field.value)
    if not prefix:
        return field
    qualifier = _DML_QUALIFIERS.get(prefix[1], prefix[1].lower())
    element = "dc:identifier" if qualifier == "citation" else "dc:relation"
    return replace(field, element=element, qualifier=qualifier, value=field.value[prefix.end() :])
