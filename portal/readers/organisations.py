"""The page of an organisation that has a ROR id or a Wikidata item."""

from collections import Counter
from collections.abc import Iterator, Sequence

from flask import abort, render_template

from catalog.record import Affiliation
from catalog.search.document import Facet
from portal.languages import gettext as _
from portal.pages import page_blueprint
from portal.readers.api import Json
from portal.readers.bylines import affiliation_text
from portal.readers.listing import Listing, works_of
from portal.readers.privacy import without_emails
from portal.readers.profiles import Profile, preference, profile_of
from portal.site import site
from publishing.search_documents import organisation_ids

blueprint = page_blueprint("organisations")

_OFFICIAL_NAME = "P1448"


@blueprint.get("/organisations/<identifier>")
def page(identifier: str) -> str:
    places, listing = _mentions(identifier)
    profile = _profile(identifier, places)
    located = sorted((each for each in places if each.city), key=lambda p: preference(p.lang))
    where = [", ".join(filter(None, (each.city, each.country))) for each in located[:1]]
    return render_template(
        "readers/profile.html",
        profile=profile,
        summary={_("Location"): each for each in where},
        described=profile.described({"P1813": _("Short name"), "P1365": _("Successor of")}),
        listing=listing,
    )


@blueprint.get("/api/organisations/<identifier>")
def data(identifier: str) -> Json:
    places, listing = _mentions(identifier)
    return _profile(identifier, places).json(listing)


def _mentions(identifier: str) -> tuple[list[Affiliation], Listing]:
    with site().store.reading() as transaction:
        listing, records = works_of(transaction, Facet.ORGANISATION, identifier)
    people = (person for each in records for person in without_emails(each).contributors)
    places = [p for each in people for p in each.affiliations if identifier in organisation_ids(p)]
    if not places:
        abort(404, "No record has an organisation with this ROR id or Wikidata id.")
    return places, listing


def _profile(identifier: str, places: Sequence[Affiliation]) -> Profile:
    names = list(filter(None, _names(places)))
    return profile_of(names or [affiliation_text(places[0]).value or identifier], places)


def _names(places: Sequence[Affiliation]) -> Iterator[str]:
    """The present names first, and of those the commonest in the visitor's language."""
    official = [f for each in places for f in each.facts if f.property == _OFFICIAL_NAME]
    present = Counter((fact.value, fact.lang) for fact in official if not fact.end)
    for place in places:
        present[place.organisation, place.lang] += 1
        if place.origin == "wikidata":
            present.update((each.value, each.lang) for each in place.printed)
    yield from (name for name, _ in sorted(present, key=lambda n: (preference(n[1]), -present[n])))
    yield from (fact.value for fact in official)
