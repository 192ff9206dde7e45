"""Takes many records through one step before any of them takes the next.

The code and the tables of that step then stay in the processor's cache, which saves a quarter of
the time or more. The work on one record is a generator, with a bare `yield` after each step.
"""

from collections import deque
from collections.abc import Generator, Sequence
from itertools import islice
from typing import TypeVar, cast

from catalog.run import cause_of

T = TypeVar("T")
Steps = Generator[None, None, T]

# Each holds its XML tree until it is done, and more would gain no time.
_MOST_TOGETHER = 100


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
    waiting = iter(works)
    while group := deque(islice(waiting, _MOST_TOGETHER)):
        while group:
            steps = group.popleft()
            try:
                next(steps)
                group.append(steps)
            except StopIteration as end:
                results[steps] = end.value
            except Exception as error:
                results[steps] = cause_of(error)
    return [results[steps] for steps in works]
