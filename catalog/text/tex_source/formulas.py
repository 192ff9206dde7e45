"""A formula, or a mathematical sign, in the TeX that every LaTeX with amsmath and amssymb sets."""

import re
from itertools import accumulate

from catalog.caches import remembered
from catalog.text import tex
from catalog.text.mathml.spelling import spell_characters
from catalog.text.tex_prose import symbols
from catalog.text.tex_source.grammar import BOX, compiles

_BARE_SIGN = re.compile(r"\\.|[%#&]")
_ESCAPED = re.compile(r"\\.")
_NAMED_BRACES = {r"\{": r"\lbrace ", r"\}": r"\rbrace "}
_TYPED = re.compile(rf"(?P<box>{BOX}[^{{}}]*+\}})|(?P<word>[À-ÖØ-öø-žЀ-џ]++)|[^ -~]")


def harmless(formula: str) -> str:
    """The formula as it can be written, or an empty string if it must be printed as text."""
    formula = tex.expanded(formula if formula.isascii() else _TYPED.sub(_spelt, formula))
    if not _is_balanced(formula):
        formula = _ESCAPED.sub(lambda match: _NAMED_BRACES.get(match[0], match[0]), formula)
    signs = {"%", "#"} if r"\begin" in formula else {"%", "#", "&"}
    formula = _BARE_SIGN.sub(lambda match: "\\" * (match[0] in signs) + match[0], formula)
    return formula if compiles(tex.body_of(formula)) else ""


@remembered(1024)
def symbol(character: str) -> str:
    r"""`≤` as `\leq`, or an empty string for what is no mathematical sign."""
    spellings = [name for name, sign in symbols().items() if sign == character]
    spelt = map(tex.expanded, [*spellings[-1:], spell_characters(character)])
    return next((each for each in spelt if each and compiles(each)), "")


def _spelt(typed: re.Match[str]) -> str:
    """TeX sets no character beyond ASCII in a formula."""
    if typed["box"]:
        return re.sub("[^ -ž\u0400-\u045f]", _in_box, typed[0])
    if typed["word"]:
        return rf"\text{{{typed[0]}}}"
    spelling = symbol(typed[0]) or typed[0]
    return spelling + " " * (spelling[-1].isalpha() and typed.string[typed.end()].isalpha())


def _in_box(character: re.Match[str]) -> str:
    return f"${spelling}$" if (spelling := symbol(character[0])) else character[0]


def _is_balanced(formula: str) -> bool:
    """As BibTeX counts, which includes `\\{` and `\\}`."""
    depths = [0, *accumulate(1 if sign == "{" else -1 for sign in formula if sign in "{}")]
    return min(depths) == depths[-1] == 0
