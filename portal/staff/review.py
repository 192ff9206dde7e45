"""The review queue: a curator accepts, rejects or undoes, and is led to the next case."""

import textwrap
from functools import partial
from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from catalog.errors import BadIdError, OvertakenError, UnknownIdError
from catalog.link import Case, Decision, in_words
from curation.reviewers import Reviewers
from enrichment.step import AUTHORS, WORKS
from portal.languages import gettext as _
from portal.languages import language
from portal.site import curator, site, visible_sources
from portal.staff import cases
from portal.staff.access import staff_blueprint
from portal.staff.arguments import ROW_NUMBER, whole, words

_LAST = "decided"
"""The session's key for the curator's last decision, which one key undoes."""


def blueprint(reviewers: Reviewers) -> Blueprint:
    pages = staff_blueprint("review")

    @pages.get("/review")
    def queue() -> str:
        return _page(None)

    @pages.get(f"/review/<{ROW_NUMBER}:number>")
    def case(number: int) -> str:
        return _page(_case(number) or abort(404))

    @pages.post(f"/review/<{ROW_NUMBER}:number>")
    def decide(number: int) -> ResponseReturnValue:
        if not (found := _case(number)):
            flash(_("That case is gone, because its record has changed. Nothing was done."), "warn")
            return _go_to(None)
        try:
            return _go_to(_decide(reviewers, found))
        except OvertakenError:
            _tell_who_came_first(found)
            return _go_to(number)
        except (BadIdError, UnknownIdError) as error:
            return _page(found, _advice(found, error)), 422

    return pages


def _case(number: int) -> Case | None:
    with site().store.reading() as transaction:
        return transaction.links.find(number)


def _page(case: Case | None, problem: str = "") -> str:
    """With no case, the first in the queue is shown, unless the curator is searching."""
    find = words("find")
    with site().store.reading() as transaction:
        listing = cases.listing(transaction, find)
        if not case and not find and listing.entries:
            case = listing.entries[0].case
        shown = {
            "dossier": cases.dossier(transaction, case) if case else None,
            "in_doubt": transaction.links.in_doubt(cases.scope(transaction).source_id),
            "sources": visible_sources(transaction),
        }
    return render_template(
        "staff/review.html",
        **shown,
        listing=listing,
        find=find,
        filters=cases.filters(),
        last=session.get(_LAST),
        problem=problem,
        in_words=partial(in_words, lang=language()),
    )


def _decide(reviewers: Reviewers, case: Case) -> int | None:
    """Gives the number of the case to show next."""
    if (seen := whole("seen")) is None:
        abort(400)
    if "undo" in request.form:
        with reviewers.current() as reviewer:
            reviewer.undo(case, curator(), seen)
        session.pop(_LAST, None)
        flash(_("The decision is withdrawn."), "good")
        return case.number
    with site().store.reading() as transaction:
        scope, place = cases.scope(transaction), transaction.links.place_of(case.mention)
    collection = "collection" in request.form and case.mention.step != WORKS
    with reviewers.current() as reviewer:
        linked = () if "reject" in request.form else tuple(reviewer.named(case, _ids()))
        count = reviewer.decide(case, Decision(linked, collection, curator()), seen)
    _remember(case, count, seen)
    with site().store.reading() as transaction:
        # A case that was not in the queue was looked up on purpose, so it stays in view.
        return transaction.links.following(scope, place) if place else case.number


def _ids() -> list[str]:
    """A candidate's button outranks the field, which may hold something half typed."""
    ids = [words("accept")] if words("accept") else words("ids").replace(",", " ").split()
    if not ids:
        raise BadIdError("No id was given.")
    return ids


def _remember(case: Case, count: int, seen: int) -> None:
    with site().store.reading() as transaction:
        history = transaction.decisions.history(case.mention)
    own = next(e for e in history if e.number > seen and e.decision.curator == curator())
    labels = {each.id: each.label for each in case.verdict.candidates}
    session[_LAST] = {
        "number": case.number,
        "seen": own.number,
        "step": case.mention.step,
        "printed": _short(case.mention.printed),
        "linked": _short(", ".join(labels.get(each) or each for each in own.decision.linked)),
        "records": count,
    }


def _short(text: str) -> str:
    """It has to fit in a cookie."""
    return textwrap.shorten(text, 90, placeholder="…")


def _tell_who_came_first(case: Case) -> None:
    with site().store.reading() as transaction:
        history = transaction.decisions.history(case.mention)
    if session.get(_LAST, {}).get("number") == case.number:
        del session[_LAST]
    if not history or history[0].number == whole("seen"):
        flash(_("This case has no decision to undo."), "warn")
        return
    message = _(
        "%(curator)s has dealt with this case since you opened it, so nothing was changed. "
        "Here it is as it now stands."
    )
    flash(message % {"curator": history[0].decision.curator}, "warn")


def _advice(case: Case, error: Exception) -> str:
    if case.mention.step == WORKS:
        abort(400)
    if isinstance(error, UnknownIdError):
        return _("No person or organisation has this id. Check it.")
    if case.mention.step == AUTHORS:
        return _("Enter one Wikidata item, as Q176659.")
    return _("Enter ROR ids, as 05256ym39, or local:KEY for an entry of the library's table.")


def _go_to(number: int | None) -> ResponseReturnValue:
    arguments: dict[str, Any] = {**cases.filters(), "number": number}
    return redirect(url_for(".case" if number else ".queue", **arguments), 303)
