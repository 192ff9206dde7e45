"""Whether one work is the translation of another."""

import re

from catalog.link import Reason
from enrichment.steps.works.comparison import printings
from enrichment.steps.works.comparison.pair import Pair
from enrichment.steps.works.comparison.people import Byline
from enrichment.steps.works.comparison.titles import significant
from enrichment.steps.works.comparison.wording import NEGATIONS, Likeness
from enrichment.steps.works.comparison.work import Printing, Relation, RelationName, Work

# These give one number to an original and its translation.
_SHARED_BY_VERSIONS = {"mathnet", "mr", "zbl"}
_STEM = 4
_ALIKE = str.maketrans("czgq", "kskk")
_NEGATED = re.compile(r"(?:non|ne|un)[a-z]{5}|infinit|beskonec")
_LENGTH_RATIO = 0.5


def translation(pair: Pair) -> Relation | None:
    """The relation, if one of the two translates the other."""
    is_one_printing = pair.same_place or pair.shares_doi
    if is_one_printing and not _are_paired(pair.one.own, pair.other.own):
        return None
    forward, backward = _grounds(pair, pair.one, pair.other), _grounds(pair, pair.other, pair.one)
    grounds = forward or backward
    if not grounds or (forward and backward):
        return None
    kind: RelationName = "has-translation" if forward else "translation-of"
    return Relation(kind, True, (grounds, *pair.likenesses()))


def _grounds(pair: Pair, original: Work, translated: Work) -> Reason | None:
    """Why `translated` translates `original`, if it does."""
    if _translates(original.own, translated.own):
        return None
    is_paired = _translates(translated.own, original.own)
    if _names(pair, original, original.translations, translated) or _names(
        pair, translated, translated.originals, original
    ):
        return Reason("cited-as-version")
    # AMSBIB lists the Russian original of an English item as a translation too.
    if is_paired and _names(pair, translated, translated.translations, original):
        return Reason("cited-as-version")
    if pair.are_other_parts or pair.authors <= Byline.SOME or pair.titles is Likeness.TWIN:
        return None
    if _share_a_number(pair) and (is_paired or _is_russian_of(pair, original, translated)):
        return Reason("shared-number")
    if is_paired and _is_counterpart(pair, original, translated):
        return Reason("translated-journal")
    return None


def _translates(one: Printing, other: Printing) -> bool:
    return other.journal in one.translates


def _are_paired(one: Printing, other: Printing) -> bool:
    return _translates(one, other) or _translates(other, one)


def _names(pair: Pair, work: Work, versions: tuple[Printing, ...], other: Work) -> bool:
    """Whether the other work is one of these versions of the work."""
    for version in versions:
        if set(printings.shared_identifiers(version, other.own)) - set(work.own.identifiers):
            return not printings.are_elsewhere(version, other.own)
        if printings.same_place(version, other.own) and pair.authors is not Byline.DIFFERENT:
            is_named = printings.same_journal(version, other.own)
            is_alike = pair.authors >= Byline.MOST or pair.titles >= Likeness.MISSPELT
            return bool(is_named or is_alike) and pair.titles is not Likeness.TWIN
    return False


def _share_a_number(pair: Pair) -> bool:
    return not _SHARED_BY_VERSIONS.isdisjoint(map(printings.scheme_of, pair.identifiers))


def _is_russian_of(pair: Pair, original: Work, translated: Work) -> bool:
    """Whether they are two printings, and only the original looks Russian."""
    one, other = original.own, translated.own
    is_same_journal = printings.same_journal(one, other)
    has_other_doi = "doi" in printings.differing_schemes(one, other)
    if is_same_journal or not (has_other_doi or pair.are_elsewhere):
        return False
    return _looks_russian(original) and not _looks_russian(translated)


def _looks_russian(work: Work) -> bool:
    return work.own.is_translated or (bool(work.titles) and work.titles[0].lang == "Cyrl")


def _is_counterpart(pair: Pair, original: Work, translated: Work) -> bool:
    """Whether two articles in a journal and its translation are one, with no identifier."""
    one, other = original.own, translated.own
    if not (one.year and 0 <= other.year - one.year <= 1 and pair.weight):
        return False
    is_stated_elsewhere = any(
        version.journal == other.journal and printings.are_elsewhere(version, other)
        for version in original.translations
    )
    is_numbered_alike = not one.volumes or not set(one.volumes).isdisjoint(other.volumes)
    is_same_issue = printings.same_numbering(one, other)
    if is_stated_elsewhere or (is_numbered_alike and is_same_issue is False):
        return False
    if pair.titles >= Likeness.MISSPELT:
        return pair.authors >= Byline.MOST
    if pair.authors is not Byline.SAME or len(original.titles) > 1 or not _are_as_long(one, other):
        return False
    shared, share = _cognates(original.titles[0].words, translated.titles[0].words)
    if is_same_issue and one.issues and other.issues:
        return shared >= 2 and share >= 0.4
    return shared >= 4 and share >= 0.7


def _are_as_long(one: Printing, other: Printing) -> bool:
    shorter, longer = sorted((printings.length(one), printings.length(other)))
    return not shorter or shorter >= _LENGTH_RATIO * longer


def _cognates(one: str, other: str) -> tuple[int, float]:
    """How many stems two titles share, as `ontologii` and `ontologies` do, and what share."""
    if _unchanging(one) != _unchanging(other):
        return 0, 0
    ones, others = _stems(one), _stems(other)
    shared = len(ones & others)
    return shared, shared / max(len(ones), len(others), 1)


def _unchanging(words: str) -> tuple[list[str], int]:
    """What no translation alters: numbers, symbols, and how much is denied."""
    symbols = sorted(word for word in significant(words) if word.isdigit() or len(word) == 1)
    return symbols, sum(word in NEGATIONS or bool(_NEGATED.match(word)) for word in words.split())


def _stems(words: str) -> set[str]:
    return {word.translate(_ALIKE)[:_STEM] for word in significant(words) if len(word) >= _STEM}
