"""What the operator says about a source."""

import re
from typing import Annotated, Any
from urllib.parse import urlsplit

import msgspec

from catalog.errors import SettingsError
from catalog.own_files import UNKNOWN_SITE
from catalog.sets import DISTINCT, MSC
from catalog.store.sources import StoredSource
from catalog.vocabulary import data_file
from harvester.sources import KINDS

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}")


class Source(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """`docs/settings.md` explains each field but `site`, which comes from `repository.base_url`."""

    name: str
    url: str
    kind: str = "oai"
    prefix: str = ""
    sets: tuple[str, ...] = ()
    each_set: bool = False
    journal: str = ""
    publish: bool = True
    schedule: str = ""
    pace: Annotated[float, msgspec.Meta(ge=0, le=3600)] = 0
    timeout: Annotated[float, msgspec.Meta(gt=0, le=3600)] = 60
    sweep_days: Annotated[int, msgspec.Meta(ge=0)] = 30
    overlap_days: Annotated[float, msgspec.Meta(ge=0, le=3650)] = 3
    serve_files: bool = False
    site: str = ""

    def __post_init__(self) -> None:
        if self.kind not in (*KINDS, "files"):
            raise SettingsError(
                f"sources.{self.name}.kind is wrong. Invalid enum value {self.kind!r}."
            )
        if not _NAME.fullmatch(self.name):
            raise SettingsError(
                f"{self.name!r} cannot name a source. "
                'Use up to 64 Latin letters, digits, "-", "_" and ".".'
            )
        if self.name in (MSC, DISTINCT):
            raise SettingsError(f'The name "{self.name}" is kept for a set. Choose another.')
        if kind := KINDS.get(self.kind):
            if not is_web_address(self.url):
                raise SettingsError(f"{self.name}: {self.url!r} is not an http or https URL.")
            kind.check(self)

    @property
    def obeys_robots(self) -> bool:
        return self.kind in KINDS and KINDS[self.kind].obeys_robots

    @property
    def files_at(self) -> str:
        """The site that its records' files are served at; empty if they are not served."""
        return (self.site or UNKNOWN_SITE) if self.serve_files else ""

    def is_in_force(self, stored: StoredSource) -> bool:
        """Whether the records are served as `publish` and `serve_files` say."""
        state = stored.published, stored.files_at
        return state == (self.publish, self.files_at) and not stored.relinking

    @property
    def public_url(self) -> str:
        """The address without any user name and password, fit to print and to serve."""
        parts = urlsplit(self.url)
        return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()


def is_collection(stored: StoredSource) -> bool:
    """Whether its records were imported from files."""
    return msgspec.json.decode(stored.definition, type=Source).kind == "files"


def presets() -> dict[str, dict[str, Any]]:
    return data_file("harvester", "presets.toml")


def is_web_address(url: str, schemes: tuple[str, ...] = ("http", "https")) -> bool:
    try:
        parts = urlsplit(url)
        has_host = bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
    return parts.scheme in schemes and has_host and not re.search(r"\s", url)
