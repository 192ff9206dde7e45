"""The format of one entry in the table of organisations, which docs/organisations.md describes."""

import difflib
from collections.abc import Collection
from typing import Any

from catalog.errors import SettingsError
from catalog.identifiers import canonical
from catalog.text.characters import clean
from catalog.text.languages import language_tag
from enrichment.authorities.ror.organisation import (
    Address,
    Department,
    NameKind,
    Organisation,
    OrganisationName,
)
from enrichment.steps.affiliations.places.countries import iso_name

_BY_LANGUAGE = {"name": NameKind.RECOMMENDED, "usual": NameKind.USUAL}
_LISTED = {"other": NameKind.OTHER, "former": NameKind.FORMER, "short": NameKind.SHORT}
_ADDRESS_KEYS = ("street", "city", "postcode", "country", "country_code")
_DEPARTMENT_KEYS = (*_BY_LANGUAGE, *_LISTED, *_ADDRESS_KEYS)
_KEYS = (*_DEPARTMENT_KEYS, "website", "ror", "wikidata", "parent", "departments")
_IDENTIFIERS = {
    "ror": "a ROR id such as 05256ym39, or its check digits are wrong. Copy it from ror.org",
    "wikidata": "a Wikidata id such as Q113788",
}

_Table = dict[str, Any]


def read_entry(key: str, table: Any) -> tuple[Organisation, str]:
    """The organisation, and its parent as written."""
    if not isinstance(table, dict):
        raise SettingsError("begin each organisation with a key of its own, such as [kfu].")
    _check_keys(table, _KEYS)
    organisation = Organisation(
        id=_identifier(table, "ror") or f"local:{key}",
        origin="library",
        names=_names(table),
        addresses=_addresses(table),
        departments=_departments(table),
        wikidata=_identifier(table, "wikidata"),
        website=_text(table, "website"),
    )
    return organisation, _text(table, "parent")


def _check_keys(table: _Table, known: Collection[str]) -> None:
    for key in table:
        if key not in known:
            close = difflib.get_close_matches(key.lower(), known, n=1)
            hint = f'Did you mean "{close[0]}"?' if close else f"Known: {', '.join(known)}."
            raise SettingsError(f'there is no key "{key}" here. {hint}')


def _departments(organisation: _Table) -> tuple[Department, ...]:
    tables = organisation.get("departments", [])
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise SettingsError("begin each department with a line such as [[kfu.departments]].")
    departments = []
    for number, table in enumerate(tables, 1):
        try:
            _check_keys(table, _DEPARTMENT_KEYS)
            departments.append(Department(_names(table), _addresses(_located(table, organisation))))
        except SettingsError as error:
            raise SettingsError(f"in department {number}, {error}") from error
    return tuple(departments)


def _located(department: _Table, organisation: _Table) -> _Table:
    """A department's address takes the city and the country that it omits, never a postcode."""
    if department.keys().isdisjoint(_ADDRESS_KEYS) or {"country", "country_code"} & {*department}:
        return department
    shared = ("city", "country", "country_code")
    return {key: organisation[key] for key in shared if key in organisation} | department


def _names(table: _Table) -> tuple[OrganisationName, ...]:
    if not _by_language(table, "name"):
        raise SettingsError('the name is missing. Add a line such as name.ru = "…".')
    names = [
        OrganisationName(text, kind, lang)
        for key, kind in _BY_LANGUAGE.items()
        for lang, text in _by_language(table, key).items()
    ]
    for key, kind in _LISTED.items():
        names += (OrganisationName(text, kind) for text in _texts(table, key))
    return tuple(names)


def _addresses(table: _Table) -> tuple[Address, ...]:
    street, city, country = (_by_language(table, key) for key in ("street", "city", "country"))
    postcode, code = _text(table, "postcode"), _text(table, "country_code").upper()
    if code and not iso_name(code, "en"):
        raise SettingsError(f'country_code "{code}" is not a two-letter ISO code such as RU.')
    languages = [*(street | city | country)]
    if not languages and (postcode or code):
        languages = [*_by_language(table, "name")]
    return tuple(
        Address(
            lang=lang,
            street=street.get(lang, ""),
            city=city.get(lang, ""),
            postcode=postcode,
            country=country.get(lang) or iso_name(code, lang),
            country_code=code,
        )
        for lang in languages
    )


def _identifier(table: _Table, scheme: str) -> str:
    if not (text := _text(table, scheme)):
        return ""
    if not (identifier := canonical(scheme, text)):
        raise SettingsError(f'{scheme} "{text}" is not {_IDENTIFIERS[scheme]}.')
    return identifier.value


def _by_language(table: _Table, key: str) -> dict[str, str]:
    given = table.get(key, {})
    if not isinstance(given, dict) or not all(isinstance(text, str) for text in given.values()):
        raise SettingsError(f'{key} takes one text for each language, as in {key}.ru = "…".')
    texts = {}
    for lang, text in given.items():
        if not (tag := language_tag(lang)):
            raise SettingsError(f'"{lang}" in {key}.{lang} is not a language code such as ru.')
        if text := clean(text):
            texts[tag] = text
    return texts


def _texts(table: _Table, key: str) -> list[str]:
    given = table.get(key, [])
    texts = [given] if isinstance(given, str) else given
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise SettingsError(f'{key} takes a list in any languages, as in {key} = ["…", "…"].')
    return [*dict.fromkeys(filter(None, map(clean, texts)))]


def _text(table: _Table, key: str) -> str:
    text = table.get(key, "")
    # A postcode is apt to be typed with no quotation marks.
    if not isinstance(text, str) and not (key == "postcode" and type(text) is int):
        raise SettingsError(f'{key} takes one text in quotation marks, as in {key} = "…".')
    return clean(str(text))
