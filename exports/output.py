"""Where an export may be written, and a folder or a zip to write it in."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from catalog.errors import SettingsError
from catalog.files import check_parent, check_replaceable, new_file, new_folder
from exports.zips import Content, streamed, zipped

Add = Callable[[str, Content], None]
"""Puts a file in a folder or a zip. Its name may have one folder before it."""


def is_zip(path: Path) -> bool:
    return path.suffix.lower() == ".zip"


def check_file(path: Path) -> None:
    if re.search(r"\.(?:toml|db|sqlite3?)(?:-wal|-shm)?$", path.name) or _is_database(path):
        raise SettingsError(f"{path} looks like settings or a database. Name another file.")
    check_replaceable(path)


def check_folder(path: Path) -> None:
    if path.is_dir() and any(path.iterdir()):
        raise SettingsError(f"The folder {path} is not empty. Name a new one.")
    if path.exists() and not path.is_dir():
        raise SettingsError(f"{path} is a file, and this export is a folder. Name a new one.")
    if path.exists() and (path.resolve().is_mount() or path.samefile(".")):
        raise SettingsError(f"The folder {path} is in use as it is. Name a new folder inside it.")
    check_parent(path)


def check_archive(path: Path) -> None:
    (check_file if is_zip(path) else check_folder)(path)


@contextmanager
def new_archive(path: Path) -> Iterator[Add]:
    """A zip if the name says so, and otherwise a folder."""
    if is_zip(path):
        with new_file(path) as file, zipped(file) as add:
            yield add
    else:
        with new_folder(path) as folder:
            yield lambda name, content: _put(folder / name, content)


def _put(path: Path, content: Content) -> None:
    if not path.parent.exists():
        path.parent.mkdir()
    with path.open("xb") as file:
        file.writelines(streamed(content).chunks)


def _is_database(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(15) == b"SQLite format 3"
