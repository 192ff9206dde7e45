from flask import render_template

from portal.pages import page_blueprint

blueprint = page_blueprint("home")


@blueprint.get("/")
def page() -> str:
    return render_template("base.html")
