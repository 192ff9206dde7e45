"""TeX inside ordinary text: where the formulas are, and what their customary macros mean."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.vocabulary import data_file

# `$a \text{ if $b$}$` is one formula, though it holds four dollars.
_BOX = r"\\(?:text|mbox|hbox)\{[^{}$]*+\$[^{}$]++\$[^{}$]*+\}"
_CHARACTER = r"[^$\\\n]|\n(?!\n)"
_FORMULA_OR_ESCAPE = re.compile(
    rf"""(?P<formula>
          \$\$ (?:{_BOX}|{_CHARACTER}|\\.)++ \$\$
        | \$   (?:{_BOX}|{_CHARACTER}|\\.)++ \$
        | \\\( (?:{_CHARACTER}|\$|\\[^()\n])++ \\\)
        | \\\[ (?:{_CHARACTER}|\$|\\[^][\n])++ \\\]
    ) | {_BOX} | \\.""",
    re.VERBOSE,
)
_MATHEMATICS = re.compile(r"[\\^_=<>{}+|]")
_AMOUNT = re.compile(r" ?\d")
_WORD = re.compile(r" [^\W\d]{2}")
_GROUP = re.compile(r"\{[^{}]*+\}|\\[A-Za-z]++")
_SENTENCE = re.compile(r"(?<![^ ])(?=[^\W\d_]{3})(?:[^\W\d_]{2,}+[,.]? ){3}[^\W\d_]{2}")
_BEFORE_FORMULA = re.compile(r"(?: [^\W\d_]{2,}+[,.]?| [^\W\d_]|[,.]) \(?\$[\w\\]")

_CUSTOMARY = data_file("catalog.text", "tex_macros.toml")
_MEANINGS: dict[str, str] = {
    **{f"\\{name}": rf"\mathbb{{{name[0]}}}" for name in _CUSTOMARY["sets"].split()},
    **{f"\\{name}": rf"\operatorname{{{name}}}" for name in _CUSTOMARY["operators"].split()},
    **{f"\\up{name}": f"\\{name}" for name in _CUSTOMARY["upright"].split()},
    **_CUSTOMARY["synonyms"],
}
_MACRO = re.compile(
    r"(?P<taker>(?:[_^]|\\(?:bar|hat|tilde|widehat|widetilde|overline|underline|sqrt)\b) ?)?"
    r"(?P<macro>\\(?:[A-Za-z]++|.))"
)


class Span(NamedTuple):
    """A stretch of prose, or one formula with its delimiters."""

    text: str
    is_formula: bool


def may_hold_formula(text: str) -> bool:
    """A cheap test that is false for most text."""
    return "$" in text or "\\" in text


def split(text: str) -> list[Span]:
    """Prose and formulas in turn. Joined, they are the text again."""
    spans = []
    position = 0
    for start, end in _formula_bounds(text) if may_hold_formula(text) else ():
        if position < start:
            spans.append(Span(text[position:start], False))
        spans.append(Span(text[start:end], True))
        position = end
    if position < len(text):
        spans.append(Span(text[position:], False))
    return spans


def prose_of(text: str) -> str:
    """The text with a space in place of each formula."""
    if not may_hold_formula(text):
        return text
    return "".join(" " if span.is_formula else span.text for span in split(text))


def masked(text: str) -> str:
    """The text with a filler for each character of a formula, so that positions agree."""
    if not may_hold_formula(text):
        return text
    return "".join("#" * len(span.text) if span.is_formula else span.text for span in split(text))


def is_formula(text: str) -> bool:
    """Whether the text is one formula and nothing else."""
    return split(text) == [Span(text, True)]


def is_display(formula: str) -> bool:
    """Whether the formula is set on a line of its own."""
    return formula.startswith(("$$", "\\["))


def body_of(formula: str) -> str:
    """The formula without its delimiters."""
    width = 2 if formula.startswith(("$$", "\\")) else 1
    return formula[width:-width]


def delimit(source: str, display: bool = False) -> str:
    """The source as one formula of a text. It keeps the delimiters that it already has."""
    if not source or is_formula(source):
        return source
    if source.endswith("\\") and not source.endswith("\\\\"):
        source += " "  # A control space that lost its space would escape the delimiter.
    # A bare dollar in the source would end a formula that dollars delimit.
    spellings = (
        (f"$${source}$$", f"\\[{source}\\]") if display else (f"${source}$", f"\\({source}\\)")
    )
    return next(filter(is_formula, spellings), spellings[0])


def expanded(formula: str) -> str:
    r"""The formula with standard TeX in place of the macros that authors define alike: `\R`."""
    return _MACRO.sub(_meaning, formula)


def _meaning(match: re.Match[str]) -> str:
    meaning = _MEANINGS.get(match["macro"])
    if meaning and match["taker"] and meaning.endswith("}"):
        meaning = f"{{{meaning}}}"
    return (match["taker"] or "") + (meaning or match["macro"])


def _formula_bounds(text: str) -> Iterator[tuple[int, int]]:
    position = 0
    while match := _FORMULA_OR_ESCAPE.search(text, position):
        position = match.end()
        if not match["formula"]:
            continue
        if _is_price(text, *match.span()) or _is_unclosed(text, *match.span()):
            position = match.start() + 1
        else:
            yield match.span()


def _is_price(text: str, start: int, end: int) -> bool:
    """Whether two dollars are currency signs: `$5 and $10`, `$5-$10`, `5$ or 10$`."""
    between = text[start + 1 : end - 1]
    if text[start] != "$" or between[0] == "$" or _MATHEMATICS.search(between):
        return False
    has_words = bool(_WORD.search(between))
    if between[0] == " " and text[start - 1 : start].isdigit() and between[-1].isdigit():
        return has_words
    if not _AMOUNT.match(between):
        return False
    if text[end : end + 1].isdigit():
        return has_words or between[-1] in " -–/"
    return has_words and (between[-1] == " " or bool(_AMOUNT.match(text, end)))


def _is_unclosed(text: str, start: int, end: int) -> bool:
    """Whether the first dollar lacks its pair, so that what follows it is prose."""
    if text[start] != "$" or text.find(" ", start, end) < 0:
        return False
    # Words belong in a formula only within braces.
    outside = _GROUP.sub("#", _GROUP.sub("#", text[start : end + 1]))
    if _SENTENCE.search(outside):
        return True
    # The second dollar opens a formula: `$L^p spaces and $H^1$`.
    opens = text[end - 2] in " (" and _BEFORE_FORMULA.search(outside[-30:-1] + text[end : end + 1])
    return bool(opens and _WORD.search(outside) and text.find("$", end) > 0)
