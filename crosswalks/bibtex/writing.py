"""Any Record as one entry that both BibTeX and Biber read."""

import re
from collections.abc import Iterable, Iterator

from catalog.identifiers import canonical, url_of
from catalog.record import Extra, Identifier, Kind, LinkKind, Record, Role, Text
from catalog.text.tex_source import address, citation_key, escaped, escaped_range
from crosswalks.bibtex.fields import SCHEMES
from crosswalks.bibtex.names import written_name
from crosswalks.bibtex.reading import KINDS, ROLES

_TYPES = {
    Kind.BOOK: "book",
    Kind.CHAPTER: "incollection",
    Kind.THESIS: "phdthesis",
    Kind.REPORT: "techreport",
}
# The standard styles know these too, so an entry that was read as one is written as one.
_FINER_TYPES = {"inbook", "inproceedings", "mastersthesis", "phdthesis", "proceedings"}
_PUBLISHERS = {"phdthesis": "school", "mastersthesis": "school", "techreport": "institution"}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_UNSAFE_VERBATIM = re.compile(r"[\\{}^$%]|[^ -~]")

Field = tuple[str, str]


def write(record: Record, key: str) -> str:
    """The entry, which ends with a line break."""
    stated = _stated_type(record)
    entry_type = stated or _type(record)
    fields = [
        *_people(record),
        *_titles(record),
        # Styles print "PhD thesis" unless they are told otherwise, and the degree is not known.
        ("type", "Thesis" if record.kind is Kind.THESIS and not stated else ""),
        *_placement(record, entry_type),
        ("howpublished", _archive(record) if entry_type == "misc" else ""),
        *_identifiers((*record.identifiers, *record.venue.identifiers)),
        *_links(record),
        *_subjects(record),
    ]
    lines = (f"  {name} = {_delimited(name, value)},\n" for name, value in fields if value)
    return f"@{entry_type}{{{citation_key(key)},\n{''.join(lines)}}}\n"


def _stated_type(record: Record) -> str:
    stated = (extra.value for extra in record.extras if extra.name == "bibtex:entrytype")
    return next(
        (name for name in stated if name in _FINER_TYPES and KINDS[name] is record.kind), ""
    )


def _type(record: Record) -> str:
    """A letter or a report that a journal printed is cited as an article is. A preprint is not."""
    if record.venue.titles and record.kind not in (Kind.BOOK, Kind.CHAPTER, Kind.THESIS):
        return "article"
    return _TYPES.get(record.kind, "misc")


def _archive(record: Record) -> str:
    """The standard styles print no `eprint`."""
    numbers = (each.value for each in record.identifiers if each.scheme == "arxiv")
    return next((f"arXiv:{escaped(number)}" for number in numbers), "")


def _delimited(name: str, value: str) -> str:
    return value if name == "month" else f"{{{value}}}"


def _people(record: Record) -> Iterator[Field]:
    for role in ROLES:
        people = (person for person in record.contributors if person.role == role and person.names)
        names = list(filter(None, map(written_name, people)))
        if names and Extra(f"bibtex:{role}", "others") in record.extras:
            names.append("others")
        yield role, " and ".join(names)


def _titles(record: Record) -> Iterator[Field]:
    yield "title", escaped(record.title, keep_case=True)
    yield "subtitle", escaped(_first(record.titles[1:], Role.SUBTITLE), keep_case=True)


def _placement(record: Record, entry_type: str) -> Iterator[Field]:
    venue, date = record.venue.titles, record.published
    yield "journal" if entry_type == "article" else "booktitle", escaped(_first(venue))
    yield "shortjournal", escaped(_first(venue[1:], Role.ABBREVIATION))
    yield "series", escaped(record.series)
    yield "volume", escaped(record.volume)
    yield "number", escaped_range(record.issue)
    yield "part", escaped(record.part)
    yield "pages", escaped_range(record.pages)
    yield "year", str(date.year) if date else ""
    yield "month", _MONTHS[date.month - 1] if date and date.month and 0 < date.month < 13 else ""
    yield _PUBLISHERS.get(entry_type, "publisher"), escaped(_first(record.publishers))
    yield "address", escaped(record.place)


def _identifiers(identifiers: tuple[Identifier, ...]) -> Iterator[Field]:
    for name, scheme in SCHEMES.items():
        values = list(dict.fromkeys(_spelt(each) for each in identifiers if each.scheme == scheme))
        if scheme == "arxiv" and values:
            yield from (("eprint", values[0]), ("archiveprefix", "arXiv"))
        else:
            yield name, ", ".join(values if scheme in ("isbn", "issn", "eissn") else values[:1])


def _spelt(identifier: Identifier) -> str:
    """Styles print a DOI verbatim, so one that holds TeX's signs is written as its address."""
    known = canonical(identifier.scheme, identifier.value)
    if not known or known.scheme not in ("doi", "handle"):
        return escaped(identifier.value)
    return address(url_of(known)) if _UNSAFE_VERBATIM.search(known.value) else known.value


def _links(record: Record) -> Iterator[Field]:
    pages = [link.url for link in record.links if link.kind is LinkKind.PAGE]
    texts = [link for link in record.links if link.kind is LinkKind.FULL_TEXT]
    pdfs = [link.url for link in texts if link.media_type == "application/pdf"]
    yield "url", address(next(iter(pages + [link.url for link in texts]), ""))
    yield "pdf", address(next(iter(pdfs), ""))


def _subjects(record: Record) -> Iterator[Field]:
    yield "language", _listed(map(_language_name, record.languages), " and ")
    for name, scheme in (("mrclass", "msc"), ("udc", "udc")):
        yield name, _listed((c.value for c in record.classifications if c.scheme == scheme), ", ")
    keywords = [keyword.value for keyword in record.keywords if not keyword.origin]
    yield "keywords", _listed(keywords, "; " if any("," in each for each in keywords) else ", ")
    yield "abstract", escaped(_first(record.abstracts))


def _language_name(tag: str) -> str:
    """Styles want babel's name for a language."""
    import pycountry

    language = pycountry.languages.get(alpha_2=tag.partition("-")[0])
    return str(language.name).lower() if language and language.name.isalpha() else tag


def _listed(values: Iterable[str], separator: str) -> str:
    return separator.join(dict.fromkeys(filter(None, map(escaped, values))))


def _first(texts: tuple[Text, ...], role: Role | None = None) -> str:
    return next((text.value for text in texts if role in (None, text.role)), "")
