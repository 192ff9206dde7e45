"""The top-level classes of the Mathematics Subject Classification."""

from catalog.vocabulary import data_file


def class_name(code: str, language: str = "en") -> str:
    """The name of the class with these two digits, in `en` or `ru`. Empty if MSC2020 has none."""
    names: dict[str, str] = data_file("catalog", "msc.toml")[language]
    return names.get(code, "")
