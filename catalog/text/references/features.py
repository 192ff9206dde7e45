"""What the model sees of each word of a reference. After a change here, run `make model`."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from catalog.caches import remembered
from catalog.text.citations.patterns import YEAR
from catalog.text.name_words import PARTICLES, has_surname_ending, is_given_name
from catalog.vocabulary import word_lists

KINDS = word_lists("catalog.text.references", "words.toml")
# Punctuation is no token, but a feature of the words beside it. A formula is one word.
_LETTERS = r"(?:[^\W\d_]|[\u0300-\u036f¬])++"
TOKEN = re.compile(rf"(\$[^$]{{1,200}}+\$|\d++|{_LETTERS}(?:[-'’]{_LETTERS})*+|[&№])")
ROMAN = re.compile(r"(?=.)C{0,3}(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})")
_YEAR = re.compile(YEAR)
_ALIKE = str.maketrans("“”«»„‘’‚'`‹›–—−‐‑[]!", '"' * 12 + "-----()?")
_REPEATED = re.compile(r'(["-])\1+')
_ENDS_PHRASE = re.compile(r'[,.;:?"()]|/[ /]| [-/]')
# GOST's signs, which part a reference more surely than any other.
_DIVIDES = re.compile(r"//| /|/ |\. ?-")
# Their presence anywhere in a phrase says what the phrase is.
_TELLING = {
    "serials", "series", "publishers", "places", "institutions", "editors", "contributors",
    "remarks",
}  # fmt: skip
_ROLES = {"A": "I", "AA": "I", "Aa": "W", "Aaa": "W", "AAA": "W"}


class _Word(NamedTuple):
    shape: str
    sort: str
    """The shape, with the first of its kinds."""
    role: str
    """In a byline: Initials, Word, & or neither."""
    telling: tuple[str, ...]
    own: tuple[str, ...]
    as_previous: tuple[str, ...]
    as_next: tuple[str, ...]


def features(pieces: list[str]) -> list[list[str]]:
    """Those of each word, for a text as `TOKEN.split` divides it: punctuation and words in turn."""
    words = [_EDGE, *map(_word, pieces[1::2]), _EDGE, _EDGE]
    gaps = [*map(_gap, pieces[::2]), ""]
    gaps[0], gaps[-2] = "^", "$"
    signs = [gap.replace(" ", "") for gap in gaps]
    found = []
    for start, end, context in _phrases(words[1:-2], gaps):
        for at in range(start, end):
            previous, word, following, second = words[at : at + 4]
            before, after = gaps[at], gaps[at + 1]
            found.append([
                *word.own, *previous.as_previous, *following.as_next, *context,
                f"<{signs[at]}{word.shape}", f">{word.sort}{signs[at + 1]}",
                f"({previous.sort}{before}", f"){after}{following.sort}",
                f"={before}{word.shape}{after}",
                f"[{signs[at - 1]}{previous.shape}{signs[at]}{word.shape}",
                f"]{word.shape}{signs[at + 1]}{following.shape}{signs[at + 2]}{second.shape}",
            ])  # fmt: skip
        found[start] += (f"^{each}" for each in context)
    return found


def _phrases(words: list[_Word], gaps: list[str]) -> Iterator[tuple[int, int, list[str]]]:
    """Each run of words between punctuation, with the features that its words share."""
    cuts = [at for at in range(1, len(words)) if _ends_phrase(gaps[at])]
    spans = list(pairwise((0, *cuts, len(words))))
    forms = [_form(words[start:end]) for start, end in spans] + ["$", "$"]
    telling = [
        sorted({t for word in words[start:end] for t in word.telling}) for start, end in spans
    ]
    dividers = [_divider(gaps[start]) for start, _ in spans]
    ahead = [*accumulate(reversed(dividers[1:]), lambda far, near: near or far, initial="")][::-1]
    names = _name_forms(words, gaps)
    slashes, behind = "ahead" if "//" in dividers else "", ""
    quotes = "ahead" if any('"' in gap for gap in gaps) else ""
    brackets, long_ones, year, opener = False, 0, False, False
    for n, (start, end) in enumerate(spans):
        before, after = gaps[start].replace(" ", ""), gaps[end].replace(" ", "")
        if '"' in before or (quotes == "ahead" and before == "^" and '"' in after):
            quotes = "past" if quotes == "in" else "in"
        behind = dividers[n] or behind
        slashes = "past" if behind == "//" else slashes
        brackets = "(" in before or (brackets and ")" not in before)
        opener = opener or words[start].sort.endswith("openers")
        context = [
            f"f{forms[n]}{after}", f"n{after}{forms[n + 1]}", f"p{forms[n - 1]}{before}",
            f"q{quotes}", f"s{slashes}{behind}|{ahead[n]}", f"m{names[0]}|{names[start]}",
            f"l{min(long_ones, 3)}{year:d}{opener:d}{brackets:d}",
            f"e{min(len(spans) - n, 6)}{forms[n + 2][:1]}",
            *(f"t{kind}" for kind in telling[n]),
            *(f"u{kind}" for kinds in telling[n + 1 : n + 2] for kind in kinds),
        ]  # fmt: skip
        yield start, end, context
        long_ones += forms[n][-1] in "LX" or forms[n] == "aM"
        year = year or forms[n][0] == "Y"


def _name_forms(words: list[_Word], gaps: list[str]) -> list[str]:
    """For each word, the order of initials and words between its commas. A byline keeps to one."""
    cuts = [at for at in range(1, len(words)) if "," in gaps[at] or words[at - 1].role == "&"]
    roles, found = "".join([word.role for word in words]), []
    for start, end in pairwise((0, *cuts, len(words))):
        found += [_name_form(roles[start:end][:7])] * (end - start)
    return found


@remembered(1024)
def _name_form(roles: str) -> str:
    return re.sub("I+", "I", roles.rstrip("&"))[:4]


def _form(phrase: list[_Word]) -> str:
    """What a phrase is made of, and how long it is."""
    shapes = [word.shape for word in phrase]
    size = "012MMLLLX"[min(len(phrase), 8)]
    if "Y" in shapes and len(phrase) < 4:
        return "Y" + size
    if shapes[0][0] == "9":
        return "9" + size
    if shapes[-1][0] == "9":
        return "N" + size
    if shapes[-1] in ("A", "AA"):
        return "I" + size
    return ("a" if "aaa" in shapes else "b" if "aa" in shapes else "A") + size


@remembered(1024)
def _gap(punctuation: str) -> str:
    return _REPEATED.sub(r"\1", punctuation.translate(_ALIKE)).replace(" :", ":")[:6]


@remembered(1024)
def _ends_phrase(gap: str) -> bool:
    return bool(_ENDS_PHRASE.search(gap))


@remembered(1024)
def _divider(gap: str) -> str:
    return found[0].replace(" ", "") if (found := _DIVIDES.search(gap)) else ""


@remembered(20_000)
def _word(text: str) -> _Word:
    shape, lower = _shape(text), text.lower()
    kinds = [name for name, words in _kinds().items() if lower in words]
    if text[0].isupper() and len(text) > 2:
        kinds += ["given"] * is_given_name(text) + ["surname"] * has_surname_ending(text)
    kinds += ["roman"] * bool(ROMAN.fullmatch(text))
    spelling = [] if text.isdigit() or text[0] == "$" else [f"w{lower}"]
    sort = shape + (kinds[0] if kinds else "")
    ending = [f"x{lower[-3:]}"] if len(text) > 4 and text.isalpha() else []
    seen_beside = [*spelling, *kinds[:1]] if len(text) < 4 or kinds else []
    return _Word(
        shape,
        sort,
        "&" if text in _kinds()["conjunctions"] else _ROLES.get(shape, "-"),
        tuple(_TELLING.intersection(kinds)) if len(text) > 1 else (),
        (f"h{shape}", *spelling, *ending, *(f"k{kind}" for kind in kinds)),
        tuple(f"-{each}" for each in seen_beside),
        tuple(f"+{each}" for each in seen_beside),
    )


def _shape(text: str) -> str:
    if text.isdigit():
        return "Y" if _YEAR.fullmatch(text) else "9" * min(len(text), 5)
    if text[0] in "$&":
        return "aaa" if text[0] == "$" else "aa"
    if text.isupper():
        return "A" if len(text) == 1 else "AA" if len(text) < 4 else "AAA"
    if text[0].isupper() or text[2:3].isupper():
        return "Aa" if len(text) < 5 else "Aaa"
    return "a" if len(text) == 1 else "aa" if len(text) < 5 else "aaa"


@cache
def _kinds() -> dict[str, frozenset[str]]:
    """The more telling first."""
    labels = word_lists("catalog.text.citations", "labels.toml")
    months = frozenset[str]().union(*word_lists("catalog.text", "months.toml").values())
    kinds = {name: KINDS[name] for name in ("openers", "editors")} | labels | KINDS
    kinds["abbreviations"] = kinds.pop("abbreviations")
    kinds["conjunctions"] |= {"&"}
    return kinds | {"seasons": months | KINDS["seasons"], "particles": PARTICLES}


_EDGE = _Word("", "", "", (), (), (), ())
