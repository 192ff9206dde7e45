"""Takes many records through one step before any of them takes the next.

The code and the tables of that step then stay in the processor's cache, which saves about a
quarter of the time. The work on one record is a generator, with a bare `yield` after each step.
"""

from collections.abc import Generator, Sequence
from typing import TypeVar, cast

from catalog.run import cause_of

T = TypeVar("T")
Steps = Generator[None, None, T]


def completed(steps: Steps[T]) -> T:
    """The result for one record alone."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return cast("T", end.value)


def in_lockstep(works: Sequence[Steps[T]]) -> list[T | str]:
    """For each its result, or the cause of its failure."""
    results: dict[Steps[T], T | str] = {}
    while unfinished := [steps for steps in works if steps not in results]:
        for steps in unfinished:
            try:
                next(steps)
            except StopIteration as end:
                results[steps] = end.value
            except Exception as error:
                results[steps] = cause_of(error)
    return [results[steps] for steps in works]
