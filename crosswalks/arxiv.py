"""arXiv's own format, which has names in parts, MSC codes and the journal reference."""

from collections.abc import Iterator

from lxml import etree

from catalog.classifications import is_only_codes, msc_codes
from catalog.errors import UnreadableError
from catalog.identifiers import canonical, url_of
from catalog.record import (
    Affiliation,
    Citation,
    Contributor,
    Date,
    Event,
    Extra,
    Identifier,
    Kind,
    Link,
    Name,
    Record,
    Relation,
    RelationKind,
    Text,
    Venue,
)
from catalog.text.characters import clean
from catalog.text.citations import Placement, parse_citation
from catalog.text.dates import parse_date
from catalog.text.names import is_organisation
from catalog.text.tex_prose import decode_text
from catalog.xml.elements import local_name

NAMESPACE = "http://arxiv.org/OAI/arXiv/"

_EVENTS = {"created": "deposited", "updated": "updated"}


def recognises(root: etree._Element) -> bool:
    """Whether the payload is in the `arXiv` format, and not `arXivRaw` or `arXivOld`."""
    return local_name(root) == "arXiv"


def read(root: etree._Element) -> Record:
    """The record in an `arXiv` element."""
    values = {local_name(node): text for node in root if (text := (node.text or "").strip())}
    values.pop("", None)
    if not values:
        raise UnreadableError("The arXiv record has no values. Ask the source to correct it.")
    own = canonical("arxiv", values.get("id", ""))
    dois = [canonical("doi", doi) for doi in values.get("doi", "").split()]
    cited = parse_citation(decode_text(values.get("journal-ref", ""))) or Placement()
    dates = {name: date for name in _EVENTS if (date := parse_date(values.get(name, "")))}
    mapped = {
        **dict.fromkeys(("title", "abstract", "license", "categories", *dates), True),
        "id": bool(own),
        "doi": all(dois),
        "journal-ref": cited.is_whole,
        "msc-class": is_only_codes(values.get("msc-class", "")),
    }
    return Record(
        kind=Kind.CHAPTER if cited.is_chapter else Kind.ARTICLE,
        titles=_text(values.get("title", "")),
        contributors=tuple(map(_author, root.iterfind("{*}authors/{*}author"))),
        abstracts=_text(_in_paragraphs(values.get("abstract", ""))),
        classifications=(
            *(Identifier("msc", code) for code in msc_codes(values.get("msc-class", ""))),
            *(Identifier("arxiv-category", code) for code in values.get("categories", "").split()),
        ),
        venue=Venue(_text(cited.venue)),
        series=cited.series,
        volume=cited.volume,
        issue=cited.issue,
        part=cited.part,
        pages=cited.pages,
        published=_published(cited, dates.get("created")),
        history=tuple(Event(_EVENTS[name], date) for name, date in dates.items()),
        identifiers=tuple(filter(None, (own, *dois[:1]))),
        links=(Link(url_of(own)),) if own else (),
        rights=(Text(values["license"]),) if "license" in values else (),
        # Any further DOI is that of an erratum or of a translation.
        relations=tuple(map(_related, filter(None, dois[1:]))),
        extras=tuple(_extras(values, mapped)),
    )


def _text(value: str) -> tuple[Text, ...]:
    return (Text(value),) if value else ()


def _in_paragraphs(abstract: str) -> str:
    """arXiv wraps its lines, and indents the first line of a paragraph."""
    return abstract.replace("\n  ", "\n\n")


def _published(cited: Placement, created: Date | None) -> Date | None:
    """The journal's year once there is one. Until then the preprint is the publication."""
    return parse_date(cited.year) or created


def _author(author: etree._Element) -> Contributor:
    given, surname, suffix = (
        clean(decode_text(author.findtext(f"{{*}}{part}", "")))
        for part in ("forenames", "keyname", "suffix")
    )
    printed = clean(f"{given} {surname} {suffix}")
    is_body = is_organisation(surname) and is_organisation(printed)
    places = (
        _text(decode_text(node.text or "").strip()) for node in author.iterfind("{*}affiliation")
    )
    return Contributor(
        (Name(printed) if is_body else Name(printed, surname, given, suffix),),
        is_organisation=is_body,
        affiliations=tuple(Affiliation(place) for place in places if place),
    )


def _related(doi: Identifier) -> Relation:
    return Relation(RelationKind.RELATED, Citation(identifiers=(doi,)))


def _extras(values: dict[str, str], mapped: dict[str, bool]) -> Iterator[Extra]:
    return (Extra(f"arxiv:{name}", value) for name, value in values.items() if not mapped.get(name))
