"""Words in a form that case, accents, alphabet, transliteration and TeX do not change."""

import functools
import re
import unicodedata
from typing import Any

from catalog.caches import remembered
from catalog.text import tex
from catalog.text.folding import plain, romanised
from catalog.text.russian import without_lookalikes
from catalog.text.tex_prose import decode_text
from catalog.vocabulary import data_file

VOCABULARY = data_file("enrichment.steps.works.comparison", "vocabulary.toml")

_SILENT = frozenset(VOCABULARY["tex"]["silent"].split())
# Shorter than the usual spellings, because a word of one or two letters is not evened.
_SHORT = str.maketrans({"х": "h", "ц": "c", "ы": "i", "ю": "iu", "я": "ia"})
_SPELLINGS = {
    **dict.fromkeys(("shch", "sch", "sh"), "s"),
    **dict.fromkeys(("tsch", "tch", "tsh", "ch", "ts", "tz", "cz"), "c"),
    "zh": "z",
    "kh": "h",
    "ph": "f",
    "th": "t",
    "w": "v",
    "x": "ks",
    "y": "i",
    "j": "i",
    "ae": "a",
    "oe": "o",
    "ue": "u",
}
_SPELLING = re.compile("|".join(_SPELLINGS))
_GLIDE = re.compile(r"(?<=.)i+(?=[aeou])|^i(?=e)")
_DOUBLE = re.compile(r"(\D)\1+")
_ROMAN = re.compile(r"(l?x{0,3})(ix|iv|v?i{0,3})")
_UNITS = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]
# Old Russian print sets numerals in Cyrillic letters.
_NUMERAL_LETTERS = str.maketrans("іх", "ix")
# A short title can be too short to be known as old, and so comes with no modern form.
_MODERN_ENDINGS = {"аго": "ого", "яго": "его", "ыя": "ые"}
_OLD_ENDING = re.compile(f"(?<=...)(?:{'|'.join(_MODERN_ENDINGS)})$")
_MACRO = re.compile(r"\\([A-Za-z]+)")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉₊₋ₙₚ"
_UNICODE_SCRIPT = re.compile(f"([{_RAISED}]+)|[{_LOWERED}]+")
_SCRIPT = re.compile(r"([_^])[{ ]*+(-?)[{ ]*+(\w)")
# An apostrophe is a soft sign, except in the French "l'" and "d'", where it ends a word.
_UNSPOKEN = re.compile(r"['’](?<!\b[ld].)|[ʹʺʼ`´\u00ad\u0300-\u036f]")
_TOKEN = re.compile(r"[^\W\d_α-ω]+|\d+|[α-ω+*<>=′∞×±→\u2200-\u2211\u2213-\u22c4]")
_SIGNS = str.maketrans({"∗": "*", "⩽": "≤", "⩾": "≥", "−": "-", "№": " no ", "&": " "})
_SIGN_NAMES = {"∞": "infinity", "√": "sqrt"}
_CACHED = 1 << 17


def spelt_out(text: str) -> str:
    """Small letters, with TeX's macros as characters and Unicode's superscripts as `^2`."""
    if tex.may_hold_formula(text):
        spans = tex.split(decode_text(text))
        text = "".join(s.text.replace("'", "′") if s.is_formula else s.text for s in spans)
        text = _MACRO.sub(lambda macro: _meaning(macro[1]), text)
    if not text.isascii():
        text = _UNICODE_SCRIPT.sub(lambda run: f"{'^' if run[1] else '_'}{run[0]} ", text)
        text = unicodedata.normalize("NFKC", text.replace("´", "'").replace("№", " no "))
        text = text.translate(_SIGNS)
    return text.lower()


def plain_words(spelt: str) -> list[str]:
    """The words, numbers and signs of a text that is spelt out, in plain Latin letters."""
    return [word for word in map(_plain, _TOKEN.findall(_UNSPOKEN.sub("", spelt))) if word]


def words_of(spelt: str) -> list[str]:
    """Those words, folded."""
    return list(map(folded, plain_words(spelt)))


def scripts_of(spelt: str) -> tuple[str, ...]:
    """How each superscript and subscript begins."""
    return tuple(sorted({"".join(script) for script in _SCRIPT.findall(spelt)}))


@remembered(_CACHED)
def folded(word: str) -> str:
    """One form for `teoriia`, `teoriya` and `teorija`. Short words may be symbols, and stay."""
    if len(word) == 2:
        return word.replace("y", "i").replace("j", "i")
    return evened(word) if len(word) > 2 else word


@remembered(_CACHED)
def _plain(token: str) -> str:
    if not token.isalpha():
        return _SIGN_NAMES.get(token, token)
    return str(roman(token) or latin(token)) if len(token) > 1 else latin(token)


def latin(word: str) -> str:
    """Plain Latin letters for a Latin or Cyrillic word, and its name for a Greek letter."""
    if word.isascii():
        return word
    if len(word) == 1 and "α" <= word <= "ω":
        return unicodedata.name(word).split()[-1].lower().replace("lamda", "lambda")
    word = plain(without_lookalikes(word))
    return romanised(_OLD_ENDING.sub(lambda old: _MODERN_ENDINGS[old[0]], word).translate(_SHORT))


def evened(word: str) -> str:
    """A Latin word without the differences between systems of transliteration."""
    word = _GLIDE.sub("", _SPELLING.sub(lambda match: _SPELLINGS[match[0]], word))
    # Dropping a glide can bring two vowels together: "-noye" and "-noe".
    return _DOUBLE.sub(r"\1", _SPELLING.sub(lambda match: _SPELLINGS[match[0]], word))


def roman(word: str) -> int:
    """The value of a small Roman numeral below 90, or 0."""
    match = _ROMAN.fullmatch(word.translate(_NUMERAL_LETTERS))
    if not match:
        return 0
    return 50 * match[1].count("l") + 10 * match[1].count("x") + _UNITS.index(match[2])


def listed(name: str) -> frozenset[str]:
    """The folded words of a list in the vocabulary."""
    return frozenset(words_of(VOCABULARY[name]))


@functools.lru_cache(4096)
def _meaning(macro: str) -> str:
    if macro in _SILENT:
        return " "
    character = getattr(_macros().get_macro_spec(macro), "simplify_repl", None)
    is_character = isinstance(character, str) and len(character) == 1
    return f" {character if is_character else macro} "


@functools.cache
def _macros() -> Any:
    from pylatexenc.latex2text import get_default_latex_context_db

    return get_default_latex_context_db()


ARTICLES = listed("articles")
FUNCTION_WORDS = ARTICLES | listed("function_words")
