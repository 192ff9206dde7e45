"""An article's references: its list or, failing that, the footnotes that cite."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from extraction import labels
from extraction.layout import Flow, is_same_type
from extraction.pages import RAISED, SUPERSCRIPT, Line

_NUMBER = re.compile(r"\[ ?([0-9]{1,3}) ?\]|([0-9]{1,3})(?:[.)](?![0-9])| (?=[^\W\d_a-zа-я]))")
_KEY = re.compile(r"\[[^\s\]][^\]]{0,24}\]")
_NOTE_MARK = re.compile(rf"{RAISED}[0-9*∗†)(]+.\)?|[0-9]{{1,2}}\)|[*∗†]+\)?")
_YEAR = re.compile(r"\b(?:1[5-9]|20)[0-9]{2}\b")
_PLACED = re.compile(r"(?i)\b(?:pp?|стр|с|s|vol|t|т|bd|том)\. ?[0-9ivxl]|//|\([0-9]{4}\),? [0-9]")
_LONGEST = 1500


def references_in(flow: Flow, start: int, end: int) -> tuple[list[str], range]:
    """The references as printed, and the lines from the list's heading on. There may be none."""
    headings = [
        at for at in range(start, end) if labels.heading_of(flow.lines[at].text) == "references"
    ]
    lists = [(list(_entries(flow, _listed(flow, at + 1, end))), at) for at in headings]
    # Journals of physics print the list with no heading.
    firsts = [at for at in range(start, end) if flow.lines[at].text.startswith("[1] ")]
    if firsts and not lists and _is_small(flow, flow.lines[firsts[-1]]):
        lists = [(list(_entries(flow, _listed(flow, firsts[-1], end))), firsts[-1])]
    # A second list is the first in Latin letters. A table of contents has the heading too.
    most = max((len(entries) for entries, _ in lists), default=0)
    for entries, at in lists:
        if entries and 2 * len(entries) > most and any(map(_YEAR.search, entries)):
            return entries, range(at, end)
    return list(_in_footnotes(flow, flow.lines[start:end])), range(end, end)


def _listed(flow: Flow, start: int, end: int) -> list[Line]:
    """A numbered list goes on after a figure or a table, with its next number."""
    found = _unbroken(flow, start, end)
    while found and _NUMBER.match(found[0].text):
        last = found[_numbered(found)[-1]]
        after = flow.lines.index(found[-1], start) + 1
        start = next((at for at in range(after, end) if _follows(flow.lines[at], last)), end)
        if not (more := _unbroken(flow, start, end)):
            break
        found = found[: _end(flow, found, _numbered(found)[-1])] + more
    return found


def _follows(line: Line, entry: Line) -> bool:
    own, before = _NUMBER.match(line.text), _NUMBER.match(entry.text)
    if not (own and before and own.lastindex == before.lastindex):
        return False
    is_next = int(own[1] or own[2]) == int(before[1] or before[2]) + 1
    return is_next and is_same_type(line, entry) and line.page <= entry.page + 2


def _unbroken(flow: Flow, start: int, end: int) -> list[Line]:
    """Up to the next heading, or to something else that is set apart. Footnotes are passed over."""
    found: list[Line] = []
    for at in range(start, end):
        line = flow.lines[at]
        if labels.heading_of(line.text) or (line.text[:1].isupper() and _is_closing(line)):
            break
        model = found[0] if found else line
        is_other_size = abs(line.size - model.size) > model.size * (0.06 if line.font else 0.3)
        is_entry = _NUMBER.match(line.text) or _KEY.match(line.text)
        is_apart = found and 1.1 < flow.gap_before(at) < 50 and not is_entry
        is_labelled = found and (_NUMBER.match(model.text) or _KEY.match(model.text))
        is_heading = line.is_bold and not model.is_bold and not _YEAR.search(line.text)
        is_footnote = is_other_size and line.size < model.size and _is_low(flow, line)
        if is_apart and (is_labelled or is_heading) and not is_footnote:
            break
        if is_other_size and line.size > model.size and flow.gap_before(at) > 1:
            break
        if not (is_other_size and (is_apart or _is_low(flow, line))):
            found.append(line)
    return found


def _is_closing(line: Line) -> bool:
    return labels.label_of(line.text)[0] in ("abstract", "keywords") or bool(
        labels.EVENT.match(line.text) and not re.search(r" (?:to|for|in) ", line.text)
    )


def _is_small(flow: Flow, line: Line) -> bool:
    return line.size < flow.body(line.page).size * 0.93


def _is_low(flow: Flow, line: Line) -> bool:
    return line.baseline > 0.8 * flow.pages[line.page].height


def _entries(flow: Flow, lines: Sequence[Line]) -> Iterator[str]:
    if not lines:
        return
    if _NUMBER.match(lines[0].text):
        starts = _numbered(lines)
    elif _KEY.match(lines[0].text):
        starts = [at for at, line in enumerate(lines) if _KEY.match(line.text)]
    else:
        starts = _by_indent(lines)
    for start, end in zip(starts, [*starts[1:], _end(flow, lines, starts[-1])], strict=True):
        yield flow.joined(lines[start:end])[:_LONGEST]


def _end(flow: Flow, lines: Sequence[Line], last: int) -> int:
    """The authors' addresses may follow the last entry on a new page, where no gap shows."""
    for at in range(last + 1, len(lines)):
        before, body = lines[at - 1], flow.body(lines[at - 1].page)
        has_ended = before.text.endswith(".") and before.page != lines[at].page
        is_short = before.right < body.right - 3 * before.size
        if has_ended and (is_short or any("@" in line.text for line in lines[at:])):
            return at
    return len(lines)


def _numbered(lines: Sequence[Line]) -> list[int]:
    """A line may begin with a volume's number too, so each number must be the next, or nearly."""
    starts, last, form = list[int](), 0, lines[0].text.startswith("[")
    for at, line in enumerate(lines):
        found = _NUMBER.match(line.text)
        number = int(found[1] or found[2]) if found and bool(found[1]) == form else -1
        is_near = last <= number <= last + 2 and (form or lines[at - 1].text.endswith("."))
        if not starts or number == last + 1 or is_near:
            starts.append(at)
            last = number
    return starts


def _by_indent(lines: Sequence[Line]) -> list[int]:
    """Entries hang or are indented, in each column alike. Failing that, a short line ends one."""

    def column(line: Line) -> list[float]:
        return [
            e.left for e in lines if e.page == line.page and abs(e.left - line.left) < 4 * line.size
        ]

    edges = [(min(lefts := column(line)), max(lefts)) for line in lines]
    is_in = [line.left > left + line.size / 3 for line, (left, _) in zip(lines, edges, strict=True)]
    right = Counter(round(line.right) for line in lines).most_common(1)[0][0]
    starts = [0]
    for at, line in enumerate(lines[1:], 1):
        before = lines[at - 1]
        if edges[at][1] - edges[at][0] > line.size / 3:
            is_start = is_in[at] == is_in[0]
        else:
            is_start = before.text.endswith(".") and (
                before.right < right - line.size or line.page != before.page
            )
        if is_start and abs(line.baseline - before.baseline) > line.size / 2:
            starts.append(at)
    return starts


def _in_footnotes(flow: Flow, lines: Sequence[Line]) -> Iterator[str]:
    notes: list[list[Line]] = []
    for line in (each for each in lines if _is_small(flow, each)):
        last = notes[-1][-1] if notes else None
        if _NOTE_MARK.match(line.marked) and line.baseline > flow.pages[line.page].height / 2:
            notes.append([line])
        elif last and last.page == line.page and line.baseline > last.baseline:
            notes[-1].append(line)
    for first, *rest in notes:
        start = SUPERSCRIPT.sub(r"\1", _NOTE_MARK.sub("", first.marked, 1)).strip()
        text = flow.joined([start, *rest])
        if _YEAR.search(text) and _PLACED.search(text) and not labels.label_of(text)[0]:
            yield text[:_LONGEST]
