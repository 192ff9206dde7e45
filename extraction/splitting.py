"""Which headers begin articles, and where each article ends."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from catalog.kinds import kind_of_title
from catalog.text.languages import script_of
from extraction import contents, labels
from extraction.bylines import same_people
from extraction.headers import Header, candidates, header_at
from extraction.layout import Flow
from extraction.pages import Bookmark, Line

SURE = 7.0
"""A header with this score needs no other like it."""
_LIKELY = 5.5
_FAINT = 2.0
_MOST_COVER_PAGES = 3
_LINES_OF_A_FRONT = 45


@dataclass(frozen=True, slots=True)
class Extent:
    """An article: its header, and its lines from `start` to before `end`."""

    header: Header
    start: int
    end: int


def extents_in(
    flow: Flow, bookmarks: Sequence[Bookmark], heads: dict[int, list[Line]]
) -> list[Extent]:
    listed = contents.contents_in(list(flow.pages.values()))
    in_contents = set(listed)
    found = [each for each in candidates(flow) if each.first not in in_contents]
    _weigh_mentions(found, flow.joined(listed), bookmarks, heads)
    headers = _without_repeats(flow, _chosen(found))
    if len(headers) < 2:
        early = [each for each in found if each.page < found[0].page + _MOST_COVER_PAGES]
        is_late = not headers or headers[0] not in early
        return [Extent(best, 0, len(flow.lines)) for best in _alone(flow, early, is_late, headers)]
    ends = [each.start for each in headers[1:]] + [len(flow.lines)]
    return [
        Extent(header, header.start, _end_of(flow, header, end, in_contents))
        for header, end in zip(headers, ends, strict=True)
    ]


def _alone(flow: Flow, early: list[Header], is_late: bool, headers: list[Header]) -> list[Header]:
    """A file of one article has its header at the start, be it ever so plain."""
    if not is_late or not early:
        return headers
    best = max(early, key=lambda each: each.score - (each.page - early[0].page))
    return headers if headers and best.score < _LIKELY and headers[0].page < 12 else [best]


def _weigh_mentions(
    found: list[Header], listing: str, bookmarks: Sequence[Bookmark], heads: dict[int, list[Line]]
) -> None:
    """The contents, the bookmarks and the running heads repeat titles. Their pages may be wrong."""
    listings = [contents.key_of(each) for each in (listing, " ".join(b.title for b in bookmarks))]
    for header in found:
        if header.score < _FAINT:
            continue
        following = [line for n in range(1, 4) for line in heads.get(header.page + n, ())]
        header.score += any(contents.is_same_title(header.title, each.text) for each in following)
        # They list sections too, but a section has no authors.
        if header.bylines:
            header.score += 1.5 * any(contents.is_listed(header.title, each) for each in listings)


def _chosen(found: list[Header]) -> list[Header]:
    """The volume's style is that of its surest headers. A weaker one must be in that style."""
    signed = _without_overlaps([each for each in found if each.bylines and each.score >= _FAINT])
    styles = Counter(each.style for each in signed if each.score >= _LIKELY)
    above = sum(each.is_signed_above for each in signed if each.score >= SURE)
    usual = {style for style, count in styles.items() if count > 1 and 10 * count >= styles.total()}
    unsigned = [
        each
        for each in found
        if each.style in usual and not each.bylines and each.score >= _FAINT - 0.5
    ]
    others = Counter(each.style for each in unsigned)

    def is_article(header: Header) -> bool:
        if header.style not in usual:
            return header.score >= SURE + 1.5 * (styles.total() > 3)
        # Where sections are set as titles are, the style says little.
        is_distinct = others[header.style] * 2 <= styles[header.style]
        if not header.bylines:
            return bool(kind_of_title(header.title)) or header.score >= (3 if is_distinct else SURE)
        is_as_usual = header.is_signed_above == (2 * above > styles.total())
        return header.score + 2 * (is_distinct and is_as_usual) >= _LIKELY

    return _without_overlaps(list(filter(is_article, [*signed, *unsigned])))


def _without_overlaps(headers: list[Header]) -> list[Header]:
    """Of those that claim the same lines, the best stays."""
    taken: set[int] = set()
    kept = []
    for header in sorted(headers, key=lambda each: -each.score):
        own = {*header.title_lines, *(at for at, _ in header.bylines)}
        if taken.isdisjoint(own):
            taken.update(range(min(own), max(own) + 1))
            kept.append(header)
    return sorted(kept, key=lambda each: each.start)


def _without_repeats(flow: Flow, headers: list[Header]) -> list[Header]:
    """An article may have a cover, and a second header in another language, at either end."""
    kept: list[Header] = []
    for at, header in enumerate(headers):
        end = headers[at + 1].start if headers[at + 1 :] else len(flow.lines)
        last = kept[-1] if kept else None
        if last and _is_translation(flow, last, header, end):
            last.translations.append(header)
        elif last and _is_cover_of(last, header):
            header.start = last.start
            kept[-1] = header if len(header.names) > len(last.names) else last
        else:
            kept.append(header)
    return kept


def _is_cover_of(cover: Header, header: Header) -> bool:
    return header.page - cover.page <= 2 and contents.is_same_title(cover.title, header.title)


def _is_translation(flow: Flow, last: Header, header: Header, end: int) -> bool:
    """An author may also have two articles in two languages. Then each has a text of its own."""
    if last.translations or script_of(last.title) == script_of(header.title):
        return False
    if header.names and not same_people(last.names, header.names):
        return False
    is_in_front = header.start - last.end < _LINES_OF_A_FRONT and not any(
        labels.heading_of(line.text) == "references" for line in flow.lines[last.end : header.start]
    )
    rest = flow.lines[header.end : end]
    listed = (at for at, line in enumerate(rest) if labels.heading_of(line.text) == "references")
    return is_in_front or next(listed, len(rest)) < _LINES_OF_A_FRONT


def _end_of(flow: Flow, header: Header, limit: int, in_contents: set[Line]) -> int:
    """Before the next article, or before the contents, an index or a preface that comes first."""
    after_references = max(
        (
            at
            for at in range(header.end, limit)
            if labels.heading_of(flow.lines[at].text) == "references"
        ),
        default=header.end,
    )
    for at in range(after_references, limit):
        line = flow.lines[at]
        is_other = labels.heading_of(line.text) in ("contents", "not_an_article")
        if line.page > header.page and (
            is_other or (line in in_contents and flow.is_first_on_page(at))
        ):
            return at
    # What stands over the next title on its page is the journal's name, or a rubric.
    above = [at for at in range(max(limit - 6, header.end), limit) if flow.is_first_on_page(at)]
    is_masthead = above and limit < len(flow.lines) and _is_masthead(flow, above[-1], limit)
    return above[-1] if is_masthead else limit


def _is_masthead(flow: Flow, start: int, end: int) -> bool:
    lines, before = flow.lines[start:end], flow.pages[flow.lines[start - 1].page].lines
    body = flow.body(before[0].page)
    is_text = any(
        abs(line.size - body.size) < body.size / 6
        and line.left < body.left + 2.5 * body.size
        and line.baseline > before[0].baseline - body.size
        for line in lines
    )
    return lines[0].page == flow.lines[end].page and not is_text


def extent_on(flow: Flow, first: int, last: int) -> Extent | None:
    """The best header of the first page, up to any that begins on the last."""
    own = [at for at, line in enumerate(flow.lines) if first <= line.page <= last]
    if not own:
        return None
    start, end = own[0], own[-1] + 1
    found = list(candidates(flow, start, end))
    opening = [each for each in found if each.page == flow.lines[start].page]
    best = max(opening, key=lambda each: each.score, default=None) or header_at(flow, start)
    later = [each for each in found if each.start >= best.end and each.score >= _LIKELY]
    headers = _without_repeats(flow, [best, *_without_overlaps(later)])
    closing = (each.start for each in headers[1:] if each.page == last)
    return Extent(headers[0], headers[0].start, next(closing, end))
