"""What TeX spells outside its formulas: accents, letters, signs and fonts."""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterable
from itertools import permutations

from catalog.caches import remembered
from catalog.text import tex
from catalog.vocabulary import data_file

FORMULA = "\udfff"
"""Stands for a formula while the prose around it is decoded. No clean text has a surrogate."""

_TABLES = data_file("catalog.text", "tex_prose.toml")
_ACCENTS: dict[str, str] = _TABLES["accents"]
_LETTERS: dict[str, str] = _TABLES["letters"]
_ACCENT_OF = {_ACCENTS[name]: name for name in "`'^~=.\"bcdHruv"}
_LETTER_OF = {_LETTERS[name]: name for name in ("AE", "L", "O", "OE")}


def _macro(names: Iterable[str]) -> str:
    return rf"\\(?:{'|'.join(filter(str.isalpha, names))})(?![A-Za-z])"


def _accented(base: str) -> str:
    accent = rf"""(?:\\['`^"~=.]|(?<=[\w{{])\\['`^"~=.] |{_macro(_ACCENTS)} ?)"""
    return rf"{accent}(?:{base}|\{{ ?(?:{base}|\{{{base}\}})\}})"


FONT_COMMAND = _macro(_TABLES["font_commands"].split())
FONT_SWITCH = _macro(_TABLES["font_switches"].split())

_NEXT_WORD = rf"(?:{'|'.join(_TABLES['next_words'].split())})\b"
# A command takes the space after it, but `Micha\l Nowak` is two words.
_END = rf"(?:\{{\}}|\\\Z|(?<=[A-Z]) (?=\w)(?!{_NEXT_WORD})| (?=[a-zà-ž\\])(?!{_NEXT_WORD}))?"
_LETTER = _macro(_LETTERS)
_BASE = rf"(?:[^\W\d_]|{_LETTER}{_END})"
_STACK = _accented(f"(?:{_BASE}|{_accented(_BASE)})")
_UNTOUCHED = (
    r"(?:https?://|www\.|\b10\.\d{4,9}/)(?:[^\s{}\\]|\\(?![_&%#]))++"
    r"|\b[A-Z]:\\[^\s{}]*+|\\\\[\w.-]++\\[\w\\.$-]*+"  # Paths of Windows.
    r"|\\begin\{(?s:.*?)(?:\\end\{|\Z)"
    r"""|(?<!\w)\\"[^"\\]{1,200}+\\"(?![\w{])"""  # Quotation marks, as a program escapes them.
    # A difference of sets or a quotient, and no letter: V\S, G\H of.
    r"|(?:(?<=\b[A-Z])|(?<=\)))\\(?:[LOPS]\b|H (?=(?:o[fnr]|over|under)\b))"
)
# Looking ahead for the first character spares a long abstract the other alternatives.
_MARKUP = re.compile(
    rf"(?=[\\{{]|ht|ww|10|.:)(?:(?P<untouched>{_UNTOUCHED})"
    # Braces after a macro or a script's mark hold its argument.
    rf"|(?<![_^])\{{(?P<grouped>{_STACK}|\\[A-Za-z]++ ?|\\[&%#_])\}}"
    rf"|(?P<stack>{_STACK})"
    r"|(?P<horned>\\(?:uhorn\{u\}|ohorn\{o\}))"
    r"|\\t ?\{(?P<tied>[^\W\d_]{2})\}"
    r"|\\text(?P<script>su(?:per|b)script\{[\w+-]++\})"
    r"|(?P<unit>(?:(?<=\d)|(?<=\d ))\\AA\b)"
    rf"|(?P<letter>{_LETTER}|\\(?:cyr|CYR)[A-Za-z]++){_END}"
    r"|\\ensuremath ?\{(?P<symbol>(?:[^{}$\udfff]|\{[^{}$\udfff]*+\})++)\}"
    r"|(?P<sign>\\[A-Za-z]++)(?P<arguments>(?:\{[^{}]*+\})*+)"
    r"|(?P<space>\\[,;: ])|(?P<nothing>(?<=[^\W\d])\\(?:-(?=\w)|/(?![\w/])))"
    r"|\\(?P<escaped>[&%#_])|\\.)"
)
_COMMAND = re.compile(r"\\([A-Za-z]++|.)|([^\W\d_])")
_GROUPING = re.compile(
    rf"(?P<font>{FONT_COMMAND} ?\{{|(?<![_^])\{{{FONT_SWITCH} ?)(?!\}})|\\[A-Za-z]++\{{|\\.|[{{}}]"
)
_BRANCH = r"(?:[^\\]|\\(?!(?:ifmmode|else|fi)(?![A-Za-z])))*+"
_BY_MODE = re.compile(
    rf"\\ifmmode ?(?P<math>{_BRANCH})\\else ?(?P<text>{_BRANCH})\\fi(?:\{{\}}| )?"
)
_QUOTED = re.compile(r"``([^`]*?)''")
_TIED_INITIAL = re.compile(r"(?<=\b[^\W\d_]\.)~(?=[^\W\d_])")
_KEPT = rf"(?P<kept>{_UNTOUCHED}|\\[A-Za-z]++(?:\{{[^{{}}]*+\}})*+|\\.)"
# A long run of hyphens is a rule, and a tilde after a space means "about".
_DASH = r"(?<!-)-{2,3}(?![->])"
_IN_TEX = re.compile(rf"{_KEPT}|{_DASH}|(?<=[\w.,])~(?!\s)")
# So does the tilde of "z~5", unless the text is known to be TeX.
_BESIDE_TEX = re.compile(
    rf"{_KEPT}|{_DASH}|(?<=\.)~(?=\w)|~(?=--)|(?<=--)~"
    r"|(?<=[^\W\d]{2})~(?=[^\W\d])"
)
_LIGATURES = {"---": "—", "--": "–", "~": " "}


def decode_text(source: str) -> str:
    r"""`Erd\H{o}s--R\'enyi` as `Erdős–Rényi`. Formulas and unknown macros stay whole."""
    if not ("\\" in source or "~" in source or "--" in source or "``" in source):
        return source
    return around_formulas(source, decode_prose)


def decode_stray(text: str) -> str:
    """The same for text that may not be TeX. `--` and `~` are read only beside a command."""
    if not ("\\" in text or ".~" in text or "``" in text):
        return text
    return around_formulas(text, _decode_stray)


def decode_prose(prose: str) -> str:
    """`decode_text` for a source with no formulas."""
    return _IN_TEX.sub(_ligature, _with_quotes(_without_commands(prose)))


def around_formulas(source: str, decode: Callable[[str], str]) -> str:
    """Decodes the prose as one string, since a font's group may hold formulas."""
    prose, formulas = "", []
    for text, is_formula in tex.split(source.replace(FORMULA, "")):
        if is_formula and text not in _TABLES["false_formulas"]:
            formulas.append(_BY_MODE.sub(r"{\g<math>}", text) if "\\if" in text else text)
            prose += FORMULA
        else:
            prose += _TABLES["false_formulas"][text] if is_formula else text
    pieces = decode(prose).split(FORMULA)
    return "".join(map(str.__add__, pieces, [*formulas, ""]))


@remembered(1024)
def with_accent_macros(letter: str) -> str:
    r"""`ễ` as `{\~{\^{e}}}`, or the letter itself if LaTeX's accents cannot spell it."""
    if letter in _LETTER_OF:
        return f"{{\\{_LETTER_OF[letter]}}}"
    parts = unicodedata.normalize("NFD", letter)
    spelt, marks = parts[0], parts[1:]
    if not (marks and spelt.isascii() and all(mark in _ACCENT_OF for mark in marks)):
        return letter
    # `\d` and `\b` take any argument, and the accents above a letter do not.
    for mark in sorted(marks, key=lambda mark: _ACCENT_OF[mark] in "bcd"):
        spelt = f"\\{_ACCENT_OF[mark]}{{{spelt}}}"
    return f"{{{spelt}}}"


@functools.cache
def symbols() -> dict[str, str]:
    r"""The characters that TeX spells as formulas, by that spelling: `\leq`, `^4`."""
    spelt = _characters_of(r"\\ensuremath\{(\\[A-Za-z]+|[_^].|\\mathbb\{[A-Z]\}|\\not\\[a-z]+)\}")
    return {**spelt, **_TABLES["symbols"]}


def _decode_stray(prose: str) -> str:
    decoded = _with_quotes(_without_commands(prose))
    if decoded != prose:
        return _BESIDE_TEX.sub(_ligature, decoded)
    return _TIED_INITIAL.sub(" ", prose) if ".~" in prose and "/" not in prose else prose


def _without_commands(prose: str) -> str:
    if "\\" not in prose:
        return prose
    prose = _BY_MODE.sub(_text_branch, prose)
    return _without_fonts(_MARKUP.sub(_decoded, prose))


def _text_branch(match: re.Match[str]) -> str:
    """A formula is never dropped: the others would take its place."""
    is_open = match["text"][-1:].isalpha() and "\\" in match["text"]
    return FORMULA * match["math"].count(FORMULA) + match["text"] + "{}" * is_open


def _without_fonts(prose: str) -> str:
    opened: list[re.Match[str]] = []
    cuts: list[tuple[int, int]] = []
    for token in _GROUPING.finditer(prose):
        if token["font"] or (token[0].endswith("{") and token[0] != r"\{"):
            opened.append(token)
        elif token[0] == "}" and opened and (opener := opened.pop())["font"]:
            cuts += (opener.span(), token.span())
    edges = [0, *(edge for cut in sorted(cuts) for edge in cut), len(prose)]
    return "".join(prose[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


def _with_quotes(prose: str) -> str:
    return _QUOTED.sub(r"“\1”", prose) if "``" in prose else prose


def _ligature(match: re.Match[str]) -> str:
    return match["kept"] or _LIGATURES[match[0]]


def _decoded(match: re.Match[str]) -> str:
    match match.lastgroup:
        case "grouped":
            name = match["grouped"][1:].strip()
            known = name if name in "&%#_" else _character(match["grouped"])
            return known or _TABLES["braced"].get(name) or _greek(name) or match[0]
        case "stack" | "letter" | "unit" | "horned":
            return _character(match[match.lastgroup]) or match[0]
        case "tied":
            return "\u0361".join(match["tied"])
        case "script":
            name, _, content = match["script"].partition("script")
            return f"${'_' if name == 'sub' else '^'}{content}$"
        case "symbol":
            return symbols().get(match["symbol"].strip()) or f"${match['symbol']}$"
        case "arguments":
            return _sign(match["sign"], match["arguments"])
        case "escaped":
            return match["escaped"]
    return {"space": " ", "nothing": ""}.get(match.lastgroup or "", match[0])


def _sign(macro: str, arguments: str) -> str:
    """An unknown macro keeps its braces, and so does a font until its end is found."""
    sign = _character(macro)
    inner = re.sub(r"[^{}]+", lambda words: _MARKUP.sub(_decoded, words[0]), arguments)
    return sign + inner.removeprefix("{}") if sign else macro + inner


def _greek(name: str) -> str:
    """arXiv spells each Greek letter of a submitted text so: `{\\mu}m`."""
    letter = symbols().get(f"\\{name}", "")
    return letter if "Α" <= letter <= "ω" else ""


@remembered(1024)
def _character(source: str) -> str:
    """What one command prints, with the accents before it. Empty if that is not known."""
    *accents, (name, typed) = _COMMAND.findall(source.removesuffix("\\").replace("{}", ""))
    if not accents or accents[0][0] in _LETTERS:
        name = accents[0][0] if accents else name
        return _LETTERS.get(name) or _TABLES["signs"].get(name) or _named(name)
    base = typed or (name if name in ("i", "j") else _LETTERS[name])
    marks = "".join(_ACCENTS[accent] for accent, _ in reversed(accents))
    spellings = (unicodedata.normalize("NFC", base + "".join(each)) for each in permutations(marks))
    letter = min(spellings, key=len)
    # No alphabet has the letter of O\'Brien, or of a quotient G\H is.
    return letter if len(letter) == 1 or "{" in source or not base.isascii() else ""


def _named(name: str) -> str:
    """Signs that TeX would read again, such as `\\textdollar`, are left to `unescaped`."""
    sign = _named_characters().get(name, "") if name.startswith(("text", "cyr", "CYR")) else ""
    return "" if sign in "\\${}~" else sign


@functools.cache
def _named_characters() -> dict[str, str]:
    return _characters_of(r"\\((?:text|cyr|CYR)[A-Za-z]+)")


def _characters_of(spelling: str) -> dict[str, str]:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    known = sorted(get_builtin_uni2latex_dict().items(), reverse=True)
    return {name[1]: chr(code) for code, macro in known if (name := re.fullmatch(spelling, macro))}
