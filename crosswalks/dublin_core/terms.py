"""The fields of the dialects that have one XML element for each term: oai_dc and qdc."""

import functools
import re
from collections.abc import Iterator

from lxml import etree

from catalog.elements import XML_LANG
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
        if not isinstance(node.tag, str):
            continue
        schema, element = _schema_and_element(node.tag)
        lang = qualifier = ""
        if node.keys():
            lang, qualifier = node.get(XML_LANG) or node.get("lang", ""), _qualifier(node, element)
        field = field_of(node, schema or node.prefix or "dcterms", element, qualifier, lang)
        if not field.value:
            field = field._replace(value=node.get(_RESOURCE, "").strip())
        yield _without_dml_prefix(field) if element in ("identifier", "relation") else field


@functools.lru_cache(maxsize=256)
def _schema_and_element(tag: str) -> tuple[str, str]:
    namespace, _, element = tag.removeprefix("{").rpartition("}")
    # Sources leave the fifteen elements in whatever namespace is the default.
    return _SCHEMAS.get(namespace) or ("dc" if element in ELEMENTS else ""), element


def _qualifier(node: etree._Element, element: str) -> str:
    if element == "subject":
        return (node.get(_XSI_TYPE) or node.get("type") or "").rpartition(":")[2].lower()
    return "thumbnail" if node.get("linktype") == "thumbnail" else ""


def _without_dml_prefix(field: Field) -> Field:
    prefix = _DML_PREFIX.match(field.value)
    if not prefix:
        return field
    qualifier = _DML_QUALIFIERS.get(prefix[1], prefix[1].lower())
    element = "dc:identifier" if qualifier == "citation" else "dc:relation"
    return field._replace(element=element, qualifier=qualifier, value=field.value[prefix.end() :])
