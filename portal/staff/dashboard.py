"""The first page of the desk: the state of every source."""

from flask import Blueprint, render_template

from portal.site import site, visible_sources
from portal.staff.access import staff_blueprint


def blueprint() -> Blueprint:
    pages = staff_blueprint("dashboard")

    @pages.get("/")
    def page() -> str:
        with site().store.reading() as transaction:
            return render_template("staff/dashboard.html", sources=visible_sources(transaction))

    return pages
