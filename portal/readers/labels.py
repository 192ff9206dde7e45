"""The Record's codes, as words in the visitor's language. An unknown code stands for itself."""

import re
from datetime import date

from babel import Locale
from babel.dates import format_date, format_skeleton

from catalog.msc import class_name
from catalog.record import Identifier, Kind, Link, LinkKind, RelationKind
from catalog.text.languages import OLD_RUSSIAN
from portal.languages import gettext as _
from portal.languages import language

_SCHEMES = {
    **{name: name.upper() for name in ("doi", "issn", "isbn", "jfm", "mr", "orcid", "ror", "msc")},
    **{name: name.upper() for name in ("oai", "url", "urn", "edn", "pacs", "bbk", "isni", "grid")},
    **{name: name.title() for name in ("zbl", "numdam", "handle", "wikidata")},
    **dict.fromkeys(("mathnet", "mathnet-person", "mathnet-organisation"), "Math-Net.Ru"),
    "eissn": "eISSN",
    "eudml": "EuDML",
    "arxiv": "arXiv",
    "arxiv-category": "arXiv",
    "zbmath-author": "zbMATH",
    "mr-author": "MathSciNet",
    "openlibrary": "Open Library",
}
_FILES = {"application/pdf": "PDF", "image/vnd.djvu": "DjVu", "application/postscript": "PS"}
_HOST = re.compile(r"//(?:[^/?#]*@)?(?:www\.)?([^/?#]*)")
_ISO_DATE = re.compile("([0-9]{4})-([0-9]{2})(?:-([0-9]{2}))?")


def scheme(name: str) -> str:
    return _("UDC") if name == "udc" else _SCHEMES.get(name, name)


def identifier(value: Identifier) -> str:
    return f"{scheme(value.scheme)} {value.value}"


def subject(code: Identifier) -> str:
    return class_name(code.value[:2], language()) if code.scheme == "msc" else ""


def language_name(tag: str) -> str:
    if tag == OLD_RUSSIAN:
        return _("Russian, old spelling")
    name: str = Locale.parse(language()).languages.get(tag.partition("-")[0], tag)
    return name


def day(value: object) -> str:
    """An ISO date of any precision."""
    match = _ISO_DATE.fullmatch(str(value))
    try:
        when = match and date(int(match[1]), int(match[2]), int(match[3] or 1))
    except ValueError:
        when = None
    if not (match and when):
        return str(value).lstrip("0")
    if not match[3]:
        return format_skeleton("yMMMM", when, locale=language())
    return format_date(when, "d MMMM y", locale=language())


def link(value: Link) -> str:
    if value.kind is LinkKind.PAGE:
        return _("Page at the source")
    file = _FILES.get(value.media_type)
    return _("Full text") + (f" ({file})" if file else "")


def host(url: str) -> str:
    return match[1] if (match := _HOST.search(url)) else ""


def kind(value: Kind) -> str:
    return {
        Kind.ARTICLE: _("Article"),
        Kind.BOOK: _("Book"),
        Kind.CHAPTER: _("Chapter"),
        Kind.THESIS: _("Thesis"),
        Kind.LETTER: _("Letter"),
        Kind.MINUTES: _("Minutes"),
        Kind.REPORT: _("Report"),
        Kind.NOTICE: _("Notice"),
    }.get(value, "")


def role(name: str) -> str:
    known = {
        "editor": _("editor"),
        "translator": _("translator"),
        "advisor": _("advisor"),
        "referee": _("referee"),
        "contributor": _("contributor"),
    }
    return known.get(name, name)


def events() -> dict[str, str]:
    """The other dates are a source's own book-keeping."""
    return {
        "received": _("Received"),
        **dict.fromkeys(("revised", "rev-recd"), _("Revised")),
        "accepted": _("Accepted"),
        **dict.fromkeys(("online", "epub"), _("Online")),
        "deposited": _("Deposited"),
        "updated": _("Updated"),
    }


def relations() -> dict[RelationKind, str]:
    """Citing works have a list of their own."""
    return {
        RelationKind.SAME_WORK: _("The same work"),
        RelationKind.HAS_TRANSLATION: _("Translated as"),
        RelationKind.TRANSLATION_OF: _("Translation of"),
        RelationKind.CONTINUES: _("Continues"),
        RelationKind.CONTINUED_BY: _("Continued by"),
        RelationKind.PART_OF: _("Part of"),
        RelationKind.RELATED: _("See also"),
    }
