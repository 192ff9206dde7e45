"""Names of people and bodies, in a byline or in a citation."""

import re

from msgspec.structs import replace

from catalog.record import Name
from catalog.text.characters import clean
from catalog.text.mixed_text import read_text
from catalog.text.name_words import is_initial
from catalog.text.names import parse_name
from catalog.xml.elements import local_name
from crosswalks.jats.conventions import AS_PRINTED, NAME_ORDERS
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    first_value,
    origin_of,
    own_language,
    value_of,
)

_NOT_THE_NAME = frozenset({"address", "aff", "contrib-group", "email", "xref"})


def read_names(document: Document, elements: list[Element], is_cited: bool = False) -> list[Name]:
    """One Name for each `name`, `string-name` and `collab`, unless it prints the one before."""
    names: list[Name] = []
    for element in elements:
        if names and element.get("content-type") == AS_PRINTED:
            names[-1] = replace(names[-1], printed=value_of(element))
        else:
            names.append(_name(document, element, is_cited))
    return names


def _name(document: Document, element: Element, is_cited: bool) -> Name:
    tag, lang, origin = local_name(element), own_language(element), origin_of(element)
    surname, given, suffix = (
        next(filter(None, map(_words, children(element, part))), "")
        for part in ("surname", "given-names", "suffix")
    )
    if not document.is_verbatim and _is_undivided(surname, given):
        return parse_name(f"{given} {surname}".strip(" -–—"), lang)
    if tag == "name" and (surname or given or suffix) and (document.is_verbatim or not is_cited):
        printed = _printed(element, surname, given, suffix)
    else:
        printed = _words(element)
    if document.is_verbatim or tag == "collab" or surname or given:
        return Name(printed, surname, given, suffix, lang, origin)
    return parse_name(printed, lang)


def is_label(element: Element) -> bool:
    """A superscript that ends a name. That of `Mª` or `Mᶜ` is a part of it."""
    is_last = element.getnext() is None and not (element.tail or "").strip()
    if local_name(element) != "sup" or not is_last:
        return False
    parent = element.getparent()
    if parent is None or local_name(parent) == "collab":
        return False
    is_after_initial = len((parent.text or "").split(" ")[-1]) == 1
    return not is_after_initial and not re.search(
        r"[^\W\d]{2}", "".join(map(str, element.itertext()))
    )


def _words(element: Element) -> str:
    return clean(
        read_text(element, omit=lambda e: local_name(e) in _NOT_THE_NAME or is_label(e)).value
    )


def _is_undivided(surname: str, given: str) -> bool:
    """A form that demands a surname gets a dash, or the whole name."""
    if given:
        return surname in ("-", "–", "—")
    return " " in surname and any(is_initial(word) and "." in word for word in surname.split())


def _printed(name: Element, surname: str, given: str, suffix: str) -> str:
    order = "surname-first" if name.get("name-style") == "eastern" else name.get("content-type", "")
    spell = NAME_ORDERS.get(order, NAME_ORDERS[""])
    return f"{first_value(children(name, 'prefix'))} {spell(surname, given, suffix)}".lstrip()
