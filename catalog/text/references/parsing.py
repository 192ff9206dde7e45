"""Takes the identifiers out of a reference, has the rest tagged, and fills the empty parts."""

import re
from collections.abc import Iterable, Sequence
from operator import attrgetter

from msgspec.structs import replace

from catalog.record import Citation, Derivation, Identifier
from catalog.text import amsbib
from catalog.text.citations import page_range
from catalog.text.citations.patterns import YEAR
from catalog.text.names import parse_name, split_names
from catalog.text.printed_identifiers import IN_A_REFERENCE, take_identifiers
from catalog.text.references.repeats import parts_after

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
# As text taken from a PDF has them: "arXiv :1612.00739", "https: //".
_SPACED_COLON = re.compile(r"(arXiv|doi|https?)(?: :|: (?=//))")
_EMPTIED = re.compile(r"[(\[][ ,;.]*+[)\]]|\[(?= )|\[[JMCDPRS]\](?=[./])")


def parsed_in_order(references: Iterable[Citation]) -> tuple[Citation, ...]:
    """A list of references, in which `Ibid.` and the like look back."""
    found: list[Citation] = []
    for each in references:
        found.append(parsed(each, found))
    return tuple(found)


def parsed(citation: Citation, earlier: Sequence[Citation] = ()) -> Citation:
    """The citation with each empty part that its printed text gives."""
    if not citation.printed or len(citation.printed.value) > _LONGEST:
        return citation
    text = " ".join(citation.printed.value.split())
    found = _amsbib_parts(text) if _AMSBIB.search(text) else _printed_parts(text, earlier)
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


def _printed_parts(text: str, earlier: Sequence[Citation]) -> Citation:
    description, identifiers = described_by(text)
    found = parts_after(description, earlier)
    return replace(found, identifiers=identifiers or found.identifiers)


def described_by(text: str) -> tuple[str, tuple[Identifier, ...]]:
    """The words and the identifiers of the first work that the text cites."""
    text, identifiers = take_identifiers(_SPACED_COLON.sub(r" \1:", text), IN_A_REFERENCE)
    end = _end_of_first_citation(text)
    text = " ".join(_EMPTIED.sub(" ", text[:end]).split())
    label = _LABEL.match(text)
    own = tuple(each for at, each in identifiers if at < end and "issn" not in each.scheme)
    return text[label.end() if label else 0 :], own


def _end_of_first_citation(text: str) -> int:
    year = _YEAR.search(text)
    for match in _ANOTHER_CITATION.finditer(text, year.end()) if year else ():
        if _DIGIT_ENDS.search(text[: match.start()].rstrip()[-9:]) or "=" not in match[0]:
            # The spaces before a semicolon may be this citation's identifiers.
            return match.start() + max(match[0].find(";"), 0)
    return len(text)
