"""What `ldml review` does, on a case in hand."""

from catalog.link import Decision
from curation.review import PATIENCE, Reviewer
from ldml.review_report import listing

__all__ = ["accept", "listing", "reject", "reviewer", "undo"]


def reviewer(instance):
    return Reviewer(instance.enricher(PATIENCE))


def accept(instance, case, ids, *, collection):
    named = reviewer(instance).named(case, ids)
    count = reviewer(instance).decide(case, Decision(tuple(named), collection, "curator"))
    return ", ".join(f"{each} {label}".strip() for each, label in named.items()), count


def reject(instance, case, *, collection):
    return reviewer(instance).decide(case, Decision((), collection, "curator"))


def undo(instance, case):
    return reviewer(instance).undo(case, "curator")
