"""Logging in and out."""

import re

from flask import redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from portal import accounts
from portal.languages import gettext as _
from portal.site import LOGIN, curator, site
from portal.staff.access import staff_blueprint

blueprint = staff_blueprint("login", needs_login=False)


@blueprint.get("/login")
def form() -> ResponseReturnValue:
    return redirect(_destination(), 303) if curator() else _form("")


@blueprint.post("/login")
def enter() -> ResponseReturnValue:
    name, password = request.form.get("name", ""), request.form.get("password", "")
    try:
        token = accounts.log_in(site().store, name, password, request.remote_addr or "")
    except accounts.ThrottledError as error:
        problem = _("Too many logins have failed. Try again in %(seconds)d s.")
        return _form(problem % {"seconds": error.seconds}), 429, {"Retry-After": str(error.seconds)}
    if not token:
        return _form(_("The name or the password is wrong.")), 403
    session.clear()
    session[LOGIN] = token
    return redirect(_destination(), 303)


@blueprint.post("/logout")
def leave() -> ResponseReturnValue:
    if token := session.get(LOGIN):
        accounts.log_out(site().store, token)
    session.clear()
    return redirect(url_for("home.page"), 303)


def _form(problem: str) -> str:
    with site().store.reading() as transaction:
        is_open = bool(transaction.accounts.names())
    return render_template("staff/login.html", problem=problem, is_open=is_open)


def _destination() -> str:
    """The staff page that the visitor was on the way to; never another site."""
    desk = f"{request.script_root}/staff/"
    wanted = request.args.get("next", "")
    return wanted if re.fullmatch(re.escape(desk) + r"[!-\[\]-~]*", wanted) else desk
