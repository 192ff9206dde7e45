"""The text that a value in TeX prints. Formulas and unknown macros stay TeX."""

import re
from collections.abc import Callable

from catalog.text.characters import clean
from catalog.text.tex_prose import FONT_COMMAND, FONT_SWITCH, FORMULA, around_formulas, decode_prose
from catalog.text.tex_source.escaping import ESCAPES

# While prose is decoded, surrogates stand for what must not be decoded. No clean text has any.
_JOINT = "\udffe"
_HIDDEN = {sign: chr(0xD800 + number) for number, sign in enumerate(ESCAPES)}
_SHOWN = str.maketrans({hidden: sign for sign, hidden in _HIDDEN.items()} | {_JOINT: ""})

_SIGNS = {
    **{spelling.removesuffix("{}"): sign for sign, spelling in ESCAPES.items()},
    r"\{": "{",
    r"\}": "}",
    r"\\": " ",
    r"\^{}": "^",
    r"\~{}": "~",
    r"\backslash": "\\",
    r"\textdollar": "$",
    r"\textless": "<",
    r"\textgreater": ">",
    r"\textquotesingle": "'",
    # A control space that ended the value, and lost its space.
    "\\": " ",
}
_MACRO = re.compile(
    r"(?P<word>\\[A-Za-z]++)(?:\{\}| )?|\\[~^]\{\}|\\.?|(?<=(?P<twice>[-`<>]))\{\}(?=(?P=twice))"
)
# Mendeley and Crossref escape a formula sign by sign, and spell these three as formulas.
_ESCAPED_DOLLAR = re.compile(r"\\\$|\\textdollar")
_SIGN_AS_FORMULA = re.compile(r"\$\\(backslash|lbrace|rbrace)\$")
_SPELT_MACRO = re.compile(r"""\$\\(backslash)\$(?=["'][^\W\d]|[a-z]++ ?\{\\\{)""")
_AS_PROSE = {"backslash": r"\textbackslash{}", "lbrace": r"\{", "rbrace": r"\}"}
_TIE = re.compile(f"(?<=[}}):;№§{FORMULA}])~|~(?=—)")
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
    rf"(?:{FONT_COMMAND}|\\foreignlanguage\{{\w++\}}) ?(?=\{{)"
    rf"|(?:{FONT_SWITCH}|\\(?:relax|protect)(?![A-Za-z])) ?"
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
    if "$\\" in source:
        signs = _SIGN_AS_FORMULA if _ESCAPED_DOLLAR.search(source) else _SPELT_MACRO
        source = signs.sub(lambda sign: _AS_PROSE[sign[1]], source)
    return clean(around_formulas(clean(source), decode).translate(_SHOWN))


def _decoded(prose: str) -> str:
    prose = _MACRO.sub(_character, prose)
    if _CYRILLIC.search(prose):
        prose = _SHORTHAND.sub(lambda match: _BABEL[match[0]], prose)
    return _TIE.sub(" ", decode_prose(prose))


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
    return match["kept"] or FORMULA * match[0].count(FORMULA)


def _character(match: re.Match[str]) -> str:
    if match["twice"]:
        return _JOINT
    sign = _SIGNS.get(match["word"] or match[0])
    return _HIDDEN.get(sign, sign) if sign else match[0]
