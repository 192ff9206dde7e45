"""The entries of a .bib file, with their macros expanded and their values still in TeX."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from catalog.errors import UnreadableError
from catalog.vocabulary import word_lists

TYPES = word_lists("crosswalks.bibtex", "types.toml")
# Macros that repeat one another can double a value on every line.
_LONGEST_EXPANSION = 20_000

_KNOWN_TYPE = "(?i:{})".format("|".join(sorted(frozenset().union(*TYPES.values()))))
_BLOCK = re.compile(
    r"^[ \t]*+%.*+|(?<![\w.])@[ \t]*+(?P<type>[A-Za-z]++)\s*+(?P<opener>[{(])"
    rf"|^[ \t]*+@(?P<unopened>{_KNOWN_TYPE})\b(?!\s*+[{{(])",
    re.MULTILINE,
)
# No entry goes on past one of these, so a lost brace costs one entry.
_NEXT_BLOCK = re.compile(
    rf"^[ \t]*+@[ \t]*+[A-Za-z]++\s*+[{{(]|@{_KNOWN_TYPE}\{{[\w:./+-]++,\s*+\w++\s*+=", re.MULTILINE
)
_GAP = re.compile(r"(?:\s++|%.*+)*+")
_SEPARATOR = re.compile(r"(?:[\s,]++|%.*+)*+")
_KEY = {
    "}": re.compile(r"\s*+([^,{}\n]*+)\s*+(?=[,}])"),
    ")": re.compile(r"\s*+([^,{}\n]*+)\s*+(?=,)"),
}
_FIELD = re.compile(r"""([^\s=,{}()"#%]++)\s*+=""")
_STRAY_FIELD = re.compile(r"\s*+,\s*+[\w-]++\s*+=")
_BARE_VALUE = re.compile(r"""[^\s=,{}()"#%]++""")
_DELIMITER = re.compile(r'\\"|[{}"]')


@dataclass
class Entry:
    """`macros` are those that `source` uses. With a `problem`, the fields may be incomplete."""

    type: str
    line: int
    key: str = ""
    fields: list[tuple[str, str]] = field(default_factory=list)
    macros: dict[str, str] = field(default_factory=dict)
    source: str = ""
    problem: str = ""

    def value(self, name: str) -> str:
        return next((value for known, value in self.fields if known == name), "")


def entries(text: str) -> Iterator[Entry]:
    """Each entry, broken or whole. Whatever stands between them is a comment."""
    return _Scanner(text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")).entries()


class _Scanner:
    """One pass over a text. `limit` is where the current block must have ended."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.position = self.limit = self.expanded = 0
        self.macros: dict[str, str] = {}
        self.comments_close = True

    def entries(self) -> Iterator[Entry]:
        line, counted = 1, 0
        while block := _BLOCK.search(self.text, self.position):
            self.position = block.end()
            line, counted = line + self.text.count("\n", counted, block.start()), block.start()
            name = (block["type"] or block["unopened"] or "").lower()
            if name in ("comment", "preamble"):
                self.skip_comment(block["opener"])
            elif name:
                entry = self.entry(Entry(name, line), block)
                if name == "string" and not entry.problem:
                    self.macros.update(entry.fields)
                else:
                    yield entry

    def skip_comment(self, opener: str) -> None:
        """A comment may hold whole entries. After one that never closes, none is searched."""
        if opener == "{" and self.comments_close:
            end = self.end_of_group(self.position, len(self.text), "}")
            self.comments_close = end > 0
            self.position = max(self.position, end)

    def entry(self, entry: Entry, block: re.Match[str]) -> Entry:
        if self.limit < self.position:
            following = _NEXT_BLOCK.search(self.text, self.position)
            self.limit = following.start() if following else len(self.text)
        self.expanded = 0
        try:
            if not block["opener"]:
                raise UnreadableError(f"a brace is missing after @{entry.type}")
            self.fill(entry, "}" if block["opener"] == "{" else ")")
        except UnreadableError as error:
            entry.problem, self.position = str(error), self.limit
        entry.source = self.text[block.start() : self.position].strip()
        return entry

    def fill(self, entry: Entry, closer: str) -> None:
        has_key = entry.type != "string" and not _FIELD.match(self.text, self.skip(_GAP))
        if has_key and (key := self.take(_KEY[closer])):
            entry.key = key[1].strip()
        while self.skip(_SEPARATOR) < self.limit:
            if self.takes(closer):
                if _STRAY_FIELD.match(self.text, self.position, self.limit):
                    raise UnreadableError("a brace too many closes the entry before its last field")
                return
            name = self.take(_FIELD)
            if not name:
                found = self.text[self.position : self.position + 30].partition("\n")[0]
                raise UnreadableError(f"a field such as `year = ` was expected at `{found}`")
            parts = [self.part(entry, name[1])]
            while self.takes("#"):
                parts.append(self.part(entry, name[1]))
            entry.fields.append((name[1].lower(), "".join(parts)))
        raise UnreadableError("the entry is not closed; look for a missing brace in it")

    def part(self, entry: Entry, name: str) -> str:
        """A value, or one of those that `#` joins."""
        for opener, closer in ("{}", '""'):
            if self.takes(opener):
                start, end = self.position, self.end_of_group(self.position, self.limit, closer)
                if not end:
                    raise UnreadableError(f"a brace or a quotation mark in `{name}` has no pair")
                self.position = end
                return self.text[start : end - 1]
        word = self.take(_BARE_VALUE)
        return self.expansion(entry, word[0]) if word else ""

    def expansion(self, entry: Entry, word: str) -> str:
        """A number, a month or a macro that the file does not define stands for itself."""
        if word.lower() not in self.macros:
            return word
        value = entry.macros[word.lower()] = self.macros[word.lower()]
        self.expanded += len(value)
        if self.expanded > _LONGEST_EXPANSION:
            raise UnreadableError(f"its macros give more than {_LONGEST_EXPANSION:,} characters")
        return value

    def end_of_group(self, start: int, limit: int, closer: str) -> int:
        """The position after the closer, or 0."""
        depth = 0
        for token in _DELIMITER.finditer(self.text, start, limit):
            if token[0] == closer and depth == 0:
                return token.end()
            depth += (token[0] == "{") - (token[0] == "}")
            if depth < 0:
                break
        return 0

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.text, self.position, self.limit):
            self.position = match.end()
        return match

    def skip(self, pattern: re.Pattern[str]) -> int:
        self.take(pattern)
        return self.position

    def takes(self, sign: str) -> bool:
        is_next = self.text.startswith(sign, self.skip(_GAP), self.limit)
        self.position += is_next
        return is_next
