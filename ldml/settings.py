"""Reads `ldml.toml` and the environment."""

import difflib
import os
import re
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any, TypeVar
from urllib.parse import urlsplit

import msgspec
from msgspec.structs import replace

from catalog.decoding import decode
from catalog.errors import SettingsError
from catalog.times import now
from catalog.uris import is_uri
from harvester.source import Source, is_web_address, presets

T = TypeVar("T", bound=msgspec.Struct)

FILE_NAME = "ldml.toml"
PLACEHOLDER_IDENTIFIER = "ldml.example.org"
PLACEHOLDER_EMAIL = "admin@ldml.example.org"
PUBLIC_ENDPOINT = "https://query.wikidata.org/sparql"
_SECTIONS = ("repository", "sources", "wikidata", "enrichment")
_ITEM = re.compile("Q[1-9][0-9]{0,11}")
# The patterns of the protocol's schemas.
_IDENTIFIER = re.compile(r"[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+")
_EMAIL = re.compile(r"[^\s@]+@[^\s@.]+(\.[^\s@.]+)+")


class RepositorySettings(msgspec.Struct, frozen=True):
    """With no `identifier`, the one that the records are already served under is used."""

    name: str = "Lobachevskii-DML"
    identifier: str = ""
    admin_email: str = PLACEHOLDER_EMAIL
    base_url: str = ""
    page_size: Annotated[int, msgspec.Meta(ge=1, le=5000)] = 100

    def __post_init__(self) -> None:
        if self.identifier and not _IDENTIFIER.fullmatch(self.identifier):
            raise SettingsError("repository.identifier must be a domain name, as dml.example.org.")
        if not _EMAIL.fullmatch(self.admin_email) or not self.admin_email.isprintable():
            raise SettingsError("repository.admin_email must be an e-mail address.")
        url = self.base_url
        if url and not (re.match("https?://[^?#]+\\Z", url) and is_uri(url)):
            raise SettingsError(
                "repository.base_url must be the endpoint's address, as https://example.org/oai."
            )


class WikidataSettings(msgspec.Struct, frozen=True):
    """An empty address is never asked."""

    endpoint: str = ""
    api: str = ""
    # Mathematician, physicist, astronomer and statistician.
    occupations: tuple[str, ...] = ("Q170790", "Q169470", "Q11063", "Q2732142")
    refresh_days: Annotated[float, msgspec.Meta(ge=0, le=10_000)] = 30

    def __post_init__(self) -> None:
        for name, url in (("endpoint", self.endpoint), ("api", self.api)):
            if url and not is_web_address(url):
                raise SettingsError(
                    f"wikidata.{name} (LDML_WIKIDATA_{name.upper()}) must be an http or https URL."
                )
        if not self.occupations or not all(map(_ITEM.fullmatch, self.occupations)):
            raise SettingsError('wikidata.occupations must list items, as ["Q170790"].')


class EnrichmentSettings(msgspec.Struct, frozen=True):
    schedule: str = ""
    organisations: str = ""
    journals: str = ""


class Settings(msgspec.Struct, frozen=True):
    database_url: str = "sqlite:///ldml.db"
    repository: RepositorySettings = RepositorySettings()
    sources: dict[str, Source] = {}
    wikidata: WikidataSettings = WikidataSettings()
    enrichment: EnrichmentSettings = EnrichmentSettings()


def load(config: str | os.PathLike[str] | None = None) -> Settings:
    """A file that was asked for must exist; the default one need not."""
    named = config or os.environ.get("LDML_CONFIG")
    path = Path(named or FILE_NAME)
    try:
        settings = _from_toml(decode(path.read_bytes()).text) if named or path.exists() else None
    except OSError as error:
        raise SettingsError(f"Cannot read the settings in {path}: {error.strerror}.") from error
    except (tomllib.TOMLDecodeError, SettingsError) as error:
        raise SettingsError(f"{path}: {error}") from error
    return _with_environment(settings or Settings(), path.parent)


def _with_environment(settings: Settings, folder: Path) -> Settings:
    wikidata = WikidataSettings(
        os.environ.get("LDML_WIKIDATA_ENDPOINT", settings.wikidata.endpoint),
        os.environ.get("LDML_WIKIDATA_API", settings.wikidata.api),
        settings.wikidata.occupations,
        settings.wikidata.refresh_days,
    )
    tables = (settings.enrichment.organisations, settings.enrichment.journals)
    paths = (each and str(folder / each) for each in tables)
    return replace(
        settings,
        database_url=os.environ.get("LDML_DATABASE_URL") or settings.database_url,
        wikidata=wikidata,
        enrichment=EnrichmentSettings(settings.enrichment.schedule, *paths),
    )


def _from_toml(text: str) -> Settings:
    table = tomllib.loads(text)
    sources = {
        name: _source(name, _table(source, f"sources.{name}"))
        for name, source in _table(table.get("sources", {}), "sources").items()
    }

    def section(name: str, kind: type[T]) -> T:
        return _typed(_table(table.get(name, {}), name), kind, f"{name}.")

    sections: dict[str, Any] = {name: {} for name in _SECTIONS}
    settings = replace(
        _typed(table | sections, Settings, ""),
        repository=section("repository", RepositorySettings),
        sources=sources,
        wikidata=section("wikidata", WikidataSettings),
        enrichment=section("enrichment", EnrichmentSettings),
    )
    _check_schedule(settings.enrichment.schedule, "enrichment.")
    return settings


def _source(name: str, table: dict[str, Any]) -> Source:
    where = f"sources.{name}."
    _check_keys(table, {*Source.__struct_fields__, "preset"} - {"name"}, where)
    if table.keys() == {"publish"}:
        return _typed({**table, "name": name, "url": "", "kind": "files"}, Source, where)
    preset = table.pop("preset", None)
    if preset is not None and preset not in list(presets()):
        raise SettingsError(f"{where}preset must be one of: {', '.join(presets())}.")
    merged = {**presets().get(preset, {}), **table, "name": name}
    path, url = merged.pop("path", ""), merged.get("url")
    if not isinstance(url, str):
        raise SettingsError(f'{where}url must be given, as url = "https://example.org/oai".')
    source = _typed(merged, Source, where)
    if source.kind == "files":
        raise SettingsError(f'{where}kind cannot be "files". A collection has only "publish".')
    if path and not urlsplit(url).path.strip("/"):
        source = replace(source, url=url.rstrip("/") + path)
    _check_schedule(source.schedule, where)
    return source


def _check_schedule(schedule: str, where: str) -> None:
    if not schedule:
        return
    from ldml.cron import next_time

    try:
        first = next_time(schedule, now())
    except SettingsError as error:
        raise SettingsError(f"{where}schedule {error}") from error
    if first is None:
        raise SettingsError(f'{where}schedule "{schedule}" names no day that exists.')


def _table(value: object, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        header = "sources.NAME" if name == "sources" else name
        raise SettingsError(f"{name} must be a table, written [{header}].")
    return value


def _typed(table: dict[str, Any], kind: type[T], where: str) -> T:
    _check_keys(table, kind.__struct_fields__, where)
    try:
        return msgspec.convert(table, kind)
    except msgspec.ValidationError as error:
        problem, _, key = str(error).replace("`", "").partition(" - at $.")
        raise SettingsError(f"{where}{key} is wrong. {problem}.") from error


def _check_keys(table: dict[str, Any], known: Collection[str], where: str) -> None:
    for key in table:
        if key not in known:
            close = difflib.get_close_matches(key, known, n=1)
            hint = f'Did you mean "{close[0]}"?' if close else f"Known: {', '.join(sorted(known))}."
            raise SettingsError(f'there is no setting "{where}{key}". {hint}')
