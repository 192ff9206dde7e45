"""Linked, review or none: a candidate against the others, and against someone unknown."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from catalog.link import Basis, Candidate, Reason, Status, Verdict
from catalog.text.folding import plain
from catalog.text.name_words import is_initial
from catalog.vocabulary import word_lists
from enrichment.steps.authors.agreement import agreement, is_namesake
from enrichment.steps.authors.evidence import evidence
from enrichment.steps.authors.person import Author, Person

_CERTAIN = 0.85
"""The share of all the odds that a candidate needs."""
_WORTH_A_LOOK = 0.2
_FAINT = 0.05
_MOST_CANDIDATES = 8
_PLAUSIBLE = 2
_IN_COLLECTION = 8

# The odds on an author whom Wikidata lacks. They grow with the number who bear the surname.
_STRANGER = 1
_PER_NAMESAKE = 0.1
_GROWTH = 0.75
_CROWDED = word_lists("enrichment.steps.authors", "crowded.toml")["surnames"]
_CROWD = 5000
# Below each share of bylines that have a candidate, how much likelier a stranger is.
_OBSCURITY = ((0.1, 25), (0.4, 6))
_FEWEST_BYLINES = 200
"""A smaller sample says too little, and the collection counts as well known."""


@dataclass(frozen=True, slots=True)
class Weighed:
    person: Person
    odds: float
    reasons: tuple[Reason, ...]
    is_plausible: bool = False
    """Whether the name fits outright and the dates are known to fit. Only then do others help."""


@dataclass(frozen=True, slots=True)
class Field:
    """Everyone whom the name may denote, and how many people bear the surname."""

    candidates: tuple[Weighed, ...]
    namesakes: int

    @property
    def is_led(self) -> bool:
        """Whether anyone is as likely as a stranger. If not, the search goes on."""
        return any(each.odds >= _STRANGER for each in self.candidates)

    def worthy(self) -> list[Weighed]:
        """Those whom a curator should see, best first."""
        found = (each for each in self.candidates if each.odds >= _WORTH_A_LOOK)
        return sorted(found, key=lambda each: (-each.odds, each.person.entity.id))


@dataclass(frozen=True, slots=True)
class Context:
    """What the collection says. `known` holds the people whom its other records name for sure."""

    known: Collection[str] = ()
    obscurity: int = 1


def field_of(author: Author, people: Collection[Person], *, is_complete: bool = True) -> Field:
    """`is_complete` is false when a search had more hits than were read."""
    is_crowded = any(plain(form.surname[-1]) in _CROWDED for form in author.forms)
    namesakes = sum(
        any(is_namesake(form, each.surnames) for form in author.forms) for each in people
    )
    candidates = filter(None, (_weighed(author, person) for person in people))
    return Field(tuple(candidates), _CROWD if is_crowded or not is_complete else namesakes)


def obscurity_of(fields: Sequence[Field]) -> int:
    """The fewer of a collection's authors Wikidata knows, the more a link must show.

    A lone "P. Mansion" of 1904 is Paul Mansion. Today he is as likely to be someone else.
    """
    if len(fields) < _FEWEST_BYLINES:
        return 1
    share = sum(bool(each.worthy()) for each in fields) / len(fields)
    return next((factor for below, factor in _OBSCURITY if share < below), 1)


def decide(author: Author, field: Field, context: Context) -> Verdict:
    alone = _decide(author, field, context.obscurity, Basis.EVIDENCE)
    if alone.status is not Status.REVIEW:
        return alone
    reason = Reason("linked-elsewhere")
    helped = tuple(
        Weighed(each.person, each.odds * _IN_COLLECTION, (*each.reasons, reason))
        if each.is_plausible and each.person.entity.id in context.known
        else each
        for each in field.candidates
    )
    return _decide(author, Field(helped, field.namesakes), context.obscurity, Basis.COLLECTION)


def without_surname(author: Author) -> Verdict:
    words = [word for name in author.names for word in re.findall(r"\w+", name.printed)]
    if words and all(is_initial(f"{word}.") for word in words):
        return Verdict(Status.REVIEW, reason=Reason("bare-initials"))
    return Verdict(Status.NONE, reason=Reason("no-surname"))


def as_candidate(person: Person, lang: str, reasons: Sequence[Reason]) -> Candidate:
    return Candidate(person.entity.id, person.label(lang), person.about(), tuple(reasons))


def _weighed(author: Author, person: Person) -> Weighed | None:
    if author.initials and author.initials.isdisjoint(person.initials):
        return None
    found = agreement(author.forms, person.forms)
    if not found:
        return None
    odds, reasons = found.weight, [*found.reasons]
    for weight, reason in evidence(author, person):
        odds *= weight
        reasons.append(reason)
    is_dated = bool(author.year and (person.years("P569") or person.years("P570")))
    is_plausible = is_dated and found.weight > 1 and odds >= _PLAUSIBLE
    return Weighed(person, odds, tuple(reasons), is_plausible) if odds else None


def _decide(author: Author, field: Field, obscurity: int, basis: Basis) -> Verdict:
    worthy = field.worthy()
    if not worthy:
        return Verdict(Status.NONE, reason=Reason("nobody-fits"))
    shown = tuple(as_candidate(w.person, author.lang, w.reasons) for w in worthy[:_MOST_CANDIDATES])
    stranger = _STRANGER + _PER_NAMESAKE * max(field.namesakes - 1, 0) ** _GROWTH
    rivals = sum(each.odds for each in field.candidates) - worthy[0].odds
    if worthy[0].odds >= _CERTAIN * (worthy[0].odds + rivals + stranger * obscurity):
        return Verdict(Status.LINKED, (shown[0].id,), shown, basis=basis)
    if worthy[0].odds < _FAINT * stranger * obscurity:
        return Verdict(Status.NONE, (), shown, Reason("far-too-little"))
    if len(worthy) > 1 and rivals > stranger:
        reason = Reason("several-fit", (len(worthy),))
    elif stranger > 1.5 * _STRANGER:
        reason = Reason("common-surname")
    else:
        reason = Reason("too-little-obscure" if obscurity > 1 else "too-little")
    return Verdict(Status.REVIEW, (), shown, reason)
