"""Keywords, and the MSC and UDC codes that sources mix in with them."""

import re
from collections import Counter

from msgspec.structs import replace

from catalog.classifications import classifications_in, is_only_codes, msc_codes, udc_codes
from catalog.record import Extra, Identifier, Record, Text
from catalog.text.lists import keywords_in
from crosswalks.dublin_core.fields import Slots

_CODE_READERS = {"msc": msc_codes, "ams": msc_codes, "udc": udc_codes, "udk": udc_codes}
_OTHER_SCHEMES = frozenset({"ddc", "lcc", "pacs", "jel", "acm", "bbk", "grnti", "rugasnti"})
_OTHER_CODES = re.compile(
    r"(?:PACS|JEL|ББК|ГРНТИ|ddc:|info:eu-repo/|\d\d\.\d\d\.\d\d [-–—] )"
    r"|(?:(?:\d\d\.\d\d\.[\w+-]{1,2}|[A-K]\.(?:\d|m)(?:\.(?:\d\d?|m))?)\.?(?:[,; ]+|$))+$"
)
# Our own `oai_dc` puts the scheme before a code.
_WRITTEN_CODE = re.compile(r"(arxiv-category|pacs|jel|acm):(\S+)")
_LABEL = re.compile(r"(?:Ключевые слова|Ключові слова|Key ?words|Mots[- ]clés) ?: ?", re.IGNORECASE)
# A code can change its meaning between editions, and has no place to say which is meant.
_EDITION = re.compile(r"(?<![\d.])(?:1991|20[012]0)(?!\d)")


def subjects(slots: Slots, found: Record) -> Record:
    codes: list[Identifier] = []
    keywords: list[Text] = []
    extras: list[Extra] = []
    worded = []
    for field in slots["subjects"]:
        if written := _WRITTEN_CODE.fullmatch(field.value):
            codes.append(Identifier(written[1], written[2]))
            continue
        scheme = field.qualifier.lower().rstrip("0123456789")
        held = _codes(field.value, scheme)
        codes += held
        if held and is_only_codes(field.value):
            extras += [field.as_extra()] if _EDITION.search(field.value) else []
            continue
        if scheme in _CODE_READERS:
            extras += [] if [field.value] == [code.value for code in held] else [field.as_extra()]
        elif scheme in _OTHER_SCHEMES or _OTHER_CODES.match(field.value):
            extras.append(field.as_extra())
        else:
            worded.append(field)
    in_language = Counter(field.lang for field in worded)
    for field in worded:
        for phrase in _phrases(field.as_text(), is_alone=in_language[field.lang] == 1):
            held = classifications_in(phrase.value)
            codes += held
            if _OTHER_CODES.match(phrase.value):
                extras.append(replace(field, value=phrase.value).as_extra())
            elif not (held and is_only_codes(phrase.value)):
                keywords.append(phrase)
    return replace(
        found,
        keywords=tuple(keywords),
        classifications=tuple(dict.fromkeys(codes)),
        extras=(*found.extras, *extras),
    )


def _codes(value: str, scheme: str) -> list[Identifier]:
    if read := _CODE_READERS.get(scheme):
        return [Identifier("msc" if read is msc_codes else "udc", code) for code in read(value)]
    return [] if scheme in _OTHER_SCHEMES else classifications_in(value)


def _phrases(line: Text, is_alone: bool) -> list[Text]:
    """A source that repeats the element means its commas, as in "Euler, Leonhard"."""
    if label := _LABEL.match(line.value):
        return keywords_in(replace(line, value=line.value[label.end() :].removesuffix(".")))
    phrases = keywords_in(line, ";")
    if len(phrases) != 1 or not is_alone:
        return phrases
    listed = keywords_in(phrases[0], ",")
    is_heading = len(listed) == 2 and listed[0].value[0].isupper() and not line.value.isupper()
    return phrases if is_heading else listed
