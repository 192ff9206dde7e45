"""Logging in and out."""

import re
from ipaddress import ip_address

from flask import current_app, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from portal import accounts
from portal.languages import gettext as _
from portal.site import LOGIN, curator, site
from portal.staff.access import staff_blueprint

blueprint = staff_blueprint("login", needs_login=False)

_MARK = "ldml_browser"
_YEAR = 365 * 24 * 3600


@blueprint.get("/login")
def form() -> ResponseReturnValue:
    return redirect(_destination(), 303) if curator() else _form("")


@blueprint.post("/login")
def enter() -> ResponseReturnValue:
    name, password = request.form.get("name", ""), request.form.get("password", "")
    mark = request.cookies.get(_MARK, "")
    try:
        token = accounts.log_in(site().store, name, password, _address(), mark)
    except accounts.ThrottledError as error:
        _log_failure(name, "too many have failed")
        problem = _("Too many logins have failed. Try again in %(seconds)d s.")
        return _form(problem % {"seconds": error.seconds}), 429, {"Retry-After": str(error.seconds)}
    if not token:
        _log_failure(name, "wrong name or password")
        return _form(_("The name or the password is wrong.")), 403
    session.clear()
    session[LOGIN] = token
    response = redirect(_destination(), 303)
    response.set_cookie(
        _MARK,
        accounts.new_mark(site().store, name),
        max_age=_YEAR,
        path=url_for("login.form"),
        secure=request.is_secure,
        httponly=True,
        samesite="Strict",
    )
    return response


@blueprint.post("/logout")
def leave() -> ResponseReturnValue:
    if token := session.get(LOGIN):
        accounts.log_out(site().store, token)
    session.clear()
    return redirect(url_for("home.page"), 303)


def _log_failure(name: str, cause: str) -> None:
    """What was typed may be a password, so only the name of an account is logged."""
    account = accounts.existing(site().store, name) or "an unknown account"
    current_app.logger.warning("login failed from %.50r as %s: %s", _address(), account, cause)


def _form(problem: str) -> str:
    with site().store.reading() as transaction:
        is_open = bool(transaction.accounts.names())
    return render_template("staff/login.html", problem=problem, is_open=is_open)


def _address() -> str:
    """A peer on a private network may be a proxy, which names its client last.

    One that lies only escapes the limit on addresses: that on each name still holds.
    """
    peer = request.remote_addr or ""
    try:
        may_be_proxy = not ip_address(peer).is_global
    except ValueError:
        # A Unix socket has no address.
        may_be_proxy = True
    client = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    return client if may_be_proxy and client else peer


def _destination() -> str:
    """The staff page that the visitor was on the way to; never another site."""
    desk = f"{request.script_root}/staff/"
    wanted = request.args.get("next", "")
    return wanted if re.fullmatch(re.escape(desk) + r"[!-\[\]-~]*", wanted) else desk
