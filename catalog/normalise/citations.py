"""Other publications: references and the targets of relations."""

from msgspec.structs import replace

from catalog.normalise.preprints import with_cited_arxiv_number
from catalog.normalise.values import Cleaner, clean_derivation, clean_identifiers, clean_pages
from catalog.record import Citation, Derivation, Relation
from catalog.text.characters import clean
from catalog.text.prose import plain

_NO_CITATION = Citation()
_PARTS = ("authors", "issue", "pages", "title", "venue", "volume", "year")


def clean_citation(cleaner: Cleaner, given: Citation) -> Citation | None:
    given = with_cited_arxiv_number(given)
    found = Citation(
        printed=cleaner.text(given.printed, "references") if given.printed else None,
        label=clean(given.label),
        authors=tuple(filter(None, map(cleaner.name, given.authors))),
        title=plain(given.title),
        venue=plain(given.venue),
        year=clean(given.year),
        volume=clean(given.volume),
        issue=clean(given.issue),
        pages=clean_pages(given.pages),
        identifiers=clean_identifiers(given.identifiers),
    )
    if found == _NO_CITATION:
        return None
    return replace(found, derivations=_origins(given, found)) if given.derivations else found


def clean_relation(cleaner: Cleaner, relation: Relation) -> Relation | None:
    target = clean_citation(cleaner, relation.target)
    return Relation(relation.kind, target, clean(relation.origin)) if target else None


def _origins(given: Citation, found: Citation) -> tuple[Derivation, ...]:
    """One origin for each added part: the first that is stated. An absent part has none."""
    stated = filter(None, map(clean_derivation, reversed(given.derivations)))
    first = {each.field: each for each in stated if each.origin}
    return tuple(first[part] for part in _PARTS if part in first and getattr(found, part))
