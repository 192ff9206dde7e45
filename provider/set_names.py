"""Names for the sets that no source has named."""

import tomllib
from functools import cache
from importlib.resources import files


def name_of(spec: str) -> str:
    return _names().get(spec, spec)


@cache
def _names() -> dict[str, str]:
    return tomllib.loads(files("provider").joinpath("set_names.toml").read_text("utf-8"))
