"""English and Russian. The PO files are read as they are, so nothing has to be compiled."""

import gettext as gnu
import io
from datetime import UTC, datetime
from functools import cache, lru_cache
from importlib import resources

from babel.dates import format_datetime
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import format_decimal
from flask import g, request

LANGUAGES = {"en": "English", "ru": "Русский"}
COOKIE = "ldml_language"


def language() -> str:
    """The one that the visitor chose, or else the one that the browser prefers."""
    if "language" not in g:
        chosen = request.args.get("lang"), request.cookies.get(COOKIE)
        preferred = request.accept_languages.best_match(list(LANGUAGES), "en")
        g.language = next((each for each in chosen if each in LANGUAGES), preferred)
    return str(g.language)


def gettext(message: str) -> str:
    return _translations(language()).gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _translations(language()).ngettext(singular, plural, count)


def number(value: int) -> str:
    return _spelt(value, language())


def moment(seconds: int) -> str:
    when = datetime.fromtimestamp(seconds, UTC)
    return format_datetime(when, "d MMM y, HH:mm 'UTC'", locale=language())


def catalog_of(code: str) -> Catalog:
    """Every PO file of the language, as one."""
    merged = Catalog(code, fuzzy=False)
    for file in (resources.files("portal") / "translations" / code).iterdir():
        with file.open("rb") as stream:
            for message in read_po(stream, code):
                if message.id:
                    merged[message.id] = message
    return merged


@lru_cache(4096)
def _spelt(value: int, code: str) -> str:
    """Babel takes a tenth of a millisecond, and a page of facets has hundreds of numbers."""
    return format_decimal(value, locale=code)


@cache
def _translations(code: str) -> gnu.NullTranslations:
    if code == "en":
        return gnu.NullTranslations()
    compiled = io.BytesIO()
    write_mo(compiled, catalog_of(code))
    return gnu.GNUTranslations(io.BytesIO(compiled.getvalue()))
