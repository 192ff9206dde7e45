"""Whose each printed affiliation is: by its mark, by its place in the header, or by a name."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catalog.text.dates import parse_date
from extraction import labels
from extraction.bylines import MARK, Signer, byline_of, is_same_person
from extraction.headers import Header
from extraction.layout import Flow, is_same_type, without_marks
from extraction.pages import LEVEL, RAISED, SUPERSCRIPT, WIDE, Line

_MOST_LINES = 30
_LAST_LINES = 80
_LONGEST = 300
_MAIL = re.compile(
    r"(?i)[,;(]? ?(?:(?:e-?mail|эл\. почта)(?: address(?:es)?)? ?:?|(?:orcid|https?://)\S*.*)"
)
_CONNECTIVE = re.compile(r"\b(?:of|and|for|the|de|des|für|и|по|имени|\w+(?:ий|ый|ой|ого|ая))$")
_BARE_MARK = re.compile(r"^([0-9]|[*∗†‡])\)? ?(?=[^\W\d_a-zа-я])")


class _Printed(NamedTuple):
    """`after` is the number of the last line of authors above it."""

    after: int
    marks: tuple[str, ...]
    text: str


def affiliations_of(flow: Flow, header: Header, end: int) -> list[list[str]]:
    """For each of the header's authors. `end` is where the article's lines end."""
    signers = [(at, each) for at, byline in header.bylines for each in byline.signers]
    printed = list(_in_header(flow, header, end))
    is_marked = any(each.marks for each in printed)
    marked = [*printed, *_in_footnotes(flow, header, end)]
    found, last_lines = [], range(max(header.end, end - _LAST_LINES), end)
    for at, signer in signers:
        own = [each.text for each in marked if not set(each.marks).isdisjoint(signer.marks)]
        if not own and not is_marked:
            following = min((each.after for each in printed if each.after >= at), default=0)
            own = [each.text for each in printed if each.after == following]
        found.append(list(filter(None, own)) or _under_name(flow, signer, last_lines))
    at_the_end = [] if any(found) else list(_closing(flow, last_lines))
    return [[each] for each in at_the_end] if len(at_the_end) == len(found) else found


def _in_header(flow: Flow, header: Header, end: int) -> Iterator[_Printed]:
    bylines = dict(header.bylines)
    if not bylines:
        return
    after, run = min(bylines), list[Line]()
    for at in range(after, min(header.end + _MOST_LINES, end)):
        line = flow.lines[at]
        if at in bylines or at in header.title_lines:
            yield from _addresses(flow, run, after)
            after, run = at if at in bylines else after, []
            if at in bylines and (rest := bylines[at].rest)[:1].isupper():
                # Its bracket may close on the next line.
                run = [Line(rest, line.left, line.right, line.baseline, line.size, line.font)]
        elif _ends_header(flow, at, run) and at >= header.end:
            break
        elif not _ends_header(flow, at, run):
            run.append(line)
    yield from _addresses(flow, run, after)


def _ends_header(flow: Flow, at: int, run: Sequence[Line]) -> bool:
    line = flow.lines[at]
    if labels.heading_of(line.text) or labels.label_of(_MAIL.sub("", line.text))[0]:
        return True
    if line.marked[0] == RAISED:
        return flow.gap_before(at) > 5
    is_prose = sum(len(word) > 3 and word.islower() for word in line.text.split()) > 3
    follows_gap = bool(run) and flow.gap_before(at) > 0.9
    if is_prose and follows_gap and len(line.text) > 60:
        return True
    is_apart = follows_gap or (bool(run) and not is_same_type(run[-1], line))
    is_address = "@" in line.text or labels.is_workplace(line.text)
    return (is_prose or is_apart) and not is_address


def _addresses(flow: Flow, lines: Sequence[Line], after: int) -> Iterator[_Printed]:
    """What is not known for an address comes with no text. It still parts two authors."""
    parts = ["", *SUPERSCRIPT.split(flow.joined(_with_commas(flow, lines)))]
    for marks, printed in zip(parts[::2], parts[1::2], strict=True):
        text = _tidied(printed)
        is_address = marks or labels.is_workplace(text) or _is_place(printed)
        is_other = labels.label_of(text)[0] or parse_date(text)
        is_fit = 3 < len(text) <= _LONGEST and is_address and not is_other
        if text:
            yield _Printed(after, tuple(MARK.findall(marks)), text if is_fit else "")


def _with_commas(flow: Flow, lines: Sequence[Line]) -> Iterator[str]:
    """Where an address is set in short lines, their ends are its commas."""
    for line in lines:
        text, body = _without_ranks(_without_mail(line.marked)), flow.body(line.page)
        if RAISED not in text and labels.is_workplace(text):
            text = _BARE_MARK.sub(rf"{RAISED}\1{LEVEL}", text)
        is_short = line.right - line.left < 0.6 * (body.right - body.left)
        is_ended = re.search(r"[^\W_]$", text) and not _CONNECTIVE.search(text)
        if text:
            yield f"{text}," if is_short and is_ended else text


def _is_place(printed: str) -> bool:
    return "," in printed.rstrip(",") or (printed.startswith("(") and printed[1:2].isupper())


def _without_ranks(text: str) -> str:
    first, _, rest = text.partition(",")
    rank = labels.RANK.match(first)
    is_rank = rank and not labels.is_workplace(first[rank.end() :])
    return _without_ranks(rest.strip()) if is_rank else text


def _without_mail(text: str) -> str:
    return _MAIL.sub("", labels.EMAIL.sub("", text)).strip(" ;")


def _tidied(text: str) -> str:
    text = re.sub(r"(?:[ ,;]|\( ?\)| and$)+$", "", " ".join(text.replace(WIDE, " ").split()))
    if text.count(")") > text.count("(") or text.startswith("("):
        text = text.removesuffix(")")
    return text.lstrip("(").strip(" ,;")


def _in_footnotes(flow: Flow, header: Header, end: int) -> Iterator[_Printed]:
    page = [line for line in flow.lines[header.end : end][:150] if line.page == header.page]
    low = flow.pages[header.page].height * 0.7
    first = next(
        (at for at, e in enumerate(page) if e.marked[0] == RAISED and e.baseline > low), None
    )
    notes = [] if first is None else [e for e in page[first:] if is_same_type(page[first], e)]
    return (each for each in _addresses(flow, notes, 0) if labels.is_workplace(each.text))


def _under_name(flow: Flow, signer: Signer, last_lines: range) -> list[str]:
    """Many journals end an article with its authors' names and addresses."""
    for at in reversed(last_lines[:-1]):
        byline = byline_of(without_marks(flow.lines[at]), flow.common)
        names = [each.name for each in byline.signers] if byline else []
        if len(names) == 1 and is_same_person(names[0], signer.name):
            return _address_at(flow, at + 1, last_lines.stop)
    return []


def _closing(flow: Flow, last_lines: range) -> Iterator[str]:
    """The AMS's journals end with an address for each author, and no names."""
    for at in last_lines:
        if flow.gap_before(at) > 0.5 and not labels.NUMBERED.match(flow.lines[at].text):
            found = _address_at(flow, at, last_lines.stop)
            yield from (e for e in found if not re.search(r"(?:19|20)[0-9]{2}\b|\.$", e))


def _address_at(flow: Flow, start: int, end: int) -> list[str]:
    lines: list[Line] = []
    for at in range(start, min(start + 5, end)):
        if (lines and flow.gap_before(at) > 0.5) or labels.label_of(flow.lines[at].text)[0]:
            break
        lines.append(flow.lines[at])
    return [each.text for each in _addresses(flow, lines, 0) if labels.is_workplace(each.text)]
