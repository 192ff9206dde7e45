"""Reads the vocabularies that are kept as TOML files beside the modules that use them."""

import tomllib
from functools import cache
from importlib import resources
from typing import Any


@cache
def data_file(package: str, file: str) -> dict[str, Any]:
    """The file's tables. They are shared between callers, so none may change them."""
    return tomllib.loads(resources.files(package).joinpath(file).read_text("utf-8"))


def word_lists(package: str, file: str) -> dict[str, frozenset[str]]:
    """Each key of the file, with the words of its value, which spaces separate."""
    return {name: frozenset(words.split()) for name, words in data_file(package, file).items()}
