"""An OAI-PMH repository with its own clock, which misbehaves on demand."""

import base64
import json
from dataclasses import dataclass, field
from xml.sax.saxutils import escape

from catalog.times import parse_instant, utc_text
from tests.support.loopback import Reply

NAMESPACES = {
    "oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/",
    "jats": "http://jats.nlm.nih.gov",
}


def dc(title, more=""):
    return (
        f'<oai_dc:dc xmlns:oai_dc="{NAMESPACES["oai_dc"]}" '
        f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{title}</dc:title>{more}</oai_dc:dc>'
    )


def jats(title):
    return (
        f'<article xmlns="{NAMESPACES["jats"]}"><front><article-meta><title-group>'
        f"<article-title>{title}</article-title></title-group></article-meta></front></article>"
    )


@dataclass
class Held:
    datestamp: int
    sets: tuple
    payloads: dict
    deleted: bool = False


@dataclass
class Upstream:
    """Its tokens are offsets, as DSpace's are. A fault is a function (request, reply) -> reply."""

    url: str = ""
    clock: int = parse_instant("2020-03-01T12:00:00Z")
    page_size: int = 3
    has_seconds: bool = True
    deletions: str = "persistent"
    prefixes: tuple = ("oai_dc",)
    records: dict = field(default_factory=dict)
    requests: list = field(default_factory=list)
    faults: list = field(default_factory=list)

    def put(self, name, title=None, *, sets=(), more="", **payloads):
        """Titles are XML as given, so a test can make them ill-formed."""
        self.clock += 60
        payloads = {"oai_dc": dc(title or f"Title {name}", more), **payloads}
        self.records[f"oai:up.example.org:{name}"] = Held(self.clock, tuple(sets), payloads)
        self.clock += 60

    def fill(self, count, **options):
        """Adds records, and gives the titles that a harvest should serve."""
        for number in range(count):
            self.put(f"r{number:02}", **options)
        return {f"r{number:02}": f"Title r{number:02}" for number in range(count)}

    def delete(self, name):
        self.clock += 60
        held = self.records[f"oai:up.example.org:{name}"]
        held.deleted, held.datestamp, held.sets = True, self.clock, ()
        self.clock += 60

    def vanish(self, name):
        del self.records[f"oai:up.example.org:{name}"]

    def fail(self, when, how, times=10**9):
        """Answers the matching requests with a Reply, or with a function of the proper reply."""
        left = [times]

        def fault(request, reply):
            if not when(request) or not left[0]:
                return reply
            left[0] -= 1
            return how if isinstance(how, Reply) else how(reply)

        self.faults.append(fault)

    def asked(self, verb):
        return [request.args for request in self.requests if request.verb == verb]

    def __call__(self, request):
        self.requests.append(request)
        reply = self.wrap(getattr(self, f"_{request.verb}")(request.args))
        for fault in list(self.faults):
            reply = fault(request, reply)
        return reply

    def wrap(self, body, status=200):
        text = (
            '<?xml version="1.0" encoding="UTF-8"?>\n'
            '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
            f"<responseDate>{utc_text(self.clock)}</responseDate><request>{self.url}</request>"
            f"{body}</OAI-PMH>"
        )
        return Reply(text.encode("utf-8", "surrogateescape"), status)

    def error(self, code, status=200):
        return self.wrap(f'<error code="{code}"/>', status)

    def _Identify(self, args):  # noqa: N802
        granularity = "YYYY-MM-DDThh:mm:ssZ" if self.has_seconds else "YYYY-MM-DD"
        return (
            f"<Identify><repositoryName>Upstream</repositoryName><granularity>{granularity}"
            f"</granularity><deletedRecord>{self.deletions}</deletedRecord></Identify>"
        )

    def _ListMetadataFormats(self, args):  # noqa: N802
        formats = "".join(
            f"<metadataFormat><metadataPrefix>{prefix}</metadataPrefix><metadataNamespace>"
            f"{NAMESPACES.get(prefix, 'urn:other')}</metadataNamespace></metadataFormat>"
            for prefix in self.prefixes
        )
        return f"<ListMetadataFormats>{formats}</ListMetadataFormats>"

    def _ListSets(self, args):  # noqa: N802
        specs = sorted({spec for held in self.records.values() for spec in held.sets})
        sets = "".join(f"<set><setSpec>{s}</setSpec><setName>On {s}</setName></set>" for s in specs)
        return f"<ListSets>{sets}</ListSets>" if sets else '<error code="noSetHierarchy"/>'

    def _GetRecord(self, args):  # noqa: N802
        if args["identifier"] not in self.records:
            return '<error code="idDoesNotExist"/>'
        if args["metadataPrefix"] not in self.records[args["identifier"]].payloads:
            return '<error code="cannotDisseminateFormat"/>'
        return f"<GetRecord>{self._record(args['identifier'], args['metadataPrefix'])}</GetRecord>"

    def _ListRecords(self, args):  # noqa: N802
        verb, query = args["verb"], query_of(args)
        if len(query.get("from", "")) > 10 and not self.has_seconds:
            return '<error code="badArgument"/>'
        if query["metadataPrefix"] not in self.prefixes:
            return '<error code="cannotDisseminateFormat"/>'
        matching = [key for key, held in self.records.items() if _matches(held, query)]
        matching.sort(key=lambda key: self.records[key].datestamp)
        start = query.get("offset", 0)
        page, end = matching[start : start + self.page_size], start + self.page_size
        if not page:
            return '<error code="noRecordsMatch"/>'
        write = self._record if verb == "ListRecords" else self._header
        body = "".join(write(key, query["metadataPrefix"]) for key in page)
        token = token_for(query | {"offset": end}) if end < len(matching) else ""
        size = f'completeListSize="{len(matching)}"'
        return f"<{verb}>{body}<resumptionToken {size}>{escape(token)}</resumptionToken></{verb}>"

    _ListIdentifiers = _ListRecords

    def _header(self, key, prefix):
        held = self.records[key]
        status = ' status="deleted"' * held.deleted
        stamp = utc_text(held.datestamp)[: 20 if self.has_seconds else 10]
        sets = "".join(f"<setSpec>{spec}</setSpec>" for spec in held.sets)
        return (
            f"<header{status}><identifier>{escape(key)}</identifier>"
            f"<datestamp>{stamp}</datestamp>{sets}</header>"
        )

    def _record(self, key, prefix):
        held = self.records[key]
        metadata = "" if held.deleted else f"<metadata>{held.payloads[prefix]}</metadata>"
        return f"<record>{self._header(key, prefix)}{metadata}</record>"


def _matches(held, query):
    in_set = "set" not in query or query["set"] in held.sets or held.deleted
    since = parse_instant(query.get("from", "1970-01-01"))
    return in_set and held.datestamp >= since and query["metadataPrefix"] in held.payloads


def token_for(query):
    """Opaque, and full of characters that a URL must encode."""
    return "a/b:c=d&e +%20#" + base64.b64encode(json.dumps(query).encode()).decode()


def query_of(args):
    if "resumptionToken" not in args:
        return args
    return json.loads(base64.b64decode(args["resumptionToken"].removeprefix("a/b:c=d&e +%20#")))


def page(number, verb="ListRecords", size=3):
    """Matches the requests for one page of a list."""
    offset = (number - 1) * size
    return lambda request: (
        request.verb == verb and query_of(request.args).get("offset", 0) == offset
    )


def verb(*names):
    return lambda request: request.verb in names
