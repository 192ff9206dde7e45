"""The table of journals: the bundled one, with a librarian's file over it. See docs/journals.md."""

import difflib
import hashlib
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from importlib import resources
from pathlib import Path
from typing import Any

from catalog.errors import SettingsError
from catalog.identifiers import canonical
from catalog.text.decoding import decode
from enrichment.own_tables import read_own_table
from enrichment.steps.works.comparison.venues import venue_form

_BUNDLED = "journals.toml"
_KEYS = ("names", "short", "former", "issns", "translates")


@dataclass(frozen=True, slots=True)
class Journal:
    """`translates` holds the keys of the journals that this one is the translation of."""

    key: str
    names: tuple[str, ...]
    issns: tuple[str, ...] = ()
    translates: tuple[str, ...] = ()
    is_translated: bool = False


class Journals:
    """Finds a journal by any of its names or ISSNs. `digest` changes with the content."""

    def __init__(self, journals: Sequence[Journal], own: Sequence[Journal] = ()) -> None:
        """The names and ISSNs of `own`, which are among the journals, outrank the others'."""
        self.journals = tuple(journals)
        self._by_name = _by_name(journals) | _by_name(own)
        self._by_issn = {issn: each for each in (*journals, *own) for issn in each.issns}
        self.digest = hashlib.sha256(repr((self.journals, len(own))).encode()).digest()

    def find(self, names: Iterable[str], issns: Iterable[str] = ()) -> Journal | None:
        """An ISSN outranks a name, but the name chooses among the ISSNs of two journals."""
        named = next(filter(None, (self._by_name.get(venue_form(name)) for name in names)), None)
        numbered = [self._by_issn[issn] for issn in issns if issn in self._by_issn]
        return named if named in numbered or not numbered else numbered[0]


def load(path: Path | None = None) -> Journals:
    """The entries of the file, and the bundled ones whose keys it does not use."""
    bundled = _entries(
        _BUNDLED, (resources.files("enrichment.steps.works") / _BUNDLED).read_bytes()
    )
    own = _entries(str(path), read_own_table(path)) if path else {}
    entries = bundled | own
    for journal in own.values():
        _check_original(journal, entries, str(path))
    translated = {key for journal in entries.values() for key in journal.translates}
    journals = [replace(each, is_translated=key in translated) for key, each in entries.items()]
    return Journals(journals, [journal for journal in journals if journal.key in own])


def _by_name(journals: Sequence[Journal]) -> dict[str, Journal | None]:
    """A name that two journals have borne denotes neither."""
    found: dict[str, Journal | None] = {}
    for journal in journals:
        for form in set(map(venue_form, journal.names)) - {""}:
            found[form] = None if form in found else journal
    return found


def _entries(file: str, data: bytes) -> dict[str, Journal]:
    try:
        tables = tomllib.loads(decode(data).text)
    except (ValueError, RecursionError) as error:
        raise SettingsError(f"{file}: not valid TOML. {error}.") from error
    entries: dict[str, Journal] = {}
    owners: dict[str, str] = {}
    for key, table in tables.items():
        try:
            entries[key] = _entry(key, table)
            _claim_issns(entries[key], owners)
        except SettingsError as error:
            raise SettingsError(f"{file}, [{key}]: {error}") from error
    return entries


def _entry(key: str, table: Any) -> Journal:
    if not key or not isinstance(table, dict):
        raise SettingsError("begin each journal with a key of its own, such as [mat-sbornik].")
    for name in table.keys() - set(_KEYS):
        close = difflib.get_close_matches(name.lower(), _KEYS, n=1)
        hint = f'Did you mean "{close[0]}"?' if close else f"Known: {', '.join(_KEYS)}."
        raise SettingsError(f'there is no key "{name}" here. {hint}')
    if not _texts(table, "names"):
        raise SettingsError(
            'it has no name. Add a line such as names = ["Математический сборник"].'
        )
    names = (*_texts(table, "names"), *_texts(table, "short"), *_texts(table, "former"))
    issns = tuple(map(_issn, _texts(table, "issns")))
    return Journal(key, names, issns, tuple(_texts(table, "translates")))


def _texts(table: dict[str, Any], key: str) -> list[str]:
    value = table.get(key, [])
    values = [value] if isinstance(value, str) else value
    if not isinstance(values, list) or not all(isinstance(each, str) for each in values):
        raise SettingsError(f'"{key}" must be a list of texts in quotes, such as ["one", "two"].')
    return [each.strip() for each in values if each.strip()]


def _issn(text: str) -> str:
    if issn := canonical("issn", text):
        return issn.value
    raise SettingsError(
        f'"{text}" is not an ISSN such as 0368-8666, or its check digit is wrong. '
        "Copy it from portal.issn.org."
    )


def _claim_issns(journal: Journal, owners: dict[str, str]) -> None:
    for issn in journal.issns:
        if (owner := owners.setdefault(issn, journal.key)) != journal.key:
            raise SettingsError(
                f"[{owner}] has the same ISSN, {issn}. Merge the two entries, or correct one."
            )


def _check_original(journal: Journal, entries: dict[str, Journal], file: str) -> None:
    for original in journal.translates:
        place = f'{file}, [{journal.key}]: it translates "{original}"'
        if original not in entries:
            raise SettingsError(f"{place}, which is not the key of an entry. Add that journal.")
        if entries[original].translates:
            raise SettingsError(f"{place}, which is a translation itself. Name the original.")
