"""Why a harvest cannot go on."""

from catalog.errors import LdmlError


class HarvestError(LdmlError):
    """Ends the run as incomplete."""


class StoppedError(HarvestError):
    """The operator asked the run to stop."""


class RefusedError(HarvestError):
    """The source will not talk to us, so no other request is tried."""


class PostponedError(HarvestError):
    """The source asked us to stay away until a time, in Unix seconds."""

    def __init__(self, message: str, until: int) -> None:
        super().__init__(message)
        self.until = until


class AdvisedError(HarvestError):
    """Running it again would not help, so the message has its own next step."""


class GetRecordError(HarvestError):
    """Record after record cannot be had."""


class PageError(HarvestError):
    """One page or one list cannot be had. The rest of the source may still work."""


class MissingPageError(PageError):
    """The source has no such page, record or set: asking again would not help."""


class OaiError(PageError):
    """The source answered with an OAI-PMH error."""

    def __init__(self, what: str, code: str, message: str) -> None:
        super().__init__(f"{what} was the OAI-PMH error {code}" + (f" ({message})" * bool(message)))
        self.code = code
