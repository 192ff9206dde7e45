"""A Dublin Core statement, whichever dialect spelt it."""

import re
from collections import defaultdict

from lxml import etree
from msgspec.structs import replace

from catalog.record import Extra, Formula, Record, Role, Text, Value
from catalog.text.languages import fits_script, language_tag
from catalog.text.prose import text_of
from catalog.vocabulary import data_file

ELEMENTS = (
    *("title", "creator", "subject", "description", "publisher", "contributor", "date", "type"),
    *("format", "identifier", "source", "language", "relation", "coverage", "rights"),
)

_SYNONYMS: dict[str, dict[str, str]] = data_file("crosswalks.dublin_core", "synonyms.toml")
# Maxwell (PUC-Rio) has no xml:lang and writes "[pt] Título".
_LANGUAGE_PREFIX = re.compile(r"\[(de|en|es|fr|it|pt|ru)\] ")


class Field(Value, frozen=True):
    element: str
    """With its vocabulary's prefix: `dc:title`, `thesis:degree`."""
    qualifier: str
    value: str
    lang: str = ""
    formulas: tuple[Formula, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.element}.{self.qualifier}" if self.qualifier else self.element

    def as_text(self, role: Role = Role.ORIGINAL) -> Text:
        return Text(self.value, self.lang, role, self.formulas)

    def as_extra(self) -> Extra:
        """The field under its own name, for when it fits nowhere or says more than was parsed."""
        return Extra(self.name, self.value, self.lang)


def field_of(node: etree._Element, schema: str, element: str, qualifier: str, lang: str) -> Field:
    """The field whose value is the content of `node`."""
    if schema in _SYNONYMS and (synonym := _SYNONYMS[schema].get(element)):
        element, _, implied = synonym.partition(".")
        schema, qualifier = "dc", implied or qualifier
    elif schema == "dcterms" and element in ELEMENTS:
        schema = "dc"
    text = text_of(node)
    value, tag = text.value, language_tag(lang) if lang else ""
    if value.startswith("[") and (prefix := _LANGUAGE_PREFIX.match(value)):
        value, tag = value[prefix.end() :], prefix[1]
    # DSpace stamps its default language, mostly en_US, on whatever is typed.
    if tag and not fits_script(value, tag):
        tag = ""
    qualifier = "" if qualifier == "none" else qualifier
    return Field(f"{schema}:{element}", qualifier, value, tag, text.formulas)


def with_extras(found: Record, fields: list[Field]) -> Record:
    """The record, with these fields after the extras that it has."""
    return replace(found, extras=(*found.extras, *map(Field.as_extra, fields))) if fields else found


Slots = defaultdict[str, list[Field]]
"""A record's fields under the names of `slots.toml`."""
