"""Journals on Math-Net.Ru, which offers only web pages."""

import re
from typing import TYPE_CHECKING

from catalog.errors import SettingsError

if TYPE_CHECKING:
    from harvester.source import Source


def check(source: "Source") -> None:
    if not re.fullmatch("[a-z][a-z0-9]*", source.journal):
        raise SettingsError(
            f'{source.name}: Math-Net.Ru needs its own id of a journal, as in journal = "ivm".'
        )
    if source.prefix or source.sets or source.each_set:
        raise SettingsError(f"{source.name}: Math-Net.Ru has no prefixes and no sets.")
