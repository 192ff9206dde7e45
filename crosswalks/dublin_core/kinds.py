"""What kind of publication a record describes."""

import re

from msgspec.structs import replace

from catalog.caches import remembered
from catalog.record import Kind, Record
from catalog.vocabulary import word_lists
from crosswalks.dublin_core.fields import Slots, with_extras

# OpenAIRE's vocabulary, which has no term for the other kinds.
EU_REPO_TYPES = {
    Kind.ARTICLE: "info:eu-repo/semantics/article",
    Kind.BOOK: "info:eu-repo/semantics/book",
    Kind.CHAPTER: "info:eu-repo/semantics/bookPart",
    Kind.REPORT: "info:eu-repo/semantics/report",
}

_KINDS = {
    word: Kind(kind)
    for kind, words in word_lists("crosswalks.dublin_core", "kinds.toml").items()
    for word in words
}


@remembered(256)
def kind_of(dc_type: str) -> Kind | None:
    """The kind that a type names, or None for one such as `text` that names none."""
    word = dc_type.rpartition("/")[2].lower()
    return _KINDS.get(word) or _KINDS.get(re.sub(r"[\W_]+", "", word))


def kind(slots: Slots, found: Record) -> Record:
    named = next(filter(None, [kind_of(field.value) for field in slots["types"]]), None)
    settled = named or _implied(found)
    exact = (settled, EU_REPO_TYPES.get(settled, "").lower()) if named else ()
    unsaid = [field for field in slots["types"] if field.value.lower() not in exact]
    return with_extras(replace(found, kind=settled), unsaid)


def _implied(found: Record) -> Kind:
    if found.kind is not Kind.OTHER:
        return found.kind
    schemes = {identifier.scheme for identifier in found.identifiers}
    is_in_journal = found.venue.titles and (found.volume or found.issue or found.pages)
    if "isbn" in schemes:
        return Kind.CHAPTER if is_in_journal else Kind.BOOK
    return Kind.ARTICLE if is_in_journal or "arxiv" in schemes else Kind.OTHER
