"""The department and the organisation of a completed affiliation, with no name lost or doubled."""

import functools
import re
from collections.abc import Sequence

from rapidfuzz import fuzz

from catalog.text.folding import WORD, is_cyrillic, plain
from catalog.text.russian import lemma, modern_letters
from enrichment.authorities.ror.organisation import Department
from enrichment.steps.affiliations.capitals import recased
from enrichment.steps.affiliations.parts import Parts
from enrichment.steps.affiliations.profile import Profile

PARSED = "parsed"

_SAME_NAME = 90
# A word cut short, or a Russian genitive.
_STUMP = re.compile(r".*\w{2}[.-][ т]|\w+(?:ого|его|ой|ета|ута|нтра|ии) ")


def organisation_of(parts: Parts, profiles: Sequence[Profile], lang: str) -> tuple[str, str]:
    """The first profile's name and its origin, followed by any printed body that is not linked.

    The table's name always stands. ROR's is often the poorer, and replaces only a stump.
    """
    main, *others = profiles
    likeness = {each: _likeness(each, main) for each in parts.organisation}
    own = [max(likeness, key=likeness.__getitem__)] if likeness else []
    own = [each for each in own if likeness[each][0] >= _SAME_NAME]
    own = own or [each for each in parts.department if _is_within(each, main)]
    rest = [
        each
        for each in parts.organisation
        if each not in own and likeness[each][1] < _SAME_NAME
        if all(_likeness(each, other)[0] < _SAME_NAME for other in others)
    ]
    if not own and len(rest) == 1:
        own, rest = rest, []
    for unit in parts.department if own else ():
        if unit != own[0] and _is_within(unit, main):
            own[0] = _joined(unit, own[0], parts.text)
    known = main.name(lang)
    if own and (not known or known[1] != "library") and _can_stand(own[0], has_rival=bool(known)):
        name = recased(own[0], lang), PARSED
    else:
        name = known or main.name() or (", ".join(own), PARSED)
    kept = (recased(each, lang) for each in rest if not _words(each) <= _words(name[0]))
    return ", ".join(filter(None, (name[0], *kept))), name[1]


def departments_of(parts: Parts, profiles: Sequence[Profile], lang: str) -> str:
    """Without what the parser took for a department and is a linked body's own name."""
    kept = (each for each in parts.department if not any(_is_within(each, p) for p in profiles))
    return recased(", ".join(kept), lang)


def holds(whole: str, name: str) -> bool:
    return f" {folded(name)} " in f" {folded(whole)} "


def listed_department(parts: Parts, profile: Profile) -> Department | None:
    printed = [folded(each) for each in parts.department]
    for department in (each for record in profile.records for each in record.departments):
        if any(printed == [folded(name.text)] for name in department.names):
            return department
    return None


@functools.lru_cache(1 << 15)
def folded(text: str) -> str:
    words = WORD.findall(modern_letters(text).lower())
    return " ".join(lemma(word) if is_cyrillic(word) else plain(word) or word for word in words)


def _joined(unit: str, owner: str, text: str) -> str:
    """The two halves of `Institute of Mathematics of the Czech Academy of Sciences`."""
    printed = re.search(rf"{re.escape(unit)}\W(?:\w{{2,3}} )*{re.escape(owner)}", text)
    return printed[0] if printed else f"{unit}, {owner}"


def _can_stand(printed: str, *, has_rival: bool) -> bool:
    return " " in printed and not (has_rival and _STUMP.match(printed))


def _likeness(printed: str, profile: Profile) -> tuple[float, float]:
    """To the nearest of its names: by the words that they share, and as wholes."""
    text, names = folded(printed), [folded(n.text) for r in profile.records for n in r.names]
    shared = max((fuzz.token_set_ratio(text, each) for each in names), default=0)
    return shared, max((fuzz.token_sort_ratio(text, each) for each in names), default=0)


def _is_within(printed: str, profile: Profile) -> bool:
    names = (name.text for record in profile.records for name in record.names)
    return any(_words(printed) <= _words(name) for name in names)


def _words(text: str) -> set[str]:
    return set(folded(text).split())
