"""The lines that name an article's authors: above its title, below it, or under its text."""

import re

from extraction import labels
from extraction.appearance import is_address, is_labelled, is_prose
from extraction.bylines import Byline, byline_of, is_repeated
from extraction.layout import ANY_GAP, Flow, is_same_type
from extraction.pages import RAISED, Line

_MOST_LINES_TO_BYLINE = 3
_MOST_HEADER_LINES = 60
_MOST_LINES_ABOVE = 24
_WIDEST_GAP = 9

Signed = tuple[int, Byline]
"""The number of a line, and the people whom it names."""


def bylines_above(flow: Flow, title: int) -> list[Signed]:
    """Affiliations may stand between them and the title."""
    found: list[Signed] = []
    page = flow.lines[title].page
    for at in range(title - 1, max(title - _MOST_LINES_ABOVE, -1), -1):
        line = flow.lines[at]
        if line.page != page or flow.gap_before(at + 1) > _WIDEST_GAP or is_labelled(line):
            break
        if byline := byline_of(line.marked, flow.common):
            if found and not is_same_type(line, flow.lines[found[0][0]]):
                break
            found.insert(0, (at, byline))
        elif not is_address(line) or (not found and title - at > 6):
            break
    # An article's last lines may be its authors' names and addresses.
    is_apart = bool(found) and flow.gap_before(found[0][0]) < flow.gap_before(title) / 2 > 1
    if found and signature_in(flow, title - 1, title):
        is_apart |= bool(re.search(r"[^\W\d_]{3}\.$", flow.lines[title - 1].text))
    return [] if is_apart and not _is_after_label(flow, found[0][0]) else found


def bylines_below(flow: Flow, start: int) -> list[Signed]:
    found: list[Signed] = []
    page, at, prose = flow.lines[start - 1].page, start, 0
    while at < min(start + _MOST_HEADER_LINES, len(flow.lines)):
        line = flow.lines[at]
        has_turned = line.page != page and (found or not _is_at_foot(flow, start - 1))
        is_far = at - start > _MOST_LINES_TO_BYLINE or _WIDEST_GAP < flow.gap_before(at) < ANY_GAP
        if has_turned or (not found and is_far):
            break
        byline, count = _wrapped_byline(flow, at)
        if byline and (not found or _is_another_author(flow, at, byline, found)):
            found.append((at, byline))
            found += [(each, Byline([])) for each in range(at + 1, at + count)]
            at += count
            continue
        prose += is_prose(line) and not is_address(line)
        is_label = labels.label_of(line.text)[0] in ("abstract", "keywords")
        if prose > (len(found) > 0 or line.is_bold) or is_label or labels.heading_of(line.text):
            break
        if found and labels.NUMBERED.match(line.text) and line.is_bold:
            break
        at += 1
    return found


def signature_in(flow: Flow, start: int, end: int) -> Byline | None:
    """A name that stands alone to the right, as in old journals, often above a town and a date."""
    for line in reversed(flow.lines[start:end]):
        body = flow.body(line.page)
        is_to_the_right = line.left > body.left + (body.right - body.left) / 3
        byline = byline_of(line.marked, flow.common) if is_to_the_right else None
        if byline and byline.is_plain:
            return byline
    return None


def _is_after_label(flow: Flow, at: int) -> bool:
    return labels.label_of(flow.lines[at - 1].text)[0] in ("udc", "msc", "doi")


def _is_at_foot(flow: Flow, at: int) -> bool:
    line = flow.lines[at]
    return line.baseline > 0.8 * flow.pages[line.page].height


def _wrapped_byline(flow: Flow, at: int) -> tuple[Byline | None, int]:
    """A name may be broken between lines. Gives the byline, and how many lines it takes."""
    first = flow.lines[at]
    if is_labelled(first) and "@" not in first.marked:
        return None, 1
    alone = byline_of(first.marked, flow.common)
    run = [first]
    for line in flow.lines[at + 1 : at + 6]:
        if not is_same_type(first, line) or line.page != first.page:
            break
        run.append(line)
    if alone and not (len(run) > 1 and _is_broken(run[0], run[1])):
        return alone, 1
    for count in range(2, len(run) + 1):
        is_whole = count == len(run) or not _is_broken(run[count - 1], run[count])
        marked = flow.joined(each.marked for each in run[:count])
        byline = byline_of(marked, flow.common) if is_whole and "," in marked else None
        if byline and len(byline.signers) > max(len(alone.signers) - 1 if alone else 0, 1):
            return byline, count
    return alone, 1


def _is_broken(line: Line, following: Line) -> bool:
    start = re.split(rf"[,{RAISED}]| and ", following.marked)[0]
    is_lone_word = len(start.split()) == 1 and line.marked[-1].isalpha() and "," in line.marked
    return is_lone_word or bool(re.search(r", (?:[^\W\d_]+ )?[A-Z]\.$", line.marked))


def _is_another_author(flow: Flow, at: int, byline: Byline, found: list[Signed]) -> bool:
    """Two capitalised words are as often a town, unless they are set as the first author is."""
    line, model, before = flow.lines[at], flow.lines[found[0][0]], flow.lines[at - 1]
    earlier = [each.name for _, its in found for each in its.signers]
    if all(any(is_repeated(each.name, name) for name in earlier) for each in byline.signers):
        return False
    if not is_same_type(line, model) or line.is_italic != model.is_italic:
        return False
    if byline.is_plain or any(each.marks for each in byline.signers):
        return not re.search(r"(?:им\.|имени|after)$", before.text)
    is_like_address = is_address(before) and is_same_type(before, line) and before.font == line.font
    return line.font == model.font and (not is_like_address or flow.gap_before(at) > 0.6)
