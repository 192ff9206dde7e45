"""An issue's pages as articles, each with its Record and the fields that are in doubt."""

import re
from collections.abc import Iterator, Sequence

from msgspec.structs import asdict, replace

from catalog.kinds import kind_of_title
from catalog.record import (
    Contributor,
    Date,
    Derivation,
    Kind,
    Name,
    Record,
    Role,
    Text,
    Value,
    Venue,
)
from catalog.text.languages import detect_language
from catalog.text.names import contributor_named
from crosswalks.parallel_texts import original_first, paired_affiliations
from crosswalks.printed_references import reference
from crosswalks.rows.proofs import EXTRACTED
from extraction.affiliations import affiliations_of
from extraction.bylines import is_same_person, names_of
from extraction.front import doi_in, events_in, front_of
from extraction.headers import Header
from extraction.imprints import Imprint, imprint_in, masthead
from extraction.layout import Body, Flow
from extraction.margins import printed_range, without_margins
from extraction.pages import Bookmark, Origin, Page
from extraction.paragraphs import Paragraph, paragraphs
from extraction.references import references_in
from extraction.signing import signature_in
from extraction.splitting import SURE, Extent, extent_on, extents_in

_LINES_AT_AN_END = 90
_LINES_OF_A_SIGNATURE = 6


class Article(Value, frozen=True):
    """Its pages are positions in the file. `doubts` names fields of the Record, or `start`."""

    first_page: int
    last_page: int
    record: Record
    doubts: tuple[str, ...] = ()


class Issue:
    """What is `given` outranks what the pages say."""

    def __init__(
        self,
        pages: Sequence[Page],
        bookmarks: Sequence[Bookmark] = (),
        given: Imprint | None = None,
    ) -> None:
        self._margins = without_margins(pages)
        self._flow = Flow(self._margins.pages)
        self._bookmarks = bookmarks
        self._given = given or Imprint()

    def articles(self) -> list[Article]:
        extents = extents_in(self._flow, self._bookmarks, self._margins.heads)
        lines = self._flow.lines
        if len(extents) == 1 and (extents[0].start, extents[0].end) == (0, len(lines)):
            return [self._article(extents[0], min(self._flow.pages), max(self._flow.pages))]
        return [self._article(e, lines[e.start].page, self._last_page(e)) for e in extents]

    def article_on(self, first: int, last: int) -> Article:
        """Of pages that a person has chosen. Its Record is empty if they have no text."""
        extent = extent_on(self._flow, first, last)
        if not extent:
            return Article(first, last, Record(), ("titles", "contributors"))
        found = self._article(extent, first, last)
        return replace(found, doubts=tuple(each for each in found.doubts if each != "start"))

    def begins_in_mid_page(self, page: int) -> bool:
        """Whether the article before it runs on above the header on this page."""
        extent = extent_on(self._flow, page, page)
        return bool(extent and not self._flow.is_first_on_page(extent.start))

    def _last_page(self, extent: Extent) -> int:
        """Pages that could not be read, or hold only figures, go with the article before them."""
        flow = self._flow
        last = flow.lines[extent.end - 1].page
        limit = flow.lines[extent.end].page if extent.end < len(flow.lines) else max(flow.pages) + 1
        pictures = [n for n in range(last, limit) if flow.pages[n].origin is not Origin.TEXT]
        return max(pictures, default=last)

    def _article(self, extent: Extent, first: int, last: int) -> Article:
        flow, header, end = self._flow, extent.header, extent.end
        references, tail = references_in(flow, header.end, end)
        ends = self._ends(extent, tail.start)
        front = front_of(flow, ends, Body.of(flow.lines[header.end : tail.start]))
        around = [*flow.lines[extent.start : header.end + 8], *self._margins.heads[header.page]]
        around += masthead(flow, extent.start)
        around += [
            e.lines[0] for e in ends[0] if e.label == "doi" and e.lines[0].page <= header.page + 1
        ]
        imprint = imprint_in(around, self._margins.heads, range(first, last + 1)).under(self._given)
        language = _language_of(flow, header, tail.start)
        people = list(_contributors(flow, header, end)) or _signature(flow, header.end, tail.start)
        record = Record(
            kind=kind_of_title(header.title) or Kind.ARTICLE,
            languages=(language,) if language else (),
            titles=(
                Text(header.title),
                *[Text(header.subtitle, role=Role.SUBTITLE)] * bool(header.subtitle),
                *(Text(e.title, role=Role.TRANSLATION) for e in header.translations),
            ),
            contributors=tuple(people),
            abstracts=original_first(front.abstracts, language),
            keywords=tuple(dict.fromkeys(front.keywords)),
            classifications=tuple(dict.fromkeys(front.classifications)),
            venue=Venue((Text(imprint.journal),) if imprint.journal else ()),
            volume=imprint.volume,
            issue=imprint.issue,
            pages=imprint.pages or printed_range(self._margins.numbers, first, last),
            published=Date(imprint.year) if imprint.year else None,
            history=tuple({e.kind: e for found in ends for e in events_in(found)}.values()),
            identifiers=tuple(doi_in(around)),
            references=tuple(reference(Text(each)) for each in references),
        )
        doubts = {
            "start": header.score < SURE - 1,
            "titles": _is_doubtful(flow, header),
            "contributors": not _is_surely_signed(header),
            "abstracts": not front.is_abstract_labelled,
            "references": bool(references) and not tail,
        }
        return Article(first, last, self._marked(record), tuple(d for d in doubts if doubts[d]))

    def _ends(self, extent: Extent, references: int) -> list[list[Paragraph]]:
        """What follows the header, and the article's last paragraphs, where a summary may be."""
        flow, header = self._flow, extent.header
        start = min(header.end + _LINES_AT_AN_END, references)
        ends = [list(paragraphs(flow, header.end, start))]
        ends[0] += (
            e for e in paragraphs(flow, extent.start, header.end) if e.label in ("udc", "msc")
        )
        for other in header.translations:
            ends.append(list(paragraphs(flow, other.end, other.limit)))
        last = list(paragraphs(flow, max(start, extent.end - _LINES_AT_AN_END), extent.end))
        labelled = next((at for at, each in enumerate(last) if each.label), len(last))
        return [*ends, last[labelled:]]

    def _marked(self, record: Record) -> Record:
        """What a person gave is not marked."""
        given = {"venue": self._given.journal, "published": self._given.year} | asdict(self._given)
        empty = Record(kind=record.kind)
        fields = [
            name
            for name, value in asdict(record).items()
            if value != getattr(empty, name) and not given.get(name)
        ]
        return replace(record, derivations=tuple(Derivation(name, EXTRACTED) for name in fields))


def _language_of(flow: Flow, header: Header, end: int) -> str:
    """Of some lines from the middle, as a summary in another language may stand at either end."""
    long = [line for line in flow.lines[header.end : end] if len(line.marked.split()) > 5]
    return detect_language(flow.joined(long[len(long) // 3 :: max(len(long) // 20, 1)][:8]))


def _signed(flow: Flow, header: Header, end: int) -> list[tuple[Name, list[str]]]:
    places = affiliations_of(flow, header, max(end, header.limit))
    return list(zip(names_of(header.names), places, strict=True))


def _contributors(flow: Flow, header: Header, end: int) -> Iterator[Contributor]:
    """A second header gives each name, and each affiliation, in its language too."""
    own, *others = (_signed(flow, each, end) for each in (header, *header.translations))
    for name, places in own:
        same = [e for its in others for e in its if is_same_person(name.printed, e[0].printed)]
        forms = [(name, places), *same[: len(same) == 1]]
        lists = [list(map(Text, its)) for _, its in forms]
        names = tuple(each for each, _ in forms)
        yield Contributor(names, affiliations=paired_affiliations(lists, ""))


def _signature(flow: Flow, start: int, end: int) -> list[Contributor]:
    byline = signature_in(flow, max(start, end - _LINES_OF_A_SIGNATURE), end)
    names = names_of([each.name for each in byline.signers]) if byline else []
    return list(map(contributor_named, names))


def _is_surely_signed(header: Header) -> bool:
    is_plain = any(byline.is_plain for _, byline in header.bylines)
    return bool(header.names and header.first.font) and (is_plain or header.score >= SURE)


def _is_doubtful(flow: Flow, header: Header) -> bool:
    """It was recognised from a picture, has no authors beside it, or has a formula in it."""
    has_formula = re.search(r"[=<>≤≥∈∞^_|]|[α-ωΑ-Ω]|[^\W\d_][0-9]", header.title)
    is_recognised = flow.pages[header.page].origin is Origin.OCR
    return is_recognised or not header.bylines or bool(has_formula)
