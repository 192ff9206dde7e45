"""Folders and zips, read by relative names that can never lead outside them."""

import functools
import os
import posixpath
import stat
import unicodedata
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from catalog import limits
from catalog.errors import UnreadableError

_UTF8_NAME = 0x800
_ENCRYPTED = 0x1


class Tree(ABC):
    location = ""
    """The absolute path of the folder or the zip."""

    @abstractmethod
    def names(self) -> list[str]:
        """Every file, in order."""

    @abstractmethod
    def _near(self, folder: str) -> dict[str, str]:
        """The names of a folder's files, under their folded form."""

    @abstractmethod
    def _open(self, name: str, limit: int) -> IO[bytes]: ...

    @contextmanager
    def opened(self, name: str, limit: int) -> Iterator[IO[bytes]]:
        """Raises UnreadableError, as does a fault in the reading."""
        if not _is_inside(name):
            raise UnreadableError("its path leads outside the collection's folder")
        try:
            with self._open(name, limit) as file:
                yield file
        except OSError as error:
            raise UnreadableError(error.strerror or str(error)) from error
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
            raise UnreadableError(f"it is damaged in the zip ({error})") from error

    def read(self, name: str, limit: int) -> bytes:
        """Raises UnreadableError."""
        with self.opened(name, limit) as file:
            return limits.read_whole(file, limit)

    def find(self, beside: str, written: str) -> str:
        """The name of the file that another one refers to, as Windows would find it."""
        relative = written.strip().replace("\\", "/")
        name = posixpath.normpath(posixpath.join(posixpath.dirname(beside), relative))
        if not _is_inside(name) or not _is_inside(relative.replace("../", "")):
            raise UnreadableError("its path leads outside the collection's folder")
        near = self._near(posixpath.dirname(name))
        if found := name if name in near.values() else near.get(_folded(name)):
            return found
        raise UnreadableError("there is no such file")


class Folder(Tree):
    def __init__(self, root: Path) -> None:
        self._root = root.resolve()
        self.location = legible(str(self._root))
        self._raw: dict[str, str] = {}
        self._listings: dict[str, dict[str, str]] = {}

    def names(self) -> list[str]:
        found = []
        for folder, subfolders, files in os.walk(self._root, onerror=_refuse):
            subfolders[:] = [each for each in subfolders if not _is_clutter(each)]
            # A link to a folder is listed, so that it is reported and not passed over.
            links = [each for each in subfolders if Path(folder, each).is_symlink()]
            paths = (Path(folder, each) for each in (*files, *links) if not _is_clutter(each))
            found += [self._named(path.relative_to(self._root).as_posix()) for path in paths]
        return sorted(found)

    def path(self, name: str) -> Path:
        return self._root / self._raw.get(name, name)

    def _named(self, raw: str) -> str:
        for each in (raw, posixpath.dirname(raw)):
            if legible(each) != each:
                self._raw[legible(each)] = each
        return legible(raw)

    def _near(self, folder: str) -> dict[str, str]:
        if folder not in self._listings:
            paths = self.path(folder).glob("*")
            names = (self._named(each.relative_to(self._root).as_posix()) for each in paths)
            self._listings[folder] = {_folded(name): name for name in names}
        return self._listings[folder]

    def _open(self, name: str, limit: int) -> IO[bytes]:
        path = self.path(name).resolve()
        if not path.is_relative_to(self._root):
            raise UnreadableError("it is a link that leads outside the collection's folder")
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise UnreadableError("it is not an ordinary file")
        limits.check_size(status.st_size, limit, "it is")
        return path.open("rb")


class Archive(Tree):
    def __init__(self, file: IO[bytes], location: str) -> None:
        self.location = location
        try:
            self._zip = zipfile.ZipFile(file)
        except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
            raise UnreadableError(f"it is a damaged zip ({error})") from error
        members = [each for each in self._zip.infolist() if not each.is_dir()]
        _check_expansion(members, file.seek(0, os.SEEK_END))
        self._members = {_name_of(each): each for each in members}

    def names(self) -> list[str]:
        return sorted(n for n in self._members if not any(map(_is_clutter, n.split("/"))))

    @functools.cached_property
    def _folded_names(self) -> dict[str, str]:
        return {_folded(name): name for name in self._members}

    def _near(self, folder: str) -> dict[str, str]:
        return self._folded_names

    def _open(self, name: str, limit: int) -> IO[bytes]:
        member = self._members[name]
        limits.check_size(member.file_size, limit, "it is")
        if member.flag_bits & _ENCRYPTED:
            raise UnreadableError("it is protected by a password")
        if stat.S_ISLNK(member.external_attr >> 16):
            raise UnreadableError("it is a link, and links in a zip are not followed")
        # The other methods cannot be unpacked a little at a time.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableError("it is packed by an unusual method; make an ordinary zip")
        return self._zip.open(member)


def legible(name: str) -> str:
    """A file's name that is not UTF-8 has most likely come from Russian Windows."""
    try:
        return os.fsencode(name).decode()
    except UnicodeDecodeError:
        return os.fsencode(name).decode("cp1251", "replace")


def _check_expansion(members: list[zipfile.ZipInfo], size: int) -> None:
    if len(members) > limits.ARCHIVE_FILES:
        raise limits.LimitError(f"it holds more than {limits.ARCHIVE_FILES:,} files")
    most = max(size * limits.ARCHIVE_EXPANSION, limits.RESPONSE_BYTES)
    if sum(each.file_size for each in members) > most:
        raise limits.LimitError(
            f"it would unpack to more than {limits.ARCHIVE_EXPANSION} times its size"
        )


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME and not name.isascii():
        # macOS writes UTF-8 without saying so, and Russian Windows writes CP866.
        raw = name.encode("cp437", "replace")
        try:
            name = raw.decode()
        except UnicodeDecodeError:
            name = raw.decode("cp866")
    return name.replace("\\", "/").removeprefix("./")


def _is_inside(name: str) -> bool:
    is_absolute = name.startswith("/") or name[1:3] == ":/"
    return not is_absolute and ".." not in name.split("/") and "\0" not in name


def _is_clutter(name: str) -> bool:
    is_hidden = name.startswith((".", "~$")) and name != ".."
    return is_hidden or name in ("__MACOSX", "Thumbs.db", "desktop.ini")


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _refuse(error: OSError) -> None:
    raise UnreadableError(f"{error.filename}: {error.strerror}")
