"""From a Record to the fifteen elements, each in the form that aggregators expect."""

from collections.abc import Callable, Iterable, Iterator

from catalog.identifiers import recognise, url_of
from catalog.record import (
    Citation,
    Contributor,
    Identifier,
    Kind,
    LinkKind,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
)
from catalog.text.citations import Placement, format_citation
from crosswalks.dublin_core.addresses import RELATION_LABELS
from crosswalks.dublin_core.kinds import EU_REPO_TYPES

Statement = tuple[str, str]
"""A value and its language."""

_LABELS = {"issn": "ISSN ", "eissn": "eISSN ", "isbn": "urn:isbn:", "msc": "msc:", "udc": "udc:"}
# Under these elements a value that was kept for not being a name or a title would pass for one.
_WITHOUT_EXTRAS = frozenset({"title", "creator", "contributor"})


def statements(record: Record) -> Iterator[tuple[str, Statement]]:
    """Each element's name with each of its values."""
    extras: dict[str, list[Statement]] = {}
    for extra in record.extras:
        if extra.name.startswith("dc:") and extra.name != "dc:description.provenance":
            element = extra.name[3:].partition(".")[0]
            extras.setdefault(element, []).append((extra.value, extra.lang))
    for element, rule in _RULES.items():
        values = rule(record)
        if element in extras and element not in _WITHOUT_EXTRAS:
            values += extras[element]
        # Two authors may have one name.
        may_repeat = len(values) > 1 and element != "creator"
        for statement in dict.fromkeys(values) if may_repeat else values:
            if statement[0].strip():
                yield element, statement


def _texts(texts: Iterable[Text]) -> list[Statement]:
    return [(text.value, text.lang) for text in texts]


def _plain(values: Iterable[str]) -> list[Statement]:
    return [(value, "") for value in values]


def _titles(record: Record) -> list[Statement]:
    """A subtitle follows the first title in its language."""
    titles: list[Statement] = []
    subtitles: list[Statement] = []
    for title in record.titles:
        (subtitles if title.role is Role.SUBTITLE else titles).append((title.value, title.lang))
    for subtitle, lang in subtitles:
        langs = [each for _, each in titles]
        if not titles or (lang and lang not in langs):
            titles.append((subtitle, lang))
            continue
        index = langs.index(lang) if lang else 0
        joint = " " if titles[index][0].endswith((".", ":", "?", "!")) else ": "
        titles[index] = (titles[index][0] + joint + subtitle, langs[index])
    return titles


def heading(person: Contributor) -> str:
    """The byline's name as a catalogue files it."""
    if not person.names:
        return ""
    name = person.names[0]
    if person.is_organisation or not (name.surname and name.given):
        return name.printed or name.surname
    return ", ".join(filter(None, (name.surname, name.given, name.suffix)))


def _people(record: Record, authors: bool) -> list[Statement]:
    people = record.contributors
    return [(heading(person), "") for person in people if (person.role == "author") == authors]


def _spelt(identifier: Identifier) -> str:
    """The address if there is one, except for an ISSN, which people know by its label."""
    if label := _LABELS.get(identifier.scheme):
        return label + identifier.value
    return url_of(identifier) or labelled(identifier)


def labelled(identifier: Identifier) -> str:
    """`scheme:value`. An OAI identifier begins with its scheme already."""
    if identifier.scheme == "oai" and identifier.value.startswith("oai:"):
        return identifier.value
    return f"{identifier.scheme}:{identifier.value}"


def _identifiers(record: Record) -> list[Statement]:
    """Aggregators link to the first URL, so the work's own page leads and its files come last."""
    pages = [link.url for link in record.links if link.kind is LinkKind.PAGE]
    files = [link.url for link in record.links if link.kind is LinkKind.FULL_TEXT]
    linked = {(each.scheme, each.value) for each in map(recognise, pages) if each}
    others = [each for each in record.identifiers if (each.scheme, each.value) not in linked]
    return _plain([*pages, *map(_spelt, others), *files])


def _sources(record: Record) -> list[Statement]:
    year = str(record.published.year) if record.published else ""
    parts = (record.series, record.volume, record.issue, record.part, record.pages, year)
    cited = [
        (format_citation(Placement(title.value, *parts)), title.lang)
        for title in record.venue.titles or (Text(""),)
    ]
    return cited + _plain(map(_spelt, record.venue.identifiers))


def _relation(relation: Relation) -> list[str]:
    # A much-cited work would bury its translations and parts under the works that cite it.
    if relation.kind is RelationKind.CITED_BY:
        return []
    target = relation.target
    # A record of the library's stands alone, so that a program can follow it.
    own = [each.value for each in target.identifiers if each.scheme == "oai"]
    values = [described(target), *(_spelt(i) for i in target.identifiers if i.scheme != "oai")]
    if (label := RELATION_LABELS.get(relation.kind)) and any(values):
        values = [" ".join(filter(None, [f"{label}:", *values]))]
    return [*values, *own]


def described(work: Citation) -> str:
    """Another work as it was printed, or else from its parts."""
    if work.printed:
        return work.printed.value
    where = Placement(work.venue, "", work.volume, work.issue, "", work.pages, work.year)
    head = ". ".join(filter(None, (", ".join(name.printed for name in work.authors), work.title)))
    return " // ".join(filter(None, (head, format_citation(where) or work.year)))


def _types(record: Record) -> list[Statement]:
    if record.kind is Kind.OTHER:
        return []
    return [(record.kind.value, ""), (EU_REPO_TYPES.get(record.kind, ""), "")]


def _formats(record: Record) -> list[Statement]:
    return [(link.media_type, "") for link in record.links if link.kind is LinkKind.FULL_TEXT]


_RULES: dict[str, Callable[[Record], list[Statement]]] = {
    "title": _titles,
    "creator": lambda record: _people(record, authors=True),
    "subject": lambda record: _texts(record.keywords) + _plain(map(_spelt, record.classifications)),
    "description": lambda record: _texts(record.abstracts),
    "publisher": lambda record: _texts(record.publishers),
    "contributor": lambda record: _people(record, authors=False),
    "date": lambda record: [(str(record.published or ""), "")],
    "type": _types,
    "format": _formats,
    "identifier": _identifiers,
    "source": _sources,
    "language": lambda record: _plain(record.languages),
    "relation": lambda record: [(v, "") for each in record.relations for v in _relation(each)],
    "coverage": lambda record: [],
    "rights": lambda record: _texts(record.rights),
}
