"""Letters in the mathematical alphabets of Unicode, which MathML names by `mathvariant`."""

import unicodedata
from functools import cache

_BLOCKS = (range(0x1D400, 0x1D800), range(0x2102, 0x2135))
# The letters that Unicode had before the rest of their alphabets are named differently.
_OLD_NAMES = {"BLACK-LETTER": "FRAKTUR", "PLANCK CONSTANT": "ITALIC SMALL H"}
_MARKS_OF_LETTER = {"CAPITAL", "SMALL", "DIGIT"}


def styled(text: str, variant: str) -> str:
    """A character that the alphabet lacks stays as it is."""
    return text.translate(_alphabets().get(_key(variant), {})) if variant else text


def _key(style: str) -> frozenset[str]:
    """MathML's `bold-sans-serif` is Unicode's SANS-SERIF BOLD."""
    return frozenset(style.upper().replace("-", " ").split())


@cache
def _alphabets() -> dict[frozenset[str], dict[int, str]]:
    found: dict[frozenset[str], dict[int, str]] = {}
    for letter in (chr(code) for block in _BLOCKS for code in block):
        name = unicodedata.name(letter, "").removeprefix("MATHEMATICAL ")
        for old, new in _OLD_NAMES.items():
            name = name.replace(old, new)
        words, decomposed = name.split(), unicodedata.decomposition(letter).split()
        end = next((at for at, word in enumerate(words) if word in _MARKS_OF_LETTER), 0)
        if end and decomposed[:1] == ["<font>"]:
            alphabet = found.setdefault(_key(" ".join(words[:end])), {})
            alphabet.setdefault(int(decomposed[1], 16), letter)
    return found
