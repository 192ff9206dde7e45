from flask import render_template

from portal.pages import page_blueprint

blueprint = page_blueprint("journals")


@blueprint.get("/journals")
def index() -> str:
    return render_template("base.html")
