"""Why a harvest cannot go on."""

from catalog.errors import RemoteError


class HarvestError(RemoteError):
    """Ends the run as incomplete, as any RemoteError does."""


class RefusedError(HarvestError):
    """The source will not talk to us, so no other request is tried."""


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
