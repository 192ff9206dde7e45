"""The sets that are the library's own, and not a source's."""

import re
from collections.abc import Sequence

from catalog.levels import LEVELS
from catalog.record import Record
from catalog.uris import with_ancestors

MSC = "msc"
DISTINCT = "distinct"
EUDML = "eudml"
LEVEL_SETS = {level: f"{EUDML}:{level}" for level in LEVELS}
"""A source may be named `eudml` too. Then the set `eudml` is that source's, and not their union."""

_MSC_CLASS = re.compile("[0-9]{2}")


def msc_classes(record: Record) -> set[str]:
    codes = (each.value for each in record.classifications if each.scheme == "msc")
    return {code[:2] for code in codes if _MSC_CLASS.match(code)}


def enrolling(specs: Sequence[str]) -> set[str]:
    """The sets whose member a record in these sets is."""
    levels = set(specs) & set(LEVEL_SETS.values())
    return levels | with_ancestors([each for each in specs if each not in levels])
