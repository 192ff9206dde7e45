"""Keywords and classification codes, which JATS keeps in the same kind of group."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from catalog.classifications import CODE_READERS, classifications_in, is_only_codes, labelled_codes
from catalog.record import Identifier, Text
from catalog.text.lists import keywords_in
from catalog.text.mixed_text import read_fields, read_text
from catalog.xml.elements import local_name
from crosswalks.jats.conventions import our_words
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    descendants,
    first_value,
    origin_of,
    type_of,
    value_of,
)
from crosswalks.jats.reading.texts import in_article_language, with_marks

_SCHEMES = our_words("classifications")
_WORD = re.compile(r"[^\W\d_]+")


def subjects(document: Document, meta: Element) -> list[Text | Identifier]:
    """Each keyword as a Text, and each code as an Identifier."""
    groups = document.take_all(meta, "kwd-group", "unstructured-kwd-group")
    for categories in children(meta, "article-categories"):
        headings = descendants(categories, "subj-group")
        groups += [document.take(group) for group in headings if _scheme(document, group)]
    found = [subject for group in groups for subject in _group(document, group)]
    return found + [code for e in children(meta, "article-id") for code in codes_in_id(document, e)]


def codes_in_id(document: Document, element: Element) -> list[Identifier]:
    """Russian journals give the UDC number as an `article-id`."""
    if document.is_verbatim or local_name(element) != "article-id":
        return []
    is_udc = element.get("pub-id-type", "").lower() in ("udc", "udk")
    return labelled_codes(f"UDC {value_of(element)}" if is_udc else value_of(element))


def _group(document: Document, group: Element) -> Iterator[Text | Identifier]:
    scheme = _scheme(document, group)
    for entry in _entries(document, group):
        if document.is_verbatim:
            yield Identifier(scheme, entry.value, origin_of(group)) if scheme else entry
        elif scheme:
            yield from _codes(document, scheme, entry.value)
        elif (codes := classifications_in(entry.value)) and is_only_codes(entry.value):
            yield from codes
        else:
            yield in_article_language(document, entry)


def _scheme(document: Document, group: Element) -> str:
    if document.is_verbatim:
        return group.get("kwd-group-type", "")
    inner = map(type_of, children(group, "unstructured-kwd-group"))
    labels = [type_of(group), group.get("vocab", ""), *inner, first_value(children(group, "title"))]
    words = _WORD.findall(" ".join(labels).lower())
    # A single group may be headed "Keywords and AMS classification".
    is_mixed = "keywords" in words and "and" in words
    return next((_SCHEMES[word] for word in words if word in _SCHEMES and not is_mixed), "")


def _entries(document: Document, group: Element) -> Iterator[Text]:
    names = ("kwd", "compound-kwd", "subject", "compound-subject", "unstructured-kwd-group")
    is_bare_list = local_name(group) == "unstructured-kwd-group"
    for element in [group] if is_bare_list else descendants(group, *names):
        name = local_name(element)
        text = read_fields(element) if name.startswith("compound") else read_text(element)
        entry = replace(with_marks(document, text, group), lang=document.language_of(element))
        if name == "unstructured-kwd-group" or _is_whole_list(document, group, text):
            yield from keywords_in(replace(entry, value=entry.value.removesuffix(".")))
        else:
            yield entry


def _is_whole_list(document: Document, group: Element, text: Text) -> bool:
    """Authors type all their keywords into one box of OJS."""
    if document.is_verbatim or "; " not in text.value:
        return False
    return len(children(group, "kwd")) == 1 and len(keywords_in(text, ";")) > 1


def _codes(document: Document, scheme: str, text: str) -> list[Identifier]:
    if scheme not in CODE_READERS:
        return [Identifier(scheme, text)]
    codes = CODE_READERS[scheme](text)
    if codes != [text] and not (
        codes and is_only_codes(f"UDC {text}" if scheme == "udc" else text)
    ):
        document.note(f"kwd[{scheme}]", text)
    return [Identifier(scheme, code) for code in codes]
