"""The library's table of organisations: the bundled starter, with a librarian's file over it."""

import re
import tomllib
from dataclasses import dataclass
from importlib import resources
from pathlib import Path

from msgspec.structs import replace

from catalog.errors import SettingsError
from catalog.identifiers import canonical
from catalog.text.decoding import decode
from enrichment.authorities.ror.organisation import Organisation
from enrichment.own_tables import read_own_table
from enrichment.steps.affiliations.table_entry import read_entry

MOST_ANCESTORS = 20


@dataclass(frozen=True, slots=True)
class _Entry:
    """`parent` is as written: it may be the key of an entry that is yet to be read."""

    file: str
    key: str
    organisation: Organisation
    parent: str


def load(path: Path | None = None) -> list[Organisation]:
    """The entries of the file, then those of the starter whose key and id it does not use."""
    starter = _starter()
    own = _distinct(_entries(str(path), read_own_table(path))) if path else []
    own_keys = {entry.key for entry in own}
    own_ids = {entry.organisation.id for entry in own}
    kept = [
        entry
        for entry in starter
        if entry.key not in own_keys and entry.organisation.id not in own_ids
    ]
    # The key of a replaced entry still leads to its replacement.
    ids = {entry.key: entry.organisation.id for entry in (*starter, *own)}
    return _related([*own, *kept], ids)


def _starter() -> list[_Entry]:
    folder = resources.files("enrichment.steps.affiliations") / "starter"
    files = sorted((file.name, file) for file in folder.iterdir() if file.name.endswith(".toml"))
    return _distinct([entry for name, file in files for entry in _entries(name, file.read_bytes())])


def _entries(file: str, data: bytes) -> list[_Entry]:
    text = decode(data).text
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise SettingsError(f"{_place_of(error, file, text)}: not valid TOML. {error}.") from error
    entries = []
    for key, table in tables.items():
        try:
            entries.append(_Entry(file, key, *read_entry(key, table)))
        except SettingsError as error:
            raise SettingsError(f"{file}, [{key}]: {error}") from error
    return entries


def _place_of(error: Exception, file: str, text: str) -> str:
    """The file, and the last heading up to the line that tomllib names."""
    line = re.search(r"at line (\d+)", str(error))
    above = text.split("\n")[: int(line[1]) if line else None]
    headings = re.findall(r"^[ \t]*+\[++([\w-]++)", "\n".join(above), re.MULTILINE)
    return f"{file}, [{headings[-1]}]" if headings else file


def _distinct(entries: list[_Entry]) -> list[_Entry]:
    first: dict[str, _Entry] = {}
    for entry in entries:
        other = first.setdefault(entry.organisation.id, entry)
        if other is not entry:
            raise SettingsError(
                f"{entry.file}, [{entry.key}]: [{other.key}] has the same id, "
                f"{entry.organisation.id}. Merge the two entries, or correct one id."
            )
    return entries


def _related(entries: list[_Entry], ids: dict[str, str]) -> list[Organisation]:
    parents = {entry.organisation.id: _parent_id(entry, ids) for entry in entries if entry.parent}
    children: dict[str, list[str]] = {}
    for child, parent in parents.items():
        children.setdefault(parent, []).append(child)
    organisations = []
    for entry in entries:
        _check_ancestors(entry, parents)
        own = entry.organisation.id
        above = (parents[own],) if own in parents else ()
        below = tuple(children.get(own, ()))
        organisations.append(replace(entry.organisation, parents=above, children=below))
    return organisations


def _parent_id(entry: _Entry, ids: dict[str, str]) -> str:
    if entry.parent in ids:
        return ids[entry.parent]
    if ror := canonical("ror", entry.parent):
        return ror.value
    raise SettingsError(
        f'{entry.file}, [{entry.key}]: the parent "{entry.parent}" is neither the key of an entry '
        "nor a ROR id."
    )


def _check_ancestors(entry: _Entry, parents: dict[str, str]) -> None:
    ancestor = entry.organisation.id
    for _ in range(MOST_ANCESTORS + 1):
        if not (ancestor := parents.get(ancestor, "")):
            return
    raise SettingsError(
        f"{entry.file}, [{entry.key}]: its parents go round in a circle, or are more than "
        f"{MOST_ANCESTORS} deep. Remove one of them."
    )
