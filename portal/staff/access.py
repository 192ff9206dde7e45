"""The door of the staff pages."""

from functools import partial

from flask import Blueprint, Response, redirect, request, url_for
from flask_wtf.csrf import CSRFError, validate_csrf
from werkzeug.wrappers import Response as BaseResponse
from wtforms import ValidationError

from portal.links import here
from portal.pages import page_blueprint
from portal.site import curator

IS_UPLOAD = "ldml.is_upload"
"""A key of the WSGI environment. It asks the server to wait for a long body."""
_PARTS_OF_AN_UPLOAD = 20


def staff_blueprint(
    name: str, *, needs_login: bool = True, largest_form: int = 0, largest_upload: int = 0
) -> Blueprint:
    """Its routes are under /staff, and take a form only with its CSRF token."""
    blueprint = page_blueprint(name, "/staff")
    if needs_login:
        blueprint.before_request(_require_login)
    if largest_form:
        blueprint.before_request(partial(_allow, largest_form))
    if largest_upload:
        blueprint.before_request(partial(_allow_upload, largest_upload))
    blueprint.before_request(_require_token)
    blueprint.after_request(_private)
    return blueprint


def _require_login() -> BaseResponse | None:
    if curator():
        return None
    return redirect(url_for("login.form", next=here() if request.method == "GET" else None), 303)


def _allow(size: int) -> None:
    request.max_content_length = request.max_form_memory_size = size


def _allow_upload(size: int) -> None:
    """Werkzeug writes the file to a temporary one as it comes."""
    request.max_content_length, request.max_form_parts = size, _PARTS_OF_AN_UPLOAD
    request.environ[IS_UPLOAD] = True


def _require_token() -> None:
    if request.method not in ("GET", "HEAD", "OPTIONS"):
        try:
            validate_csrf(request.form.get("csrf_token"))
        except ValidationError as error:
            raise CSRFError(str(error)) from error


def _private(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    response.headers["X-Robots-Tag"] = "noindex"
    return response
