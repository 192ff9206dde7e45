"""Which formulas may be handed to TeX: those that amsmath and amssymb set with no error.

TeX has too many ways to fail, or to do harm, to list those instead. So each token becomes a letter
for its part in the grammar, and the letters of each group must match one pattern.
"""

import re
from dataclasses import dataclass

from catalog.vocabulary import data_file

_WORDS = data_file("catalog.text.tex_source", "grammar.toml")
_PARTS = {
    "fonts": "f",
    "accents": "1",
    "named_operators": "O",
    "fractions": "2",
    "switches": "w",
    "styles": "s",
    "infixes": "v",
    "sizes": "B",
    "delimiters": "d",
    "operators": "o",
    "compounds": "c",
    "letters": "a",
    "signs": "a",
}
_PART_OF = {
    **{f"\\{name}": part for group, part in _PARTS.items() for name in _WORDS[group].split()},
    **dict.fromkeys([*"()|/<>.", r"\{", r"\}", r"\|"], "d"),
    **dict.fromkeys((r"\%", r"\#", r"\&", r"\$", r"\_"), "a"),
    **dict.fromkeys((r"\,", r"\;", r"\:", r"\!", r"\ ", r"\/", "~"), "s"),
    **dict.fromkeys((r"\limits", r"\nolimits"), "l"),
    **dict.fromkeys((r"\overline", r"\underline"), "u"),
    r"\sqrt": "r",
    r"\frac": "F",
    r"\middle": "m",
    r"\\": "n",
    r"\hline": "h",
    **{sign: sign for sign in "^_&[]*%#"},
}

BOX = rf"\\(?:{'|'.join(_WORDS['boxes'].split())}) ?\{{"
_NAMED_DELIMITER = "|".join(_WORDS["delimiters"].split())
_DELIMITER = rf"(?:[][()|/<>.]|\\[{{}}|]|\\(?:{_NAMED_DELIMITER})(?![A-Za-z]))"
_TOKEN = re.compile(
    rf"(?P<opener>{BOX}|\\substack ?\{{|\{{|\\left ?{_DELIMITER}"
    r"|\\begin ?\{(?:array\} ?\{(?P<columns>[lcr| ]++)|(?P<environment>[A-Za-z]++))\})"
    rf"|(?P<closer>\}}|\\right ?{_DELIMITER}|\\end ?\{{[A-Za-z]++\}})"
    r"|(?P<primes>'++\^?)|\\[A-Za-z]++|\\.|[^ ]"
)
_IN_TEXT = re.compile(r"""[^\\^_&%#]|\\(?:[,;:! /%#&$_{}]|bf|it|rm|sf|tt|q?quad|l?dots|S)|'++""")

# A group in braces is `g`, a box is `t`, other brackets are `c`, and primes with a `^` are `p`.
_ARGUMENT = r"[adg*[\]]"
_SCRIPT = rf"(?:{_ARGUMENT}|t|f{_ARGUMENT}|F{_ARGUMENT}{{2}})"
_ABOVE, _BELOW = rf"(?:\^{_SCRIPT}|'|p{_ARGUMENT})", rf"_{_SCRIPT}"
_SCRIPTS = rf"(?:{_ABOVE}(?:{_BELOW})?|{_BELOW}(?:{_ABOVE})?)?+"
_ITEM = (
    rf"(?:{_ARGUMENT}|[cst]|(?:o|O\*?+{_ARGUMENT})l?|[f1]{_ARGUMENT}|[2F]{_ARGUMENT}{{2}}|B[d[\]]"
    rf"|u{_SCRIPT}|r(?:\[[ad*]*+\]|(?!\[)){_SCRIPT})"
)
_LIST = rf"{_SCRIPTS}(?:{_ITEM}{_SCRIPTS}|w)*+"
_FORMULA = re.compile(rf"{_LIST}(?:v{_LIST})?")
_MIDDLE = re.compile(r"m[d[\]]")
# TeX takes the bracket or the star after the end of a row for an option.
_ROW_END = re.compile(r"n(?![*[])h*+")
_DEEPEST = 30


@dataclass(slots=True)
class _Group:
    """What has been read since an opening brace, `\\left`, `\\begin` or dollar."""

    closer: str
    part: str
    is_text: bool = False
    columns: int = 0
    parts: str = ""

    def is_sound(self) -> bool:
        if self.is_text:
            return "?" not in self.parts
        if self.closer == r"\right":
            return all(map(_FORMULA.fullmatch, _MIDDLE.split(self.parts)))
        if not self.columns:
            return bool(_FORMULA.fullmatch(self.parts))
        rows = [row.split("&") for row in _ROW_END.split(self.parts.lstrip("h"))]
        return not self.parts.startswith("[") and all(
            len(row) <= self.columns and all(map(_FORMULA.fullmatch, row)) for row in rows
        )


def compiles(body: str) -> bool:
    """Whether TeX will set the formula, given without its delimiters, and run nothing."""
    opened = [_Group("", "")]
    for token in _TOKEN.finditer(body):
        group = opened[-1]
        if token["closer"] or token[0] == group.closer:
            closer = token[0].replace(" ", "")
            if not (group.closer and closer.startswith(group.closer) and group.is_sound()):
                return False
            opened.pop()
            opened[-1].parts += group.part
        elif inner := _opened_by(token, group):
            opened.append(inner)
            if len(opened) > _DEEPEST:
                return False
        else:
            group.parts += _part(token, group)
    return len(opened) == 1 and opened[0].is_sound()


def _opened_by(token: re.Match[str], outer: _Group) -> _Group | None:
    if token[0] == "{":
        return _Group("}", "g", outer.is_text)
    if token["opener"] and re.match(BOX, token[0]):
        return _Group("}", "c" if token[0].startswith((r"\hbox", r"\mbox")) else "t", is_text=True)
    if outer.is_text:
        is_inline = token[0] == "$" and not token.string.startswith("$", token.end())
        return _Group("$", "") if is_inline else None
    if token["columns"]:
        width = sum(map(str.isalpha, token["columns"]))
        return _Group(r"\end{array}", "c", columns=width) if width else None
    if name := token["environment"]:
        width = _WORDS["environments"].get(name)
        return _Group(rf"\end{{{name}}}", "c", columns=width) if width else None
    if not token["opener"]:
        return None
    return _Group(r"\right", "c") if token[0].startswith(r"\left") else _Group("}", "c", columns=1)


def _part(token: re.Match[str], group: _Group) -> str:
    """`?` has no part in the grammar."""
    if group.is_text:
        return "" if token[0] != "$" and _IN_TEXT.fullmatch(token[0]) else "?"
    if token["primes"]:
        return "p" if token[0].endswith("^") else "'"
    is_sign = token[0].isascii() and token[0][0] not in "\\$"
    return _PART_OF.get(token[0], "a" if is_sign else "?")
