"""The TOML tables that a librarian lays over the bundled ones."""

from pathlib import Path

from catalog.errors import SettingsError

LARGEST_FILE = 20_000_000


def read_own_table(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise SettingsError(f"{path} cannot be read: {error.strerror}.") from error
    if len(data) > LARGEST_FILE:
        raise SettingsError(f"{path} is over {LARGEST_FILE:,} bytes, the limit for the table.")
    return data
