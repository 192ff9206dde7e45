"""Finds the records of a batch that a step fails on, so that they stop no others."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from catalog.errors import SettingsError, StoreError
from catalog.run import cause_of

T = TypeVar("T")


def isolating(work: Callable[[Sequence[T]], object], batch: Sequence[T]) -> list[tuple[T, str]]:
    """Does the work on all that it can, by halves. Gives the rest, each with the reason."""
    try:
        if batch:
            work(batch)
    except (SettingsError, StoreError):
        raise
    except Exception as error:
        if len(batch) == 1:
            return [(batch[0], cause_of(error))]
        half = len(batch) // 2
        return isolating(work, batch[:half]) + isolating(work, batch[half:])
    return []
