"""What is done when a service asks us to wait."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from enrichment.authorities.wikidata.errors import PostponedError, StoppedError

_LONGEST_POSTPONEMENT = 86400
"""Wikidata bans a client for a day at most, so a longer Retry-After is a mistake."""


@dataclass(frozen=True)
class Patience:
    """One answer is waited for up to `seconds` in all. `tell` hears of each wait before it."""

    seconds: float
    tell: Callable[[PostponedError], None] = lambda postponed: None

    def obey(
        self, postponed: PostponedError, seconds: float, stop: threading.Event, waited: float = 0
    ) -> None:
        """Waits, or raises `postponed` if that would take too long."""
        if waited + seconds > self.seconds:
            raise postponed
        self.tell(postponed)
        wait(seconds, stop)


LOOK_UP = Patience(120)


def postponement(cause: str, seconds: float) -> PostponedError:
    return PostponedError(cause, math.ceil(time.time() + min(seconds, _LONGEST_POSTPONEMENT)))


def wait(seconds: float, stop: threading.Event) -> None:
    if stop.wait(max(seconds, 0)):
        raise StoppedError("the work was interrupted")
