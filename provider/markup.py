"""The XML around the stored payloads."""

from collections.abc import Iterable, Mapping, Sequence

from catalog.repository import Repository
from catalog.store.feed import Entry
from catalog.times import utc_text
from catalog.uris import as_uri
from catalog.xml.markup import escape
from provider.arguments import ProtocolError

_OAI = "http://www.openarchives.org/OAI/2.0/"
_XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_DELETED = '<header status="deleted">'
_END = b"</about></record>\n"
_OPENING = (
    f'<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="{_OAI}" {_XSI} '
    f'xsi:schemaLocation="{_OAI} {_OAI}OAI-PMH.xsd">'
)


def envelope(now: int, base_url: str, arguments: Mapping[str, str], body: Iterable[bytes]) -> bytes:
    """The body comes in pieces, so that a page is copied only once."""
    echoed = "".join(
        f' {name}="{escape(as_uri(value) if name == "identifier" else value)}"'
        for name, value in arguments.items()
    )
    head = f"{_OPENING}\n{element('responseDate', utc_text(now))}\n"
    request = f"<request{echoed}>{escape(base_url)}</request>\n"
    return b"".join((head.encode(), request.encode(), *body, b"</OAI-PMH>\n"))


def element(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def group(name: str, **children: str) -> bytes:
    inner = "".join(element(child, text) for child, text in children.items())
    return f"<{name}>{inner}</{name}>\n".encode()


def answer(verb: str, parts: Iterable[bytes]) -> list[bytes]:
    return [f"<{verb}>\n".encode(), *parts, f"</{verb}>\n".encode()]


def error(failure: ProtocolError) -> bytes:
    return f'<error code="{failure.code}">{escape(str(failure))}</error>\n'.encode()


def headers(repository: Repository, entries: Sequence[Entry]) -> list[bytes]:
    scheme = escape(repository.oai_identifier(""))
    # All at once, which is quicker. A key holds no space.
    keys = escape(" ".join([entry.key for entry in entries])).split()
    return [
        f"{_DELETED if deleted else '<header>'}<identifier>{scheme}{key}</identifier>"
        f"<datestamp>{utc_text(datestamp)}</datestamp>"
        f"<setSpec>{sets.replace(' ', '</setSpec><setSpec>')}</setSpec></header>\n".encode()
        for key, (_, _, datestamp, deleted, sets, _, _) in zip(keys, entries, strict=True)
    ]


def records(repository: Repository, entries: Sequence[Entry]) -> list[bytes]:
    pieces: list[bytes] = []
    for header, entry in zip(headers(repository, entries), entries, strict=True):
        if not (xml := entry.xml):
            pieces += b"<record>", header, b"</record>\n"
        elif about := entry.about:
            pieces += b"<record>", header, b"<metadata>", xml, b"</metadata><about>", about, _END
        else:
            pieces += b"<record>", header, b"<metadata>", xml, b"</metadata></record>\n"
    return pieces


def token(value: str, cursor: int, size: int) -> bytes:
    attributes = f'completeListSize="{size}" cursor="{cursor}"'
    return f"<resumptionToken {attributes}>{value}</resumptionToken>\n".encode()


def identity(repository: Repository, base_url: str, earliest: int, sample_key: str) -> bytes:
    scheme = f"{_OAI}oai-identifier"
    return (
        f"{element('repositoryName', repository.name)}{element('baseURL', base_url)}"
        f"<protocolVersion>2.0</protocolVersion>{element('adminEmail', repository.admin_email)}"
        f"<earliestDatestamp>{utc_text(earliest)}</earliestDatestamp>"
        "<deletedRecord>persistent</deletedRecord>"
        "<granularity>YYYY-MM-DDThh:mm:ssZ</granularity><compression>gzip</compression>"
        f'<description><oai-identifier xmlns="{scheme}" {_XSI} '
        f'xsi:schemaLocation="{scheme} {scheme}.xsd"><scheme>oai</scheme>'
        f"{element('repositoryIdentifier', repository.identifier)}<delimiter>:</delimiter>"
        f"{element('sampleIdentifier', repository.oai_identifier(sample_key))}"
        "</oai-identifier></description>\n"
    ).encode()
