"""A file, a folder or a zip that appears whole or not at all."""

import os
import re
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from catalog.errors import LdmlError, SettingsError
from exports.zips import zipped

Add = Callable[[str, bytes], None]
"""Puts a file in a folder or a zip. Its name may have one folder before it."""


def is_zip(path: Path) -> bool:
    return path.suffix.lower() == ".zip"


def check_file(path: Path) -> None:
    if re.search(r"\.(?:toml|db|sqlite3?)(?:-wal|-shm)?$", path.name) or _is_database(path):
        raise SettingsError(f"{path} looks like settings or a database. Name another file.")
    _check_parent(path)
    if path.is_dir():
        raise SettingsError(f"{path} is a folder, and this export is one file. Name a file.")
    if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
        raise SettingsError(f"{path} is read-only, or is not an ordinary file. Name another.")


def check_folder(path: Path) -> None:
    if path.is_dir() and any(path.iterdir()):
        raise SettingsError(f"The folder {path} is not empty. Name a new one.")
    if path.exists() and not path.is_dir():
        raise SettingsError(f"{path} is a file, and this export is a folder. Name a new one.")
    if path.exists() and (path.resolve().is_mount() or path.samefile(".")):
        raise SettingsError(f"The folder {path} is in use as it is. Name a new folder inside it.")
    _check_parent(path)


def check_archive(path: Path) -> None:
    (check_file if is_zip(path) else check_folder)(path)


@contextmanager
def new_file(path: Path) -> Iterator[BinaryIO]:
    with _draft(path) as draft, draft.open("xb") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    with _draft(path) as draft:
        draft.mkdir()
        yield draft


@contextmanager
def new_archive(path: Path) -> Iterator[Add]:
    """A zip if the name says so, and otherwise a folder."""
    if is_zip(path):
        with new_file(path) as file, zipped(file) as add:
            yield add
    else:
        with new_folder(path) as folder:
            yield lambda name, content: _put(folder / name, content)


def _put(path: Path, content: bytes) -> None:
    if not path.parent.exists():
        path.parent.mkdir()
    with path.open("xb") as file:
        file.write(content)


def _check_parent(path: Path) -> None:
    parent = Path(os.path.realpath(path)).parent
    if not parent.is_dir():
        raise SettingsError(f"{path}: there is no folder {parent}. Create it first.")
    if not os.access(parent, os.W_OK | os.X_OK):
        raise SettingsError(f"{path}: you may not write in {parent}. Choose another folder.")


@contextmanager
def _draft(path: Path) -> Iterator[Path]:
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".ldml-{secrets.token_hex(8)}.part")
    try:
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise LdmlError(
            f"{path} was not written: {error.strerror or error}. "
            "Check that the disk has room and that no other program is using that name."
        ) from error
    finally:
        if draft.is_dir():
            shutil.rmtree(draft, ignore_errors=True)
        else:
            draft.unlink(missing_ok=True)


def _is_database(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(15) == b"SQLite format 3"
