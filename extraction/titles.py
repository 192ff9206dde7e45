"""The lines that a title takes."""

import re

from catalog.text.languages import script_of
from extraction import labels
from extraction.appearance import is_address, is_centred, is_labelled
from extraction.bylines import Byline, byline_of
from extraction.layout import Flow, is_capitals, is_same_type
from extraction.pages import RAISED, Line

MOST_TITLE_LINES = 8
_MATHEMATICAL_FONT = re.compile(r"(?i)cmmi|cmsy|msbm|math|symbol")


def may_begin_title(flow: Flow, at: int) -> bool:
    line = flow.lines[at]
    text, body = line.text.lstrip('«"“(['), flow.body(line.page)
    is_set_off = line.size > body.size * 1.12 or line.is_bold or is_capitals(line)
    # Type whose name we do not know may be bold.
    is_set_off |= line.font != body.font and flow.gap_before(at) > 0.8 and not line.is_italic
    is_set_off |= flow.gap_before(at) > 1.2 and is_centred(flow, line)
    if not is_set_off or line.size < body.size * 0.8 or sum(map(str.isalpha, text)) < 3:
        return False
    return not (line.marked[0] == RAISED or is_labelled(line) or labels.STATEMENT.match(text))


def end_of_title(flow: Flow, start: int) -> int:
    limit = min(start + MOST_TITLE_LINES + 1, len(flow.lines))
    if (byline := byline_of(flow.lines[start].marked, flow.common)) and byline.is_plain:
        return start + 1
    return next((at for at in range(start + 1, limit) if not _goes_on(flow, start, at)), limit)


def is_subtitle(flow: Flow, line: Line, title: Line) -> bool:
    is_large = flow.body(line.page).size * 1.05 < line.size <= title.size
    is_one_script = script_of(line.text) == script_of(title.text)
    return is_large and is_one_script and not (is_address(line) or is_labelled(line))


def _goes_on(flow: Flow, start: int, at: int) -> bool:
    """Whether this line too belongs to the title."""
    first, before, line = flow.lines[start], flow.lines[at - 1], flow.lines[at]
    step = (line.baseline - before.baseline) / first.size
    # A formula is in another type, and may be drawn in pieces.
    is_formula = _MATHEMATICAL_FONT.search(line.font) and line.size < 1.1 * first.size
    is_beside = abs(step) < 0.7 and line.left < before.right + 2 * first.size
    is_below = 0.7 <= step < (2.3 if line.font == first.font else 1.7)
    is_alike = is_same_type(first, line) or is_formula
    if line.page != first.page or not (is_beside or (is_below and is_alike)):
        return False
    label = labels.label_of(line.text)[0]
    if line.marked[0] == RAISED or "@" in line.marked or label not in ("", "other"):
        return False
    is_other_case = is_capitals(first) != is_capitals(line) and len(line.marked) > 8
    if byline := byline_of(line.marked, flow.common):
        is_other_type = line.font != first.font or line.size != first.size
        is_apart = is_other_case or step > 1.8 or (is_other_type and bool(line.font))
        return not (is_apart or _ends_title(flow, at, byline))
    return not (is_other_case and is_capitals(first) and sum(map(str.islower, line.marked)) > 8)


def _ends_title(flow: Flow, at: int, byline: Byline) -> bool:
    """A title may end in a name too, as "… of N. I. Lobachevskii" does. Then its authors follow."""
    following = flow.lines[at + 1 : at + 2]
    has_other = any(
        byline_of(each.marked, flow.common) and not is_same_type(each, flow.lines[at])
        for each in following
    )
    return (byline.is_plain or len(byline.signers) > 1) and not has_other
