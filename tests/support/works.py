"""Articles and references in a line each, and how two of them are related."""

from catalog.normalise import normalise
from catalog.record import (
    Citation,
    Contributor,
    Date,
    Identifier,
    Kind,
    Record,
    Text,
    Venue,
)
from catalog.text.names import parse_name, split_names
from enrichment.steps.works import journals
from enrichment.steps.works.comparison import cited, is_cited, keys_of, relate, work_of

JOURNALS = journals.load()
TITLE = "On the automorphisms of finite groups of order $p^3$"
UNPLACED = {"journal": "", "volume": "", "issue": "", "pages": ""}
SWAPPED = {"has-translation": "translation-of", "translation-of": "has-translation"}


def names(by):
    return tuple(parse_name(name) for name in split_names(by)) if by else ()


def identifiers(ids):
    return tuple(Identifier(*each.split(":", 1)) for each in ids.split())


def article(
    title=TITLE,
    by="Anna Petrova; Boris Orlov",
    journal="Journal of Group Theory",
    year=1998,
    ids="",
    **fields,
):
    return Record(
        **{"kind": Kind.ARTICLE, "volume": "12", "issue": "3", "pages": "101-117"} | fields,
        titles=(Text(title),) if title else (),
        contributors=tuple(Contributor((name,)) for name in names(by)),
        venue=Venue((Text(journal),) if journal else ()),
        published=Date(year) if year else None,
        identifiers=identifiers(ids),
    )


def reference(title="", by="", journal="", year="", ids="", **fields):
    return Citation(
        authors=names(by),
        title=title,
        venue=journal,
        year=str(year),
        identifiers=identifiers(ids),
        **fields,
    )


def profile(record):
    return work_of(normalise(record), JOURNALS)


def relation(one, other, same_source=False):
    """The kind of relation, with "?" if unsure. It must be symmetric and found by the keys."""
    one, other = profile(one), profile(other)
    there, back = (relate(*pair, same_source=same_source) for pair in ((one, other), (other, one)))
    if there is None:
        assert back is None
        return None
    assert (back.kind, back.is_sure) == (SWAPPED.get(there.kind, there.kind), there.is_sure)
    assert there.reasons
    assert keys_of(one) & keys_of(other)
    return there.kind + ("" if there.is_sure else "?")


def cites(citation, record):
    given, held = cited(citation, JOURNALS), profile(record)
    is_found = is_cited(given, held)
    assert not is_found or keys_of(given) & keys_of(held)
    return is_found
