"""Identifiers of works, people and bodies: their canonical values and their addresses."""

import re
from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import quote, unquote

from catalog.caches import remembered
from catalog.record import Identifier
from catalog.text.characters import without_entities

_LONGEST = 400
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
# Russian sources type the check character with the Cyrillic letter.
_CHECKED = str.maketrans({"Х": "X", "х": "X", "x": "X", " ": None} | dict.fromkeys("-‐‑‒–—−"))
_CROCKFORD = "0123456789abcdefghjkmnpqrstvwxyz"
_DOI = re.compile(r"10\.\d{4,9}(?:\.\d+)*/\S+")
_DOI_IN_ADDRESS = re.compile(r"(?:[/=:])(10\.\d{4,9}/(?:;2-#|[^\s?#&])+)")
_VIEW = re.compile(r"(/.+?)(?:/(?:abstract|full|fulltext|full-?text\.html|e?pdf|meta))+$")
_FILE = re.compile(
    r"(?:;jsessionid=.*|(?:v\d+)?\.(?:full|abstract|short)|\.pdf|\.html?|/(?:html|references|summary)|/)+$"
)
_OPENERS = {")": "(", "]": "[", ">": "<", "}": "{"}
# No identifier holds a quotation mark, a typographic bracket or an end tag.
_FOREIGN_SIGN = re.compile('[⟨⟩〈〉\u2329\u232a«»‹›“”„‘’"（）【】，。；]|</[a-z]')
_BEFORE = "([<{⟨〈\u2329«‹“„‘\"'（【 "
_MATHNET = r"(?:[\w-]+\.)?mathnet\.ru/"
_ZBMATH = r"(?:zbmath\.org/|zentralblatt-math\.org/[\w/]*)(?:\?(?:\S*&)?q=an:)?"


def _doi(value: str) -> str:
    """One that was copied from a publisher's address often ends with the name of a view."""
    if _URL_START.match(value) and (inner := _DOI_IN_ADDRESS.search(unquote(value))):
        value = _FILE.sub("", trimmed(inner[1]))
    value = value.lower()
    while (shorter := trimmed(_VIEW.sub(r"\1", value).rstrip("/"))) != value:
        value = shorter
    return value if _DOI.fullmatch(value) else ""


@remembered(1024)
def _issn(value: str) -> str:
    digits = value.translate(_CHECKED)
    if not re.fullmatch(r"[0-9]{7}[0-9X]", digits) or _weighted_sum(digits) % 11:
        return ""
    return f"{digits[:4]}-{digits[4:]}" if digits != "00000000" else ""


def _isbn(value: str) -> str:
    digits = value.translate(_CHECKED)
    if re.fullmatch(r"97[89][0-9]{10}", digits):
        total = sum(int(digit) * (3 if index % 2 else 1) for index, digit in enumerate(digits))
        return "" if total % 10 else digits
    is_valid = re.fullmatch(r"[0-9]{9}[0-9X]", digits) and not _weighted_sum(digits) % 11
    return digits if is_valid else ""


def _weighted_sum(digits: str) -> int:
    values = (10 if digit == "X" else int(digit) for digit in reversed(digits))
    return sum(weight * value for weight, value in enumerate(values, 1))


def _orcid(value: str) -> str:
    digits = value.translate(_CHECKED)
    if not re.fullmatch(r"[0-9]{15}[0-9X]", digits):
        return ""
    total = sum(int(digit) << (15 - index) for index, digit in enumerate(digits[:15]))
    is_valid = "0123456789X"[(12 - total) % 11] == digits[15]
    return "-".join(re.findall("....", digits)) if is_valid else ""


def _ror(value: str) -> str:
    value = value.lower()
    if not re.fullmatch(f"0[{_CROCKFORD}]{{6}}[0-9]{{2}}", value):
        return ""
    number = sum(_CROCKFORD.index(char) << 5 * (6 - index) for index, char in enumerate(value[:7]))
    return value if 98 - number * 100 % 97 == int(value[7:]) else ""


def _mr(value: str) -> str:
    """MathSciNet pads its numbers to seven digits, and citations add the old review number."""
    match = re.fullmatch(r"0*([1-9][0-9]{0,7})(?: ?\([^()]*\))?", value)
    return match[1].zfill(7) if match else ""


def _matching(pattern: str, case: Callable[[str], str] = str) -> Callable[[str], str]:
    """A cleaner that keeps the pattern's first group."""
    compiled = re.compile(pattern, re.ASCII)
    return lambda value: match[1] if (match := compiled.fullmatch(case(value))) else ""


class _Scheme(NamedTuple):
    clean: Callable[[str], str]
    url: str
    label: str
    """A pattern for what is written before a value."""
    address: str
    """A pattern for a URL after its `https://www.`, with the value as its group."""


_ISSN_URL = "https://portal.issn.org/resource/ISSN/{}"
_ISSN_ADDRESS = r"portal\.issn\.org/resource/ISSN/(.+)"
_SCHEMES = {
    "doi": _Scheme(_doi, "https://doi.org/{}", "(?:info:|urn:)?doi", r"(?:dx\.)?doi\.org/(.+)"),
    "issn": _Scheme(_issn, _ISSN_URL, r"(?:urn:|p-?|print )?issn(?: ?\(print\))?", _ISSN_ADDRESS),
    "eissn": _Scheme(_issn, _ISSN_URL, r"(?:e-?|online )issn|issn ?\(online\)", _ISSN_ADDRESS),
    "isbn": _Scheme(_isbn, "", r"(?:urn:|e-?)?isbn(?:-?1[03](?=[: ]))?", "(?!)"),
    "zbl": _Scheme(
        _matching(r"(\d{4}\.\d{5}|(?:pre)?\d{8})"),
        "https://zbmath.org/{}",
        r"zbl\.?",
        _ZBMATH + "(.+)",
    ),
    "jfm": _Scheme(
        _matching(r"(\d\d\.\d{4}\.\d\d)"), "https://zbmath.org/{}", "jfm", _ZBMATH + "(.+)"
    ),
    "mr": _Scheme(
        _mr,
        "https://mathscinet.ams.org/mathscinet-getitem?mr={}",
        "mr",
        r"(?:mathscinet\.)?ams\.org/mathscinet[\w/-]*\?mr=(?:MR)?(\d+)",
    ),
    "mathnet-person": _Scheme(
        _matching(r"(?:person)?(\d+)"),
        "https://www.mathnet.ru/rus/person{}",
        "mathnet-person",
        _MATHNET + r"(?:(?:rus/|eng/)?person/?|php/person\.phtml\?(?:\S*&)?personid=)(\d+)(?:&.*)?",
    ),
    "mathnet-organisation": _Scheme(
        _matching(r"(?:org)?(\d+)"),
        "https://www.mathnet.ru/rus/org{}",
        "mathnet-organisation",
        _MATHNET + r"(?:(?:rus/|eng/)?org|php/organisation\.phtml\?(?:\S*&)?orgid=)(\d+)(?:&.*)?",
    ),
    "mathnet": _Scheme(
        _matching(r"(?!(?:person|org|conf|present)\d)([a-z]+\d+)", str.lower),
        "https://www.mathnet.ru/rus/{}",
        r"math-?net(?:\.ru)?",
        _MATHNET + r"(?:(?:rus/|eng/)?(\w+)|php/archive\.phtml\?\S*jrnid=(\w+)&paperid=(\d+).*)",
    ),
    "numdam": _Scheme(
        _matching(r"([A-Za-z][A-Za-z0-9-]*_\d{4}[\w.-]*)"),
        "https://www.numdam.org/item/{}/",
        "numdam",
        r"(?:archive\.)?numdam\.org/(?:item/?\?id=|item/)([\w-]+)",
    ),
    "eudml": _Scheme(
        _matching(r"(\d+)"),
        "https://eudml.org/doc/{}",
        "(?:urn:)?eudml(?::doc)?",
        r"eudml\.org/doc/(\d+)",
    ),
    "arxiv": _Scheme(
        _matching(
            r"(\d\d(?:0[1-9]|1[0-2])\.\d{4,5}|[a-z-]+(?:\.[A-Z]{2})?/\d{7})(?:v\d+)?"
            r"(?: ?\[[\w., -]+\])?"
        ),
        "https://arxiv.org/abs/{}",
        r"(?:oai:)?arxiv(?:\.org)?",
        r"(?:export\.)?arxiv\.org/abs/(.+)",
    ),
    "handle": _Scheme(
        _matching(r"(\d+(?:\.\w+)*/\S+)"),
        "https://hdl.handle.net/{}",
        "(?:info:)?hdl|handle",
        r"hdl\.handle\.net/(.+)",
    ),
    "orcid": _Scheme(_orcid, "https://orcid.org/{}", "orcid", r"orcid\.org/(.+)"),
    "wikidata": _Scheme(
        _matching(r"(Q[1-9]\d*)", str.upper),
        "https://www.wikidata.org/wiki/{}",
        "wikidata",
        r"wikidata\.org/(?:wiki|entity)/(.+)",
    ),
    "ror": _Scheme(_ror, "https://ror.org/{}", "ror", r"ror\.org/(.+)"),
    "zbmath-author": _Scheme(
        _matching(r"([a-z][a-z0-9.-]*)", str.lower),
        "https://zbmath.org/authors/{}",
        "zbmath-author",
        r"zbmath\.org/authors/(?:\?q=ai:)?(.+)",
    ),
    "mr-author": _Scheme(
        _matching(r"0*([1-9]\d*)"),
        "https://mathscinet.ams.org/mathscinet/MRAuthorID/{}",
        "mr[- ]?author(?: ?id)?",
        r"(?:mathscinet\.)?ams\.org/mathscinet/(?:MRAuthorID/|author\?authorId=)(\d+)",
    ),
    "openlibrary": _Scheme(
        _matching(r"(OL[1-9]\d*A)", str.upper),
        "https://openlibrary.org/authors/{}",
        "open ?library",
        r"openlibrary\.org/authors/(\w+)(?:/.*)?",
    ),
}
_LABELS = {
    name: re.compile(rf"(?:{scheme.label})(?:[:/ ]+|(?=\d))", re.IGNORECASE)
    for name, scheme in _SCHEMES.items()
}
_ADDRESSES = {name: re.compile(scheme.address, re.IGNORECASE) for name, scheme in _SCHEMES.items()}
_ANY_LABEL = re.compile("|".join(label.pattern for label in _LABELS.values()), re.IGNORECASE)
_ANY_ADDRESS = re.compile("|".join(scheme.address for scheme in _SCHEMES.values()), re.IGNORECASE)
_URL_START = re.compile(r"(?:https?://)?(?:www\.)?(?=[a-z][\w.-]+/)", re.IGNORECASE)
_MEDIUM = re.compile(r" ?\((print|online|electronic|pbk\.?|hbk\.?)\)$", re.IGNORECASE)
# Beside a DOI, only these can be told by their shape, with no label.
_BARE = {
    "issn": re.compile(r"\d{4}-\d{3}.(?:$| ?\()"),
    "orcid": re.compile(r"\d{4}-\d{4}-\d{4}-\d{3}.$"),
    "isbn": re.compile(r"97[89]|\d+-\d+(?:-\d+)?-.$"),
}
_YEARS = re.compile(r"(1[789]\d\d|20[0-3]\d)-(1[789]\d\d|20[0-3]\d)")


# A reader asks about one value several times, and a journal's ISSN comes with each article.
@remembered(1024)
def recognise(text: str) -> Identifier | None:
    """The identifier that the whole text is: a URL, a labelled value or an unmistakable one."""
    text = trimmed(text) if len(text) <= _LONGEST else ""
    if len(text) == 9 and _spans_years(text):
        return None
    for scheme in _possible_schemes(text):
        if found := canonical(scheme, text):
            medium = _MEDIUM.search(text) if scheme == "issn" else None
            is_online = medium and medium[1].lower() != "print"
            return Identifier("eissn", found.value) if is_online else found
    return None


def canonical(scheme: str, value: str) -> Identifier | None:
    """The bare value in a known scheme, however it is written, or None if it is not one."""
    if scheme not in _SCHEMES or len(value) > _LONGEST:
        return None
    value = trimmed(value)
    value = _MEDIUM.sub("", value) if ")" in value else value
    # A label may come twice, as in "mr:MR1473567", and an eISSN may be labelled as an ISSN.
    for label in (_LABELS[scheme], _LABELS["issn" if scheme == "eissn" else scheme]):
        if match := label.match(value):
            value = value[match.end() :]
    value = _SCHEMES[scheme].clean(trimmed(_value_in_url(scheme, trimmed(value)) or value))
    return Identifier(scheme, value) if value else None


def trimmed(text: str) -> str:
    """An identifier less the punctuation around it. Brackets that it opened are its own."""
    if text[:1].isalnum() and text[-1].isalnum() and text.isascii() and _is_bare(text):
        return text
    text = without_entities(text.strip()).lstrip(_BEFORE)
    if (sign := _FOREIGN_SIGN.search(text)) and _ends_at(text, sign.start()):
        text = text[: sign.start()]
    text = text.rstrip(".,;:' ")
    while (opener := _OPENERS.get(text[-1:])) and text.count(opener) < text.count(text[-1]):
        text = text[:-1].rstrip(".,;:' ")
    return text


def url_of(identifier: Identifier) -> str:
    """The address at which the identifier resolves, or an empty string."""
    scheme = _SCHEMES.get(identifier.scheme)
    if not scheme or not identifier.value:
        return ""
    return scheme.url.format(quote(identifier.value, safe="/:;(),", errors="ignore"))


def _is_bare(text: str) -> bool:
    return not ("&" in text or '"' in text or "<" in text)


def _ends_at(text: str, position: int) -> bool:
    """The sign may as well open the value, after a label, or belong to a sentence that follows."""
    return " " not in text[position - 1 :] and text[position - 1] != ":"


def _possible_schemes(text: str) -> list[str]:
    if text.startswith("10."):
        return ["doi"]
    if text[:1].isdigit():
        plain = text.translate(_DASHES)
        return [scheme for scheme, shape in _BARE.items() if shape.match(plain)]
    if start := _URL_START.match(text):
        address = unquote(text[start.end() :])
        if not _ANY_ADDRESS.match(address):
            return []
        return [scheme for scheme, pattern in _ADDRESSES.items() if pattern.match(address)]
    if not _ANY_LABEL.match(text):
        return []
    return [scheme for scheme, label in _LABELS.items() if label.match(text)]


def _value_in_url(scheme: str, text: str) -> str:
    start = _URL_START.match(text)
    if not start:
        return ""
    address = unquote(text[start.end() :])
    # A slash can be the last character of a DOI or a handle.
    match = _ADDRESSES[scheme].fullmatch(
        address if scheme in ("doi", "handle") else address.rstrip("/")
    )
    return "".join(filter(None, match.groups())) if match else ""


def _spans_years(text: str) -> bool:
    """One range of years in eleven has a valid ISSN check digit."""
    match = _YEARS.fullmatch(text.translate(_DASHES))
    return bool(match and 0 < int(match[2]) - int(match[1]) <= 10)
