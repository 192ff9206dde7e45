"""A reference is its identifiers, a byline, a title and a source, which are taken in that order."""

import re
from operator import attrgetter

from msgspec.structs import replace

from catalog.record import Citation, Derivation
from catalog.text import amsbib
from catalog.text.citations import page_range
from catalog.text.citations.patterns import GOST_SLASHES, YEAR
from catalog.text.names import parse_name, split_names
from catalog.text.printed_identifiers import IN_A_REFERENCE, take_identifiers
from catalog.text.references.bylines import Byline, take_byline
from catalog.text.references.prose import prose_parts
from catalog.text.references.sources import (
    PUNCTUATION,
    find_imprint,
    is_balanced,
    source_parts,
    trimmed,
)
from catalog.text.references.words import CAPITAL

PARSED = "parsed"

_LONGEST = 1500
_NUMBERS = ("year", "volume", "issue", "pages")
_PARTS = ("authors", "issue", "pages", "title", "venue", "volume", "year")
_marked_up = attrgetter(*_PARTS)
_AMSBIB = re.compile(r"\\(?:by|paper|book|jour)(?![A-Za-z])")
_LABEL = re.compile(r"\[[^\[\]]{1,12}\]\.? ?|\d{1,3}[.)] ?(?=[^\W\d])")
_ANOTHER_CITATION = re.compile(
    r"[;.,(\[] ?[(\[]?(?i:(?:engl(?:ish|\.) )transl|transl(?:ation|ated|\.) (?:in|as)\b"
    r"|(?:англ|рус|русск)\. пер|erratum|corrigendum|addendum|reprinted|see also)"
    r"|(?<=[\d)])\.? *+; *+(?=[^\W\d]{2}|[^\W\d]\. ?[^\W\d])| = (?=[^\W\d]{2})"
    r"|(?<=\d\)) \[(?=[^\W\d])"
)
_YEAR = re.compile(rf"\b{YEAR}")
_DIGIT_ENDS = re.compile(r"\d[). ]*$")
_EMPTIED = re.compile(r"[(\[][ ,;.]*+[)\]]|\[(?= )|\[[JMCD]\](?=[./])")
_LEADING_YEAR = re.compile(
    rf"[ ,.:]*+(?:\(({YEAR})[a-z]?(?:, \w+(?: \d\d?)?)?\)|({YEAR})[a-z]?[.,:])"
)
_QUOTED = re.compile(r"(?:[“«„\"‘]|``)(.+?)(?:[”»“\"’]|'')(?:(?<=[,.?].)|(?=,|\. | \(|\.?$))")
_MAY_BE_NAMES = re.compile(rf"\S++(?: {CAPITAL}\S*+){{1,2}}(?<=[,.])")
_WORD = re.compile(r"[^\W\d]{3}")
_SAME_AUTHORS = re.compile(r"[—–_-]{2,}+[,.]|(?:Idem|Он же|Она же)[,.]")


def parsed(citation: Citation) -> Citation:
    """The citation with each empty part that its printed text gives beyond doubt."""
    if not citation.printed or len(citation.printed.value) > _LONGEST:
        return citation
    text = " ".join(citation.printed.value.split())
    found = _amsbib_parts(text) if _AMSBIB.search(text) else _printed_parts(text)
    added = {part: getattr(found, part) for part in _PARTS if _may_fill(part, citation, found)}
    schemes = {identifier.scheme for identifier in citation.identifiers}
    identifiers = (replace(i, origin=PARSED) for i in found.identifiers if i.scheme not in schemes)
    return replace(
        citation,
        **added,
        identifiers=(*citation.identifiers, *dict.fromkeys(identifiers)),
        derivations=(*citation.derivations, *(Derivation(part, PARSED) for part in added)),
    )


def _may_fill(part: str, given: Citation, found: Citation) -> bool:
    """A reading that goes against the source's own markup is not trusted with the gaps in it."""
    if getattr(given, part) or not getattr(found, part):
        return False
    if not any(_marked_up(given)):
        return True
    if part in _NUMBERS:
        pairs = ((getattr(given, each), getattr(found, each)) for each in _NUMBERS)
        marked = [getattr(given, each) for each in _NUMBERS]
        agrees = all(read.startswith(said) for said, read in pairs if read)
        return agrees and getattr(found, part) not in marked
    if part == "authors":
        return not (given.title and found.authors[0].printed in given.title)
    value, other = (found.title, given.venue) if part == "title" else (found.venue, given.title)
    return not (other and (value in other or other in value))


def _amsbib_parts(text: str) -> Citation:
    """A reference that was left as commands: `\\by … \\paper … \\jour …`."""
    fields = amsbib.first_fields(text.partition("\\endref")[0])
    holders = ("jour", "inbook", "book", "serial") if fields.has("paper") else ("jour",)
    return Citation(
        authors=tuple(map(parse_name, split_names(fields.take("by")))),
        title=fields.take("paper", "book", "thesis", "preprint"),
        venue=fields.take(*holders),
        year=fields.take("yr"),
        volume=fields.take("vol"),
        issue=page_range(fields.take("issue")),
        pages=page_range(fields.take("pages", "page")),
        identifiers=fields.take_identifiers(),
    )


def _printed_parts(text: str) -> Citation:
    # A minus sign is often typed for GOST's dash.
    text, identifiers = take_identifiers(text.replace(". −", ". –"), IN_A_REFERENCE)
    end = _end_of_first_citation(text)
    text = " ".join(_EMPTIED.sub(" ", text[:end]).split()).rstrip(PUNCTUATION + ".[")
    label = _LABEL.match(text)
    found = _described(text[label.end() if label else 0 :] + ".")
    is_title = is_balanced(found.title) and _WORD.search(found.title)
    return replace(
        found,
        title=found.title if is_title else "",
        identifiers=tuple(i for at, i in identifiers if at < end and "issn" not in i.scheme),
    )


def _end_of_first_citation(text: str) -> int:
    year = _YEAR.search(text)
    for match in _ANOTHER_CITATION.finditer(text, year.end()) if year else ():
        if _DIGIT_ENDS.search(text[: match.start()].rstrip()[-9:]) or "=" not in match[0]:
            # The spaces before a semicolon may be this citation's identifiers.
            return match.start() + max(match[0].find(";"), 0)
    return len(text)


def _opens_with_title(text: str) -> bool:
    """Whether this is a book with no authors, and not one whose list of them we cannot read."""
    return not _MAY_BE_NAMES.match(text) and bool(find_imprint(text))


def _described(text: str) -> Citation:
    head, *source = GOST_SLASHES.split(text, maxsplit=1)
    same = _SAME_AUTHORS.match(head)
    byline = Byline((), head[same.end() :]) if same else take_byline(head)
    authors, rest = byline or ((), head)
    if year := _LEADING_YEAR.match(rest):
        rest = rest[year.end() :]
    rest = rest.lstrip(PUNCTUATION + ".")
    title, slash, responsible = rest.partition(" / ")
    if slash and (named := take_byline(responsible)) and len(named.authors) >= len(authors):
        authors = named.authors
    if source:
        found = replace(source_parts(source[0]), title=trimmed(title))
    elif quoted := _QUOTED.match(rest):
        found = replace(source_parts(rest[quoted.end() :]), title=trimmed(quoted[1]))
    elif byline or authors or _opens_with_title(rest):
        found = prose_parts(rest)
    else:
        # With no byline to go by, the authors could pass for the title.
        found = replace(prose_parts(rest), title="")
    return replace(found, authors=authors, year=year[1] or year[2] if year else found.year)
