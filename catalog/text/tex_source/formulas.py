"""Which formulas may be handed to TeX. It has too many ways to do harm to list those instead."""

import functools
import re
from itertools import accumulate

from catalog.text import tex
from catalog.vocabulary import word_lists

_WORDS = word_lists("catalog.text.tex_source", "formulas.toml")
_TOKEN = re.compile(
    r"\\(?P<edge>begin|end) ?\{(?P<environment>[A-Za-z]++)\}|\\(?P<macro>[A-Za-z]++)|\\.|[{}$]"
)
_SYMBOL = re.compile(r"\\ensuremath\{\\([A-Za-z]+)\}")
_BARE_SIGN = re.compile(r"\\.|[%#&]")
_ESCAPED = re.compile(r"\\.")
_NAMED_BRACES = {r"\{": r"\lbrace ", r"\}": r"\rbrace "}


def harmless(formula: str) -> str:
    """The formula as it can be written, or an empty string if it must be printed as text."""
    body = tex.body_of(formula)
    # TeX reads ^^5c as a backslash.
    if "^^" in body or not all(map(_is_known, _TOKEN.finditer(body))) or not _is_nested(body):
        return ""
    if not _is_balanced(body):
        formula = _ESCAPED.sub(lambda match: _NAMED_BRACES.get(match[0], match[0]), formula)
    signs = {"%", "#"} if r"\begin" in body else {"%", "#", "&"}
    return _BARE_SIGN.sub(lambda match: "\\" * (match[0] in signs) + match[0], formula)


def _is_known(token: re.Match[str]) -> bool:
    if token["edge"]:
        return token["environment"] in _WORDS["environments"]
    # One letter is an accent, or an author's own name for a set: \R, \Z.
    return len(token["macro"] or "") < 2 or token["macro"] in _macros()


def _is_nested(body: str) -> bool:
    """Whether each group, environment and inner formula is closed, and in order."""
    opened: list[str] = []
    for token in _TOKEN.finditer(body):
        closes_formula = token[0] == "$" and opened[-1:] == ["$"]
        if token[0] == "}" or token["edge"] == "end" or closes_formula:
            if not opened or opened.pop() != (token["environment"] or token[0].replace("}", "{")):
                return False
        elif token[0] in ("{", "$") or token["edge"]:
            opened.append(token["environment"] or token[0])
    return not opened


def _is_balanced(body: str) -> bool:
    """As BibTeX counts, which includes `\\{` and `\\}`."""
    depths = [0, *accumulate(1 if sign == "{" else -1 for sign in body if sign in "{}")]
    return min(depths) == depths[-1] == 0


@functools.cache
def _macros() -> frozenset[str]:
    """Those that we list, and every symbol that pylatexenc has a character for."""
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    symbols = (_SYMBOL.fullmatch(spelling) for spelling in get_builtin_uni2latex_dict().values())
    listed = (words for group, words in _WORDS.items() if group != "environments")
    return frozenset(symbol[1] for symbol in symbols if symbol).union(*listed)
