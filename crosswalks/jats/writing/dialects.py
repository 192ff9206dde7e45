"""All that differs between the two formats that are written."""

from collections.abc import Mapping
from dataclasses import dataclass

from catalog.text.mathml.grammar import Version


@dataclass(frozen=True, slots=True)
class Dialect:
    namespace: str
    schema: str
    version: str
    mathml_version: Version
    issn_attribute: str
    print_medium: str
    online_medium: str
    publication_date: str
    """The attributes of `pub-date`."""
    city: tuple[str, str]
    """An element's name and its attributes."""
    postcode: tuple[str, str]
    has_institution_ids: bool
    has_vocabularies: bool
    """Whether a `term` can name its concept by an attribute."""
    id_types: Mapping[str, str]
    link_types: Mapping[str, str]
    """The schemes whose identifiers are written as `ext-link`."""
    is_eudml: bool
    """Whether to add the key, the provider, and full-text links as `ext-link`."""


ARCHIVING = Dialect(
    namespace="https://jats.nlm.nih.gov/ns/archiving/1.3/",
    schema="https://jats.nlm.nih.gov/archiving/1.3/xsd/JATS-archivearticle1-3-mathml3.xsd",
    version="1.3",
    mathml_version=3,
    issn_attribute="publication-format",
    print_medium="print",
    online_medium="electronic",
    publication_date=' date-type="pub"',
    city=("city", ""),
    postcode=("postal-code", ""),
    has_institution_ids=True,
    has_vocabularies=True,
    id_types={},
    link_types={},
    is_eudml=False,
)

EUDML = Dialect(
    namespace="http://jats.nlm.nih.gov",
    schema="http://jats.nlm.nih.gov/archiving/1.0/xsd/JATS-archivearticle1.xsd",
    version="1.0",
    mathml_version=2,
    issn_attribute="pub-type",
    print_medium="ppub",
    online_medium="epub",
    publication_date="",
    city=("addr-line", ' content-type="city"'),
    postcode=("addr-line", ' content-type="postal-code"'),
    has_institution_ids=False,
    has_vocabularies=False,
    id_types={"numdam": "numdam-id", "mathnet": "mathnet-id"},
    link_types={scheme: f"{scheme}-item-id" for scheme in ("mr", "zbl", "jfm", "eudml")},
    is_eudml=True,
)
