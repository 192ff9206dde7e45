from flask import render_template

from portal.pages import page_blueprint

blueprint = page_blueprint("records")


@blueprint.get("/records/<path:key>")
def page(key: str) -> str:
    return render_template("base.html")
