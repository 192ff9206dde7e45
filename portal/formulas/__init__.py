"""A text as HTML: its prose escaped, and its formulas as MathML Core."""

from flask import g, has_request_context
from markupsafe import Markup, escape

from catalog.caches import remembered
from catalog.record import Text
from catalog.text import tex
from catalog.text.characters import PARAGRAPH_BREAK
from catalog.xml.markup import FORBIDDEN
from portal.formulas.core import Node, from_mathml

LONGEST_TEX = 2000
LONGEST_MATHML = 20_000
PAGE_ALLOWANCE = 20_000
"""The work that one page may spend on formulas, in characters of TeX."""

_COST_OF_ANY = 10
_MATHML_PER_TEX = 10
# Browsers break no line inside a formula, so one of more signs than this may have to scroll.
_WIDE = 16


class _Allowance:
    """A remembered formula is charged too, so that a page is the same each time."""

    left = PAGE_ALLOWANCE

    def spend(self, characters: int) -> bool:
        self.left -= _COST_OF_ANY + characters
        return self.left >= 0


def rich(text: Text | str) -> Markup:
    """A formula that cannot be set, or is past a limit, is shown as its TeX."""
    text = Text(text) if isinstance(text, str) else text
    return _html(text.value, _given(text), _allowance())


def paragraphs(text: Text) -> list[Markup]:
    given, allowance = _given(text), _allowance()
    return [_html(each, given, allowance) for each in text.value.split(PARAGRAPH_BREAK) if each]


def _given(text: Text) -> dict[str, str]:
    return {each.tex: each.mathml for each in text.formulas}


def _allowance() -> _Allowance:
    if not has_request_context():
        return _Allowance()
    allowance: _Allowance = g.setdefault("formula_allowance", _Allowance())
    return allowance


def _html(value: str, given: dict[str, str], allowance: _Allowance) -> Markup:
    pieces = (
        _formula(span.text, given.get(span.text, ""), allowance)
        if span.is_formula
        else escape(span.text)
        for span in tex.split(FORBIDDEN.sub("", value))
    )
    return Markup("".join(pieces))


def _formula(spelling: str, mathml: str, allowance: _Allowance) -> str:
    html = ""
    if 0 < len(mathml) <= LONGEST_MATHML and allowance.spend(len(mathml) // _MATHML_PER_TEX):
        html = _set(from_mathml(mathml), tex.is_display(spelling))
    if not html and len(spelling) <= LONGEST_TEX and allowance.spend(len(spelling)):
        html = _converted(spelling)
    return html or f'<code class="tex">{escape(spelling)}</code>'


@remembered(2048)
def _converted(spelling: str) -> str:
    from portal.formulas.conversion import from_tex

    is_display = tex.is_display(spelling)
    return _set(from_tex(tex.body_of(spelling), is_display), is_display)


def _set(formula: Node | None, is_display: bool) -> str:
    if formula is None:
        return ""
    if is_display:
        return f'<span class="displayed"><math display="block">{formula.html()}</math></span>'
    math = f"<math>{formula.html()}</math>"
    return f'<span class="wide-formula">{math}</span>' if formula.signs() > _WIDE else math
