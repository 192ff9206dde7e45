"""Reads `ldml.toml` and the environment."""

import difflib
import os
import re
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_type_hints
from urllib.parse import quote, urlsplit

import msgspec
from msgspec.structs import asdict, replace

from catalog.errors import SettingsError
from catalog.own_files import site_of
from catalog.text.decoding import decode
from catalog.times import now
from catalog.uris import is_uri
from harvester.source import Source, is_web_address, presets

T = TypeVar("T", bound=msgspec.Struct)

FILE_NAME = "ldml.toml"
PLACEHOLDER_IDENTIFIER = "ldml.example.org"
PLACEHOLDER_EMAIL = "admin@ldml.example.org"
_RELATIVE_SQLITE = re.compile(r"(sqlite(?:\+\w+)?:///)([^/?:][^?]*)")
_OF_A_COLLECTION = 'A collection has only "publish" and "serve_files".'
_ITEM = re.compile("Q[1-9][0-9]{0,11}")
# The patterns of the protocol's schemas.
_IDENTIFIER = re.compile(r"[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+")
_EMAIL = re.compile(r"[^\s@]+@[^\s@.]+(\.[^\s@.]+)+")


def _is_email(text: str) -> bool:
    return bool(_EMAIL.fullmatch(text)) and text.isprintable()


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
        if not _is_email(self.admin_email):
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


class PdfSettings(msgspec.Struct, frozen=True):
    ocr_languages: str = ""


class AlertSettings(msgspec.Struct, frozen=True):
    email: str = ""
    smtp: str = ""
    webhook: str = ""

    def __post_init__(self) -> None:
        if self.email and not all(_is_email(each.strip()) for each in self.email.split(",")):
            raise SettingsError("alerts.email must be an e-mail address, or several with commas.")
        if self.smtp and not is_web_address(self.smtp, ("smtp", "smtps")):
            raise SettingsError(
                "alerts.smtp (LDML_ALERTS_SMTP) must name a mail server, as "
                "smtp://mail.example.org:587 or smtps://user:password@mail.example.org."
            )
        if self.webhook and not is_web_address(self.webhook):
            raise SettingsError(
                "alerts.webhook (LDML_ALERTS_WEBHOOK) must be an http or https URL."
            )


class Settings(msgspec.Struct, frozen=True):
    database_url: str = "sqlite:///ldml.db"
    repository: RepositorySettings = RepositorySettings()
    sources: dict[str, Source] = {}
    wikidata: WikidataSettings = WikidataSettings()
    enrichment: EnrichmentSettings = EnrichmentSettings()
    alerts: AlertSettings = AlertSettings()
    pdf: PdfSettings = PdfSettings()


class SettingsFile(msgspec.Struct, frozen=True):
    """Where settings were read from, and the file's time and size then."""

    path: str
    version: tuple[int, ...]

    @classmethod
    def at(cls, path: Path) -> "SettingsFile":
        try:
            status = path.stat()
        except OSError:
            return cls(str(path.absolute()), ())
        return cls(str(path.absolute()), (status.st_mtime_ns, status.st_size))

    def is_unchanged(self) -> bool:
        return self == self.at(Path(self.path))


def file_of(config: str | os.PathLike[str] | None = None) -> Path | None:
    """A file that was asked for must exist; the default one need not."""
    named = config or os.environ.get("LDML_CONFIG")
    return Path(named or FILE_NAME) if named or Path(FILE_NAME).exists() else None


def load(config: str | os.PathLike[str] | None = None) -> Settings:
    if not (path := file_of(config)):
        return _with_environment(Settings())
    try:
        settings = _from_toml(decode(path.read_bytes()).text)
    except OSError as error:
        raise SettingsError(f"Cannot read the settings in {path}: {error.strerror}.") from error
    except (tomllib.TOMLDecodeError, SettingsError) as error:
        raise SettingsError(f"{path}: {error}") from error
    return _with_environment(_starting_at(path.absolute().parent, settings))


def _starting_at(folder: Path, settings: Settings) -> Settings:
    """Relative paths start at the settings' folder."""
    own = settings.enrichment
    tables = (each and str(folder / each) for each in (own.organisations, own.journals))
    url = settings.database_url
    if found := _RELATIVE_SQLITE.match(url):
        here, beside = Path(found[2]), folder / found[2]
        # Release 0.1.0 made it in the current folder, and the settings' may be read-only.
        if not here.exists() and (beside.exists() or os.access(folder, os.W_OK)):
            url = f"{found[1]}{quote(str(folder))}/{url[found.start(2) :]}"
    return replace(settings, database_url=url, enrichment=EnrichmentSettings(own.schedule, *tables))


def rival_database(settings: Settings, file: Path) -> Path | None:
    """One beside the settings, which one of the same name in the current folder outranks."""
    found = _RELATIVE_SQLITE.match(settings.database_url)
    if found and (beside := file.parent / found[2]).exists() and not beside.samefile(found[2]):
        return beside
    return None


def _with_environment(settings: Settings) -> Settings:
    def overridden(section: T, name: str, *keys: str) -> T:
        variables = {key: f"LDML_{name}_{key}".upper() for key in keys}
        given = {key: os.environ[each] for key, each in variables.items() if each in os.environ}
        return type(section)(**asdict(section) | given)

    alerts = overridden(settings.alerts, "alerts", "smtp", "webhook")
    if bool(alerts.email) != bool(alerts.smtp):
        raise SettingsError("alerts.email and alerts.smtp go together: set both or neither.")
    return replace(
        settings,
        database_url=os.environ.get("LDML_DATABASE_URL") or settings.database_url,
        wikidata=overridden(settings.wikidata, "wikidata", "endpoint", "api"),
        alerts=alerts,
        pdf=overridden(settings.pdf, "pdf", "ocr_languages"),
    )


def _from_toml(text: str) -> Settings:
    table = tomllib.loads(text)
    sources = {
        name: _source(name, _table(source, f"sources.{name}"))
        for name, source in _table(table.pop("sources", {}), "sources").items()
    }

    sections: dict[str, Any] = {
        name: _typed(_table(table.pop(name, {}), name), kind, f"{name}.")
        for name, kind in get_type_hints(Settings).items()
        if name not in ("database_url", "sources")
    }
    site = site_of(sections["repository"].base_url)
    sources |= {name: replace(s, site=site) for name, s in sources.items() if s.serve_files}
    settings = replace(_typed(table, Settings, ""), sources=sources, **sections)
    _check_schedule(settings.enrichment.schedule, "enrichment.")
    return settings


def _source(name: str, table: dict[str, Any]) -> Source:
    where = f"sources.{name}."
    _check_keys(table, {*Source.__struct_fields__, "preset"} - {"name", "site"}, where)
    if table and table.keys() <= {"publish", "serve_files"}:
        return _typed({**table, "name": name, "url": "", "kind": "files"}, Source, where)
    if "serve_files" in table:
        raise SettingsError(f"{where}serve_files is for an imported collection. {_OF_A_COLLECTION}")
    preset = table.pop("preset", None)
    if preset is not None and preset not in list(presets()):
        raise SettingsError(f"{where}preset must be one of: {', '.join(presets())}.")
    merged = {**presets().get(preset, {}), **table, "name": name}
    path, url = merged.pop("path", ""), merged.get("url")
    if not isinstance(url, str):
        raise SettingsError(f'{where}url must be given, as url = "https://example.org/oai".')
    source = _typed(merged, Source, where)
    if source.kind == "files":
        raise SettingsError(f'{where}kind cannot be "files". {_OF_A_COLLECTION}')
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
