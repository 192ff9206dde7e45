"""Why a look-up failed. A message gives the cause; the caller adds the next step."""

from catalog.errors import LdmlError
from catalog.times import utc_text


class WikidataError(LdmlError):
    """Wikidata gave no answer, which says nothing about what it holds."""


class StoppedError(WikidataError):
    """The caller asked to stop."""


class PostponedError(WikidataError):
    """The server is not to be asked before `not_before`, in Unix seconds."""

    def __init__(self, cause: str, not_before: int) -> None:
        super().__init__(f"{cause}, and asked us to wait until {utc_text(not_before)}")
        self.cause = cause
        self.not_before = not_before


class RejectedError(WikidataError):
    """The server does not know this kind of request, so another try would not help."""


class TransientError(WikidataError):
    """The same request may succeed later: in `wait` seconds, if the server said so."""

    def __init__(self, message: str, wait: float | None = None) -> None:
        super().__init__(message)
        self.wait = wait


class TooHeavyError(TransientError):
    """The request ran out of time or its answer is too large. A smaller one may succeed."""
