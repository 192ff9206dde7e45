"""Cuts a .bib file into entries that each carry the macros and the parent that they need."""

import re
from collections.abc import Iterator

from crosswalks.bibtex.fields import is_url, verbatim
from crosswalks.bibtex.syntax import Entry, entries
from crosswalks.pieces import Piece

FORMAT = "bibtex"

_ENTRY = re.compile(
    r"^[ \t]*+@[ \t]*+[A-Za-z]++\s*+[{(]\s*+(?:[^,{}\n@]*+\s*+,(?:\s++|%.*+){0,20}+)?[\w-]++\s*+=",
    re.MULTILINE,
)
_FILES = re.compile(r"(?:\\.|[^;\\])++")
# JabRef, Zotero and Mendeley write `description:path:type`.
_DESCRIBED_FILE = re.compile(
    r"(?:\\.|[^:\\])*+:(?P<path>(?:[A-Za-z]:(?=[/\\])|https?:)?(?:\\.|[^:\\])++):[^:]*+(?::.*)?"
)
_FILE_ESCAPE = re.compile(r"\\([\\:;])")


def recognises_text(text: str) -> bool:
    """Whether this is BibTeX, and not a web page or JSON that quotes it."""
    text = text.lstrip("\ufeff \t\r\n").replace("\r", "\n")
    return not text.startswith(("<", '{"', "[{")) and bool(_ENTRY.search(text))


def split(text: str) -> Iterator[Piece]:
    """A piece for each entry. A broken entry is a piece with a problem."""
    found = list(entries(text))
    parents = {entry.key.lower(): entry for entry in reversed(found) if not entry.problem}
    parents.pop("", None)
    for entry in found:
        parent = parents.get(entry.value("crossref").strip().lower(), entry)
        content = _alone(entry) + ("" if parent is entry else _alone(parent))
        problem = entry.problem or ("" if entry.fields else "the entry has no fields")
        data = content.encode(errors="replace")
        yield Piece(f"line {entry.line}", FORMAT, data, entry.key, _files(entry), problem)


def _alone(entry: Entry) -> str:
    macros = (f"@string{{{name} = {{{value}}}}}\n" for name, value in entry.macros.items())
    return f"{''.join(macros)}{entry.source}\n"


def _files(entry: Entry) -> tuple[str, ...]:
    listed = (value for name, value in entry.fields if name in ("file", "pdf"))
    paths = (
        _path(file.strip())
        for value in listed
        for file in _FILES.findall(value.replace("$\\backslash$", "\\").replace("\n", " "))
    )
    return tuple(dict.fromkeys(path for path in paths if path and not is_url(path)))


def _path(file: str) -> str:
    described = None if is_url(file) else _DESCRIBED_FILE.fullmatch(file)
    if described:
        return verbatim(_FILE_ESCAPE.sub(r"\1", described["path"]))
    # In a path from Windows, a backslash before an underscore parts two names.
    return file if re.search(r"\\[^\W_]", file) else verbatim(file)
