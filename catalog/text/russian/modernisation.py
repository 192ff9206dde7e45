"""A text in pre-1918 spelling as it is written today."""

import re
from collections.abc import Iterator

from catalog.text.russian import letters
from catalog.text.russian.dictionary import is_known
from catalog.text.russian.lookalikes import in_cyrillic
from catalog.text.russian.prose import CYRILLIC, WORD, Word, masked, rewritten
from catalog.text.russian.reform import modern_word
from catalog.vocabulary import data_file

_NUMBERED = frozenset(data_file("catalog.text.russian", "spelling.toml")["numbered"].split())
_LINE = re.compile(r"[^\n\r]++")
_RUSSIAN_WORD = re.compile("[а-яёѣіѳѵ\u0300-\u036f]++", re.IGNORECASE)
# OCR and keyboards that lack fita give theta, or the barred o of Tatar.
_FITA = str.maketrans("θϑΘөӨ", "ѳѳѲѳѲ")
_NUMERAL = re.compile("[ІХСМIVXLCDM]++|[іхivx]++")
_LATIN_NUMERAL = str.maketrans("ІХСМіх", "IXCMix")
_REST_OF_WORD = re.compile(r"[-\u00ad¬]\r?\n[ \t]*+[еѣюя]")
_WORD_BEFORE = re.compile(r"(\w++)[.,]? ?$")
_WORD_AFTER = re.compile(r"\. ?(\w++)")
_REACH = 30


def modernize(text: str) -> str:
    """Only Russian words change. TeX, other languages and all between the words stay."""
    if not CYRILLIC.search(text):
        return text
    return rewritten(text, _changes(masked(text)))


def _changes(prose: str) -> Iterator[tuple[Word, str]]:
    """Each line is judged by itself, since a list of titles may be in several languages."""
    is_foreign = letters.is_other_language(prose)
    for line in _LINE.finditer(prose):
        if letters.is_other_language(line[0]):
            continue
        if is_foreign and not letters.has_certain_sign(line[0]):
            continue
        is_old = letters.has_old_sign(line[0])
        for word in WORD.finditer(prose, *line.span()):
            if not word[0].isascii() and (modern := _modern(word, is_old)) != word[0]:
                yield word, modern


def _modern(word: Word, in_old_text: bool) -> str:
    printed = word[0]
    if _NUMERAL.fullmatch(printed) and not (in_old_text and _is_initial(word)):
        is_mended = in_old_text and "і" in printed.lower()
        return printed.translate(_LATIN_NUMERAL) if is_mended else printed
    if not _RUSSIAN_WORD.fullmatch(printed):
        return _mixed(printed) if in_old_text else printed
    # The hard sign of "объ-|емъ" ends a line and not a word.
    if printed.endswith("ъ") and _REST_OF_WORD.match(word.string, word.end()):
        return modern_word(printed, in_old_text) + "ъ"
    return modern_word(printed, in_old_text)


def _mixed(printed: str) -> str:
    """An old word that was typed with letters of other alphabets, as "Исторiя" with a Latin i."""
    if len(printed) < 3 or not CYRILLIC.search(printed):
        return printed
    russian = in_cyrillic(printed.translate(_FITA))
    if not _RUSSIAN_WORD.fullmatch(russian):
        return printed
    modern = modern_word(russian, True)
    return printed if modern == russian else modern


def _is_initial(word: Word) -> bool:
    """Whether a lone І is that of "І. Сомовъ", and not of "Томъ І." or "І. Введеніе"."""
    text, (start, end) = word.string, word.span()
    if word[0] != "І" or text[end : end + 1] != ".":
        return False
    before = _WORD_BEFORE.search(text[max(0, start - _REACH) : start])
    after = _WORD_AFTER.match(text, end)
    if before and letters.modern_letters(before[1].lower()) in _NUMBERED:
        return False
    return any(_is_part_of_name(neighbour[1]) for neighbour in (before, after) if neighbour)


def _is_part_of_name(word: str) -> bool:
    if not word[0].isupper() or not _RUSSIAN_WORD.fullmatch(word):
        return False
    small = modern_word(word, True).lower()
    return len(word) == 1 or is_known(small, "Surn") or not is_known(small)
