"""The pieces of regular expressions that every style of citation shares."""

import re
from itertools import groupby

from catalog.vocabulary import word_lists


def either(words: frozenset[str]) -> str:
    """Any of the words, longest first. Grouped by first letter, most are never tried."""
    ordered = sorted(words, key=lambda word: (word[0], -len(word), word))
    groups = (
        "{}(?:{})".format(re.escape(first), "|".join(re.escape(word[1:]) for word in group))
        for first, group in groupby(ordered, key=lambda word: word[0])
    )
    return "(?i:{})".format("|".join(groups))


LABELS = word_lists("catalog.text.citations", "labels.toml")
WORDS = word_lists("catalog.text.citations", "words.toml")
FIELD_OF_LABEL = {label: field for field, labels in LABELS.items() for label in labels}
LABEL = either(frozenset(FIELD_OF_LABEL))
YEAR = r"(?:1[6-9]|20)\d\d"
DASHES = "[-‐‑‒–—−]{1,3}"
DASH = rf"\s?{DASHES}\s?"
GOST_SLASHES = re.compile(r"(?<!:)//")
ROMAN = r"(?:[IVXLC]{1,8}|[ivxlc]{1,8})"
# A name with initials at the very start, or a year in the author-date style.
HEAD = re.compile(
    r"^(?:[\w'’-]+ ){0,2}[\w'’-]+, [A-ZА-Я](?:[A-Z]{0,2}[,;]|\.[,;]|\. ?[A-ZА-Я]\.| and )"
    r"|^[\w'’-]{2,} [A-ZА-Я]\. ?[A-ZА-Я]\.|^[A-Z][\w'’-]+ [A-Z]{1,2},"
    r"|^[A-ZА-Я]\. ?[A-ZА-Я]\. \w+[,:]"
    r"|\bet al\b|\((?:1[6-9]|20)\d\d[a-z]?\)[.:, ]+\W?\w|\. (?:1[6-9]|20)\d\d[a-z]?\. \w"
)
