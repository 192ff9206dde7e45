"""The citation of a chapter: a book, its editors, its series and publisher, and the pages."""

import re

from msgspec.structs import replace

from catalog.text.citations.patterns import DASH, HEAD, LABELS, WORDS, YEAR, either
from catalog.text.citations.placement import Placement, page_range, placement_of
from catalog.text.dates import MONTH_NAMES

_PUBLISHER = re.compile(rf"(?<![\w-])(?:{either(WORDS['publishers'])}\b|World Sci|Math\. Soc\.,)")
_PLACE = r"(?:М\.|Л\.|СПб\.)[:,]|[A-ZА-Я][^\d:;.()]{2,24}: [^\d:;,()]{3,40}[,.] \d{4}"
_JOURNAL = re.compile(rf"\b{either(WORDS['journals'])}\b")
_PROCEEDINGS = re.compile(rf"\b{either(WORDS['proceedings'])}\b")
_IN = re.compile(
    r"(?:^|(?<=[.,?\"”\d] ))"
    r"(?:(?P<chapter>(?:Book c|[Cc])hap(?:ter|\.)(?: \w{1,4})?,? (?:in|of|from)"
    r"|В (?:кн\.|сб\.|книге|сборнике))|(?:Published in|[Ii]n|Dans)(?=:| \W?[A-Z]| the ))"
    r":? ?(?:the book )?"
)
_EDITOR = r"(?:[Ee]d(?:itor)?s?|Hrsg|Hgg?|[Éé]ds?|dir|[Rr]ed|ред)\b\.?"
# The mark follows the names, or else it leads them. "2nd ed." is an edition.
_AFTER_EDITORS = re.compile(
    rf"\({_EDITOR}\)|(?<=, ){_EDITOR}(?=[,:)]|$)|(?<=\. ){_EDITOR}(?=[,:)])"
)
_BEFORE_EDITORS = re.compile(
    r"(?:[,.] | ?\(| ?/ ?)(?:[Ee]d(?:itor)?s?[.:]{1,2}|(?:[Ee]dited|[Ee]d\.) by|[Hh]rsg\.(?: von)?"
    r"|(?:[Пп]од|[Оо]тв\.)(?: \w+\.)? ред\.) (?!Engl)(?=[A-ZА-Я])"
)
_NAME = r"(?:[A-ZА-Я]\.[ -]?){1,3} ?[A-ZА-Я][\w'’-]+|[A-ZА-Я][\w'’-]+,? [A-ZА-Я](?:\.|[A-Z]?,)"
_PAGES = re.compile(
    rf"(?:(?:^|[,.:]? \(?)(?:pp?|pages|[SС]|стр)\.? ?|[,:] )(?!{YEAR}{DASH}{YEAR})"
    rf"(?P<pages>\d{{1,4}}{DASH}\d{{1,4}})(?=[,.)]| \(| in |$)"
)
_ISSUE = re.compile(
    rf"\d ?\(\d{{1,3}}\)|\d:\d|(?<!\w)(?:{either(LABELS['issue'])}\.|№|[Ii]ssue) ?\d"
)
_VOLUME = r"(?:[Vv]ol(?:ume|\.)? ?|[Tt]ome |[Vv]\. ?|Bd\. |Band |Т\. )"
_SERIES = re.compile(
    rf"{_VOLUME}(?P<volume>\d{{1,5}}) (?:of|in) (?:the )?(?P<series>[A-Z][^,;()\d]+)"
    rf"|(?<=[,.)] )(?P<name>(?!{_VOLUME})[A-ZА-Я][^,;:()\d]{{2,80}}?)"
    rf"(?:,? {_VOLUME}| (?!{YEAR})|, (?!{YEAR}(?!, [A-Z])))(?P<number>\d{{1,5}})(?=[,.]| \(|$)"
)
# "Title, 1-20, Series, 12, Publisher, Place, 2009", with or without the series.
_MATHSCINET = re.compile(
    rf"(?P<title>.{{4,250}}?), (?P<pages>\d{{1,4}}{DASH}\d{{1,4}}), (?!{_VOLUME})"
    r"(?:(?P<series>[^\W\d]\D{2,80}), (?P<volume>\d{1,5}(?:-?[A-Z\d]{1,4})?), (?:Part \w+, )?"
    rf"|(?=[^,]+, \D))[^\W\d]\D{{3,100}}, (?P<year>{YEAR})\.?"
)
_SENTENCE_END = re.compile(r"(?<= )\S*[^\W\d]{5}\. (?=[A-ZА-Я])")
_CLAUSE = re.compile(r"(?:[,;]|(?<=\w\w)\.(?! [a-z]))(?: [—–-])? | \(| / ")
_IMPRINT_END = re.compile(r"(?<=,)|\(|(?:(?<=\w{6})| [a-z]+)\. |\. (?=[\w ]{3,20}: )")
_AFTER_TITLE = re.compile(rf"{YEAR}(?:[,.)]|$)|{_VOLUME}\d|{_NAME}|{_PLACE}")
_QUOTED = re.compile(r"(?:[\"“«]|``)(.{3,250}?)[,.]?(?:[\"”»]|'')")
_NUMBERED = re.compile(rf"(?<![\w–-])(?!{YEAR})\d{{1,5}}(?=[,.:]| \(|$)")
_WITH_VOLUME = re.compile(r"[.,] \d{1,3}(?: \(\d{4}\))?$|(?<!\d) \d{1,3} \(\d{4}\)$")
_YEAR = re.compile(rf"(?<![\d–-]){YEAR}(?![\d–-])")


def in_a_book(text: str) -> Placement | None:
    """The place of a chapter or of a paper in proceedings, if the citation shows that it is one."""
    opening, pages = _IN.search(text), _PAGES.search(text)
    if not (opening or pages) or _ISSUE.search(text):
        return None
    whole = _MATHSCINET.fullmatch(text) if not opening else None
    if whole and not (_has_head(text) or _WITH_VOLUME.search(whole["title"])):
        found = placement_of(whole.groupdict(""), is_whole=False)
        return replace(found, venue=whole["title"], is_chapter=True)
    return _in_prose(text, opening, page_range(pages["pages"]) if pages else "")


def _in_prose(text: str, opening: re.Match[str] | None, pages: str) -> Placement | None:
    cited = text[opening.end() :] if opening else text
    book = _without_leading_editors(cited)
    if not opening and book == cited and _has_head(cited):
        return None
    title, rest = _title_and_rest(book)
    is_edited = bool(_AFTER_EDITORS.search(cited) or _BEFORE_EDITORS.search(cited))
    is_declared = is_edited or bool(opening and opening["chapter"])
    if not re.search(r"[^\W\d]{3}", title) or _WITH_VOLUME.search(title):
        return None
    if not (is_declared or _is_book(title, rest, opening)):
        return None
    series, volume = _series(rest)
    years = _YEAR.findall(_PAGES.sub("", rest)) or _YEAR.findall(_PAGES.sub("", text))
    return Placement(
        title,
        series,
        volume,
        pages=pages,
        year=years[-1] if years else "",
        has_head=is_edited or bool(opening and opening.start()),
        is_chapter=True,
    )


def _has_head(text: str) -> bool:
    """In "Singularities (1996), 1-26" the year is the meeting's, and follows no author."""
    head = HEAD.search(text)
    return bool(head and not head[0][-1].isdigit())


def _without_leading_editors(text: str) -> str:
    mark = _AFTER_EDITORS.search(text)
    if not mark or "(" in text[: mark.start()] or _QUOTED.match(text):
        return text
    is_names = re.match(_NAME, text) or all(
        word[0].isupper() or word in ("and", "&") for word in text[: mark.start()].split()
    )
    rest = text[mark.end() :].lstrip(" ,.:")
    return rest if is_names and not _is_imprint(rest) else text


def _title_and_rest(text: str) -> tuple[str, str]:
    """The title runs up to the first clause that is something else."""
    if quoted := _QUOTED.match(text):
        return quoted[1], text[quoted.end() :]
    marks = (pattern.search(text) for pattern in (_PAGES, _BEFORE_EDITORS))
    end = min((mark.start() for mark in marks if mark), default=len(text))
    series = _SERIES.search(text, 0, end)
    if series:
        # A full stop after a long word ends the title, and one after a short word abbreviates it.
        stops = _SENTENCE_END.finditer(text, series.start() + 1, series.end())
        end = max((stop.end() for stop in stops), default=series.start())
    for clause in _CLAUSE.finditer(text, 0, end):
        after = text[clause.end() :]
        has_editors = clause[0] == " (" and _AFTER_EDITORS.search(after.partition(")")[0] + ")")
        if has_editors or clause[0] == " / " or _AFTER_TITLE.match(after) or _is_imprint(after):
            end = clause.start()
            break
    title = re.sub(r" \([^)]*$", "", text[:end]).rstrip(" ,.:")
    return title, text[len(title) :]


def _is_imprint(text: str) -> bool:
    """Whether the first clause names a publisher, and not a meeting that one holds."""
    clause = _IMPRINT_END.split(text, maxsplit=1)[0]
    return bool(_PUBLISHER.search(clause)) and not _PROCEEDINGS.search(clause)


def _is_book(title: str, rest: str, opening: re.Match[str] | None) -> bool:
    """Journals have publishers too, but a volume with no series to number is a journal's."""
    if _JOURNAL.search(title) or (" " not in title and rest.startswith(".")):
        return False
    # "Proc. Amer. Math. Soc., 135" has the shape of a series, and holds a publisher's name.
    imprint = _SERIES.sub("", rest)
    is_published = _PUBLISHER.search(imprint) or re.search(_PLACE, imprint)
    if _series(rest)[0]:
        return bool(is_published or _PAGES.match(rest))
    if _NUMBERED.search(_PAGES.sub("", title + rest)):
        return False
    return bool(is_published or (opening and _PROCEEDINGS.search(title)))


def _series(text: str) -> tuple[str, str]:
    """The name of the book's series, and its number there."""
    found = _SERIES.search(text)
    if not found:
        labelled = re.search(rf"\b{_VOLUME}(\d+)", text)
        return "", labelled[1] if labelled else ""
    name = (found["series"] or found["name"]).strip()
    if name.rstrip(".").lower() in MONTH_NAMES:
        return "", ""
    return "" if re.match(_NAME, name) else name, found["volume"] or found["number"]
