"""Which headers begin articles, and where each article ends."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from catalog.kinds import kind_of_title
from catalog.text.languages import script_of
from extraction import contents, labels
from extraction.appearance import is_prose
from extraction.bylines import same_people
from extraction.headers import Header, candidates, header_at
from extraction.layout import Flow
from extraction.pages import Bookmark, Line
from extraction.signing import signature_in

SURE = 7.0
"""A header with this score needs no other like it."""
_LIKELY = 5.5
_FAINT = 2.0
_MOST_COVER_PAGES = 3
_MOST_FRONT_PAGES = 10
_FEWEST_WORDS = 25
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
    headers, summaries = _without_repeats(flow, _with_text(flow, _chosen(flow, found)))
    if len(headers) < 2:
        return [Extent(best, 0, len(flow.lines)) for best in _alone(found, headers)]
    stops = sorted(each.start for each in (*headers, *summaries))
    ends = [min((s for s in stops if s > each.start), default=len(flow.lines)) for each in headers]
    return [
        Extent(header, header.start, _end_of(flow, header, end, in_contents))
        for header, end in zip(headers, ends, strict=True)
    ]


def _alone(found: list[Header], headers: list[Header]) -> list[Header]:
    """A file of one article has its header at the start, be it ever so plain."""
    early = [each for each in found if each.page < found[0].page + _MOST_COVER_PAGES]
    if not early or (headers and headers[0].page <= early[-1].page):
        return headers
    best = max(early, key=lambda each: each.score - (each.page - early[0].page))
    is_after_contents = headers and headers[0].page < early[0].page + _MOST_FRONT_PAGES
    return headers if is_after_contents and best.score < _LIKELY else [best]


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


def _chosen(flow: Flow, found: list[Header]) -> list[Header]:
    """The volume's style is that of its surest headers. A weaker one must be in that style."""
    signed = _without_overlaps([each for each in found if each.bylines and each.score >= _FAINT])
    likely = [each for each in signed if each.score >= _LIKELY]
    bare = [each for each in found if not each.bylines and each.score >= _FAINT - 0.5]
    styles = Counter(each.style for each in (*likely, *bare) if each.score >= _LIKELY)
    signings = Counter(_signing(flow, each) for each in likely)
    usual = {style for style, count in styles.items() if count > 1 and 10 * count >= len(likely)}
    unsigned = [each for each in bare if each.style in usual and _opens_text(flow, each)]
    others = Counter(each.style for each in unsigned if each.score < _LIKELY)

    def is_article(header: Header) -> bool:
        # Where sections are set as titles are, the style says little.
        is_distinct = header.style in usual and others[header.style] < styles[header.style]
        if not header.bylines:
            return bool(kind_of_title(header.title)) or header.score >= (3 if is_distinct else SURE)
        is_signed_as_usual = 3 * signings[_signing(flow, header)] > max(len(likely), 6)
        if header.style in usual or is_signed_as_usual:
            return header.score + is_distinct + is_signed_as_usual >= _LIKELY
        return header.score >= SURE + 1.5 * (len(likely) > 3)

    return _without_overlaps(list(filter(is_article, [*signed, *unsigned])))


def _opens_text(flow: Flow, header: Header) -> bool:
    """A title page does not."""
    return any(
        len(line.marked.split()) > 6 and is_prose(line)
        for line in flow.lines[header.end : header.end + 8]
        if line.page == header.page
    )


def _signing(flow: Flow, header: Header) -> tuple[object, ...]:
    """How its authors are set. A volume keeps to that even where its titles vary."""
    at, byline = header.bylines[0]
    line, is_set_off = flow.lines[at], flow.gap_before(header.start) > 1.5
    return header.is_signed_above, byline.is_plain, is_set_off, line.is_bold, line.is_italic


def _with_text(flow: Flow, headers: list[Header]) -> list[Header]:
    """A journal's name or an item of a programme has no text of its own. A translation may not."""

    def has_text(header: Header, following: Header | None) -> bool:
        lines = flow.lines[header.end : following.start if following else None][:_LINES_OF_A_FRONT]
        words = sum(word.islower() for line in lines for word in line.marked.split())
        is_paired = following and same_people(header.names, following.names)
        has_abstract = any(labels.label_of(line.text)[0] == "abstract" for line in lines)
        return words >= _FEWEST_WORDS or has_abstract or bool(is_paired)

    triples = zip([None, *headers], headers, [*headers[1:], None], strict=False)
    kept = [
        header
        for before, header, following in triples
        if has_text(header, following) or (before and same_people(before.names, header.names))
    ]
    return kept or headers[:1]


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


def _without_repeats(flow: Flow, headers: list[Header]) -> tuple[list[Header], list[Header]]:
    """An article may have a cover, and a second header in another language at either end.

    Gives the articles' own headers, and those of the summaries that an issue gathers at its end.
    """
    kept: list[Header] = []
    summaries: list[Header] = []
    for at, header in enumerate(headers):
        end = headers[at + 1].start if headers[at + 1 :] else len(flow.lines)
        header.limit = _end_of_summary(flow, header, end)
        is_short = header.limit - header.end < _LINES_OF_A_FRONT
        last = kept[-1] if kept else None
        earlier = [e for e in kept[:-1] if is_short and header.limit == end and _retells(e, header)]
        if earlier and (summaries or not _retells(kept[-1], header)):
            summaries.append(header)
            earlier[0].translations += [header] * _is_in_other_script(earlier[0], header)
        elif last and _translates(last, header) and (is_short or _follows(flow, last, header)):
            last.translations.append(header)
            summaries += [header] * bool(summaries)
        elif last and _is_cover_of(last, header):
            header.start = last.start
            kept[-1] = max(last, header, key=lambda each: len(each.names))
        else:
            kept.append(header)
    return kept, summaries


def _is_cover_of(cover: Header, header: Header) -> bool:
    return header.page - cover.page <= 2 and contents.is_same_title(cover.title, header.title)


def _is_in_other_script(one: Header, other: Header) -> bool:
    return script_of(one.title) != script_of(other.title)


def _translates(first: Header, second: Header) -> bool:
    is_theirs = not second.names or same_people(first.names, second.names)
    return not first.translations and _is_in_other_script(first, second) and is_theirs


def _retells(first: Header, second: Header) -> bool:
    is_same = contents.is_same_title(first.title, second.title)
    return is_same or (bool(second.names) and _translates(first, second))


def _follows(flow: Flow, first: Header, second: Header) -> bool:
    """An author may also have two articles in two languages. Then each has a text of its own."""
    between = flow.lines[first.end : second.start]
    return len(between) < _LINES_OF_A_FRONT and not any(map(_heads_references, between))


def _end_of_summary(flow: Flow, header: Header, end: int) -> int:
    end = min(end, header.end + 2 * _LINES_OF_A_FRONT)
    return next((at for at in range(header.end, end) if _heads_references(flow.lines[at])), end)


def _heads_references(line: Line) -> bool:
    return labels.heading_of(line.text) == "references"


def _end_of(flow: Flow, header: Header, limit: int, in_contents: set[Line]) -> int:
    """Before the next article, or before the contents, an index or a preface that comes first."""
    lists = (at for at in range(header.end, limit) if _heads_references(flow.lines[at]))
    for at in range(max(lists, default=header.end), limit):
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
    is_signature = signature_in(flow, start, end)
    return lines[0].page == flow.lines[end].page and not (is_text or is_signature)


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
    headers, _ = _without_repeats(flow, [best, *_without_overlaps(later)])
    closing = (each.start for each in headers[1:] if each.page == last)
    return Extent(headers[0], headers[0].start, next(closing, end))
