"""Every place where a title and its authors may stand, with what speaks for it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from extraction import labels
from extraction.appearance import is_address, is_centred
from extraction.bylines import byline_of
from extraction.layout import Flow, is_capitals, without_marks
from extraction.pages import RAISED, SUPERSCRIPT, Line
from extraction.signing import Signed, bylines_above, bylines_below, signature_in
from extraction.titles import MOST_TITLE_LINES, end_of_title, is_subtitle, may_begin_title

_LINES_OF_A_LIST = 40
_NOTE_MARK = re.compile(
    rf"(?: ?{RAISED}[0-9*∗†‡⋆,) ]+.| ?[*∗†‡⋆]+\)?|\((?i:extended abstract)\))+$"
)
_CITATION = re.compile(r"//|[–—] ?[0-9]{4}\.|\b(?:pp?|[сСcCP])\. ?[0-9]|\([0-9]{4}\)|[=<>≤≥∈]")


@dataclass(slots=True)
class Header:
    """It takes the lines from `start` to before `end`. `score` sums the evidence for it."""

    start: int
    end: int
    title_lines: range
    title: str
    first: Line
    bylines: list[Signed]
    enlargement: int
    """From 0, for the size of the text, to 2."""
    score: float = 0
    translations: list["Header"] = field(default_factory=list)
    subtitle: str = ""
    limit: int = 0
    """Of a translation: where the summary that follows it ends, at the latest."""

    @property
    def page(self) -> int:
        return self.first.page

    @property
    def names(self) -> list[str]:
        return [each.name for _, byline in self.bylines for each in byline.signers]

    @property
    def is_signed_above(self) -> bool:
        return bool(self.bylines) and self.bylines[0][0] < self.title_lines[0]

    @property
    def style(self) -> tuple[object, ...]:
        """What the titles of one volume have in common."""
        return self.enlargement, self.first.is_bold, is_capitals(self.first)


def candidates(flow: Flow, at: int = 0, end: int | None = None) -> Iterator[Header]:
    while at < (len(flow.lines) if end is None else end):
        if not may_begin_title(flow, at):
            at += 1
            continue
        header = header_at(flow, at)
        yield header
        is_a_name = byline_of(flow.lines[at].marked, flow.common)
        at = at + 1 if is_a_name else header.title_lines.stop


def header_at(flow: Flow, at: int) -> Header:
    """The header whose title begins with this line."""
    lines = range(at, end_of_title(flow, at))
    above, below = bylines_above(flow, at), bylines_below(flow, lines.stop)
    is_below = bool(below) and (not above or _plainness(below) >= _plainness(above))
    bylines = below if is_below else above
    texts = [flow.lines[each].marked for each in lines]
    texts[-1] = _NOTE_MARK.sub("", texts[-1])
    title = flow.joined(" ".join(SUPERSCRIPT.sub(r"\1", each).split()) for each in texts)
    numbers = [*lines, *(number for number, _ in bylines)]
    first = flow.lines[at]
    larger = sum(first.size > step * flow.body(first.page).size for step in (1.12, 1.65))
    header = Header(min(numbers), max(numbers) + 1, lines, title, first, bylines, larger)
    between = flow.lines[lines.stop : below[0][0]] if is_below else []
    if between and all(is_subtitle(flow, each, first) for each in between):
        header.subtitle = flow.joined(map(without_marks, between))
    header.start = _with_labels_above(flow, header.start)
    header.score = _prominence(flow, header) + _support(flow, header)
    return header


def _plainness(bylines: list[Signed]) -> bool:
    return any(byline.is_plain for _, byline in bylines)


def _with_labels_above(flow: Flow, start: int) -> int:
    page = flow.lines[start].page
    for at in range(max(start - 5, 0), start):
        line = flow.lines[at]
        is_close = all(len(each.marked) < 70 for each in flow.lines[at + 1 : start])
        is_number = labels.label_of(line.text)[0] in ("udc", "msc", "doi")
        if line.page == page and is_close and is_number and flow.gap_before(at) > 0.5:
            return at
    return start


def _prominence(flow: Flow, header: Header) -> float:
    line, title = header.first, header.title
    body = flow.body(line.page)
    larger = min(line.size / body.size - 1, 0.7)
    score = 4 * larger + line.is_bold + is_capitals(line) + is_centred(flow, line) / 2
    gap = flow.gap_before(header.start)
    score += (gap > 1.5) - (gap < 0.5)
    score -= 2 * bool(labels.NUMBERED.match(title)) + 2 * title[:1].islower()
    score -= 2 * bool(_CITATION.search(title)) + 2 * (len(header.title_lines) > MOST_TITLE_LINES)
    score -= 2 * (labels.is_workplace(title) and len(title.split()) < 8)
    score -= sum(map(str.isalpha, title)) < len(title) / 2
    as_names = byline_of(
        " ".join(flow.lines[each].marked for each in header.title_lines), flow.common
    )
    return score - (0 if not as_names else 5 if as_names.is_plain else 1)


def _support(flow: Flow, header: Header) -> float:
    """From the authors, and from what usually stands around a header."""
    score = 0.0
    if header.bylines:
        at, title = header.bylines[0][0], header.title_lines
        is_below = at > title.start
        lines = range(title.stop, at) if is_below else range(header.bylines[-1][0] + 1, title.start)
        between = sum(not is_address(flow.lines[each]) for each in lines)
        score += (3 if _plainness(header.bylines) else 1.5) - 0.75 * min(between, 2)
    elif signature_in(flow, max(header.start - 3, 0), header.start):
        # Where authors sign under their text, a signature is what shows a new article.
        score += 2.5
    after = flow.lines[header.title_lines.stop : header.end + 12]
    found = {labels.label_of(line.text)[0] for line in after}
    score += 1.5 * bool(found & {"abstract", "keywords"})
    score += any(map(is_address, after[: header.end - header.title_lines.stop + 3]))
    before = flow.lines[max(header.start - _LINES_OF_A_LIST, 0) : header.start]
    is_after_list = any(labels.heading_of(line.text) == "references" for line in before)
    score += 0.5 * (is_after_list or flow.is_first_on_page(header.start)) * bool(header.bylines)
    score += 2 * (labels.label_of(flow.lines[header.start].text)[0] == "udc")
    return score
