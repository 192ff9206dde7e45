"""Country names to ISO 3166 codes, and back."""

import gettext
from functools import cache

from catalog.vocabulary import data_file
from enrichment.steps.affiliations.places.spelling import folded

_LONGEST_NAME = 80
_NAMES = data_file(__package__, "countries.toml")


def country_code(text: str) -> str:
    """The code of the country so named, or nothing. A former country has its former code."""
    return _codes().get(_key(text), "") if len(text) <= _LONGEST_NAME else ""


def country_name(code: str, lang: str) -> str:
    """The usual name, in English if the language has none. An unknown code gives nothing."""
    code, lang = code.upper(), lang.partition("-")[0].lower()
    usual = _NAMES["usual"].get(code, {})
    if lang in usual:
        return str(usual[lang])
    names = _english_names().get(code)
    if not names:
        return str(usual.get("en", ""))
    return _translation(lang).gettext(names[0])


def iso_name(code: str, lang: str) -> str:
    """The name in ISO 3166, or nothing if that lacks the code or the language."""
    names, translation = _english_names().get(code), _translation(lang)
    return translation.gettext(names[0]) if names and (lang == "en" or translation.info()) else ""


def _key(name: str) -> str:
    return folded(name).removeprefix("the ").replace(" ", "")


@cache
def _codes() -> dict[str, str]:
    codes = {
        _key(_translation(lang).gettext(name)): code
        for lang in reversed(_NAMES["languages"].split())
        for code, names in _english_names().items()
        for name in names
    }
    for code, aliases in _NAMES["aliases"].items():
        codes |= dict.fromkeys(map(_key, aliases.split(", ")), code)
    for code, names in _NAMES["usual"].items():
        codes |= dict.fromkeys(map(_key, names.values()), code)
    return codes


@cache
def _english_names() -> dict[str, list[str]]:
    """Each country's names, the most usual first."""
    import pycountry

    fields = ("common_name", "name", "official_name")
    records = (dict(country) for country in pycountry.countries)
    return {each["alpha_2"]: [each[name] for name in fields if name in each] for each in records}


@cache
def _translation(lang: str) -> gettext.NullTranslations:
    import pycountry

    languages = [lang] if lang.isalpha() else []
    return gettext.translation("iso3166-1", pycountry.LOCALES_DIR, languages, fallback=True)
