"""pyoai under Flask at its best: its batching server, over records that are ready in memory."""

from collections import defaultdict
from datetime import datetime

from flask import Flask, Response, request
from oaipmh.common import Header, Identify, Metadata
from oaipmh.datestamp import datestamp_to_datetime
from oaipmh.metadata import MetadataRegistry
from oaipmh.server import BatchingServer, oai_dc_writer

from benchmarks.speed import corpus
from benchmarks.speed.upstream import PAGE

_Entry = tuple[Header, Metadata, None]


class _Repository:
    def __init__(self, records: int) -> None:
        datestamp = datestamp_to_datetime(corpus.DATESTAMP)
        self._entries = [_entry(number, datestamp) for number in range(records)]
        self._identity = Identify(
            repositoryName="Journals",
            baseURL="https://journals.example.org/oai",
            protocolVersion="2.0",
            adminEmails=["editor@example.org"],
            earliestDatestamp=datestamp,
            deletedRecord="persistent",
            granularity="YYYY-MM-DDThh:mm:ssZ",
            compression=["identity"],
            toolkit_description=False,
        )

    def identify(self) -> Identify:
        return self._identity

    def listRecords(self, cursor: int, batch_size: int, **_: object) -> list[_Entry]:  # noqa: N802
        return self._entries[cursor : cursor + batch_size]


def _entry(number: int, datestamp: datetime) -> _Entry:
    values = defaultdict(list)
    for name, _, text in corpus.fields(number):
        values[name].append(text)
    header = Header(None, corpus.identifier(number), datestamp, [corpus.set_spec(number)], False)
    return header, Metadata(None, dict(values)), None


def application(records: int) -> Flask:
    registry = MetadataRegistry()
    registry.registerWriter("oai_dc", oai_dc_writer)
    server = BatchingServer(_Repository(records), registry, resumption_batch_size=PAGE)
    app = Flask(__name__)

    @app.get("/oai")
    def endpoint() -> Response:
        return Response(server.handleRequest(request.args.to_dict()), mimetype="text/xml")

    return app
