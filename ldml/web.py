"""The WSGI application."""

from flask import Flask, Response
from werkzeug.middleware.proxy_fix import ProxyFix

import provider
from catalog.errors import StoreError
from curation.reviewers import Reviewers
from ldml import metrics
from ldml.desk_harvests import Harvests
from ldml.desk_uploads import Uploads
from ldml.instance import Instance
from portal.application import install
from portal.site import Site
from portal.staff import (
    completeness,
    correct,
    dashboard,
    export,
    proofs,
    review,
    set_aside,
    uploads,
)

_LARGEST_REQUEST = 64 * 1024


def create_app(instance: Instance) -> Flask:
    own = instance.settings.repository
    identifier = instance.claim_identifier()
    site = Site(own.name, identifier, own.admin_email, own.base_url, own.page_size, instance.store)
    instance.apply_publish_settings()
    app = Flask("ldml", static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = _LARGEST_REQUEST
    app.register_blueprint(provider.blueprint(instance.store, site))
    install(app, site)
    for blueprint in (
        dashboard.blueprint(Harvests(instance)),
        set_aside.blueprint,
        completeness.blueprint,
        review.blueprint(Reviewers(instance.enricher)),
        correct.blueprint,
        *uploads.blueprints(Uploads(instance)),
        proofs.blueprint,
        export.blueprint(instance.export),
    ):
        app.register_blueprint(blueprint)
    # The headers shape only the address that a response names; they grant nothing.
    app.wsgi_app = ProxyFix(app.wsgi_app, x_for=0, x_host=1, x_port=1, x_prefix=1)  # type: ignore[method-assign]

    @app.get("/healthz")
    def health() -> Response:
        instance.identifier()
        return Response("ok\n", mimetype="text/plain")

    @app.get("/metrics")
    def measures() -> Response:
        content_type = "text/plain; version=0.0.4; charset=utf-8"
        return Response(metrics.exposition(instance), content_type=content_type)

    @app.errorhandler(StoreError)
    def unavailable(error: StoreError) -> Response:
        app.logger.error("%s", error)
        text = "The library's database does not answer. Try again shortly.\n"
        return Response(text, 503, {"Retry-After": "10"}, mimetype="text/plain")

    return app
