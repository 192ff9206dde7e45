"""Names for the sets that no source has named."""

from catalog.vocabulary import data_file


def name_of(spec: str) -> str:
    names: dict[str, str] = data_file("provider", "set_names.toml")
    return names.get(spec, spec)
