"""Journals, their volumes and issues, and what is in an issue."""

import re
from itertools import groupby

from flask import abort, render_template, request, url_for

from catalog.store import Transaction
from catalog.store.documents import Issue, Journal
from portal.pages import page_blueprint
from portal.paging import Page, page_of
from portal.readers.api import Json, extent_json, list_json
from portal.readers.listing import Listing, listed_records
from portal.site import site, visible_sources

blueprint = page_blueprint("journals")

_JOURNALS_ON_A_PAGE = 100
_RECORDS_ON_A_PAGE = 50
_DIGITS = re.compile("([0-9]+)")


@blueprint.get("/journals")
def index() -> str:
    total, page, journals = _journals()
    return render_template("readers/journals.html", total=total, page=page, journals=journals)


@blueprint.get("/api/journals")
def index_data() -> Json:
    total, page, journals = _journals()
    listed = list(map(_journal_json, journals))
    return {"total": total, "page": page.number, "pages": page.last, "journals": listed}


@blueprint.get("/journals/<journal>")
def journal(journal: str) -> str:
    with site().store.reading() as transaction:
        found, issues = _with_issues(transaction, journal)
    grouped = groupby(issues, lambda each: (each.year, each.volume))
    volumes = [(*volume, list(its_issues)) for volume, its_issues in grouped]
    return render_template("readers/journal.html", journal=found, volumes=volumes[::-1])


@blueprint.get("/api/journals/<journal>")
def journal_data(journal: str) -> Json:
    with site().store.reading() as transaction:
        found, issues = _with_issues(transaction, journal)
    return {**_journal_json(found), "issues": [_issue_json(journal, each) for each in issues]}


@blueprint.get("/journals/<journal>/contents")
def contents(journal: str) -> str:
    with site().store.reading() as transaction:
        found, issues = _with_issues(transaction, journal)
        at = _position(issues)
        listing = _contents(transaction, journal, issues[at])
    return render_template(
        "readers/issue.html",
        journal=found,
        issue=issues[at],
        earlier=issues[at - 1] if at else None,
        later=issues[at + 1] if issues[at + 1 :] else None,
        listing=listing,
    )


@blueprint.get("/api/journals/<journal>/contents")
def contents_data(journal: str) -> Json:
    with site().store.reading() as transaction:
        _, issues = _with_issues(transaction, journal)
        return list_json(_contents(transaction, journal, issues[_position(issues)]))


@blueprint.app_template_global()
def issue_url(journal: str, issue: Issue, *, is_external: bool = False) -> str:
    year, volume, number = (each or None for each in issue[:3])
    return url_for(
        "journals.contents",
        journal=journal,
        year=year,
        volume=volume,
        issue=number,
        _external=is_external,
    )


def _journals() -> tuple[int, Page, list[Journal]]:
    with site().store.reading() as transaction:
        journals = transaction.documents.journals(visible_sources(transaction))
    journals.sort(key=lambda each: (re.sub(r"\W+", " ", each.title.casefold()).strip(), each.id))
    page = page_of(len(journals), _JOURNALS_ON_A_PAGE)
    return len(journals), page, journals[page.offset : page.offset + page.size]


def _with_issues(transaction: Transaction, journal: str) -> tuple[Journal, list[Issue]]:
    """The issues are in the order of publication, after those of an unknown year."""
    sources = visible_sources(transaction)
    found = transaction.documents.journals(sources, [journal]) if journal.isalnum() else []
    if not found:
        abort(404, "There is no such journal. /api/journals lists them.")
    issues = transaction.documents.issues(sources, journal)
    return found[0], sorted(issues, key=lambda i: (i.year, _natural(i.volume), _natural(i.issue)))


def _natural(number: str) -> tuple[list[int | str], str]:
    """9 comes before 10, and 24(66) before 25."""
    parts = _DIGITS.split(number)
    return [int(part) if at % 2 else part for at, part in enumerate(parts)], number


def _position(issues: list[Issue]) -> int:
    wanted = [request.args.get(name, "") for name in ("year", "volume", "issue")]
    held = [[str(each.year or ""), each.volume, each.issue] for each in issues]
    if wanted not in held:
        abort(404, "There is no such issue. Give year, volume and issue as its journal lists them.")
    return held.index(wanted)


def _contents(transaction: Transaction, journal: str, issue: Issue) -> Listing:
    page = page_of(issue.records, _RECORDS_ON_A_PAGE)
    offset = min(page.offset, issue.records)
    keys = transaction.documents.contents(
        visible_sources(transaction), journal, issue, offset, page.size
    )
    return Listing(issue.records, page, listed_records(transaction, keys))


def _journal_json(journal: Journal) -> Json:
    url = url_for("journals.journal", journal=journal.id, _external=True)
    return {"id": journal.id, "url": url, "title": journal.title, **extent_json(journal.extent)}


def _issue_json(journal: str, issue: Issue) -> Json:
    return {
        "url": issue_url(journal, issue, is_external=True),
        "year": issue.year or None,
        "volume": issue.volume,
        "issue": issue.issue,
        "total": issue.records,
    }
