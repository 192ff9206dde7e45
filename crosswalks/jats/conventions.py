"""What the reader and the writer agree on, where JATS leaves the choice open."""

import re
from collections.abc import Callable

from catalog.record import LinkKind
from catalog.vocabulary import data_file

# The root's `specific-use` in a payload of ours. It states all that is known, so a reader
# infers nothing from it: a name left whole stays whole, and a text with no language gets none.
VERBATIM = "ldml-normalised"
# `specific-use` holds an optional word, then this prefix and the origin of an added value.
ADDED_BY = "added-by:"
AS_PRINTED = "as-printed"
PARTS = "parts"
DERIVATION = "derivation"
LANGUAGE = "language"
FULL_TEXT_LINK = "eudml-fulltext:"
FACTS = "facts"
# In `content-type`: of the first `aff`, before the grade; of `country`, before its code's origin.
COMPLETENESS = "completeness:"
CODE_ADDED_BY = f"code {ADDED_BY}"

WIKIDATA = "wikidata:"
# Linked data names an entity by this address, not by that of its page.
ENTITY = "http://www.wikidata.org/entity/"
ITEM = re.compile("Q[1-9][0-9]*")
NAME_PROPERTIES = ("P1559", "P1477")
DEGREE = "P512"
# The fields of a fact that are written as `named-content`, and the words before each.
QUALIFIERS = {
    "item": "item",
    "calendar": "calendar",
    "precision": "exact to the",
    "start": "from",
    "end": "until",
}
_OWN_PROPERTY = "ldml:"
_PROPERTY = re.compile("P[0-9]+")

# The `content-type` of a `name`, and how surname, given names and suffix are then printed.
NAME_ORDERS: dict[str, Callable[[str, str, str], str]] = {
    "": lambda surname, given, suffix: " ".join(filter(None, (given, surname, suffix))),
    "inverted": lambda surname, given, suffix: ", ".join(filter(None, (surname, given, suffix))),
    "surname-first": lambda *parts: " ".join(filter(None, parts)),
}

VOCABULARY: dict[str, dict[str, list[str]]] = {
    table: {ours: theirs.split() for ours, theirs in entries.items()}
    for table, entries in data_file("crosswalks.jats", "vocabulary.toml").items()
}


def our_words(table: str) -> dict[str, str]:
    """A table of the vocabulary, from each word in use to ours."""
    return {theirs: ours for ours, words in VOCABULARY[table].items() for theirs in words}


def property_type(code: str) -> str:
    """The `content-type` or `list-content` for a fact's property."""
    return (WIKIDATA if _PROPERTY.fullmatch(code) else _OWN_PROPERTY) + code


def property_in(kind: str) -> str:
    """The property that such an attribute names, or an empty string."""
    code = kind.partition(":")[2]
    return code if code and property_type(code) == kind else ""


def implied_link_kind(media_type: str) -> LinkKind:
    """What a `self-uri` leads to, unless its `specific-use` says otherwise."""
    return LinkKind.PAGE if media_type in ("", "text/html") else LinkKind.FULL_TEXT
