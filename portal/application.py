"""Fits the portal into a Flask application."""

from flask import Flask, Request, request
from flask.json.provider import DefaultJSONProvider
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from flask_wtf.csrf import generate_csrf
from jinja2 import PackageLoader
from werkzeug.exceptions import HTTPException

from catalog.identifiers import url_of
from portal import accounts, assets, formulas, languages, links, pages, texts
from portal.readers import BLUEPRINTS, labels
from portal.site import Site, curator
from portal.staff import login

_FILTERS = (
    formulas.rich,
    languages.moment,
    languages.number,
    links.web_address,
    texts.in_visitors_language,
    texts.second_title,
    url_of,
)
_GLOBALS = (curator, languages.language, links.asset, links.here, links.oai)


class _Json(DefaultJSONProvider):
    ensure_ascii = False
    sort_keys = False


class _Sessions(SecureCookieSessionInterface):
    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        """An aggregator sends no cookie, and should not wait for a signer to be set up."""
        if "HTTP_COOKIE" not in request.environ:
            return SecureCookieSession()
        return super().open_session(app, request)

    def get_cookie_secure(self, app: Flask) -> bool:
        """One library may be reached both through a proxy with TLS and on loopback."""
        return request.is_secure


def install(app: Flask, site: Site) -> None:
    """The readers' pages and the login. The staff pages that act on the library come apart."""
    app.extensions["portal"] = site
    app.session_interface = _Sessions()
    app.config.update(
        SECRET_KEY=accounts.secret_key(site.store),
        SESSION_COOKIE_NAME="ldml_session",
        SESSION_COOKIE_SAMESITE="Lax",
        WTF_CSRF_TIME_LIMIT=None,
    )
    app.url_map.converters["key"] = links.KeyConverter
    app.url_map.converters["digest"] = links.DigestConverter
    app.json = _Json(app)
    _prepare_templates(app, site)
    app.register_error_handler(HTTPException, pages.error_page)
    for blueprint in (assets.blueprint, login.blueprint, *BLUEPRINTS):
        app.register_blueprint(blueprint)


def _prepare_templates(app: Flask, site: Site) -> None:
    app.jinja_options = {
        "loader": PackageLoader("portal"),
        "autoescape": True,
        "extensions": ["jinja2.ext.i18n"],
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    templates = app.jinja_env
    templates.install_gettext_callables(languages.gettext, languages.ngettext, newstyle=True)  # type: ignore[attr-defined]
    templates.policies["ext.i18n.trimmed"] = True
    templates.filters.update({each.__name__: each for each in _FILTERS})
    templates.globals.update({each.__name__: each for each in _GLOBALS})
    templates.globals.update(site=site, csrf_token=generate_csrf, languages=languages.LANGUAGES)
    templates.globals.update(labels=labels)
