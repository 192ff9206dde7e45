"""Fetches ROR's dump from Zenodo, or from any address that serves a copy."""

import codecs
import hashlib
import re
import tempfile
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import msgspec

from catalog.errors import RemoteError
from catalog.http import MOST_REDIRECTS, Client, Fault, TransferError

LATEST = "https://zenodo.org/api/records/6347574/versions/latest"

LARGEST_DOWNLOAD = 1_000_000_000
LARGEST_DESCRIPTION = 5_000_000
SILENCE_SECONDS = 60.0
TRANSFER_SECONDS = 3600.0
_HEADERS = {"Accept": "application/json, */*;q=0.5"}
_TOO_LONG = "the file is longer than {:,} bytes. Check the address."
_SUFFIXES = {b"PK": ".zip", b"\x1f\x8b": ".json.gz", b"[": ".json"}


class DownloadError(RemoteError):
    """The dump was not fetched, and the folder is as it was."""


class _Links(msgspec.Struct):
    content: str = msgspec.field(name="self")


class _File(msgspec.Struct):
    key: str
    size: int
    checksum: str
    links: _Links


class _Release(msgspec.Struct):
    files: list[_File]


def download(url: str, folder: Path, contact: str) -> Path:
    """Saves the dump that `url` is, or that Zenodo's record at `url` lists. No other host is asked.

    The file appears in the folder only when it is whole.
    """
    client = Client(contact, SILENCE_SECONDS, TRANSFER_SECONDS, _on_the_same_host)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with closing(client), tempfile.TemporaryDirectory(".part", dir=folder) as scratch:
            part = Path(scratch, "dump")
            return part.replace(folder / _fetch_dump(client, url, part))
    except DownloadError as error:
        error.args = (f"ROR's dump was not fetched from {url}: {error}",)
        raise
    except OSError as error:
        raise DownloadError(f"ROR's dump cannot be saved in {folder}: {error.strerror}.") from error


def _fetch_dump(client: Client, url: str, part: Path) -> str:
    """Fills the file, and gives the name that it should have."""
    _save(client, url, part, LARGEST_DOWNLOAD)
    if not _start_of(part).startswith(b"{"):
        return "ror-data" + _suffix_of(part)
    listed = _listed_zip(part)
    _save(client, _on_the_same_host(url, listed.links.content), part, listed.size)
    _verify(part, listed)
    is_plain_name = re.fullmatch(r"\w[\w.-]{0,100}", listed.key, re.ASCII)
    return listed.key if is_plain_name else "ror-data.zip"


def _start_of(part: Path) -> bytes:
    with part.open("rb") as file:
        return file.read(1024).removeprefix(codecs.BOM_UTF8).lstrip()


def _suffix_of(part: Path) -> str:
    start = _start_of(part)
    for signature, suffix in _SUFFIXES.items():
        if start.startswith(signature):
            return suffix
    what = "a web page" if start.startswith(b"<") else "not a dump" if start else "empty"
    raise DownloadError(f"the answer is {what}. Give the address of the zip, or {LATEST}.")


def _listed_zip(part: Path) -> _File:
    refusal = DownloadError(f"the answer is JSON, but not a record of Zenodo. Try {LATEST}.")
    if part.stat().st_size > LARGEST_DESCRIPTION:
        raise refusal
    try:
        release = msgspec.json.decode(part.read_bytes(), type=_Release)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise refusal from error
    zips = [file for file in release.files if file.key.lower().endswith(".zip")]
    if not zips:
        raise DownloadError(f"this record of Zenodo lists no zip. Try {LATEST}.")
    if zips[-1].size > LARGEST_DOWNLOAD:
        raise DownloadError(_TOO_LONG.format(LARGEST_DOWNLOAD))
    return zips[-1]


def _verify(part: Path, listed: _File) -> None:
    if (size := part.stat().st_size) != listed.size:
        raise DownloadError(f"{size:,} bytes came where Zenodo lists {listed.size:,}. Try again.")
    algorithm, _, expected = listed.checksum.lower().rpartition(":")
    if algorithm not in ("", "md5", "sha1", "sha256", "sha512"):
        raise DownloadError("its checksum is of an unknown kind. Give the address of the zip.")
    digest = hashlib.new(algorithm or "md5", usedforsecurity=False)
    with part.open("rb") as file:
        if hashlib.file_digest(file, lambda: digest).hexdigest() != expected:
            raise DownloadError("the zip does not match Zenodo's checksum. Try again.")


def _save(client: Client, url: str, part: Path, limit: int) -> None:
    try:
        with client.open(url, headers=_HEADERS) as answer, part.open("wb") as file:
            if (status := answer.status_code) != 200:
                is_busy = status == 429 or status >= 500
                advice = "Try again later" if is_busy else "Check the address"
                raise DownloadError(f"the server answered HTTP {status}. {advice}.", status)
            file.writelines(client.chunks(answer, limit, decode=True))
    except TransferError as error:
        message = {
            Fault.ADDRESS: "this is not an http or https address.",
            Fault.TLS: "no secure connection was made. Check the certificate.",
            Fault.SILENCE: f"no answer for {SILENCE_SECONDS:g} s. Try again later.",
            Fault.DEADLINE: f"it took over {TRANSFER_SECONDS:g} s. Try again later.",
            Fault.SIZE: _TOO_LONG.format(limit),
            Fault.REDIRECTS: f"it redirects more than {MOST_REDIRECTS} times. Check the address.",
        }.get(error.fault, "the connection failed or broke off. Try again.")
        raise DownloadError(message) from error


def _on_the_same_host(url: str, reference: str) -> str:
    """The library reaches only the hosts that its user names, and never falls back from HTTPS."""
    with suppress(ValueError):
        here, there = urlsplit(url), urlsplit(urljoin(url, reference))
        if there.netloc.lower() == here.netloc.lower() and there.scheme in (here.scheme, "https"):
            return there.geturl()
    raise DownloadError(f"it leads on to {reference[:500]!r}. If you trust that address, give it.")
