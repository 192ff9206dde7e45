"""Identifiers of works, journals, people and organisations."""

import functools

from catalog.identifiers import canonical, url_of
from catalog.record import Identifier
from catalog.xml.markup import escape
from crosswalks.jats.conventions import ENTITY, VOCABULARY
from crosswalks.jats.writing.dialects import Dialect
from crosswalks.jats.writing.tags import attribute, href, leaf, use

_PERSON_TYPES = {scheme: words[0] for scheme, words in VOCABULARY["person_schemes"].items()}


def work_id(name: str, identifier: Identifier, dialect: Dialect) -> str:
    """An `article-id` or a `pub-id`."""
    kind = dialect.id_types.get(identifier.scheme, identifier.scheme)
    return leaf(name, identifier.value, attribute("pub-id-type", kind) + use(identifier.origin))


def item_link(identifier: Identifier, dialect: Dialect) -> str:
    """EuDML's link to a review or to its own copy."""
    kind = attribute("ext-link-type", dialect.link_types[identifier.scheme])
    address = href(_address(identifier.scheme, identifier.value))
    return leaf("ext-link", identifier.value, kind + address + use(identifier.origin))


def isbn(identifier: Identifier) -> str:
    return leaf("isbn", identifier.value, use(identifier.origin))


def journal_ids(identifiers: tuple[Identifier, ...]) -> str:
    return "".join(
        leaf("journal-id", i.value, attribute("journal-id-type", i.scheme) + use(i.origin))
        for i in identifiers
        if i.scheme not in ("issn", "eissn", "isbn")
    )


def standard_numbers(identifiers: tuple[Identifier, ...], dialect: Dialect) -> str:
    """ISSNs and ISBNs. An ISSN is known to be the print one only beside an electronic one."""
    if not identifiers:
        return ""
    has_online = any(identifier.scheme == "eissn" for identifier in identifiers)
    media = {"issn": dialect.print_medium if has_online else "", "eissn": dialect.online_medium}
    issns = [
        leaf("issn", i.value, attribute(dialect.issn_attribute, media[i.scheme]) + use(i.origin))
        for i in identifiers
        if i.scheme in media
    ]
    return "".join(issns + [isbn(i) for i in identifiers if i.scheme == "isbn"])


def contributor_id(identifier: Identifier) -> str:
    url = _address(identifier.scheme, identifier.value)
    kind = _PERSON_TYPES.get(identifier.scheme, identifier.scheme) if url else identifier.scheme
    attributes = attribute("contrib-id-type", kind) + use(identifier.origin)
    return leaf("contrib-id", url or identifier.value, attributes)


def institution_id(identifier: Identifier, dialect: Dialect) -> str:
    url = _address(identifier.scheme, identifier.value)
    if dialect.has_institution_ids:
        attributes = attribute("institution-id-type", identifier.scheme) + use(identifier.origin)
        return leaf("institution-id", url or identifier.value, attributes)
    attributes = attribute("ext-link-type", identifier.scheme) + href(url) + use(identifier.origin)
    return f"<ext-link{attributes}>{'' if url else escape(identifier.value)}</ext-link>"


@functools.lru_cache(maxsize=4096)
def _address(scheme: str, value: str) -> str:
    """The identifier's URL, if the identifier can be told from it again."""
    identifier = Identifier(scheme, value)
    url = ENTITY + value if scheme == "wikidata" else url_of(identifier)
    return url if canonical(scheme, url) == identifier else ""
