"""What sources write where they have no value."""

import re

_PLACEHOLDER = re.compile(
    r"None|NULL|null|[-–—.?\s]*|[Nn]/[Aa]"
    r"|(?i:no abstract(?: (?:is )?\w+)?|abstract (?:is )?not available|аннотация отсутствует)\.?"
    r"|zbMATH Open Web Interface contents unavailable due to conflicting licenses\.?"
)


def is_placeholder(value: str) -> bool:
    """Whether the whole value only says that there is none."""
    return len(value) < 100 and bool(_PLACEHOLDER.fullmatch(value))
