"""Blanks out what is no part of an affiliation. Lengths are kept, so positions stay true."""

import re

from catalog.text.russian import without_lookalikes

_ENTITY = re.compile(r"&(?:amp;)*+(?:#x?[0-9a-fA-F]{1,6}|[a-zA-Z]{2,8});|&amp;")
_AMPERSAND = re.compile(r"&(?:amp|#x0*26|#0*38);")
_SPACING = re.compile(r"#(?:TAB|N|R)#|\\[rnt]|</?[a-z]{1,8}/?>|[\r\t]")
# The signs are quick tests that spare most strings the long patterns.
_MARK_SIGN = re.compile(r"[*†‡§¶¹²³⁰-⁹∗⁎$;)\]]|\d[A-ZА-Я]")
_CONTACT_SIGN = re.compile(r"[@+]|mail|electronic|почта|http|www|tel|phone|fax|тел|факс|orcid")
_CONTACT = re.compile(
    r"""
      \b(?:e-?\ ?mails?(?:\ address(?:es)?)?|electronic\ (?:address|mail)|эл\.\ ?почта)\b\ ?:?
    | (?:\{[^{}]{0,200}\}|(?<![\w.+-])[\w.+-]++)\ ?@\ ?[\w-]++(?:\.[\w-]++)++
    | \b(?:https?://|www\.)[^\s,;)]++
    | \b(?:tel|telephone|phone|fax|тел|телефон|факс|orcid)\b[.:/\ ]{0,4}+[+(]?\d[\d()\ .X–-]{5,30}
    | \+\d[\d()\ –-]{8,20}\d
    """,
    re.VERBOSE | re.IGNORECASE,
)
_ASIDE_SIGN = re.compile(r"[:а-я]|address|affil|also|now|ently|from|aus |author|dex|gsp")
_ASIDE = re.compile(
    r"""\b(?:
      (?:present|current|permanent|postal|mailing|new)\ (?:address|affiliation)(?:es|s)?\ ?:?
    | (?:also|now|currently|presently)\ (?:at|with)\b(?:\ the\b)?:?
    | on\ leave\ (?:of\ absence\ )?from\b(?:\ the\b)?
    | corresponding\ author | author\ for\ correspondence | ^(?:from(?:\ the)?|aus\ de[mr])\b
    | (?:address|affiliations?|adresse(?:\ actuelle)?|адрес|место\ работы)\ ?:
    | c[eé]dex(?:\ \d\d?\b)? | (?:гсп|gsp)(?:[-–\ ]\d\d?)?\b
    | (?:доктор|кандидат|д-р|канд\.|докт\.)\ ?(?:[\w.-]{1,40}\ ){1,3}наук\b
    | [дк]\.\ ?(?:ф\.?\ ?-?\ ?м|[а-я]{1,5})\.\ ?н\b\.? | (?:[свмг]|гл|ст)\.\ ?н\.\ ?с\b\.?
    | (?:академик|член-корреспондент|чл\.-корр?\.)\ (?:РАН|АН\ СССР)
    )""",
    re.VERBOSE | re.IGNORECASE,
)
# A number is a footnote mark where an affiliation can start, unless it is a house or a postcode.
_MARK = re.compile(
    r"""
      [*†‡§¶¹²³⁰-⁹∗⁎]++ | \$\^\{?[\w,]{1,6}\}?\$
    | (?:^|(?<=\s))[(\[](?:\d\d?|[a-h])[)\]] | (?:^|(?<=[;.,]\s))(?:\d\d?|[a-h])\)(?=\ ?\w)
    | (?<=[,.]\ )\d(?=[A-ZА-Я][a-zа-я]{3})
    | (?:^|(?<=;))\ *+(?:\d\d?(?:,\ ?\d\d?)*+\.?|[a-h])\ *+(?=[A-ZА-ЯÉ](?:[^\W\d]|\.))
    """,
    re.VERBOSE,
)


def blanked(text: str) -> str:
    """The text with a comma for each contact and aside, and a semicolon for each footnote mark."""
    if len(repaired := without_lookalikes(text)) == len(text):
        text = repaired
    if "&" in text:
        text = _ENTITY.sub(_as_letters, text)
    text = _SPACING.sub(lambda found: " " * len(found[0]), text)
    if _MARK_SIGN.search(text) or not text[:1].isupper():
        text = _MARK.sub(lambda found: ";".ljust(len(found[0])), text)
    small = text.lower()
    if _CONTACT_SIGN.search(small):
        text = _CONTACT.sub(_as_comma, text)
    return _ASIDE.sub(_as_comma, text) if _ASIDE_SIGN.search(small) else text


def _as_comma(found: re.Match[str]) -> str:
    return ",".ljust(len(found[0]))


def _as_letters(entity: re.Match[str]) -> str:
    """An entity's semicolon must not part two affiliations."""
    length = len(entity[0])
    return "&".ljust(length) if _AMPERSAND.match(entity[0]) else "x" * length
