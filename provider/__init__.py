"""The OAI-PMH provider, as a Flask blueprint."""

from flask import Blueprint, Response, request
from isal import isal_zlib
from werkzeug.http import parse_accept_header

from catalog.caches import remembered
from catalog.repository import Repository
from catalog.store import Store
from catalog.uris import as_uri
from provider import markup
from provider.arguments import ProtocolError, checked
from provider.verbs import Verbs

_GZIP = 16 + isal_zlib.MAX_WBITS


def blueprint(store: Store, repository: Repository) -> Blueprint:
    oai = Blueprint("oai", __name__)

    @oai.route("/oai", methods=["GET", "POST"], strict_slashes=False)
    def endpoint() -> Response:
        pairs = list(request.args.items(multi=True))
        if request.method == "POST":
            pairs += request.form.items(multi=True)
        asked_at = f"{request.scheme}://{request.host}{request.script_root}/oai"
        base_url = repository.base_url or as_uri(asked_at)
        return _compressed(_respond(store, repository, base_url, pairs))

    return oai


def _respond(
    store: Store, repository: Repository, base_url: str, pairs: list[tuple[str, str]]
) -> bytes:
    # After badVerb and badArgument the arguments are not echoed (section 3.2).
    arguments: dict[str, str] = {}
    with store.reading() as transaction:
        try:
            arguments = checked(pairs)
            body = Verbs(repository, base_url, transaction.feed).answer(arguments)
        except ProtocolError as error:
            body = [markup.error(error)]
    store.note_response(transaction.now)
    return markup.envelope(transaction.now, base_url, arguments, body)


def _compressed(body: bytes) -> Response:
    headers = {"Vary": "Accept-Encoding"}
    if _takes_gzip(request.headers.get("Accept-Encoding", "")):
        body, headers["Content-Encoding"] = isal_zlib.compress(body, 1, _GZIP), "gzip"
    return Response(body, headers=headers, content_type="text/xml; charset=utf-8")


@remembered(64)
def _takes_gzip(accepted: str) -> bool:
    return bool(parse_accept_header(accepted)["gzip"])
