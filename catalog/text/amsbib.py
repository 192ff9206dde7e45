"""The items of an AMSBIB text, each as its commands and their values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from catalog.identifiers import canonical, recognise
from catalog.record import Extra, Identifier
from catalog.text.tex_source import unescaped

_ITEMS = {"RBibitem", "Bibitem", "bibitem"}
_OPENERS = {*_ITEMS, "moreref", "morerref"}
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
_ITEM = re.compile(
    r"(?:\\R?[Bb]ibitem[^\\]{0,200}+|\A\s*+)\\(?:by|paper|book|inbook|jour|eds?|thesis|preprint)\b"
)
_OPENER = re.compile(r"\A\\R?[Bb]ibitem\s*+")
_KEY = re.compile(r"(?:\[[^\]]*+\])?\s*+\{([^{}]*+)\}")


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


def item_sources(text: str) -> Iterator[tuple[int, str, str]]:
    """The line, key and text of each `\\Bibitem`, with its translations and its `\\moreref`."""
    text = _uncommented(text)
    line, counted = 1, 0
    for start, end in _item_bounds(text):
        line, counted = line + text.count("\n", counted, start), start
        source = text[start:end].strip()
        key = _KEY.match(_OPENER.sub("", source, count=1))
        yield line, key[1].strip() if key else "", source


def parse(text: str) -> list[Item]:
    """The items of a text. Whatever surrounds the bibliography is passed over."""
    items: list[Item] = []
    fields = None
    text = _uncommented(text)
    # An item that is copied by hand often lacks its first line.
    for command, value, _ in _commands("\\bibitem " + text if _ITEM.match(text) else text):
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


def first_fields(line: str) -> Fields:
    """Those of the first citation in a line, whatever precedes it, without its translation."""
    fields = Fields()
    for command, value, _ in _commands(line):
        if command in _TRANSLATIONS or (command in _OPENERS and fields.values):
            break
        if command in _COMMANDS - _OPENERS:
            fields.values += _values(command, value)
    return fields


def _uncommented(text: str) -> str:
    """A comment ends with its line, whichever way the lines end."""
    return _COMMENT.sub("", text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))


def _item_bounds(text: str) -> Iterator[tuple[int, int]]:
    is_headless = _ITEM.match(text) and not _OPENER.match(text)
    start = len(text) - len(text.lstrip()) if is_headless else None
    for command, _, position in _commands(text):
        if command in _ITEMS or command.startswith("end{"):
            if start is not None:
                yield start, position
            start = position if command in _ITEMS else None
    if start is not None:
        yield start, len(text)


def _commands(text: str) -> Iterator[tuple[str, str, int]]:
    """Each command, its value and its position. An unclosed value ends at the next field's line."""
    command, position, start, depth, in_formula = "", 0, 0, 0, False
    for token in _TOKEN.finditer(text):
        if word := token["word"]:
            if _opens_field(word, token["line"] is not None, is_nested=depth > 0 or in_formula):
                yield command, text[start : token.start()], position
                command, position, start = word, token.start(), token.end()
                depth, in_formula = 0, False
        elif token[0] in {"$", "$$"}:
            in_formula = not in_formula
        elif token[0] in "{}":
            depth = depth + 1 if token[0] == "{" else max(depth - 1, 0)
    yield command, text[start:], position


def _opens_field(word: str, starts_line: bool, *, is_nested: bool) -> bool:
    if word in _COMMANDS or word.startswith("end{"):
        return starts_line or not is_nested
    return starts_line and not is_nested and not _TYPOGRAPHY.fullmatch(word)


def _values(command: str, raw: str) -> list[tuple[str, str]]:
    value = " ".join(raw.split())
    if command not in _OPENERS | _TRANSLATIONS:
        value = _unbraced(value) if command in _ADDRESSES else unescaped(_unbraced(value))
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
    if command == "elink":
        return recognise(value)
    scheme = _SCHEMES.get(command)
    return (canonical(scheme, value) or recognise(value)) if scheme else None
