"""Reads AMSBIB, the TeX citation format of Math-Net.Ru and the journals that it hosts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from msgspec.structs import replace

from catalog.dates import parse_date
from catalog.errors import UnreadableError
from catalog.identifiers import canonical, recognise
from catalog.names import is_organisation, parse_name, split_names
from catalog.record import (
    Citation,
    Contributor,
    Date,
    Extra,
    Identifier,
    Kind,
    Link,
    Name,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
    Venue,
)
from catalog.tex import decode_text

_OPENERS = {"RBibitem", "Bibitem", "bibitem", "moreref", "morerref"}
_TRANSLATIONS = {"transl", "rtransl"}
_SCHEMES = {
    "mathnet": "mathnet",
    "crossref": "doi",
    "doi": "doi",
    "mathscinet": "mr",
    "zmath": "zbl",
    "arxiv": "arxiv",
}
_ADDRESSES = {*_SCHEMES, "adsnasa", "edn", "elib", "elink", "isi", "scopus"}
_COMMANDS = {
    *(_OPENERS | _ADDRESSES | _TRANSLATIONS),
    *("by", "ed", "eds", "paper", "paperinfo", "jour", "serial", "yr", "vol", "volinfo", "issue"),
    *("issueinfo", "pages", "page", "papernumber", "totalpages", "book", "inbook", "bookinfo"),
    *("bookvol", "bookvols", "edition", "procinfo", "publ", "publaddr", "preprint", "preprintinfo"),
    *("thesis", "thesisinfo", "miscnote", "finalinfo", "lang", "toappear"),
}

# A percent sign inside a word is an address's escape, as in `10.1002/%28SICI%29`.
_COMMENT = re.compile(r"(?<!\S)%.*|(?<!\\)%$", re.MULTILINE)
_TOKEN = re.compile(
    r"(?P<line>^[ \t]*+)?\\(?P<word>end\{thebibliography\}|[A-Za-z]++)|\\.|\$\$?|[{}]", re.MULTILINE
)
# What may open a wrapped line of a value: an accent, a logo such as \LaTeX, a font, a quote.
_TYPOGRAPHY = re.compile(r".{1,2}|[A-Z].*|(?:text|math|cyr|guillemot).*|emph|.?dots|g[lr]qq|mbox")
_ITEM = re.compile(r"(?:\\R?[Bb]ibitem[^\\]{0,200}+|\A\s*+)\\(?:by|paper|book|inbook|jour|eds?)\b")
_KEY = re.compile(r"(?:\[[^\]]*+\])?\s*+\{([^{}]*+)\}")
_CYRILLIC = re.compile("[А-яЁё]")


@dataclass
class Fields:
    """The commands of one citation. Each value is taken once, so what is left is known."""

    values: list[tuple[str, str]] = field(default_factory=list)

    def has(self, command: str) -> bool:
        return any(name == command for name, _ in self.values)

    def take(self, *commands: str) -> str:
        """The value of the first of the commands that is present."""
        for command in commands:
            for position, (name, _) in enumerate(self.values):
                if name == command:
                    return self.values.pop(position)[1]
        return ""

    def take_identifiers(self) -> tuple[Identifier, ...]:
        found = [(pair, _identifier(*pair)) for pair in self.values]
        self.values = [pair for pair, identifier in found if not identifier]
        return tuple(identifier for _, identifier in found if identifier)

    def rest(self, prefix: str) -> tuple[Extra, ...]:
        return tuple(Extra(f"{prefix}:{name}", value or name) for name, value in self.values)


@dataclass
class Item:
    """One publication, and its translations under the commands that open them."""

    opener: str = ""
    fields: Fields = field(default_factory=Fields)
    translations: list[tuple[str, Fields]] = field(default_factory=list)


def recognises_text(text: str) -> bool:
    """Whether this is AMSBIB, bare or in a TeX document, and not a web page that quotes it."""
    text = text.lstrip("\ufeff \t\r\n").lstrip()
    return not text.startswith(("<", '{"')) and bool(_ITEM.search(_uncommented(text)))


def read_all(text: str) -> list[Record]:
    """A record for each item, and one more for each `\\moreref` in it."""
    items = parse(text)
    if not items:
        raise UnreadableError("The text holds no AMSBIB item (\\RBibitem or \\Bibitem).")
    return [with_translated_forms(read_item(item)) for item in items]


def parse(text: str) -> list[Item]:
    """The items of a text. Whatever surrounds the bibliography is passed over."""
    items: list[Item] = []
    fields = None
    text = _uncommented(text)
    # An item that is copied by hand often lacks its first line.
    for command, value in _commands("\\bibitem " + text if _ITEM.match(text) else text):
        if command in _OPENERS:
            items.append(Item(command))
            fields = items[-1].fields
        if fields is None or command.startswith("end{"):
            fields = None
        elif command in _TRANSLATIONS:
            fields = Fields()
            items[-1].translations.append((command, fields))
        if fields is not None:
            fields.values.extend(_values(command, value))
    return [item for item in items if any(name != "key" for name, _ in item.fields.values)]


def read_item(item: Item) -> Record:
    """The item as a record, with each translation as a relation. This empties the item."""
    fields = item.fields
    kind = _kind(fields)
    title = fields.take("paper", "book", "thesis", "preprint")
    relations = tuple(_translation(own) for _, own in item.translations)
    return Record(
        kind=kind,
        languages=("ru",) if item.opener in {"RBibitem", "morerref"} and russian(title) else (),
        titles=_texts(title),
        contributors=_people(fields.take("by"), "author")
        + _people(fields.take("ed", "eds"), "editor"),
        venue=Venue(_texts(fields.take("jour", "inbook", "book") or _serial(fields, kind))),
        series=fields.take("serial"),
        publishers=_texts(fields.take("publ")),
        place=fields.take("publaddr"),
        volume=fields.take("vol", "bookvol"),
        issue=hyphenated(fields.take("issue")),
        pages=hyphenated(fields.take("pages", "page")),
        published=_published(fields),
        identifiers=fields.take_identifiers(),
        links=_links(fields),
        relations=relations,
        extras=fields.rest("amsbib")
        + tuple(extra for name, own in item.translations for extra in own.rest(f"amsbib:{name}")),
    )


def with_translated_forms(record: Record) -> Record:
    """The record with the title and the authors' names that its translations print."""
    for relation in record.relations:
        target = relation.target
        if relation.kind is not RelationKind.HAS_TRANSLATION:
            continue
        if target.title and all(title.value != target.title for title in record.titles):
            title = Text(target.title, russian(target.title) or "en", Role.TRANSLATION)
            record = replace(record, titles=(*record.titles, title))
        record = replace(record, contributors=_also_named(record.contributors, target.authors))
    return record


def russian(text: str) -> str:
    """`ru` for a text with Cyrillic letters; Latin letters alone do not tell a language."""
    return "ru" if _CYRILLIC.search(text) else ""


def hyphenated(span: str) -> str:
    """A range of pages or issues with a plain hyphen."""
    return "-".join(part.strip() for part in re.split("[-–—]+", span))


def _uncommented(text: str) -> str:
    """A comment ends with its line, whichever way the lines end."""
    return _COMMENT.sub("", text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))


def _commands(text: str) -> Iterator[tuple[str, str]]:
    """Each command with its value. An unclosed brace or formula ends at the next field's line."""
    command, start, depth, in_formula = "", 0, 0, False
    for token in _TOKEN.finditer(text):
        if word := token["word"]:
            if _opens_field(word, token["line"] is not None, is_nested=depth > 0 or in_formula):
                yield command, text[start : token.start()]
                command, start, depth, in_formula = word, token.end(), 0, False
        elif token[0] in {"$", "$$"}:
            in_formula = not in_formula
        elif token[0] in "{}":
            depth = depth + 1 if token[0] == "{" else max(depth - 1, 0)
    yield command, text[start:]


def _opens_field(word: str, starts_line: bool, *, is_nested: bool) -> bool:
    if word in _COMMANDS or word.startswith("end{"):
        return starts_line or not is_nested
    return starts_line and not is_nested and not _TYPOGRAPHY.fullmatch(word)


def _values(command: str, raw: str) -> list[tuple[str, str]]:
    value = " ".join(raw.split())
    if command not in _OPENERS | _TRANSLATIONS:
        value = _unbraced(value) if command in _ADDRESSES else decode_text(_unbraced(value))
        # A known field without a value is a template's blank; a bare \toappear is a fact.
        is_blank = not value and command in _COMMANDS - {"toappear"}
        return [] if is_blank else [(command, value)]
    key = _KEY.match(value)
    pairs = [("key", key[1]), ("text", value[key.end() :].strip())] if key else [("text", value)]
    return [pair for pair in pairs if pair[1]]


def _unbraced(value: str) -> str:
    """The value less the braces around the whole of it: `{a} and {b}` keeps them."""
    depth = 0
    for token in _TOKEN.finditer(value if value.startswith("{") else ""):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if depth == 0:
            return value[1:-1].strip() if token.end() == len(value) else value
    return value


def _identifier(command: str, value: str) -> Identifier | None:
    scheme = _SCHEMES.get(command)
    return (canonical(scheme, value) or recognise(value)) if scheme else None


def _kind(fields: Fields) -> Kind:
    if fields.has("thesis") or fields.has("preprint"):
        return Kind.THESIS if fields.has("thesis") else Kind.REPORT
    if fields.has("jour"):
        return Kind.ARTICLE
    if fields.has("inbook") or fields.has("book"):
        return Kind.CHAPTER if fields.has("paper") or fields.has("inbook") else Kind.BOOK
    return Kind.ARTICLE if fields.has("paper") else Kind.OTHER


def _serial(fields: Fields, kind: Kind) -> str:
    """A serial holds an article as a journal does; for a book it is the series."""
    return fields.take("serial") if kind is Kind.ARTICLE else ""


def _texts(value: str) -> tuple[Text, ...]:
    return (Text(value, russian(value)),) if value else ()


def _names(printed: str) -> tuple[Name, ...]:
    return tuple(parse_name(name, russian(name)) for name in split_names(printed))


def _people(printed: str, role: str) -> tuple[Contributor, ...]:
    return tuple(
        Contributor((name,), role, is_organisation(name.printed)) for name in _names(printed)
    )


def _also_named(
    people: tuple[Contributor, ...], names: tuple[Name, ...]
) -> tuple[Contributor, ...]:
    if len(names) != sum(person.role == "author" for person in people):
        return people
    named = tuple(
        person
        if any(name.printed == known.printed for known in person.names)
        else replace(person, names=(*person.names, replace(name, lang=name.lang or "en")))
        for person, name in zip(people, names, strict=False)
    )
    return named + people[len(named) :]


def _published(fields: Fields) -> Date | None:
    year = fields.take("yr")
    date = parse_date(year)
    if year and str(date) != year:
        fields.values.append(("yr", year))  # `1946--1947` says more than a date can.
    return date


def _links(fields: Fields) -> tuple[Link, ...]:
    address = fields.take("elink")
    if re.fullmatch(r"https?://\S+", address):
        return (Link(address),)
    fields.values += [("elink", address)] if address else []
    return ()


def _translation(fields: Fields) -> Relation:
    citation = Citation(
        authors=_names(fields.take("by")),
        title=fields.take("paper", "book"),
        venue=fields.take("jour", "inbook", "serial", "book"),
        year=fields.take("yr"),
        volume=fields.take("vol"),
        issue=hyphenated(fields.take("issue")),
        pages=hyphenated(fields.take("pages", "page")),
        identifiers=fields.take_identifiers(),
    )
    return Relation(RelationKind.HAS_TRANSLATION, citation)
