"""What every page has in common: its headers, its language, and its way to fail."""

from flask import Blueprint, Response, g, jsonify, make_response, render_template, request, session
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException

from portal import languages
from portal.languages import gettext as _
from portal.site import LOGIN

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}
_YEAR = 365 * 24 * 3600


def page_blueprint(name: str, url_prefix: str | None = None) -> Blueprint:
    """The hooks are the blueprints' and not the application's, so OAI-PMH pays for none."""
    blueprint = Blueprint(name, "portal", url_prefix=url_prefix)
    blueprint.after_request(_finished)
    return blueprint


def is_api() -> bool:
    return request.path.startswith("/api/")


def error_page(error: HTTPException) -> Response:
    status = error.code or 500
    if is_api():
        response = jsonify(error=error.description)
    else:
        heading, advice = _explanation(error)
        response = make_response(render_template("error.html", heading=heading, advice=advice))
    response.status_code = status
    response.headers.extend(each for each in error.get_headers() if each[0] != "Content-Type")
    return _finished(response)


def _explanation(error: HTTPException) -> tuple[str, str]:
    if isinstance(error, CSRFError):
        return _("The form has expired"), _("Go back, reload the page, and send it again.")
    known = {
        404: (_("There is no such page"), _("Check the address, or search the library.")),
        410: (_("This record was deleted"), _("Search the library for another copy of the work.")),
        413: (_("That is too much to send"), _("Go back, and shorten the text.")),
        500: (_("Something went wrong"), _("The cause is in the server's log.")),
    }
    other = _("That cannot be done"), _("Go back, and check what you sent.")
    return known.get(error.code or 500, other)


def _finished(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if "language" in g:
        response.vary.update(("Accept-Language", "Cookie"))
        if request.args.get("lang") == g.language:
            response.set_cookie(languages.COOKIE, g.language, max_age=_YEAR, samesite="Lax")
    if LOGIN in session:
        # It may show what is not published.
        response.headers["Cache-Control"] = "no-store"
    return response
