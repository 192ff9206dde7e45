"""The state of every source, the history of each, and "harvest now"."""

from typing import Protocol

from flask import (
    Blueprint,
    Response,
    abort,
    flash,
    make_response,
    redirect,
    render_template,
    request,
    session,
    url_for,
)
from flask.typing import ResponseReturnValue

from catalog.errors import BusyError
from catalog.run import Outcome
from catalog.times import now
from harvester import held
from harvester.status import SourceStatus
from portal.languages import gettext as _
from portal.paging import page_of
from portal.site import site
from portal.staff.access import staff_blueprint
from portal.staff.arguments import ROW_NUMBER, stored_source, whole

_RUNS_ON_A_PAGE = 20
_FINDINGS_ON_A_PAGE = 100
_FIRST_HELD = 25
_REFRESH_SECONDS = 3
_TIME_TO_START = 30
_STARTED = "started"
"""The session's key for the harvest that the curator has just asked for."""


class Harvests(Protocol):
    def states(self, only: str | None = None) -> list[SourceStatus]:
        """Of the configured and the stored sources."""

    def start(self, name: str, last_run: int, *, confirm_deletions: bool) -> None:
        """Returns at once. Raises BusyError unless the source is idle since `last_run`."""


def blueprint(harvests: Harvests) -> Blueprint:
    pages = staff_blueprint("dashboard")

    @pages.get("/")
    def page() -> str:
        with site().store.reading() as transaction:
            last_runs = transaction.runs.last_ids()
            in_doubt = transaction.links.in_doubt(None).total()
        return render_template(
            "staff/dashboard.html",
            states=harvests.states(),
            last_runs=last_runs,
            in_doubt=in_doubt,
            now=now(),
        )

    @pages.get("/sources/<name>")
    def source(name: str) -> Response:
        # Read first: if a run ends in between, the form is stale rather than wrongly fresh.
        with site().store.reading() as transaction:
            last_run = transaction.runs.last_ids().get(name, 0)
        return _source_page(_state(harvests, name), last_run)

    @pages.post("/sources/<name>/harvest")
    def harvest(name: str) -> ResponseReturnValue:
        last_run = whole("last_run")
        if not _state(harvests, name).can_be_harvested or last_run is None:
            abort(400)
        _start(harvests, name, last_run)
        return redirect(url_for(".source", name=name), 303)

    pages.add_url_rule("/sources/<name>/held", "held", _held_page)
    pages.add_url_rule(f"/sources/<name>/runs/<{ROW_NUMBER}:number>", "run", _run_page)
    return pages


def _state(harvests: Harvests, name: str) -> SourceStatus:
    return next(iter(harvests.states(name)), None) or abort(404)


def _start(harvests: Harvests, name: str, last_run: int) -> None:
    try:
        harvests.start(name, last_run, confirm_deletions="confirm_deletions" in request.form)
    except BusyError:
        flash(_("Another run has begun on this source meanwhile, so none was started."), "warn")
    else:
        session[_STARTED] = name, last_run, now()


def _source_page(state: SourceStatus, last_run: int) -> Response:
    with site().store.reading() as transaction:
        stored = transaction.sources.find(state.source.name)
        page = page_of(transaction.runs.count(stored.id) if stored else 0, _RUNS_ON_A_PAGE)
        history = transaction.runs.history(stored, page.offset, page.size) if stored else []
        first_held = held.titles(transaction, stored, 0, _FIRST_HELD) if stored else []
    if (last := state.last_run) and history and history[0].run.outcome is Outcome.RUNNING:
        # Only the survey knows whether its process has died.
        history[0] = history[0]._replace(run=last) if history[0].id == last_run else history[0]
    is_awaited = _is_awaited(state.source.name, last_run)
    html = render_template(
        "staff/source.html",
        state=state,
        last_run=last_run,
        history=history,
        held=first_held,
        page=page,
        is_awaited=is_awaited,
        now=now(),
    )
    is_busy = is_awaited or state.is_running
    return make_response(html, {"Refresh": str(_REFRESH_SECONDS)} if is_busy else {})


def _is_awaited(name: str, last_run: int) -> bool:
    """Whether the curator has started a harvest whose process has yet to record its run."""
    source, before, asked = session.get(_STARTED, ("", 0, 0))
    if (source, before) != (name, last_run):
        return False
    if now() < asked + _TIME_TO_START:
        return True
    del session[_STARTED]
    flash(_("The harvest has not begun. The cause is in the server's log."), "bad")
    return False


def _run_page(name: str, number: int) -> str:
    with site().store.reading() as transaction:
        stored = stored_source(transaction, name)
        [logged] = transaction.runs.history(stored, 0, 1, number) or abort(404)
        page = page_of(logged.findings, _FINDINGS_ON_A_PAGE)
        findings = transaction.runs.findings(number, page.offset, page.size)
    return render_template("staff/run.html", run=logged.run, findings=findings, page=page)


def _held_page(name: str) -> str:
    with site().store.reading() as transaction:
        stored = stored_source(transaction, name)
        page = page_of(len(held.held(transaction, stored).value), _FINDINGS_ON_A_PAGE)
        titles = held.titles(transaction, stored, page.offset, page.size)
    return render_template("staff/held.html", name=name, held=titles, page=page)
