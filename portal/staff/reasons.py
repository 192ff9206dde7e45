"""The linkers' reasons in the curator's language. They are stored as English phrases."""

import re
from functools import cache

from catalog.record import Text
from catalog.vocabulary import data_file
from portal.languages import language


def translated(reason: str) -> Text:
    """A phrase that `reasons.toml` lacks stays in English, and is tagged so."""
    for pattern, wording in _patterns(language()):
        if found := pattern.fullmatch(reason):
            return Text(wording.format(*(translated(g).value for g in found.groups())), language())
    return Text(reason, "en")


@cache
def _patterns(code: str) -> list[tuple[re.Pattern[str], str]]:
    phrases: dict[str, str] = data_file("portal.staff", "reasons.toml").get(code, {})
    return [
        (re.compile("(.{1,300})".join(map(re.escape, phrase.split("{}")))), phrases[phrase])
        for phrase in sorted(phrases, key=lambda phrase: phrase.count("{}"))
    ]
