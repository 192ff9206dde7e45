"""Why a curator's decision is not taken. The messages are for the command line."""

from catalog.errors import LdmlError, SettingsError


class BadIdError(SettingsError):
    """An id is missing, malformed, or one too many for this kind of case."""


class UnknownIdError(LdmlError):
    """An id is well formed, but names no person or organisation."""


class OvertakenError(LdmlError):
    """The decisions on a case are not those that the curator has in mind."""
