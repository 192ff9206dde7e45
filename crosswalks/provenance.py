"""The OAI `provenance` container: where a record came from, and where its source got it."""

from collections.abc import Sequence
from dataclasses import dataclass

from lxml import etree

from catalog.caches import remembered
from catalog.times import parse_instant, utc_text
from catalog.uris import as_uri
from catalog.xml.markup import escape

NAMESPACE = "http://www.openarchives.org/OAI/2.0/provenance"
_OPENING = (
    f'<provenance xmlns="{NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    f'xsi:schemaLocation="{NAMESPACE} {NAMESPACE}.xsd">'
)
_LONGEST_CHAIN = 20


@dataclass(frozen=True, slots=True)
class Origin:
    base_url: str
    identifier: str
    datestamp: str
    namespace: str
    harvested: str
    altered: bool = True


def read(record: etree._Element) -> list[Origin]:
    """The chain in an OAI `<record>`, nearest first, as far as it is whole."""
    chain: list[Origin] = []
    element = record.find("{*}about/{*}provenance/{*}originDescription")
    while element is not None and len(chain) < _LONGEST_CHAIN:
        harvested = element.get("harvestDate", "")
        if not _valid_date(harvested):
            break
        parts = ("baseURL", "identifier", "datestamp", "metadataNamespace")
        base_url, identifier, datestamp, namespace = (
            (element.findtext(f"{{*}}{part}") or "").strip() for part in parts
        )
        altered = element.get("altered") not in ("false", "0")
        chain.append(Origin(base_url, identifier, datestamp, namespace, harvested, altered))
        element = element.find("{*}originDescription")
    return chain


def write(chain: Sequence[Origin]) -> str:
    openings = "".join(map(_opening, chain))
    return f"{_OPENING}{openings}{'</originDescription>' * len(chain)}</provenance>"


def _opening(origin: Origin) -> str:
    harvested = _valid_date(origin.harvested)
    # The schema demands a datestamp. A record that had none was at least current when harvested.
    datestamp = _valid_date(origin.datestamp) or harvested
    return (
        f'<originDescription harvestDate="{harvested}" altered="{str(origin.altered).lower()}">'
        f"<baseURL>{escape(as_uri(origin.base_url))}</baseURL>"
        f"<identifier>{escape(as_uri(origin.identifier))}</identifier>"
        f"<datestamp>{datestamp}</datestamp>"
        f"<metadataNamespace>{escape(as_uri(origin.namespace))}</metadataNamespace>"
    )


@remembered(256)
def _valid_date(text: str) -> str:
    """The protocol's form of a day or of a second; empty if the text is neither."""
    instant = parse_instant(text)
    if instant is None or len(written := utc_text(instant)) != 20:
        return ""
    return written if len(text.strip()) > 10 else written[:10]
