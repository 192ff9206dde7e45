"""What the reader and the writer agree on, where JATS leaves the choice open."""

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


def implied_link_kind(media_type: str) -> LinkKind:
    """What a `self-uri` leads to, unless its `specific-use` says otherwise."""
    return LinkKind.PAGE if media_type in ("", "text/html") else LinkKind.FULL_TEXT
