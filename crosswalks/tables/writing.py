"""Rows to a file, which appears whole or not at all."""

from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

from catalog import files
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
    files.check_replaceable(path)


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Writes CSV, TSV or xlsx, by the extension. No cell will run as a formula."""
    check_writable(path)
    try:
        with files.new_file(path) as file:
            _FORMATS[path.suffix.lower()](file, chain([header], rows))
    except OverfullError as error:
        raise LdmlError(f"{path} was not written: {error}") from error
