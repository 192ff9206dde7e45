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

from catalog.decoding import decode
from catalog.errors import SettingsError
from catalog.times import now
from catalog.uris import is_uri
from harvester.source import Source, presets

T = TypeVar("T", bound=msgspec.Struct)

FILE_NAME = "ldml.toml"
PLACEHOLDER_IDENTIFIER = "ldml.example.org"
PLACEHOLDER_EMAIL = "admin@ldml.example.org"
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


class Settings(msgspec.Struct, frozen=True):
    database_url: str = "sqlite:///ldml.db"
    repository: RepositorySettings = RepositorySettings()
    sources: dict[str, Source] = {}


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
    settings = settings or Settings()
    database_url = os.environ.get("LDML_DATABASE_URL") or settings.database_url
    return msgspec.structs.replace(settings, database_url=database_url)


def _from_toml(text: str) -> Settings:
    table = tomllib.loads(text)
    repository = _typed(_table(table.get("repository", {}), "repository"), RepositorySettings)
    sources = {
        name: _source(name, _table(source, f"sources.{name}"))
        for name, source in _table(table.get("sources", {}), "sources").items()
    }
    general = _typed(table | {"repository": {}, "sources": {}}, Settings, "")
    return Settings(general.database_url, repository, sources)


def _source(name: str, table: dict[str, Any]) -> Source:
    where = f"sources.{name}."
    _check_keys(table, {*Source.__struct_fields__, "preset"} - {"name"}, where)
    preset = table.pop("preset", None)
    if preset is not None and preset not in list(presets()):
        raise SettingsError(f"{where}preset must be one of: {', '.join(presets())}.")
    merged = {**presets().get(preset, {}), **table, "name": name}
    path, url = merged.pop("path", ""), merged.get("url")
    if not isinstance(url, str):
        raise SettingsError(f'{where}url must be given, as url = "https://example.org/oai".')
    source = _typed(merged, Source, where)
    if path and not urlsplit(url).path.strip("/"):
        source = msgspec.structs.replace(source, url=url.rstrip("/") + path)
    if source.schedule:
        from ldml.cron import next_time

        if next_time(source, now()) is None:
            raise SettingsError(f'{where}schedule "{source.schedule}" names no day that exists.')
    return source


def _table(value: object, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        header = "sources.NAME" if name == "sources" else name
        raise SettingsError(f"{name} must be a table, written [{header}].")
    return value


def _typed(table: dict[str, Any], kind: type[T], where: str = "repository.") -> T:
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
