"""MSC and UDC codes: in a value that is known to hold them, and among free subjects."""

import re

from catalog.caches import remembered
from catalog.record import Identifier

# Every top-level class of the editions from 1991 to 2020.
_MSC_CLASS = (
    "(?:0[0134568]|1[1-9]|2[0268]|3[0-579]|4[0-79]|5[1-578]|6[0258]|7[03468]|8[0-356]|9[0-47])"
)
_MSC = re.compile(
    rf"(?<![\w.-]){_MSC_CLASS}(?:[A-Z](?:[0-9]{{2}}|XX)|-(?:0[0-8]|11|XX))(?!\w|[.-]\d)",
    re.IGNORECASE | re.ASCII,
)
# Russian authors type the letter of an MSC code on a Cyrillic keyboard.
_LATIN = str.maketrans("АВСЕНКМРТХх–", "ABCEHKMPTXx-")
_MSC_LABEL = re.compile(
    r"(?:(?:1991|20[012]0) )?(?:(?:AMS|Math(?:ematics|\.)) Subject Classifications?"
    r"|(?:Classification )?(?:AMS|MSC))"
    r"(?:[ -]?\(?(?:1991|20[012]0)\)?)?(?:[ -]class)?(?![a-z])",
    re.IGNORECASE,
)
_SHORT_MSC = re.compile(f"{_MSC_CLASS}[A-Z]")
_SHORT_MSC_OR_CLASS = re.compile(f"{_MSC_CLASS}[A-Z]?")
_DIGIT = re.compile("[0-9]")
_TWO_DIGITS = re.compile("[0-9]{2}")
_MSC_FILLER = re.compile(r"primary|secondary|primaire|secondaire|\band\b|[\W_]", re.IGNORECASE)
_UDC_LABEL = re.compile(r"(?:УДК|UDC|UDK|CDU|MDT)(?![^\W\d])[\s:.]*", re.IGNORECASE)
_UDC = re.compile(r"[\[(]?(?![0-9]{4})[0-9][0-9.:+/()\[\]=\"'’«»“”*-]*(?:\([^()]{1,40}\))?")
# Russian title pages print these beside the UDC, and their numbers look the same.
_OTHER_NUMBER = re.compile(r"\b(?:ББК|BBK|ГРНТИ|МРНТИ|DDC|PACS|MSC)(?![^\W\d]).*?(?=УДК|UDC|$)")
_UDC_JOINT = re.compile(r" ?([+:/]) ?| (?=\()")
# Dewey has no second full stop, no colon, no brackets and no class 517.
_UNMISTAKABLE_UDC = re.compile(
    r"(?:5[0-9]{2}\.[0-9]{1,3}(?:\.[0-9]|[:+][0-9]{3})|517\.[0-9]|51[0-9.]*\(0[0-9]+\))[0-9.:+]*"
)


def msc_codes(text: str) -> list[str]:
    """The MSC codes in the text, in order, as `11R18`, `11Rxx`, `11-02` or `11-XX`."""
    text = text.translate(_LATIN)
    rest = _MSC_LABEL.sub("", text)
    codes = _listed_msc_codes(rest, _SHORT_MSC_OR_CLASS) or map(_spelt, _MSC.findall(text))
    return list(dict.fromkeys(codes))


def udc_codes(text: str) -> list[str]:
    """The UDC numbers in the text. A compound such as `517.9:519.6+532` stays whole."""
    text = _OTHER_NUMBER.sub(" ", text)
    text = _UDC_JOINT.sub(r"\1", " ".join(_UDC_LABEL.sub(" ", text).replace("–", "-").split()))
    pieces = (piece.rstrip(".:") for piece in re.split(r"[;, ]+", text))
    return list(dict.fromkeys(piece for piece in pieces if _UDC.fullmatch(piece)))


CODE_READERS = {"msc": msc_codes, "udc": udc_codes}


def classifications_in(subject: str) -> list[Identifier]:
    """The codes in a free subject: those that it labels, and those that can be nothing else."""
    return list(_codes_in(subject)) if _DIGIT.search(subject) else []


@remembered(4096)
def _codes_in(subject: str) -> list[Identifier]:
    if label := _UDC_LABEL.match(subject):
        return [Identifier("udc", code) for code in udc_codes(subject[label.end() :])]
    if _UNMISTAKABLE_UDC.fullmatch(subject):
        return [Identifier("udc", subject.rstrip("."))]
    if not _TWO_DIGITS.search(subject):
        return []
    if _MSC_LABEL.match(subject):
        return [Identifier("msc", code) for code in msc_codes(subject)]
    codes = _MSC.findall(subject.translate(_LATIN))
    if listed := _listed_msc_codes(subject):
        # One short code proves nothing, since "85A" is also a shelf mark.
        codes = listed if len(listed) > 1 else codes
    # "05-08" is a range, unless another code keeps it company. "20-06" cannot be one.
    if all(code[3:].isdigit() and code[2] == "-" and code[:2] <= code[3:] for code in codes):
        return []
    if not is_only_codes(subject) and not subject.startswith(codes[0]) and len(codes) < 2:
        return []
    return [Identifier("msc", code) for code in dict.fromkeys(map(_spelt, codes))]


def labelled_codes(text: str) -> list[Identifier]:
    """The codes of a value such as `УДК 517.5`, which names its scheme and says nothing else."""
    is_labelled = _UDC_LABEL.match(text) or _MSC_LABEL.match(text)
    return classifications_in(text) if is_labelled and is_only_codes(text) else []


@remembered(4096)
def is_only_codes(subject: str) -> bool:
    """Whether the codes that a subject holds say all that it says."""
    if _UDC_LABEL.match(subject) or _UNMISTAKABLE_UDC.fullmatch(subject):
        return not re.search(r"[^\W\d]", _UDC_LABEL.sub("", subject))
    rest = _MSC.sub("", _MSC_LABEL.sub("", subject.translate(_LATIN)))
    return not _MSC_FILLER.sub("", rest) or bool(_listed_msc_codes(subject))


def _spelt(code: str) -> str:
    code = (code + {2: "-XX", 3: "XX"}.get(len(code), "")).upper()
    return code if code[2] == "-" else code.replace("XX", "xx")


def _listed_msc_codes(text: str, short: re.Pattern[str] = _SHORT_MSC) -> list[str]:
    """A list of nothing but codes, where `11R` may stand for `11Rxx`."""
    pieces = re.split(r"[\s,;:]+", text.strip(" :;,."))
    if not all(short.fullmatch(piece) or _MSC.fullmatch(piece) for piece in pieces):
        return []
    return [_spelt(piece) for piece in pieces]
