"""Rows to a file, which appears whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from catalog.errors import LdmlError, SettingsError
from crosswalks.tables.delimited import write_csv, write_tsv
from crosswalks.tables.table import OverfullError
from crosswalks.tables.workbook import write_xlsx

_FORMATS = {
    ".csv": write_csv,
    ".tsv": write_tsv,
    ".tab": write_tsv,
    ".txt": write_tsv,
    ".xlsx": write_xlsx,
}


def check_writable(path: Path) -> None:
    """Refuses a path that `write_table` would, so that no long work is done in vain."""
    if path.suffix.lower() not in _FORMATS:
        raise SettingsError(
            f"{path}: the format is not known. End the name in .csv, .tsv or .xlsx."
        )
    if not os.access(path.parent, os.F_OK) or not path.parent.is_dir():
        raise SettingsError(f"{path}: there is no folder {path.parent}. Create it first.")
    if not os.access(path.parent, os.W_OK | os.X_OK):
        raise SettingsError(f"{path}: you may not write in {path.parent}. Choose another folder.")
    if os.access(path, os.F_OK) and not (path.is_file() and os.access(path, os.W_OK)):
        raise SettingsError(f"{path} is a folder, or is read-only. Choose another name.")


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Writes CSV, TSV or xlsx, by the extension. No cell will run as a formula."""
    check_writable(path)
    try:
        with _replacing(path.resolve()) as file:
            _FORMATS[path.suffix.lower()](file, chain([header], rows))
    except OSError as error:
        raise LdmlError(
            f"{path} was not written: {error.strerror}. "
            "Check that the disk has room and that no program has the file open."
        ) from error
    except OverfullError as error:
        raise LdmlError(f"{path} was not written: {error}") from error


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    draft = path.with_name(f".ldml-{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
