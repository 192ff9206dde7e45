"""What a line seems to be, by its place on the page and its words."""

from extraction import labels
from extraction.layout import Flow
from extraction.pages import Line


def is_centred(flow: Flow, line: Line) -> bool:
    body = flow.body(line.page)
    before, after = line.left - body.left, body.right - line.right
    return before > body.size and abs(before - after) < 2 * body.size


def is_labelled(line: Line) -> bool:
    label = labels.label_of(line.text)[0]
    is_title = label == "other" and line.is_bold and ":" not in line.text
    return bool((label and not is_title) or labels.heading_of(line.text) or "@" in line.marked)


def is_address(line: Line) -> bool:
    is_short = len(line.marked) < 130 and "//" not in line.marked
    is_about_a_person = labels.RANK.match(line.text) or labels.TOWN.fullmatch(line.text)
    return is_short and bool(
        "@" in line.marked or is_about_a_person or labels.is_workplace(line.text)
    )


def is_prose(line: Line) -> bool:
    words = line.marked.split()
    return len(words) > 4 and sum(len(w) > 3 and w.islower() for w in words) * 3 > len(words)
