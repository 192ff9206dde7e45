"""The text that a value in TeX prints. Formulas and unknown macros stay TeX."""

import functools
import re
from collections.abc import Callable

from catalog.text import tex
from catalog.text.characters import clean
from catalog.text.tex_source.escaping import ESCAPES

# While prose is decoded, surrogates stand for what must not be decoded. No clean text has any.
_FORMULA, _JOINT = "\udfff", "\udffe"
_HIDDEN = {sign: chr(0xD800 + number) for number, sign in enumerate(ESCAPES)}
_SHOWN = str.maketrans({hidden: sign for sign, hidden in _HIDDEN.items()} | {_JOINT: ""})

_SIGNS = {
    **{spelling.removesuffix("{}"): sign for sign, spelling in ESCAPES.items()},
    r"\{": "{",
    r"\}": "}",
    r"\\": " ",
    r"\textunderscore": "_",
    r"\textdollar": "$",
    r"\textless": "<",
    r"\textgreater": ">",
    r"\textbar": "|",
    r"\textquotesingle": "'",
    r"\No": "№",
    r"\glqq": "„",
    r"\grqq": "“",
    r"\flqq": "«",
    r"\frqq": "»",
    # MathSciNet's own, for transliterated names.
    r"\cprime": "ʹ",
    r"\cdprime": "ʺ",
    r"\Dbar": "Đ",
    r"\dbar": "đ",
}
_NAMED_CHARACTER = re.compile(r"\\(?:text|cyr|CYR)[A-Za-z]+")
_MACRO = re.compile(
    r"(?P<word>\\[A-Za-z]++)(?:\{\}| )?|\\.|(?<=(?P<twice>[-`<>]))\{\}(?=(?P=twice))"
)
_BARE_DOTLESS = re.compile(r"(\\[Huv])(\\[ij])(?![A-Za-z]) ?")
_TIE = re.compile(f"(?<=[}}):;№§{_FORMULA}])~|~(?=—)")
_CYRILLIC = re.compile("[А-яЁё]")
_BABEL = {
    '"---': "—",
    '"--~': "–",
    '"--*': "—",
    '"=': "-",
    '"~': "-",
    '"-': "",
    "<<": "«",
    ">>": "»",
    '"<': "«",
    '">': "»",
    '"`': "„",
    "\"'": "“",
}
_SHORTHAND = re.compile("|".join(map(re.escape, _BABEL)))
_STYLE = re.compile(
    r"\\(?:emph|text(?:it|bf|rm|sc|sl|sf|tt|up|normal|cyr(?:illic)?|russian|english|latin)?"
    r"|[mh]box|mkbib(?:emph|italic|bold)|NoCaseChange|url|foreignlanguage\{\w++\}) ?(?=\{)"
    r"|\\(?:it|em|bf|rm|sc|sl|sf|tt|(?:it|sc|up)shape|bfseries|cyr|relax|protect)(?![A-Za-z]) ?"
    r"|\\(?:selectlanguage|noopsort)\{[^{}]*+\}|(?P<kept>\\.)"
)
_GROUPING = re.compile(r"(?P<macro>\\[A-Za-z]++|\\[^{}])|[{}]")


def unescaped(source: str) -> str:
    """Escapes, accents, dashes and babel's shorthands as characters. Groups keep their braces."""
    return _around_formulas(source, _decoded)


def ungrouped(source: str) -> str:
    """The same, less the fonts and the braces that only guard capitals."""
    return _around_formulas(source, _decoded_without_groups)


def _around_formulas(source: str, decode: Callable[[str], str]) -> str:
    spans = tex.split(clean(source))
    formulas = (span.text for span in spans if span.is_formula)
    prose = decode("".join(_FORMULA if span.is_formula else span.text for span in spans))
    return clean(re.sub(_FORMULA, lambda _: next(formulas), prose.translate(_SHOWN)))


def _decoded(prose: str) -> str:
    prose = _BARE_DOTLESS.sub(r"\1{\2}", _MACRO.sub(_character, prose))
    if _CYRILLIC.search(prose):
        prose = _SHORTHAND.sub(lambda match: _BABEL[match[0]], prose)
    return _TIE.sub(" ", tex.decode_text(prose))


def _decoded_without_groups(prose: str) -> str:
    prose = _decoded(_STYLE.sub(_unstyled, prose))
    kept: list[str] = []
    is_argument: list[bool] = []
    position, argument_start, macro_end = 0, -1, -1
    for token in _GROUPING.finditer(prose):
        kept.append(prose[position : token.start()])
        position = token.end()
        if token["macro"]:
            kept.append(token[0])
            argument_start = macro_end = position
        elif token[0] == "{":
            is_argument.append(token.start() == argument_start)
            kept.append("{" * is_argument[-1])
        elif is_argument and is_argument.pop():
            kept.append("}")
            argument_start = position
        elif token.start() == macro_end and prose[position : position + 1].isalpha():
            kept.append("{}")  # {\TeX}book
    return "".join(kept) + prose[position:]


def _unstyled(match: re.Match[str]) -> str:
    """A formula is never dropped, even as a sort key: the others would take its place."""
    return match["kept"] or _FORMULA * match[0].count(_FORMULA)


def _character(match: re.Match[str]) -> str:
    if match["twice"]:
        return _JOINT
    macro = match["word"] or match[0]
    sign = _SIGNS.get(macro) or (macro.startswith((r"\text", r"\cyr", r"\CYR")) and _named(macro))
    return _HIDDEN.get(sign, sign) if sign else match[0]


def _named(macro: str) -> str:
    return _named_characters().get(macro, "")


@functools.cache
def _named_characters() -> dict[str, str]:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    spellings = sorted(get_builtin_uni2latex_dict().items(), reverse=True)
    return {macro: chr(code) for code, macro in spellings if _NAMED_CHARACTER.fullmatch(macro)}
