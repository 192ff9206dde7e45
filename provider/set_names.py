"""Names for the sets that no source has named."""

from catalog.msc import class_name
from catalog.sets import MSC
from catalog.vocabulary import data_file


def name_of(spec: str) -> str:
    parent, _, code = spec.partition(":")
    if parent == MSC and code:
        return class_name(code) or spec
    names: dict[str, str] = data_file("provider", "set_names.toml")
    return names.get(spec, spec)
