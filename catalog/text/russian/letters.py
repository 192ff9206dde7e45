"""What the letters alone say of pre-1918 spelling. Nothing here needs the dictionary."""

import re

from catalog.text.russian.prose import masked

_HARD = "бвгджзклмнпрстфхцчшщ"
_MODERN = str.maketrans("ѣіѳѵѢІѲѴ", "еифиЕИФИ")
_FINAL_HARD_SIGN = re.compile(rf"(?<=[{_HARD}])ъ\b", re.IGNORECASE)
_OLD_LETTER = re.compile("[ѣіѳѵъѢІѲѴЪ]")

# Adjectives only: Чикаго, Бураго and благо are modern words.
OLD_GENITIVE = r"(?:[сц]к|[бвдзмнтчь]н|[шщ]|[орь]в|лев|тор)[ая]го(?:ся)?\b"
# The patterns below are for small letters.
# Neither modern Russian nor Ukrainian has these signs.
_CERTAIN = (
    rf"[ѣѳѵ]|[{_HARD}]ъ\b|{OLD_GENITIVE}|-ь?[ая]го\b|(?:[лмнт]|\w\wв)ыя\b"
    r"|[іi][еи]\b|(?:ск|[шщ])[іi]я(?:ся)?\b|(?:[веийнр]с|ц)к[іi]й\b|[а-я]θ[а-я]|[ео]вичь\b"
    r"|ъ[еяю][а-я]{1,12}і[аяюй]"
)
# A part of every sign, which is far quicker to look for. Each is entered at its rarest letter.
_HINT = re.compile(r"ѣ|ѳ|ѵ|і|θ|ъ\b|i[а-я]|ыя|го(?<=[ая]го)|чь(?<=вичь)")
_ABOLISHED = re.compile(r"[ѣѳѵ]|ъ\b")
_CERTAIN_SIGN = re.compile(_CERTAIN)
_SIGN = re.compile(rf"{_CERTAIN}|і[аеийоуыэюя]|[а-я]i[аеийоуюя]|\bi[аеоую][а-я]|\bмір")
# Russian wrote "і" only before a vowel and in "міръ". Alone or with "х" it is a numeral.
_OTHER_LANGUAGE = re.compile(
    r"[їєґўђјљњћџѓќѕѫәөүңғқұһҗҳӣӯҷ]|[сцз]ьк(?:ий|о[гм]|и[хм])|(?:нн|тт)я\b"
    rf"|(?<!м)і(?![хіxi]{{0,8}}+\b)[{_HARD}]|м[іi](?!р)[{_HARD}]|[а-фц-я][іi](?:х|\b)"
    rf"|[а-лн-я]i[{_HARD}]|[а-я] і [а-я]"
)
_RUSSIAN_ONLY = re.compile(r"[ыэё]|\bи\b")
# Before 1918 no word ended in a hard consonant, unless it was cut short by a full stop.
_BARE_CONSONANT = re.compile(rf"[{_HARD}](?![\w.\u0300-\u036f-])")


def modern_letters(text: str) -> str:
    """The text without ѣ, і, ѳ, ѵ and final ъ. Endings and prefixes stay as they are."""
    if text.isascii() or not _OLD_LETTER.search(text):
        return text
    return _FINAL_HARD_SIGN.sub("", text.translate(_MODERN))


def is_old_spelling(text: str) -> bool:
    """Whether the text, if it is Russian, is in the spelling of before 1918.

    A modern text that quotes an old title is still modern, so the signs are counted.
    """
    if text.isascii() or not _HINT.search(text.lower()):
        return False
    prose = masked(text)
    signs = len(_SIGN.findall(prose.lower()))
    return signs > len(_BARE_CONSONANT.findall(prose)) and not is_other_language(prose)


def is_certainly_old(text: str) -> bool:
    """Whether it is old Russian and nothing else. "Теорія функцій" is Ukrainian as well."""
    return is_old_spelling(text) and has_certain_sign(masked(text))


def has_certain_sign(prose: str) -> bool:
    small = prose.lower()
    return bool(_HINT.search(small) and _CERTAIN_SIGN.search(small))


def has_old_sign(prose: str) -> bool:
    small = prose.lower()
    return bool(_HINT.search(small) and _SIGN.search(small))


def is_other_language(prose: str) -> bool:
    """Whether the spelling shows Ukrainian or another language that is written in Cyrillic."""
    small = prose.lower()
    foreign, certain = len(_OTHER_LANGUAGE.findall(small)), len(_CERTAIN_SIGN.findall(small))
    if foreign or certain:
        # Belarusian has "-ыя" too, so an abolished letter counts twice.
        return foreign >= certain + len(_ABOLISHED.findall(small))
    # "Теорія чисел" would have been "чиселъ" in Russian.
    is_bare = "і" in small and _BARE_CONSONANT.search(small if prose.isupper() else prose)
    return bool(is_bare) and not _RUSSIAN_ONLY.search(small)
