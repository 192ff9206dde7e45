"""Reads the word lists that are kept as TOML files beside the modules that use them."""

import tomllib
from importlib import resources


def word_lists(package: str, file: str) -> dict[str, frozenset[str]]:
    """Each key of the file, with the words of its value, which spaces separate."""
    table = tomllib.loads(resources.files(package).joinpath(file).read_text("utf-8"))
    return {name: frozenset(words.split()) for name, words in table.items()}
