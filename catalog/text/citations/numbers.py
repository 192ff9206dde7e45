"""The numbers in a citation: which is the volume, the issue, the year and the pages."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.text.citations.patterns import (
    DASH,
    DASHES,
    FIELD_OF_LABEL,
    LABEL,
    ROMAN,
    WORDS,
    YEAR,
    either,
)
from catalog.text.citations.placement import Placement, placement_of
from catalog.text.dates import MONTH_NAMES

_MONTH = rf"{either(MONTH_NAMES)}\b\.?"
_DAY_AND_MONTH = rf"(?:\d\d?\s)?{_MONTH}(?:[-–/]{_MONTH})?(?:\s\d\d?\b)?"
_PAGE = r"[A-Za-z]{0,2}\d{1,8}"
# In "№ 4 — 2016. — С. 3" the dash parts two areas of the description and makes no range.
_RANGE_END = rf"(?:{DASH}(?!{YEAR}\.\s[—–-]){_PAGE}|(?:{DASHES}|/)(?:{_PAGE}|{ROMAN}))"
_RUN_IN = r"(?:(?<=[Vv]ol|[Тт]ом|вып)|(?<=N))(?=\d)"
_ARTICLE_LABEL = (
    r"(?i:(?:research\s|dynamic\s)?(?:article|art\.?|paper|survey|e-?locator|eid)"
    r"(?:[\s-](?:id|no|nr|num|number))?)[.:]{0,2}\s?[#№]?\s?"
)
# These need no label: P1.10, 20:1-20:25, SPIE's 91431A and Science's eaao1234.
_ARTICLE_SHAPE = (
    rf"[A-Z]\d\d?\.\d{{1,3}}\b|(?P<own>\d{{1,3}}):1{DASH}(?P=own):"
    r"|\d{5}[A-Z]\b|e[a-z]{3}\d{4}"
)
_ARTICLE_NUMBER = rf"\d+:1{DASH}\d+:\d+|[A-Za-z]{{0,4}}\d{{1,8}}(?:\.\d{{1,3}}){{0,2}}[A-Za-z]?"
_TOKEN = re.compile(
    rf"""(?<!\w)(?:
        (?:{_ARTICLE_LABEL}|\#\s?(?=[A-Z])|(?={_ARTICLE_SHAPE})) (?P<pages>{_ARTICLE_NUMBER})
      | (?P<label>{LABEL}) (?:[.:]{{1,2}}\s?|\s|(?<=[№#°º])|{_RUN_IN})
            (?P<labelled>(?:{_PAGE}(?:-[AB]|[A-Za-zа-я])?|{ROMAN}){_RANGE_END}?)
      | (?P<extent>\d{{1,4}}\s?(?:(?:с|стр|p|S)\.|pp\b\.?+|pages)(?!\s?\w?\d))
      | (?P<range>{_PAGE}{DASH}{_PAGE})
      | (?P<month>{_DAY_AND_MONTH})
      | (?P<number>[A-Za-z]?\d{{1,8}}|\d{{1,3}}[AB](?=,|\s\())
    )(?!\w)
    | \( (?:{_DAY_AND_MONTH},?\s)? (?P<year>{YEAR}) (?:[-–/]\d\d(?:\d\d)?)? \)
    | (?P<remark>\(R\))
    | \( (?P<bracket>\d{{1,5}}[A-Z]?(?:[-–/]\d{{1,4}})?) \)""",
    re.VERBOSE,
)
# SPIRES runs the volume into the journal's name: Phys.Rev.D76:084025,2007.
_GLUED_VOLUME = re.compile(r"([A-Za-z](?=\d{1,4}:\w)|[a-z]\.? ?[A-E](?=\d{1,4}[ ,(])|JHEP|JCAP)")
# In "Math. Z. 12", "Phys. Rev. C 76" and "Acta Numer. 12" the label ends the journal's title.
_ENDS_TITLE = re.compile(r"(?:[CHSZ]\W+|(?:Numer|Part)\.\s?|c\s)\d+")
_LAST_SERIES = 12
_GAP = re.compile(r"[ .,;:|()—–-]*(?:(?:г|гг|год|года)\b[ .,;:|()—–-]*)?")
_NUMERAL = re.compile(r"\d|(?<![A-Za-z])[IVXLCivxlc]++(?!\w)")
_LONGEST_LABEL = 30
_LONGEST_IMPRINT = 50
_NOISE = ("month", "extent", "remark")
_YEAR_FOLLOWS = re.compile(rf",? {YEAR}")
_NEW_SERIES = re.compile(r"\bN(?:ov)?\. ?S(?:er)?\.|\bS[bB]\.|[а-я]")
# Unlabelled numbers by their shape: n is a number, r a range, b a number in brackets.
_SHAPES = {
    "n": ("volume",),
    "r": ("pages",),
    "nr": ("volume", "pages"),
    "nn": ("volume", "pages"),
    "nb": ("volume", "issue"),
    **dict.fromkeys(("nbr", "nbn", "nnr", "nrr", "nnn"), ("volume", "issue", "pages")),
}


class Run(NamedTuple):
    before: str
    opens_with_volume: bool
    """The volume comes first and has no label, as it does after an abbreviated title."""
    placement: Placement


class _Token(NamedTuple):
    kind: str
    value: str
    start: int
    end: int


def starts_with_number(text: str) -> bool:
    """Whether a citation's numbers begin here."""
    return bool(_TOKEN.match(text.lstrip(" .,;:—–-")))


def find_run(text: str) -> Run | None:
    """The longest stretch of numbers in the text, if it can be read as a citation's."""
    text = _GLUED_VOLUME.sub(r"\1 ", text)
    run = max(_across_imprints(_runs(text), text), key=_weight, default=[])
    # A year and a number, as in "Diss. 2002:188", is how reports are numbered.
    if _weight(run) < 2 or (len(run) == 2 and _is_year(run[0]) and run[1].kind == "number"):
        return None
    run = _with_hash_as_article(_without_false_series(run, text), text)
    before = text[: run[0].start]
    tokens = _with_double_numbers([token for token in run if token.kind not in _NOISE], before)
    found, loose = _labelled(tokens)
    assigned = _by_shape(found, loose)
    if not (found | assigned).keys() & {"volume", "issue", "pages"}:
        return None
    is_whole = len(found) + len(assigned) == len(tokens) and _holds_only_numbers(run, text)
    opens_with_volume = run[0].kind in ("number", "bracket") and not _is_year(run[0])
    return Run(before, opens_with_volume, placement_of(found | assigned, is_whole))


def _runs(text: str) -> Iterator[list[_Token]]:
    run: list[_Token] = []
    # Most of a citation is words, and looking for a label in each of them is slow.
    first = _NUMERAL.search(text)
    start = max(first.start() - _LONGEST_LABEL, 0) if first else len(text)
    for match in _TOKEN.finditer(text, start):
        if run and not _GAP.fullmatch(text, run[-1].end, match.start()):
            yield run
            run = []
        token = _token(match, is_first=not run)
        if run or token.kind not in _NOISE or _YEAR_FOLLOWS.match(text, token.end):
            run.append(token)
    yield run


def _across_imprints(runs: Iterator[list[_Token]], text: str) -> list[list[_Token]]:
    """Joins the two halves of "Т. 9. Казань, 2001. С. 3-11"."""
    joined: list[list[_Token]] = []
    for run in filter(None, runs):
        if joined and _is_imprint_between(joined[-1][-1], run, text):
            joined[-1] += run
        else:
            joined.append(run)
    return joined


def _is_imprint_between(last: _Token, run: list[_Token], text: str) -> bool:
    is_plain_volume = last.kind == "number" and not _is_year(last) and text[last.end] == ","
    return (
        (last.kind in ("volume", "issue") or (is_plain_volume and _is_year(run[0])))
        and run[0].start - last.end <= _LONGEST_IMPRINT
        and all(token.kind in ("year", "pages", "range") or _is_year(token) for token in run)
    )


def _without_false_series(run: list[_Token], text: str) -> list[_Token]:
    """In "Lecture Note Series 394, 1-23" the word ends the title and the number is the volume."""
    first, *rest = run
    # "Part C" and "Series C" are titles, and no Roman hundred.
    if first.kind in ("series", "part") and first.value == "C" and rest:
        return rest
    if first.kind != "series" or _is_series(first, rest, text):
        return run
    return [first._replace(kind="number", start=text.rindex(first.value, 0, first.end)), *rest]


def _is_series(series: _Token, rest: list[_Token], text: str) -> bool:
    if any(token.kind == "volume" for token in rest[:2]):
        return True
    words = re.findall(r"\w+", text[: series.start].lower())
    if words and words[-1] in WORDS["before_series"]:
        return False
    # A Russian title never ends in the word, and many Russian series have no volumes.
    if text[series.start] in "Сс":
        return True
    numbers = [token.value for token in rest[:2] if token.kind == "number" and not _is_year(token)]
    is_low = not series.value.isdigit() or int(series.value) <= _LAST_SERIES
    return is_low and bool(numbers) and not _is_padded(numbers[0])


def _with_hash_as_article(run: list[_Token], text: str) -> list[_Token]:
    """In "21(3) (2019), #12" the issue is known, so the sign numbers the article."""
    *earlier, last = [token for token in run if token.kind not in (*_NOISE, "year")] or run
    if text[last.start] != "#" or not any(token.kind in ("bracket", "issue") for token in earlier):
        return run
    return [token._replace(kind="pages") if token is last else token for token in run]


def _token(match: re.Match[str], is_first: bool) -> _Token:
    if is_first and _ENDS_TITLE.fullmatch(match[0]):
        return _Token("number", match["labelled"], *match.span("labelled"))
    if match["label"]:
        kind, value = FIELD_OF_LABEL.get(match["label"].lower(), "number"), match["labelled"]
    else:
        kind = "year" if match["year"] else str(match.lastgroup)
        value = match[kind]
    return _Token(kind, value, *match.span())


def _weight(run: list[_Token]) -> int:
    """A lone number proves nothing, but a volume, an issue or pages with a label do."""
    return sum(
        2 if token.kind in ("volume", "issue", "pages") and not token.value.isalpha() else 1
        for token in run
        if token.kind not in _NOISE
    )


def _holds_only_numbers(run: list[_Token], text: str) -> bool:
    """Whether no month, length, second year or word stands among the numbers or after them."""
    starts = [*(token.start for token in run[1:]), len(text)]
    return all(
        token.kind not in _NOISE
        and (token.kind != "year" or text[token.start : token.end] == f"({token.value})")
        and _GAP.fullmatch(text, token.end, start)
        for token, start in zip(run, starts, strict=True)
    )


def _with_double_numbers(tokens: list[_Token], before: str) -> list[_Token]:
    """Joins `24(66)` and `№ 5(431)`, where the bracket is a second numbering and no issue."""
    has_issue = any(token.kind == "issue" for token in tokens)
    joined: list[_Token] = []
    for token in tokens:
        last = joined[-1] if joined else None
        if last and token.kind == "bracket" and _is_double(last, token, has_issue, before):
            joined[-1] = last._replace(value=f"{last.value}({token.value})")
        elif not last and token.kind == "bracket":
            joined.append(token._replace(kind="series"))
        else:
            joined.append(token)
    return joined


def _is_double(number: _Token, bracket: _Token, has_issue: bool, before: str) -> bool:
    if number.kind not in ("volume", "issue", "number") or _is_year(number):
        return False
    if has_issue:
        return True
    is_larger = (number.value + bracket.value).isdigit() and int(bracket.value) > int(number.value)
    return is_larger and int(bracket.value) > 12 and bool(_NEW_SERIES.search(before))


def _labelled(tokens: list[_Token]) -> tuple[dict[str, str], list[_Token]]:
    """The values whose meaning is certain, and the tokens that remain."""
    found: dict[str, str] = {}
    loose = []
    for token in tokens:
        if token.kind in ("number", "range", "bracket"):
            loose.append(token)
        else:
            # In "Vol. 3, вып. 2, № 7" the first of two issue numbers stands.
            found.setdefault(token.kind, token.value)
    years = [token for token in loose if _is_year(token)]
    if "year" not in found and years:
        # A page can look like a year, but a year that follows the volume comes last.
        year = (
            years[0] if years[0] is tokens[0] and years[0].value != years[-1].value else years[-1]
        )
        found["year"] = year.value
        loose.remove(year)
    return found, loose


def _by_shape(found: dict[str, str], loose: list[_Token]) -> dict[str, str]:
    shape = "".join(token.kind[0] for token in loose)
    values = [token.value for token in loose]
    if "volume" in found or (shape == "n" and not values[0][0].isdigit()):
        shape, values = "n" + shape, ["", *values]
    if "pages" in found:
        shape, values = shape + "r", [*values, ""]
    fields = _SHAPES.get(shape, ())
    if shape == "nn" and "issue" not in found and values[1].isdigit() and int(values[1]) <= 12:
        # "8, 1 (2007)" is page 1 to a physicist and issue 1 to everyone else.
        fields = ("volume", "pages") if _is_padded(values[1]) else ("volume",)
    if not fields and shape.endswith("r"):
        return {"pages": values[-1]} if values[-1] else {}
    if shape == "nn" and not found and values[1].isdigit():
        return {}
    pairs = zip(fields, values, strict=False)
    return {field: value for field, value in pairs if value and field not in found}


def _is_year(token: _Token) -> bool:
    return token.kind == "number" and bool(re.fullmatch(YEAR, token.value))


def _is_padded(number: str) -> bool:
    return len(number) > 2 and number.startswith("0")
