"""Expected failures. Each message gives the cause and, where there is one, the next step."""


class LdmlError(Exception):
    """The base of every error that the library raises on purpose."""


class SettingsError(LdmlError):
    """A setting or an argument is wrong, so nothing was attempted."""


class StoreError(LdmlError):
    """The database cannot be opened, read or written."""


class UnreadableError(LdmlError):
    """Bytes or an element hold no record that we can read."""


class ColumnError(UnreadableError):
    """One cell of a row is refused."""

    def __init__(self, column: str, complaint: str) -> None:
        super().__init__(column, complaint)
        self.column, self.complaint = column, complaint

    def __str__(self) -> str:
        return f'the column "{self.column}" {self.complaint}'


class BusyError(LdmlError):
    """Another process is doing the same work."""


class RemoteError(LdmlError):
    """A server did not give what we asked for. `status` is HTTP's, if that was the cause."""

    def __init__(self, message: str, status: int = 0) -> None:
        super().__init__(message)
        self.status = status


class BadIdError(SettingsError):
    """A curator's id is missing, malformed, or one too many for this kind of case."""


class UnknownIdError(LdmlError):
    """An id is well formed, but names no person or organisation."""


class OvertakenError(LdmlError):
    """The decisions on a case are not those that the curator has in mind."""
