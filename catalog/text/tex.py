"""TeX inside ordinary text: where the formulas are, and what the prose around them spells."""

import functools
import re
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple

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

_LETTER_MACROS = "ss|ae|AE|oe|OE|aa|AA|o|O|l|L|i|j"
_SIGN_MACROS = (
    "S|P|dag|ldots|dots|copyright|pounds|textendash|textemdash|textquoteleft|textquoteright"
    "|textquotedblleft|textquotedblright|guillemotleft|guillemotright"
)
_BASE = r"(?:[^\W\d_]|\\[ij](?![A-Za-z]) ?)"
_ACCENTED = (
    rf"""\\['`^"~=.] ?(?:{_BASE}|\{{{_BASE}\}})|\\[Hbcdkruv](?: {_BASE}| ?\{{{_BASE}\}})"""
    rf"|\\(?:{_LETTER_MACROS})(?![A-Za-z])(?:\{{\}}| )?"
)
_SPELLINGS = {
    "---": "—",
    "--": "–",
    "~": " ",
    r"\-": "",
    r"\/": "",
    **dict.fromkeys((r"\,", r"\;", r"\:", "\\ "), " "),
    **{f"\\{sign}": sign for sign in "&%#_"},
}
_PROSE_MARKUP = re.compile(
    rf"""(?:https?://|www\.|\b10\.\d{{4,9}}/)\S++|\\begin\{{(?s:.*?)(?:\\end\{{|\Z)"""
    rf"|\{{(?P<grouped>{_ACCENTED})\}}|(?P<letter>{_ACCENTED})"
    rf"|(?P<sign>\\(?:{_SIGN_MACROS})(?![A-Za-z]))(?:\{{\}})?"
    r"|(?:\\(?:emph|text(?:it|bf|rm|sc|sl))\{|\{\\(?:it|em|bf|rm|sc|sl) )(?P<styled>[^{}]*+)\}"
    r"|``(?P<quoted>[^`']*+)''"
    # A tilde after a space means "about", and a long run of hyphens is a rule.
    r"|(?P<spelling>(?<=[\w.,])~(?!\s)|(?<!-)-{2,3}(?![->])|\\[-/,;: &%#_])"
    r"|\\[A-Za-z]++(?:\{[^{}]*+\})*+|\\."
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


def decode_text(text: str) -> str:
    r"""`Erd\H{o}s--R\'enyi` as `Erdős–Rényi`. Formulas and unknown macros stay whole."""
    if not ("\\" in text or "~" in text or "--" in text or "``" in text):
        return text
    return "".join(span.text if span.is_formula else _decode(span.text) for span in split(text))


def _formula_bounds(text: str) -> Iterator[tuple[int, int]]:
    position = 0
    while match := _FORMULA_OR_ESCAPE.search(text, position):
        position = match.end()
        if not match["formula"]:
            continue
        if _is_price(text, *match.span()):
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


def _decode(prose: str) -> str:
    return _PROSE_MARKUP.sub(_decoded, prose)


def _decoded(match: re.Match[str]) -> str:
    match match.lastgroup:
        case "grouped" | "letter" | "sign":
            return _character(match[match.lastgroup])
        case "styled":
            return _decode(match["styled"])
        case "quoted":
            return f"“{_decode(match['quoted'])}”"
        case "spelling":
            return _SPELLINGS[match[0]]
    return match[0]


@functools.lru_cache(maxsize=1024)
def _character(macro: str) -> str:
    return unicodedata.normalize("NFC", _converter().latex_to_text(macro).strip()) or macro


@functools.cache
def _converter() -> Any:
    from pylatexenc.latex2text import LatexNodes2Text

    return LatexNodes2Text()
