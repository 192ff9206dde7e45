"""TeX for a formula that came as MathML alone, so that plain text can show it."""

import functools
import re
from collections.abc import Callable

from lxml import etree

from catalog.vocabulary import word_lists
from catalog.xml.elements import local_name

Element = etree._Element

_WORDS = word_lists("catalog.text.mathml", "spelling.toml")
_ACCENTS = {
    sign: macro
    for macro, signs in {
        "hat": "^ˆ\u0302",
        "tilde": "~˜∼\u0303",
        "overline": "¯‾―_\u0304\u0305",
        "vec": "→\u20d7",
        "dot": "˙\u0307",
        "ddot": "¨\u0308",
        "check": "ˇ\u030c",
    }.items()
    for sign in signs
}
_ALPHABETS = {
    "bold": "mathbf",
    "bold-italic": "boldsymbol",
    "double-struck": "mathbb",
    "fraktur": "mathfrak",
    "monospace": "mathtt",
    "normal": "mathrm",
    "sans-serif": "mathsf",
    "script": "mathcal",
}
_SIGNS = {
    **{sign: f"\\{sign}" for sign in "{}%&#$_"},
    **{sign: sign for sign in "<>|"},
    **dict.fromkeys("\u2061\u2062\u2063\u2064\u200b", ""),
    "\\": r"\backslash",
    "^": r"\hat{}",
    "~": r"\sim",
    "−": "-",
    "′": r"\prime",
    "…": r"\ldots",
    "×": r"\times",
    "±": r"\pm",
    "·": r"\cdot",
}
_TEMPLATES = {
    "mfrac": r"\frac{<0>}{<1>}",
    "mroot": r"\sqrt[<1>]{<0>}",
    "munder": r"\underset{<1>}{<0>}",
    "mover": r"\overset{<1>}{<0>}",
    "munderover": r"\overset{<2>}{\underset{<1>}{<0>}}",
}
_SCRIPTS = {"msub": "_", "msup": "^", "msubsup": "_^"}
_LIMITS = {"munder": "_", "mover": "^", "munderover": "_^"}
_MACRO = re.compile(r"\\[A-Za-z]+")


def spell(element: Element) -> str:
    """The TeX of a MathML element, with no delimiters."""
    name = local_name(element)
    if name in _RULES:
        return _RULES[name](element)
    parts = [spell(child) for child in element]
    if name in _TEMPLATES or name in _SCRIPTS:
        return _layout(element, name, [*parts, "", "", ""])
    return _joined(parts) if parts or name.startswith("m") else _content_token(element, name)


def spell_characters(text: str) -> str:
    """Characters as they are typed inside a formula."""
    return _joined([_SIGNS.get(sign, _macros().get(sign, sign)) for sign in text])


def spell_words(text: str) -> str:
    """Ordinary words as they are typed inside a formula."""
    return r"\text{" + re.sub(r"[{}%&#$_]", r"\\\g<0>", text.replace("\\", "⧵")) + "}"


def _layout(element: Element, name: str, parts: list[str]) -> str:
    if name in _SCRIPTS or (name in _LIMITS and parts[0].lstrip("\\") in _WORDS["with_limits"]):
        marks = _SCRIPTS.get(name) or _LIMITS[name]
        scripts = (f"{mark}{{{script}}}" for mark, script in zip(marks, parts[1:], strict=False))
        return _base(parts[0]) + "".join(scripts)
    if name == "mover" and len(element) == 2 and (accent := _ACCENTS.get(_text(element[1]))):
        return f"\\{accent}{{{parts[0]}}}"
    if name == "mfrac" and re.fullmatch("0[a-z]*", element.get("linethickness", "")):
        return f"{{{parts[0]} \\atop {parts[1]}}}"
    return re.sub(r"<(\d)>", lambda slot: parts[int(slot[1])], _TEMPLATES[name])


def _base(spelling: str) -> str:
    is_atom = len(spelling) == 1 or re.fullmatch(r"\\[A-Za-z]+(?:\{\w+\})?|\d+", spelling)
    return spelling if is_atom else f"{{{spelling}}}"


def _joined(parts: list[str]) -> str:
    """A macro needs a space before a letter."""
    spelt: list[str] = []
    for part in filter(None, parts):
        if spelt and part[0].isalpha() and _MACRO.fullmatch(spelt[-1], spelt[-1].rfind("\\")):
            spelt.append(" ")
        spelt.append(part)
    return "".join(spelt)


def _text(element: Element) -> str:
    return " ".join("".join(map(str, element.itertext())).split())


def _token(element: Element) -> str:
    text = _text(element)
    if text in _WORDS["functions"]:
        return f"\\{text}"
    is_word = len(text) > 1 and text.isalpha()
    alphabet = _ALPHABETS.get(element.get("mathvariant", "normal" if is_word else ""))
    if not alphabet or (alphabet == "mathrm" and not (text.isascii() and text.isalpha())):
        return spell_characters(text)
    return f"\\{alphabet}{{{spell_characters(text)}}}"


def _content_token(element: Element, name: str) -> str:
    if name in ("none", ""):
        return ""
    return spell_characters(_text(element)) or f"\\operatorname{{{name}}}"


def _semantics(element: Element) -> str:
    for child in element:
        if local_name(child) == "annotation" and re.search(r"(?i)tex\b", child.get("encoding", "")):
            return _text(child).strip("$ ") or spell(element[0])
    return spell(element[0]) if len(element) else ""


def _fenced(element: Element) -> str:
    separator = element.get("separators", ",").strip()[:1]
    opening, closing = element.get("open", "("), element.get("close", ")")
    content = spell_characters(separator).join([spell(child) for child in element])
    return _joined([spell_characters(opening), content, spell_characters(closing)])


def _table(element: Element) -> str:
    rows = [" & ".join([spell(cell) for cell in row]) for row in element]
    return r"\begin{matrix}" + r" \\ ".join(rows) + r"\end{matrix}"


def _multiscripts(element: Element) -> str:
    after: list[str] = []
    before: list[str] = []
    side = after
    for child in list(element)[1:]:
        if local_name(child) == "mprescripts":
            side = before
        else:
            side.append(spell(child))
    base = _base(spell(element[0])) if len(element) else ""
    return ("{}" if before else "") + _script_pairs(before) + base + _script_pairs(after)


def _script_pairs(scripts: list[str]) -> str:
    marked = [f"{'_^'[i % 2]}{{{script}}}" if script else "" for i, script in enumerate(scripts)]
    return "{}".join("".join(marked[i : i + 2]) for i in range(0, len(marked), 2))


def _application(element: Element) -> str:
    operator, *arguments = [spell(child) for child in element] or [""]
    return f"{operator}({', '.join(arguments)})"


_RULES: dict[str, Callable[[Element], str]] = {
    "mi": _token,
    "mn": _token,
    "mo": _token,
    "ms": lambda element: spell_words(f'"{_text(element)}"'),
    "mtext": lambda element: spell_words(_text(element)) if _text(element) else r"\,",
    "mspace": lambda element: r"\,",
    "mphantom": lambda element: "",
    "msqrt": lambda element: r"\sqrt{" + _joined([spell(child) for child in element]) + "}",
    "mfenced": _fenced,
    "mtable": _table,
    "mmultiscripts": _multiscripts,
    "semantics": _semantics,
    "apply": _application,
}


@functools.cache
def _macros() -> dict[str, str]:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    opening = r"\ensuremath{"
    return {
        chr(code): spelling[len(opening) : -1]
        for code, spelling in get_builtin_uni2latex_dict().items()
        if spelling.startswith(opening) and spelling.endswith("}")
    }
