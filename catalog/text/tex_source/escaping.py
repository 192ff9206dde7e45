"""Any string as TeX that only prints it: on one line, with balanced braces, running nothing."""

import re
from urllib.parse import quote

from catalog.text import tex
from catalog.text.characters import clean
from catalog.text.tex_prose import with_accent_macros
from catalog.text.tex_source.formulas import harmless, symbol

ESCAPES = {
    **{sign: f"\\{sign}" for sign in "$%&#_"},
    "\\": r"\textbackslash{}",
    # BibTeX counts a brace even after a backslash.
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': r"\textquotedbl{}",
}
_PROSE = re.compile(
    r"(?P<logo>\\(?:LaTeXe?|TeX)(?![A-Za-z])(?:\{\})?)"
    # Under babel, a quotation mark and the sign after it are a command.
    r"""|(?P<special>[$%&#_\\{}~^]|"(?=[-=~<>`']))"""
    r"|(?P<ligature>[-`<>])(?=(?P=ligature))"
    r"|(?P<word>[^\W_]++)"
)
# pdfLaTeX knows Latin and Cyrillic letters, arrows and punctuation. A Greek word is no formula.
_BEYOND_LATEX = re.compile(r"(?P<greek>[\u0370-\u03ff\u1f00-\u1fff]{3,}+)|[^ -žЀ-ӿ‐-‧⟨⟩←-↓]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060-\u2064]")
_RANGE = re.compile(r"(?<=\w)[-–](?=\w)")
_OUTSIDE_KEY = re.compile(r"[^A-Za-z0-9_./:-]")


def escaped(text: str, *, keep_case: bool = False) -> str:
    """With `keep_case`, braces guard capitals and formulas against a BibTeX style."""
    spelt: list[str] = []
    for span in tex.split(clean(_INVISIBLE.sub("", text))):
        formula = harmless(span.text) if span.is_formula else ""
        if not formula:
            spelt.append(_prose(span.text, keep_case, opens_text=not spelt))
        else:
            spelt.append(_guarded(formula) if keep_case else formula)
    return "".join(spelt)


def escaped_range(text: str) -> str:
    """`73-106` as `73--106`."""
    return _RANGE.sub("--", escaped(text))


def address(url: str) -> str:
    """The URL for a field that is not escaped, with TeX's own signs percent-encoded."""
    return quote(clean(url), safe="!#%&'()*+,/:;=?@[]")


def citation_key(key: str) -> str:
    """The key with each unsafe byte as `+` and hex, so that no two keys give the same."""
    return _OUTSIDE_KEY.sub(_hex, key) or "+"


def _prose(text: str, keep_case: bool, opens_text: bool) -> str:
    def spelling(match: re.Match[str]) -> str:
        if match["special"]:
            return ESCAPES[match[0]]
        if match["ligature"]:
            return match[0] + "{}"
        # No style lowers the first letter of a title.
        at_risk = match[0][1:] if opens_text and match.start() == 0 else match[0]
        return _guarded(match[0]) if keep_case and at_risk != at_risk.lower() else match[0]

    def character(match: re.Match[str]) -> str:
        if match["greek"] or not (sign := symbol(match[0])):
            return match["greek"] or with_accent_macros(match[0])
        formula = rf"\ensuremath{{{sign}}}"
        return _guarded(formula) if keep_case else formula

    source = _PROSE.sub(spelling, text)
    return source if source.isascii() else _BEYOND_LATEX.sub(character, source)


def _guarded(source: str) -> str:
    """BibTeX takes a group that opens with a backslash for one letter, and changes its case."""
    return "{{" + source + "}}" if source.startswith("\\") else "{" + source + "}"


def _hex(match: re.Match[str]) -> str:
    return "".join(f"+{byte:02X}" for byte in match[0].encode(errors="surrogatepass"))
