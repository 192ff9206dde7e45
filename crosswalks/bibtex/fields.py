"""The fields of one entry. Each value is taken once, so what is left is known."""

import re

from catalog.record import Extra
from catalog.text.tex_source import ungrouped
from crosswalks.bibtex.syntax import Entry

# The fields that hold an identifier, with its scheme.
SCHEMES = {
    "doi": "doi",
    "mrnumber": "mr",
    "zbl": "zbl",
    "jfm": "jfm",
    "mathnet": "mathnet",
    "numdam": "numdam",
    "eudml": "eudml",
    "hdl": "handle",
    "arxiv": "arxiv",
    "isbn": "isbn",
    "issn": "issn",
    "eissn": "eissn",
}
_INHERITED = {
    *("editor", "booktitle", "journal", "journaltitle", "series", "volume", "number", "isbn"),
    *("issn", "publisher", "organization", "address", "location", "year", "month", "date"),
}
_VERBATIM = {*SCHEMES, "url", "pdf", "file", "eprint", "crossref"}
_ESCAPED_SIGN = re.compile(r"\{\\([_%&#$])\}|\\([_%&#$])|\\(~)(?:\{\})?")
_URL_COMMAND = re.compile(r"\\url\{([^{}]*+)\}")
_URL = re.compile(r"(?:https?|ftp)://\S+")


class Fields:
    """An entry's values, with those that it inherits from the entry named in its `crossref`."""

    def __init__(self, entry: Entry, parent: Entry | None = None) -> None:
        self.values = [(name, value.strip()) for name, value in entry.fields if value.strip()]
        if parent:
            own = {name for name, _ in self.values}
            if own & {"year", "date"}:
                own |= {"year", "date"}
            self.values += [pair for pair in _heritage(entry, parent) if pair[0] not in own]

    def source(self, *names: str) -> str:
        """The TeX of the first of the fields that is present."""
        for name in names:
            for position, (known, _) in enumerate(self.values):
                if known == name:
                    return self.values.pop(position)[1]
        return ""

    def text(self, *names: str) -> str:
        return ungrouped(self.source(*names))

    def keep(self, name: str, source: str) -> None:
        """Leaves a value that could not be used for `rest`."""
        if source:
            self.values.append((name, source))

    def rest(self) -> tuple[Extra, ...]:
        return tuple(
            Extra(f"bibtex:{name}", verbatim(value) if name in _VERBATIM else ungrouped(value))
            for name, value in self.values
        )


def verbatim(source: str) -> str:
    """An address or a path, less the escapes that many exports put into it."""
    command = _URL_COMMAND.fullmatch(source)
    value = _ESCAPED_SIGN.sub(r"\1\2\3", command[1] if command else source)
    return value[1:-1] if value.startswith("{") and value.endswith("}") else value


def is_url(value: str) -> bool:
    return bool(_URL.fullmatch(value))


def _heritage(entry: Entry, parent: Entry) -> list[tuple[str, str]]:
    """A child never takes its parent's DOI, pages or abstract."""
    names = _INHERITED | {"author"} if entry.type == "inbook" else _INHERITED
    pairs = [(name, value) for name, value in parent.fields if name in names and value.strip()]
    holder = "journal" if entry.type == "article" else "booktitle"
    if parent.value("title") and not parent.value(holder) and parent.type != entry.type:
        pairs.append((holder, parent.value("title")))
    return pairs
