"""Titles, abstracts, rights and publishers."""

import re
from collections.abc import Callable, Iterator

from msgspec.structs import replace

from catalog.record import Role, Text
from catalog.text.characters import PARAGRAPH_BREAK
from catalog.text.languages import (
    OLD_RUSSIAN,
    detect_language,
    language_tag,
    script_of,
    script_of_language,
)
from catalog.text.mixed_text import read_text
from catalog.text.tex import prose_of
from catalog.xml.elements import address_of, local_name
from crosswalks.jats.conventions import VOCABULARY
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    first_value,
    origin_of,
    use_of,
)

ROLES = {role.value: role for role in Role}

_TITLE_GROUPS = ("title-group", "journal-title-group", "book-title-group", "trans-title-group")
_TITLE_ROLES = {
    **dict.fromkeys(("article-title", "journal-title", "book-title", "title"), Role.ORIGINAL),
    **dict.fromkeys(("subtitle", "journal-subtitle", "trans-subtitle"), Role.SUBTITLE),
    "trans-title": Role.TRANSLATION,
    "alt-title": Role.VARIANT,
    "abbrev-journal-title": Role.ABBREVIATION,
}
_MAY_TRANSLATE = (Role.ORIGINAL, Role.VARIANT)
_FUNDING = re.compile("funding|acknowledg|sponsor", re.IGNORECASE)
_RUNNING_HEAD = re.compile("run|head|author|toc")


def marked_text(
    document: Document,
    element: Element,
    role: Role = Role.ORIGINAL,
    omit: Callable[[Element], bool] | None = None,
) -> Text:
    """The element's text with its language, role and origin."""
    return with_marks(document, read_text(element, omit=omit), element, role)


def with_marks(document: Document, text: Text, holder: Element, role: Role = Role.ORIGINAL) -> Text:
    word, origin = use_of(holder)
    lang = document.language_of(holder)
    return Text(text.value, lang, ROLES.get(word, role), text.formulas, origin)


def in_article_language(document: Document, text: Text) -> Text:
    """An untagged text is in the article's language; one tagged otherwise is a translation."""
    stated = document.language
    if document.is_verbatim or not stated or text.role is Role.TRANSLATION:
        return text
    if text.lang:
        is_foreign = text.role is Role.ORIGINAL and _base(text.lang) != _base(stated)
        return replace(text, role=Role.TRANSLATION) if is_foreign else text
    # `en` is the DTD's default, which exporters leave on Russian articles.
    scripts = {script_of(prose_of(text.value)), script_of_language(_base(stated))}
    return text if scripts == {"Cyrl", "Latn"} else replace(text, lang=stated)


def titles(document: Document, holders: list[Element]) -> tuple[Text, ...]:
    found = tuple(_title(document, element) for element in _title_elements(holders))
    return found if document.is_verbatim else _old_spelling_first(found)


def work_titles(document: Document, meta: Element) -> tuple[Text, ...]:
    found = _in_parallel(document, titles(document, [meta]))
    return found if document.is_verbatim else _with_one_original(found)


def abstracts(document: Document, meta: Element) -> tuple[Text, ...]:
    elements = [
        document.take(element)
        for element in children(meta, "abstract", "trans-abstract")
        if not _FUNDING.search(element.get("abstract-type", ""))
    ]
    if not document.is_verbatim:
        elements.sort(key=_rank_of_abstract)
    found = _in_parallel(document, tuple(_abstract(document, element) for element in elements))
    return found if document.is_verbatim else _old_spelling_first(found)


def rights(document: Document, meta: Element) -> tuple[Text, ...]:
    """NLM 2 has no `permissions`, and keeps its children in `article-meta`."""
    found = []
    holders = [meta, *children(meta, "permissions")]
    for element in document.take_all(holders, "copyright-statement", "license"):
        found.append(text := marked_text(document, element))
        if not document.is_verbatim and (url := address_of(element)) not in text.value:
            found.append(Text(url))
    return tuple(found)


def _base(tag: str) -> str:
    return (language_tag(tag) or tag).partition("-")[0]


def _old_spelling_first(found: tuple[Text, ...]) -> tuple[Text, ...]:
    """Where a text stands in both spellings, the old was printed and the modern made from it."""
    originals = [text for text in found if text.role is Role.ORIGINAL]
    old = [text for text in originals if text.lang == OLD_RUSSIAN]
    modern = [text for text in originals if text.lang == "ru"]
    if not (old and modern):
        return found
    start = min(found.index(old[0]), found.index(modern[0]))
    rest = (text for text in found[start:] if text not in old and text not in modern)
    return (*found[:start], *old, *(replace(text, role=Role.VARIANT) for text in modern), *rest)


def _with_one_original(found: tuple[Text, ...]) -> tuple[Text, ...]:
    """Older files repeat `article-title`, and those in further languages are translations."""
    own = next((_base(text.lang) for text in found if text.role is Role.ORIGINAL), "")
    return tuple(
        replace(text, role=Role.TRANSLATION)
        if text.role is Role.ORIGINAL and own and _base(text.lang) not in ("", own)
        else text
        for text in found
    )


def _in_parallel(document: Document, found: tuple[Text, ...]) -> tuple[Text, ...]:
    """Versions of one text. One with no tag is a translation if its words show another language."""
    if document.is_verbatim:
        return found
    stated = _base(document.language)
    hints = (stated,) if stated else ()
    tags = [_base(text.lang or detect_language(text.value, hints)) for text in found]
    originals = [tag for text, tag in zip(found, tags, strict=True) if text.role is Role.ORIGINAL]
    own = stated if stated in originals else next(iter(originals), "")
    judged = []
    for text, tag in zip(found, tags, strict=True):
        if not text.lang and own and tag not in ("", own) and text.role in _MAY_TRANSLATE:
            judged.append(replace(text, role=Role.TRANSLATION))
        else:
            is_refuted = not text.lang and tag not in ("", stated)
            judged.append(text if is_refuted else in_article_language(document, text))
    return _keeping_an_original(found, judged)


def _keeping_an_original(found: tuple[Text, ...], judged: list[Text]) -> tuple[Text, ...]:
    """A text that the source gives as its own stays the original, unless another one is."""
    if any(text.role is Role.ORIGINAL for text in judged):
        return tuple(judged)
    return tuple(replace(new, role=old.role) for old, new in zip(found, judged, strict=True))


def _title_elements(holders: list[Element]) -> Iterator[Element]:
    for element in children(holders, *_TITLE_GROUPS, *_TITLE_ROLES):
        if local_name(element) in _TITLE_GROUPS:
            yield from _title_elements([element])
        elif not _RUNNING_HEAD.search(element.get("alt-title-type", "")):
            yield element


def _title(document: Document, element: Element) -> Text:
    kind = element.get("alt-title-type", "")
    role = Role.ABBREVIATION if kind in ("short", "abbreviated") else ROLES.get(kind)
    title = marked_text(document, document.take(element), role or _TITLE_ROLES[local_name(element)])
    for content in children(element, "named-content"):
        title = replace(title, origin=origin_of(content) or title.origin)
    return title


def _rank_of_abstract(element: Element) -> tuple[bool, bool]:
    """Whatever the other types are called, the abstract that has none is the main one."""
    kind = element.get("abstract-type", "").lower()
    return _is_beside_abstract(element), kind not in ("", *VOCABULARY["words"]["main_abstracts"])


def _is_beside_abstract(element: Element) -> bool:
    """Highlights, a lay summary and the like, by their type or their heading."""
    words = re.split(r"[\W_]+", element.get("abstract-type", "").lower())
    heading = first_value(children(element, "title")).lower()
    words += ["".join(words), re.sub(r"\W", "", heading)]
    return any(word in VOCABULARY["words"]["side_abstracts"] for word in words)


def _abstract(document: Document, element: Element) -> Text:
    role = Role.TRANSLATION if local_name(element) == "trans-abstract" else Role.ORIGINAL
    if _is_beside_abstract(element):
        role = Role.VARIANT
    text = marked_text(document, element, role)
    heading, _, rest = text.value.partition(PARAGRAPH_BREAK)
    is_heading = (
        heading.replace(" ", "").rstrip(".:—").lower() in VOCABULARY["words"]["abstract_headings"]
    )
    return replace(text, value=rest) if is_heading and not document.is_verbatim else text
