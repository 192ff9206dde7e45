"""The page of a person who has a Wikidata item or an ORCID."""

from flask import abort, render_template

from catalog.record import Name
from catalog.search.document import Facet
from portal.languages import gettext as _
from portal.pages import page_blueprint
from portal.readers import labels
from portal.readers.api import Json
from portal.readers.listing import Listing, works_of
from portal.readers.profiles import Profile, preference, profile_of
from portal.site import site
from publishing.search_documents import author_ids

blueprint = page_blueprint("authors")


@blueprint.get("/authors/<identifier>")
def page(identifier: str) -> str:
    profile, listing = _author(identifier)
    life = {_("Born"): _date(profile, "P569"), _("Died"): _date(profile, "P570")}
    properties = {
        "P106": _("Occupation"),
        "P101": _("Field of work"),
        "P512": _("Degree"),
        "P108": _("Worked at"),
        "P463": _("Member of"),
        "P800": _("Known for"),
    }
    return render_template(
        "readers/profile.html",
        profile=profile,
        summary={label: value for label, value in life.items() if value},
        described=profile.described(properties),
        listing=listing,
    )


@blueprint.get("/api/authors/<identifier>")
def data(identifier: str) -> Json:
    profile, listing = _author(identifier)
    return profile.json(listing)


def _author(identifier: str) -> tuple[Profile, Listing]:
    with site().store.reading() as transaction:
        listing, records = works_of(transaction, Facet.AUTHOR, identifier)
    people = [p for each in records for p in each.contributors if identifier in author_ids(p)]
    if not people:
        abort(404, "No record has an author with this Wikidata id or ORCID.")
    names = sorted((name for each in people for name in each.names), key=_rank)
    return profile_of([*map(_spoken, names)] or [identifier], people), listing


def _rank(name: Name) -> tuple[object, ...]:
    """Wikidata has the name in full, where a byline mostly has initials."""
    return name.origin != "wikidata", bool(name.origin), preference(name.lang), -len(name.printed)


def _spoken(name: Name) -> str:
    is_parted = name.given and name.surname
    return f"{name.given} {name.surname} {name.suffix}".strip() if is_parted else name.printed


def _date(profile: Profile, name: str) -> str:
    """A decade or a century is given as one of its years."""
    dates = [
        labels.day(fact.value)
        if fact.precision not in ("decade", "century")
        else _("about %(year)s") % {"year": labels.day(fact.value)}
        for fact in profile.stated(name)
    ]
    marked = (
        _("%(date)s, old style") % {"date": date} if fact.calendar == "julian" else date
        for fact, date in zip(profile.stated(name), dates, strict=True)
    )
    first, *others = list(marked) or [""]
    return f"{first} ({'; '.join(others)})" if others else first
