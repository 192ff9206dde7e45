"""Language tags: one spelling for each language, and a guess for a text that has none."""

import functools
import re
from array import array
from collections import Counter
from typing import Any

from catalog.caches import remembered
from catalog.text.russian.letters import (
    has_certain_sign,
    is_old_spelling,
    is_other_language,
    modern_letters,
)
from catalog.text.tex import prose_of
from catalog.vocabulary import word_lists

OLD_RUSSIAN = "ru-petr1708"

_TAGS = {
    name: tag
    for tag, names in word_lists("catalog.text", "language_names.toml").items()
    for name in (tag, *names)
}
_NOT_LANGUAGES = frozenset({"und", "mul", "mis", "zxx", "other", "none", "na", "nan", "not", "all"})
_CYRILLIC = frozenset({"ru", OLD_RUSSIAN, "uk", "be", "bg"})
_LATIN = frozenset({"en", "fr", "de", "it", "es", "pt", "nl", "la", "pl", "cs", "sk", "tr"})
_CYRILLIC_LETTER = re.compile("[\u0400-\u04ff]")
# Letters are counted in UTF-8, where each Cyrillic one begins with one of four bytes.
_NOT_CYRILLIC_BYTES = bytes(byte for byte in range(256) if not 0xD0 <= byte <= 0xD3)
_NOT_LATIN_BYTES = bytes(byte for byte in range(256) if not bytes([byte]).isalpha())
_WORD = re.compile(r"[^\W\d_]+")
_MACRO = re.compile(r"\\[A-Za-z]+")
_IDEOGRAPH = re.compile("[\u3040-\u9fff\uac00-\ud7af]{2}")

_NEITHER_RUSSIAN_NOR_UKRAINIAN = re.compile("[ўђјљњћџѓќѕѫәөүңғқұһҗҳӣӯҷ]")
_RUSSIAN_ENDINGS = re.compile(r"\w{3}(?:[ая]го|ая|о[ей])\b")
_BARE_CONSONANT = re.compile(r"(?:\w{2}[бвгджзклмнпрстфхцчшщ]|\b[вкс])\b")
_RUSSIAN_LETTERS = re.compile("[ыэё]")
# Before 1918 Russian wrote "і" only before a vowel, and in "міръ".
_UKRAINIAN_LETTERS = re.compile("[їєґ]|(?<!м)і(?![аеийоуюя])")

_CLUES = word_lists("catalog.text", "language_clues.toml")
_EXPECTED = _CLUES["expected"]
_LANGUAGE_OF_WORD = {word: tag for tag in _CLUES.keys() - {"expected"} for word in _CLUES[tag]}
_SAMPLE = 400
_FEWEST_LETTERS = 8
# English titles are full of Latin: "Anonymous quantum communication".
_PRIORS = dict.fromkeys(_EXPECTED, 1.0) | {"en": 6.0, "ru": 6.0, "la": 0.2}
_DECLARED_WEIGHT = 8.0
_UNEXPECTED_WEIGHT = 0.05
_CONFIDENCE = 0.7


@remembered(1024)
def language_tag(text: str) -> str:
    """The unified tag for a code or a name of a language, or an empty string."""
    text = re.sub(r" ?\([^()]*\)$| язык.?$", "", text.strip().lower()[:60]).rstrip(".")
    first, *subtags = re.split(r"[-_]", text)
    if not all(re.fullmatch("[a-z0-9]{1,8}", subtag) for subtag in subtags):
        return ""
    tag = _TAGS.get(first) or _TAGS.get(modern_letters(first)) or _iso_639(first)
    if not tag:
        return ""
    scripts = [subtag.title() for subtag in subtags[:1] if re.fullmatch("[a-z]{4}", subtag)]
    is_old = tag == "ru" and "petr1708" in subtags
    return OLD_RUSSIAN if is_old else "-".join([tag, *scripts])


def script_of(text: str) -> str:
    """`Cyrl` or `Latn`, or an empty string for a text in neither."""
    sample = text[:300].encode(errors="ignore")
    latin = len(sample.translate(None, _NOT_LATIN_BYTES))
    cyrillic = len(sample.translate(None, _NOT_CYRILLIC_BYTES))
    return "Cyrl" if cyrillic * 2 > latin else "Latn" if latin else ""


def script_of_language(tag: str) -> str:
    """`Cyrl` or `Latn` for the common languages that have one alphabet, or an empty string."""
    return "Cyrl" if tag in _CYRILLIC else "Latn" if tag in _LATIN else ""


def fits_script(text: str, tag: str) -> bool:
    """False when the alphabet shows that the text cannot be in that language."""
    if tag in _CYRILLIC:
        # A Russian record has keywords such as "CUDA" and "h-index".
        return bool(_CYRILLIC_LETTER.search(text)) or len(_WORD.findall(prose_of(text[:300]))) < 3
    return tag not in _LATIN or text.isascii() or script_of(text) != "Cyrl"


def _iso_639(text: str) -> str:
    if len(text) < 2 or text in _NOT_LANGUAGES:
        return ""
    import pycountry

    keys = {2: ["alpha_2"], 3: ["alpha_3", "bibliographic"]}.get(len(text), ["name"])
    for key in keys:
        if language := pycountry.languages.get(**{key: text}):
            # Thousands of rare languages have names such as "Male" and "Even".
            return str(getattr(language, "alpha_2", "" if key == "name" else language.alpha_3))
    return ""


def detect_language(text: str, hints: tuple[str, ...] = ()) -> str:
    """The language of a title or an abstract, or an empty string when it is in doubt.

    `hints` are the languages that the record declares. They settle doubt, and no more.
    """
    declared = frozenset(hint.partition("-")[0] for hint in hints)
    return _language_of(_MACRO.sub(" ", prose_of(text[:_SAMPLE])), declared)


# A reader asks in order to find the original among parallel texts, and normalising asks again.
@functools.lru_cache(1024)
def _language_of(prose: str, declared: frozenset[str]) -> str:
    words = _WORD.findall(prose.lower())
    if script_of(prose) == "Cyrl":
        if has_certain_sign(prose) and not is_other_language(prose):
            # A modern title may quote an old one.
            return OLD_RUSSIAN if is_old_spelling(prose) else "ru"
        words = [word for word in words if not word.isascii()]
        return _by_cyrillic_letters(" ".join(words), declared) or _by_model(words, declared)
    return _by_function_words(words, declared)


def _by_cyrillic_letters(prose: str, declared: frozenset[str]) -> str:
    """The languages that spelling alone gives away. Pre-1918 Russian shares "і" with Ukrainian."""
    if _NEITHER_RUSSIAN_NOR_UKRAINIAN.search(prose):
        return ""
    is_russian = "и" in prose and bool(_RUSSIAN_LETTERS.search(prose))
    if not is_russian and _UKRAINIAN_LETTERS.search(prose) and not re.search("[ыэ]", prose):
        return "uk"
    if "і" not in prose:
        return "ru" if is_russian else ""
    if _BARE_CONSONANT.search(prose):
        return "ru" if is_russian else ""
    is_old = is_russian or bool(_RUSSIAN_ENDINGS.search(prose)) or declared == {"ru"}
    return OLD_RUSSIAN if is_old else ""


def _by_function_words(words: list[str], declared: frozenset[str]) -> str:
    """The one language whose own small words the text uses. With too few, they are only a hint."""
    counts = Counter(filter(None, map(_LANGUAGE_OF_WORD.get, words)))
    if not counts:
        return _by_model(words, declared)
    language, count = counts.most_common(1)[0]
    # "Bemerkung zur Theory of types" is German, so one foreign word is enough for doubt.
    is_alone = count > 5 * (counts.total() - count)
    is_plain_english = language == "en" and declared <= {"en"} and "".join(words).isascii()
    if is_alone and (count > 1 or is_plain_english) and not _IDEOGRAPH.search("".join(words)):
        return language
    return _by_model(words, declared | {language} if is_alone else declared)


def _by_model(words: list[str], declared: frozenset[str]) -> str:
    prose = " ".join(words)
    if sum(map(len, words)) < _FEWEST_LETTERS and not _IDEOGRAPH.search(prose):
        return ""
    # These are the probabilities that `rank` would sort, which takes longer than finding them.
    odds = _model()._decide(prose) * _weights(declared)
    place = odds.argmax()
    best, is_sure = _model().nb_classes[place], odds[place] >= _CONFIDENCE * odds.sum()
    # "Теорія функцій" is both Ukrainian and old Russian, and the model knows only the first.
    is_old_too = best in ("ru", "uk") and "і" in prose and not _BARE_CONSONANT.search(prose)
    is_known = best in declared or (best in _EXPECTED and not is_old_too)
    return language_tag(best) if is_sure and is_known else ""


@functools.lru_cache(256)
def _weights(declared: frozenset[str]) -> "array[float]":
    """A weight for each of the model's languages."""
    weights = _PRIORS | dict.fromkeys(declared, _DECLARED_WEIGHT)
    return array("d", (weights.get(tag, _UNEXPECTED_WEIGHT) for tag in _model().nb_classes))


@functools.cache
def _model() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
