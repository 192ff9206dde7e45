"""Whose each printed affiliation is: by its mark, by its place in the header, or by a name."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catalog.text.dates import parse_date
from extraction import labels
from extraction.bylines import Signer, byline_of, is_same_person
from extraction.headers import Header
from extraction.layout import Flow, is_same_type, without_marks
from extraction.pages import RAISED, SUPERSCRIPT, WIDE, Line

_MOST_LINES = 30
_LONGEST = 300
_MAIL = re.compile(
    r"(?i)[,;(]? ?(?:(?:e-?mail|эл\. почта)(?: address(?:es)?)? ?:?|(?:orcid|https?://)\S*.*)"
)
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
    found = []
    for at, signer in signers:
        own = [each.text for each in marked if not set(each.marks).isdisjoint(signer.marks)]
        if not own and not is_marked:
            following = min((each.after for each in printed if each.after >= at), default=0)
            own = [each.text for each in printed if each.after == following]
        found.append(own or _under_name(flow, signer, max(header.end, end - 80), end))
    return found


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
    is_apart = bool(run) and (flow.gap_before(at) > 0.9 or not is_same_type(run[-1], line))
    return (
        (is_prose or is_apart) and not ("@" in line.text or labels.is_workplace(line.text))
    ) or (is_prose and len(line.text) > 60 and flow.gap_before(at) > 0.9 and bool(run))


def _addresses(flow: Flow, lines: Sequence[Line], after: int) -> Iterator[_Printed]:
    marked = [
        _BARE_MARK.sub(f"{RAISED}\\1\x03", each.marked)
        if RAISED not in each.marked and labels.is_workplace(each.text)
        else each.marked
        for each in lines
    ]
    parts = ["", *SUPERSCRIPT.split(flow.joined(filter(None, map(_without_mail, marked))))]
    for marks, printed in zip(parts[::2], parts[1::2], strict=True):
        text = _tidied(printed)
        is_address = marks or labels.is_workplace(text) or _is_place(printed)
        is_other = labels.label_of(text)[0] or parse_date(text)
        if 3 < len(text) <= _LONGEST and is_address and not is_other:
            yield _Printed(after, tuple(re.findall(r"[0-9]+|[a-z]|[*∗†‡§¶⋆]+", marks)), text)


def _is_place(printed: str) -> bool:
    return "," in printed or (printed.startswith("(") and printed[1:2].isupper())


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


def _under_name(flow: Flow, signer: Signer, start: int, end: int) -> list[str]:
    """Many journals end an article with its authors' names and addresses."""
    for at in range(end - 2, start - 1, -1):
        byline = byline_of(without_marks(flow.lines[at]), flow.common)
        if (
            byline
            and len(byline.signers) == 1
            and is_same_person(byline.signers[0].name, signer.name)
        ):
            below = []
            for number in range(at + 1, min(at + 6, end)):
                if flow.gap_before(number) > 0.7 or labels.label_of(flow.lines[number].text)[0]:
                    break
                below.append(flow.lines[number])
            return [e.text for e in _addresses(flow, below, 0) if labels.is_workplace(e.text)]
    return []
