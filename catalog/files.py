"""A file or a folder that appears whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from catalog.errors import LdmlError, SettingsError


def check_parent(path: Path) -> None:
    parent = Path(os.path.realpath(path)).parent
    # Unlike is_dir, access never raises.
    if not (os.access(parent, os.F_OK) and parent.is_dir()):
        raise SettingsError(f"{path}: there is no folder {parent}. Create it first.")
    if not os.access(parent, os.W_OK | os.X_OK):
        raise SettingsError(f"{path}: you may not write in {parent}. Choose another folder.")


def check_replaceable(path: Path) -> None:
    check_parent(path)
    if not os.access(path, os.F_OK):
        return
    if path.is_dir():
        raise SettingsError(f"{path} is a folder, and the output is one file. Name a file.")
    if not (path.is_file() and os.access(path, os.W_OK)):
        raise SettingsError(f"{path} is read-only, or is not an ordinary file. Name another.")


def check_new(path: Path) -> None:
    if os.path.lexists(path):
        raise SettingsError(f"{path} exists, and is left as it is. Name a new file.")
    check_parent(path)


@contextmanager
def new_file(path: Path, mode: int = 0o666, *, replace: bool = True) -> Iterator[BinaryIO]:
    """A file that is replaced keeps its own mode."""
    with (
        _draft(path, _replace if replace else lambda draft, _: _link(draft, path)) as draft,
        open(draft, "xb", opener=partial(os.open, mode=mode)) as file,
    ):
        yield file
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    with _draft(path, _replace) as draft:
        draft.mkdir()
        yield draft


@contextmanager
def _draft(path: Path, give_name: Callable[[Path, Path], None]) -> Iterator[Path]:
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".ldml-{secrets.token_hex(8)}.part")
    try:
        yield draft
        give_name(draft, target)
    except OSError as error:
        raise LdmlError(
            f"{path} was not written: {error.strerror or error}. Check that the disk has room, "
            "that you may write there, and that no other program is using that name."
        ) from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        with suppress(OSError):
            draft.unlink()
    # Not every file system can sync a folder.
    with suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _replace(draft: Path, path: Path) -> None:
    if path.exists():
        shutil.copymode(path, draft)
    draft.replace(path)


def _link(draft: Path, path: Path) -> None:
    try:
        # Unlike a rename, this cannot replace a file that has appeared meanwhile.
        path.hardlink_to(draft)
    except OSError:
        # Or the file system has no hard links.
        check_new(path)
        draft.rename(path)
