"""The rules of 1918 for one word: its ending, its prefix, and the habits of older printers.

`in_old_text` says that the words around it are in the old spelling. Without that, a rule applies
only where the word cannot be a modern one, such as a surname that the dictionary lacks.
"""

import functools
import re

from catalog.text.russian.dictionary import LONGEST_WORD, is_known
from catalog.text.russian.letters import OLD_GENITIVE, modern_letters
from catalog.vocabulary import data_file

_LISTS = data_file("catalog.text.russian", "spelling.toml")
_SURNAMES = frozenset(_LISTS["surnames"].split())
_WORDS: dict[str, str] = _LISTS["words"]
_HABITS: list[tuple[re.Pattern[str], str]] = [
    (re.compile(old), new) for old, new in _LISTS["habits"].items()
]

_GENITIVE = re.compile(r"(.*)([ая])го(ся)?")
_CERTAIN_GENITIVE = re.compile(OLD_GENITIVE)
_PLURAL = re.compile(r"(.*[гкхжчшщн]и|.*ы)я(ся)?")
_CERTAIN_PLURAL = re.compile(r"(?:[сц]ки|[ауюя]щи|[вй]ши|..[вмнт]ы)я(?:ся)?$")
_SHORTEST_ROOT = 5

_BEFORE_VOICELESS = re.compile(r"(?:бе|во?|и|ни|р[ао]|че?ре)(з)(?=[кпстфхцчшщ])")
# "Из", "воз" and "раз" already changed before the other voiceless consonants.
_CERTAIN_PREFIX = re.compile(r"(?:не|по|полу)?(?:(?:без|че?рез).|(?:воз|из|раз)с)")
_SOFT_PATRONYMIC = re.compile(r"..(?:[ео]в|ь)ичь$")


@functools.lru_cache(maxsize=16384)
def modern_word(word: str, in_old_text: bool) -> str:
    """The word in today's spelling, with its capitals where they were."""
    plain = modern_letters(word)
    if len(word) > LONGEST_WORD:
        return plain
    small = _WORDS.get(word.lower().removesuffix("ъ")) or plain.lower()
    may_be_name = word[0].isupper()
    small = _genitive(small, in_old_text, may_be_name)
    small = _plural(small, in_old_text, may_be_name)
    small = _prefix(small, in_old_text)
    if _SOFT_PATRONYMIC.search(small):
        small = small[:-1]
    elif in_old_text or (small.endswith(("жь", "чь")) and not may_be_name):
        small = _habit(small)
    return plain if small == plain.lower() else _cased_like(plain, small)


def _genitive(word: str, in_old_text: bool, may_be_name: bool) -> str:
    """-аго and -яго as -ого or -его."""
    match = _GENITIVE.fullmatch(word)
    if not match or (may_be_name and word in _SURNAMES):
        return word
    stem, vowel, particle = match.groups("")
    hard, soft = f"{stem}ого{particle}", f"{stem}его{particle}"
    if len(stem) < 2:
        # The ending of a number, as in "2-аго", unless it is a word, as "саго" is.
        is_ending = in_old_text and not may_be_name and stem in ("", "в", "н", "т", "ь")
        return (soft if vowel == "я" else hard) if is_ending else word
    # Only under stress is it -ого after a hushing consonant, and the dictionary knows where.
    is_soft = vowel == "я" or (stem[-1] in "жцчшщ" and (is_known(soft) or not is_known(hard)))
    modern = soft if is_soft else hard
    if _CERTAIN_GENITIVE.search(word):
        return modern
    if is_known(word) or (may_be_name and not in_old_text):
        return word
    is_adjective = is_known(modern) or (in_old_text and (not may_be_name or stem[-1] in "вн"))
    return modern if is_adjective else word


def _plural(word: str, in_old_text: bool, may_be_name: bool) -> str:
    """-ыя and -ія as -ые and -ие in adjectives and participles. "Линія" is a noun."""
    match = _PLURAL.fullmatch(word)
    if not match or is_known(word):
        return word
    modern = f"{match[1]}е{match[2] or ''}"
    if _CERTAIN_PLURAL.search(word):
        return modern
    if not in_old_text:
        return modern if not may_be_name and _is_plural_adjective(modern) else word
    return modern if match[1].endswith("ы") or _ends_in_adjective(word, modern) else word


def _ends_in_adjective(word: str, modern: str) -> bool:
    """A compound that the dictionary lacks is what its last root is: "вязко|упругія"."""
    for start in range(max(1, len(word) - _SHORTEST_ROOT)):
        if is_known(word[start:]):
            return False
        if _is_plural_adjective(modern[start:]):
            return True
    return False


def _is_plural_adjective(word: str) -> bool:
    return is_known(word, "ADJF", "plur") or is_known(word, "PRTF", "plur")


def _prefix(word: str, in_old_text: bool) -> str:
    """The з of a prefix as с before a voiceless consonant. In "низшій" it is the root's."""
    for match in _BEFORE_VOICELESS.finditer(word):
        if is_known(word):
            break
        head, tail = word[: match.start(1)], word[match.end() :]
        # "Разсчетъ" lost one с, and "разсчитать" did not.
        forms = [f"{head}с{tail}", head + tail] if tail.startswith("сч") else [f"{head}с{tail}"]
        if known := next(filter(is_known, forms), ""):
            # Безсонов is a surname of today, beside Бессонов.
            return known if in_old_text or not is_known(known, "Surn") else word
        if in_old_text and _CERTAIN_PREFIX.fullmatch(word[: match.end() + 1]):
            return forms[0]
    return word


def _habit(word: str) -> str:
    for habit, spelling in _HABITS:
        modern = habit.sub(spelling, word)
        if modern != word and is_known(modern) and not is_known(word):
            return modern
    return word


def _cased_like(model: str, word: str) -> str:
    cases = model.ljust(len(word), model[-1])
    pairs = zip(word, cases, strict=False)
    return "".join(letter.upper() if case.isupper() else letter for letter, case in pairs)
