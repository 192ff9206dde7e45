from flask import render_template

from portal.pages import page_blueprint

blueprint = page_blueprint("search")


@blueprint.get("/search")
def page() -> str:
    return render_template("base.html")
