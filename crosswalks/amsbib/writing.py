"""Any Record as an AMSBIB item, laid out as Math-Net.Ru prints one."""

from collections.abc import Iterable, Iterator

from catalog.identifiers import canonical, url_of
from catalog.record import Citation, Identifier, Kind, LinkKind, Name, Record, RelationKind, Role
from catalog.text.characters import clean
from catalog.text.languages import script_of
from catalog.text.names import in_natural_order, split_names
from catalog.text.tex import prose_of
from catalog.text.tex_source import address, citation_key, escaped, escaped_range

_TITLES = {Kind.BOOK: "book", Kind.THESIS: "thesis", Kind.REPORT: "preprint"}
_COMMANDS = {
    "mathnet": "mathnet",
    "doi": "crossref",
    "mr": "mathscinet",
    "zbl": "zmath",
    "jfm": "zmath",
    "arxiv": "arxiv",
    "numdam": "elink",
    "eudml": "elink",
    "handle": "elink",
}

Field = tuple[str, str]


def write(record: Record, key: str) -> str:
    """The item, with a command on each line and a line break at its end."""
    opener = "RBibitem" if _is_russian(record) else "Bibitem"
    lines = [f"\\{opener}{{{citation_key(key)}}}", *_lines(_fields(record))]
    pages = [link.url for link in record.links if link.kind is LinkKind.PAGE]
    lines += _addresses(record.identifiers, pages[:1])
    for relation in record.relations:
        if relation.kind is RelationKind.HAS_TRANSLATION:
            lines += _translation(relation.target)
    return "\n".join(lines) + "\n"


def _is_russian(record: Record) -> bool:
    """The command sets the language of the words around the values, so their script decides."""
    lang = record.titles[0].lang if record.titles else ""
    lang = lang or next(iter(record.languages), "")
    return _is_cyrillic(record.title) if prose_of(record.title).strip() else lang.startswith("ru")


def _is_cyrillic(text: str) -> bool:
    return script_of(prose_of(text)) == "Cyrl"


def _fields(record: Record) -> Iterator[Field]:
    venue = record.venue.titles[0].value if record.venue.titles else ""
    is_in_journal = record.kind is Kind.REPORT and venue
    command = "paper" if is_in_journal else _TITLES.get(record.kind, "paper")
    subtitles = (text.value for text in record.titles[1:] if text.role is Role.SUBTITLE)
    editors = _names_of(record, "editor")
    yield "by", _byline(_names_of(record, "author"))
    yield command, escaped(record.title)
    yield f"{command}info", escaped(next(subtitles, ""))
    yield "inbook" if record.kind in (Kind.CHAPTER, Kind.BOOK) else "jour", escaped(venue)
    yield "eds" if len(editors) > 1 else "ed", _byline(editors)
    yield "serial", escaped(record.series)
    yield "yr", str(record.published.year) if record.published else ""
    yield "vol", escaped(record.volume)
    yield "issue", escaped_range(record.issue)
    yield "pages", escaped_range(record.pages)
    yield "publ", escaped(record.publishers[0].value) if record.publishers else ""
    yield "publaddr", escaped(record.place)


def _translation(target: Citation) -> list[str]:
    fields = [
        ("by", _byline(target.authors)),
        ("paper", escaped(target.title)),
        ("jour", escaped(target.venue)),
        ("yr", escaped(target.year)),
        ("vol", escaped(target.volume)),
        ("issue", escaped_range(target.issue)),
        ("pages", escaped_range(target.pages)),
    ]
    lines = _lines(fields)
    if not lines and target.printed:
        lines = _lines([("miscnote", escaped(target.printed.value))])
    lines += _addresses(target.identifiers)
    opener = r"\rtransl" if _is_cyrillic(target.title or target.venue) else r"\transl"
    return [opener, *lines] if lines else []


def _lines(fields: Iterable[Field]) -> list[str]:
    return [f"\\{command} {value}" for command, value in fields if value]


def _names_of(record: Record, role: str) -> list[Name]:
    return [each.names[0] for each in record.contributors if each.role == role and each.names]


def _byline(names: Iterable[Name]) -> str:
    """`А.~Б.~Луговая, В.~Г.~Речной`. Braces part the names where commas leave doubt."""
    forms = list(filter(None, map(in_natural_order, names)))
    spelt = [escaped(form).replace(". ", ".~") for form in forms]
    if len(forms) > 1 and split_names(", ".join(forms)) != forms:
        spelt = [f"{{{name}}}" for name in spelt]
    return ", ".join(spelt)


def _addresses(identifiers: Iterable[Identifier], pages: Iterable[str] = ()) -> list[str]:
    known = [found for each in identifiers if (found := canonical(each.scheme, each.value))]
    fields = [
        (command, _address_of(each))
        for scheme, command in _COMMANDS.items()
        for each in known
        if each.scheme == scheme
    ]
    if not any(command in ("mathnet", "elink") for command, _ in fields):
        fields += [("elink", url) for url in pages]
    lines = (f"\\{command}{{{address(url)}}}" for command, url in fields if clean(url))
    return list(dict.fromkeys(lines))


def _address_of(identifier: Identifier) -> str:
    if identifier.scheme == "mathnet":
        return f"http://mi.mathnet.ru/{identifier.value}"
    return identifier.value if identifier.scheme == "arxiv" else url_of(identifier)
