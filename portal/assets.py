"""Style sheets, scripts and the icon."""

from pathlib import Path

from flask import Response, send_from_directory

from portal.pages import page_blueprint

blueprint = page_blueprint("assets")

_YEAR = 365 * 24 * 3600


@blueprint.get("/static/<name>")
def file(name: str) -> Response:
    return send_from_directory(Path(__file__).with_name("static"), name, max_age=_YEAR)
