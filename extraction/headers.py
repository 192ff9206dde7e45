"""Every place where a title and its authors may stand, with what speaks for it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from catalog.text.languages import script_of
from extraction import labels
from extraction.bylines import Byline, byline_of, is_repeated
from extraction.layout import ANY_GAP, Flow, is_capitals, is_same_type, without_marks
from extraction.pages import RAISED, SUPERSCRIPT, Line

_MOST_TITLE_LINES = 8
_MOST_LINES_TO_BYLINE = 3
_MOST_HEADER_LINES = 60
_MOST_LINES_ABOVE = 24
_WIDEST_GAP = 9
_LINES_OF_A_LIST = 40
_NOTE_MARK = re.compile(
    rf"(?: ?{RAISED}[0-9*∗†‡⋆,) ]+.| ?[*∗†‡⋆]+\)?|\((?i:extended abstract)\))+$"
)
_CITATION = re.compile(r"//|[–—] ?[0-9]{4}\.|\b(?:pp?|[сСcCP])\. ?[0-9]|\([0-9]{4}\)|[=<>≤≥∈]")
_MATHEMATICAL_FONT = re.compile(r"(?i)cmmi|cmsy|msbm|math|symbol")

Signed = tuple[int, Byline]
"""The number of a line, and the people whom it names."""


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
        if not _may_begin_title(flow, at):
            at += 1
            continue
        header = header_at(flow, at)
        yield header
        is_a_name = byline_of(flow.lines[at].marked, flow.common)
        at = at + 1 if is_a_name else header.title_lines.stop


def header_at(flow: Flow, at: int) -> Header:
    """The header whose title begins with this line."""
    lines = range(at, _end_of_title(flow, at))
    above, below = _bylines_above(flow, at), _bylines_below(flow, lines.stop)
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
    if between and all(_is_subtitle(flow, each, first) for each in between):
        header.subtitle = flow.joined(map(without_marks, between))
    header.start = _with_labels_above(flow, header.start)
    header.score = _prominence(flow, header) + _support(flow, header)
    return header


def _is_subtitle(flow: Flow, line: Line, title: Line) -> bool:
    is_large = flow.body(line.page).size * 1.05 < line.size <= title.size
    is_one_script = script_of(line.text) == script_of(title.text)
    return is_large and is_one_script and not (_is_address(line) or _is_labelled(line))


def _plainness(bylines: list[Signed]) -> bool:
    return any(byline.is_plain for _, byline in bylines)


def _may_begin_title(flow: Flow, at: int) -> bool:
    line = flow.lines[at]
    text, body = line.text.lstrip('«"“(['), flow.body(line.page)
    is_set_off = line.size > body.size * 1.12 or line.is_bold or is_capitals(line)
    # Type whose name we do not know may be bold.
    is_set_off |= line.font != body.font and flow.gap_before(at) > 0.8 and not line.is_italic
    is_set_off |= flow.gap_before(at) > 1.2 and _is_centred(flow, line)
    if not is_set_off or line.size < body.size * 0.8 or sum(map(str.isalpha, text)) < 3:
        return False
    return not (line.marked[0] == RAISED or _is_labelled(line) or labels.STATEMENT.match(text))


def _is_centred(flow: Flow, line: Line) -> bool:
    body = flow.body(line.page)
    before, after = line.left - body.left, body.right - line.right
    return before > body.size and abs(before - after) < 2 * body.size


def _is_labelled(line: Line) -> bool:
    label = labels.label_of(line.text)[0]
    is_title = label == "other" and line.is_bold and ":" not in line.text
    return bool((label and not is_title) or labels.heading_of(line.text) or "@" in line.marked)


def _end_of_title(flow: Flow, start: int) -> int:
    limit = min(start + _MOST_TITLE_LINES + 1, len(flow.lines))
    if (byline := byline_of(flow.lines[start].marked, flow.common)) and byline.is_plain:
        return start + 1
    return next((at for at in range(start + 1, limit) if not _goes_on(flow, start, at)), limit)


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


def _bylines_above(flow: Flow, title: int) -> list[Signed]:
    """Affiliations may stand between them and the title."""
    found: list[Signed] = []
    page = flow.lines[title].page
    for at in range(title - 1, max(title - _MOST_LINES_ABOVE, -1), -1):
        line = flow.lines[at]
        if line.page != page or flow.gap_before(at + 1) > _WIDEST_GAP or _is_labelled(line):
            break
        if byline := byline_of(line.marked, flow.common):
            if found and not is_same_type(line, flow.lines[found[0][0]]):
                break
            found.insert(0, (at, byline))
        elif not _is_address(line) or (not found and title - at > 6):
            break
    # An article's last lines may be its authors' names and addresses.
    is_apart = bool(found) and flow.gap_before(found[0][0]) < flow.gap_before(title) / 2 > 1
    if found and signature_in(flow, title - 1, title):
        is_apart |= bool(re.search(r"[^\W\d_]{3}\.$", flow.lines[title - 1].text))
    return [] if is_apart and not _is_after_label(flow, found[0][0]) else found


def _is_after_label(flow: Flow, at: int) -> bool:
    return labels.label_of(flow.lines[at - 1].text)[0] in ("udc", "msc", "doi")


def _is_address(line: Line) -> bool:
    is_short = len(line.marked) < 130 and "//" not in line.marked
    is_about_a_person = labels.RANK.match(line.text) or labels.TOWN.fullmatch(line.text)
    return is_short and bool(
        "@" in line.marked or is_about_a_person or labels.is_workplace(line.text)
    )


def _bylines_below(flow: Flow, start: int) -> list[Signed]:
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
        prose += is_prose(line) and not _is_address(line)
        is_label = labels.label_of(line.text)[0] in ("abstract", "keywords")
        if prose > (len(found) > 0 or line.is_bold) or is_label or labels.heading_of(line.text):
            break
        if found and labels.NUMBERED.match(line.text) and line.is_bold:
            break
        at += 1
    return found


def _is_at_foot(flow: Flow, at: int) -> bool:
    line = flow.lines[at]
    return line.baseline > 0.8 * flow.pages[line.page].height


def is_prose(line: Line) -> bool:
    words = line.marked.split()
    return len(words) > 4 and sum(len(w) > 3 and w.islower() for w in words) * 3 > len(words)


def _wrapped_byline(flow: Flow, at: int) -> tuple[Byline | None, int]:
    """A name may be broken between lines. Gives the byline, and how many lines it takes."""
    first = flow.lines[at]
    if _is_labelled(first) and "@" not in first.marked:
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
    is_like_address = (
        _is_address(before) and is_same_type(before, line) and before.font == line.font
    )
    return line.font == model.font and (not is_like_address or flow.gap_before(at) > 0.6)


def _with_labels_above(flow: Flow, start: int) -> int:
    page = flow.lines[start].page
    for at in range(max(start - 5, 0), start):
        line = flow.lines[at]
        is_close = all(len(each.marked) < 70 for each in flow.lines[at + 1 : start])
        is_number = labels.label_of(line.text)[0] in ("udc", "msc", "doi")
        if line.page == page and is_close and is_number and flow.gap_before(at) > 0.5:
            return at
    return start


def signature_in(flow: Flow, start: int, end: int) -> Byline | None:
    """A name that stands alone to the right, as in old journals, often above a town and a date."""
    for line in reversed(flow.lines[start:end]):
        body = flow.body(line.page)
        is_to_the_right = line.left > body.left + (body.right - body.left) / 3
        byline = byline_of(line.marked, flow.common) if is_to_the_right else None
        if byline and byline.is_plain:
            return byline
    return None


def _prominence(flow: Flow, header: Header) -> float:
    line, title = header.first, header.title
    body = flow.body(line.page)
    larger = min(line.size / body.size - 1, 0.7)
    score = 4 * larger + line.is_bold + is_capitals(line) + _is_centred(flow, line) / 2
    score += (
        1
        if flow.gap_before(header.start) > 1.5
        else -1
        if flow.gap_before(header.start) < 0.5
        else 0
    )
    score -= 2 * bool(labels.NUMBERED.match(title)) + 2 * title[:1].islower()
    score -= 2 * bool(_CITATION.search(title)) + 2 * (len(header.title_lines) > _MOST_TITLE_LINES)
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
        between = sum(not _is_address(flow.lines[each]) for each in lines)
        score += (3 if _plainness(header.bylines) else 1.5) - 0.75 * min(between, 2)
    elif signature_in(flow, max(header.start - 3, 0), header.start):
        # Where authors sign under their text, a signature is what shows a new article.
        score += 2.5
    after = flow.lines[header.title_lines.stop : header.end + 12]
    found = {labels.label_of(line.text)[0] for line in after}
    score += 1.5 * bool(found & {"abstract", "keywords"})
    score += any(map(_is_address, after[: header.end - header.title_lines.stop + 3]))
    before = flow.lines[max(header.start - _LINES_OF_A_LIST, 0) : header.start]
    is_after_list = any(labels.heading_of(line.text) == "references" for line in before)
    score += 0.5 * (is_after_list or flow.is_first_on_page(header.start)) * bool(header.bylines)
    score += 2 * (labels.label_of(flow.lines[header.start].text)[0] == "udc")
    return score
