"""Mends the characters of a PDF whose fonts do not say which letters they draw."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from catalog.xml.markup import FORBIDDEN
from extraction.pages import LEVEL, RAISED, WIDE

_HIGH = re.compile("[\xc0-\xff]")
_HIGH_RUN = re.compile("[\xc0-\xff]{4}")
_LATIN = re.compile("[A-Za-z]")
# Alone, the codes of two letters are more often the signs × and ÷.
_HIGH_WORD = re.compile(
    "(?<![A-Za-z\xc0-\xff])(?![×÷](?![\xc0-\xff]))[\xc0-\xff\xb8\xbc]++(?![A-Za-z])"
)
CONTROL = re.compile("[\x00-\x08\x0b\x0e-\x1f\ue000-\uf8ff\ufffd]")
_CP1251 = {code: bytes([code]).decode("cp1251") for code in (*range(0xC0, 0x100), 0xA8, 0xB8, 0xB9)}
_KOI8 = {code: bytes([code]).decode("koi8-r") for code in (*range(0xC0, 0x100), 0xA3, 0xB3)}
_CASES = (re.compile(r"[\xe0-\xff]"), re.compile(r"[\xc0-\xdf]"))
_FEWEST_FOR_KOI8 = 600
# Russian in a nameless font of the AMS's kind ("что", "для", a soft sign), or in CP866.
_DISGUISED = re.compile(r"\bqto\b|\bdlffl\b|[a-z]{2}~|[\xa1-\xaf]{2}[\xe0-\xef]")
# TeX's T2A has its letters where CP1251 does, and shares its low codes with T1.
_T2A = _CP1251 | {0x9C: "Ё", 0xBC: "ё", 0x9D: "№", 0x9F: "§", 0xBD: "„", 0xBE: "«", 0xBF: "»"}
_T1 = {0x10: "“", 0x11: "”", 0x12: "„", 0x13: "«", 0x14: "»", 0x15: "–", 0x16: "—", 0x19: "ı"}
_T1 |= dict(zip(range(0x1B, 0x20), ("ff", "fi", "fl", "ffi", "ffl"), strict=True))
# The AMS's Cyrillic fonts put each letter where its Latin transliteration is.
_WNCYR = str.maketrans(
    "abvgdezi\x1aklmnoprstufhcqxwy~_\x0b\x18\x1f\x19\x13\x1b|"
    "ABVGDEZI\x12KLMNOPRSTUFHCQXWY^\x03\x10\x17\x11",
    "абвгдезийклмнопрстуфхцчшщыьЪэюяжЁё—" + "АБВГДЕЗИЙКЛМНОПРСТУФХЦЧШЩЫЬЭЮЯЖ",
) | {0x7F: "ъ"}
ACCENTS = dict(
    zip(
        "´`¨ˆ˜ˇ˘˙˚˝¯¸˛",
        "\u0301\u0300\u0308\u0302\u0303\u030c\u0306\u0307\u030a\u030b\u0304\u0327\u0328",
        strict=True,
    )
)
_ACCENTED = re.compile(f"([{''.join(ACCENTS)}]) ?([^\\W\\d_])")
_SPACED_OUT = re.compile(r"(?<!\S)(?:[^\W\d_] ){3,}[^\W\d_](?![^\s.:])")
_SPACES = re.compile(r"\s+")
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
_MIXED_WORD = re.compile("[A-Za-z][а-яА-Я]|[а-яА-Я][A-Za-z]")
_WORD = re.compile(r"[^\W\d_]{2,}")
_VOWEL = re.compile("[aeiouyаеёиоуыэюяіѣ]", re.IGNORECASE)


def recoded(spans: Sequence[tuple[str, str]]) -> list[str]:
    """The texts of one page, each with its font. One page may mix broken and sound fonts."""
    high, latin = Counter[str](), Counter[str]()
    if is_broken := sum(len(_HIGH_RUN.findall(text)) for _, text in spans) > 1:
        for font, text in spans:
            high[font] += len(_HIGH.findall(text))
            latin[font] += len(_LATIN.findall(text))

    # KOI8 has its small letters where CP1251 has its capitals.
    small, large = (sum(len(each.findall(text)) for _, text in spans) for each in _CASES)
    table = _KOI8 if large > max(5 * small, _FEWEST_FOR_KOI8) else _T2A

    def spelt(font: str, text: str) -> str:
        if font.lower().startswith("wncy"):
            return text.translate(_WNCYR)
        if high[font] * 2 > latin[font]:
            return text.translate(table)
        return _HIGH_WORD.sub(lambda word: word[0].translate(table), text) if is_broken else text

    return [spelt(font, text).translate(_T1) for font, text in spans]


def is_garbage(text: str) -> bool:
    """Glyphs numbered in the order of their use, or a recognition that mixes two alphabets."""
    signs = len(text) - text.count(" ")
    words = _WORD.findall(text)
    if len(CONTROL.findall(text)) * 5 > signs or len(_DISGUISED.findall(text)) > 5:
        return True
    is_unspeakable = sum(not _VOWEL.search(word) for word in words) * 2 > len(words)
    is_mixed = sum(bool(_MIXED_WORD.search(word)) for word in words) * 8 > len(words)
    return len(words) > 30 and (is_mixed or (is_unspeakable and text.isascii()))


def tidied(text: str) -> str:
    """TeX draws an accent and then its letter, and emphasis is often s p a c e d."""
    text = FORBIDDEN.sub(lambda sign: sign[0] * (sign[0] in RAISED + LEVEL), text)
    text = _ACCENTED.sub(
        lambda m: m[2].replace("ı", "i") + ACCENTS[m[1]], text.translate(_LIGATURES)
    )
    text = _SPACED_OUT.sub(
        lambda word: word[0].replace(" ", ""), _SPACES.sub(_one_space, text).strip()
    )
    return unicodedata.normalize("NFC", text)


def _one_space(spaces: re.Match[str]) -> str:
    return WIDE if WIDE in spaces[0] else " "


def nearest_base(text: str, at: int, accent: str) -> int:
    """Letters differ in width, so `at` is near the one that takes the accent, or on it."""
    places = sorted(range(max(at - 2, 0), min(at + 3, len(text))), key=lambda each: abs(each - at))
    composed = (unicodedata.normalize("NFC", text[each] + ACCENTS[accent]) for each in places)
    fitting = [each for each, letter in zip(places, composed, strict=True) if len(letter) == 1]
    return min(fitting, key=lambda each: not _VOWEL.match(text[each]), default=at)
