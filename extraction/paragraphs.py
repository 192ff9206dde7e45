"""Runs of lines that belong together, and the labels that begin them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from extraction import labels
from extraction.layout import Flow
from extraction.pages import RAISED, Line


class Paragraph(NamedTuple):
    """`text` is without the label, such as "Keywords:", that `label` names."""

    lines: Sequence[Line]
    label: str
    text: str
    gap: float
    """Before it, in ems."""

    @property
    def is_heading(self) -> bool:
        is_numbered = labels.NUMBERED.match(self.text) and len(self.lines) < 3
        is_set_off = self.lines[0].is_bold or self.gap > 0.9 or self.text.isupper()
        return not self.label and bool(labels.heading_of(self.text) or (is_numbered and is_set_off))


def paragraphs(flow: Flow, start: int, end: int) -> Iterator[Paragraph]:
    first = start
    for at in range(start + 1, end + 1):
        if at == end or _begins_paragraph(flow, first, at):
            lines = flow.lines[first:at]
            yield Paragraph(lines, *labels.label_of(flow.joined(lines)), flow.gap_before(first))
            first = at


def _begins_paragraph(flow: Flow, first: int, at: int) -> bool:
    line, before = flow.lines[at], flow.lines[at - 1]
    if line.page == before.page and abs(line.baseline - before.baseline) < line.size * 0.7:
        return bool(labels.label_of(line.text)[0])
    if (line.text[:1].isupper() or line.text[:1].isdigit()) and labels.label_of(line.text)[0]:
        return True
    if labels.heading_of(before.text) or labels.heading_of(line.text) or line.marked[0] == RAISED:
        return True
    if abs(line.size - before.size) > before.size * (0.06 if line.font else 0.25):
        # A line that is mostly a formula may seem smaller.
        is_ended = before.text.endswith(".")
        return is_ended or not (line.text[:1].islower() or before.text.endswith(("-", ",")))
    if line.page != before.page or line.baseline < before.baseline:
        return before.text.endswith(".")
    own = flow.lines[first:at]
    step = line.baseline - before.baseline
    usual = (before.baseline - own[-2].baseline) if len(own) > 1 else _leading(flow, at)
    if step > max(usual, line.size) * 1.3:
        return True
    right = max(each.right for each in (*own, line))
    is_short = before.right < right - 3 * line.size
    is_indented = len(own) > 1 and line.left > before.left + line.size / 2
    return before.text.endswith((".", "?", "!")) and (is_short or is_indented)


def _leading(flow: Flow, at: int) -> float:
    """The step to the following line, for a paragraph that has had only one."""
    line, following = flow.lines[at], flow.lines[min(at + 1, len(flow.lines) - 1)]
    step = following.baseline - line.baseline
    return step if line.size < step < 2.2 * line.size else 1.3 * line.size
