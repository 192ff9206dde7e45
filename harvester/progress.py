"""How far the harvests of a source have come. It commits with the records that it describes."""

import msgspec


class Reading(msgspec.Struct, omit_defaults=True):
    """One walk through one list, which may take several runs and several attempts."""

    number: int
    verb: str = ""
    since: str = ""
    started: str = ""
    token: str = ""
    attempt: int = 0
    pages: int = 0
    announced: int = 0
    for_sweep: bool = False
    ended_oddly: bool = False


class ListProgress(msgspec.Struct, omit_defaults=True):
    """`was_short` means that the last reading gave fewer records than the source announced."""

    watermark: str = ""
    reading: Reading | None = None
    was_short: bool = False
    has_days: bool = False


class Sweep(msgspec.Struct):
    """A reading of every list from its start, to find what vanished."""

    lists_done: set[str] = set()
    trusted: bool = True


class Progress(msgspec.Struct, omit_defaults=True):
    """Times are Unix seconds. `held` counts vanished records that await the operator's word.

    `prefixes` are those last chosen from the source's offer, and `last_prefix` is the one that
    records last came in. `unreadable` names the records to ask for once more.
    """

    url: str = ""
    prefixes: list[str] = []
    last_prefix: str = ""
    unreadable: list[str] = []
    lists: dict[str, ListProgress] = {}
    issues_done: set[str] = set()
    readings: int = 0
    sweep: Sweep | None = None
    swept: int = 0
    held: int = 0
    not_before: int = 0

    @classmethod
    def from_json(cls, text: str) -> "Progress":
        return msgspec.json.decode(text, type=cls)

    def to_json(self) -> str:
        return msgspec.json.encode(self).decode()

    def new_reading(self, verb: str = "", since: str = "", *, for_sweep: bool = False) -> Reading:
        self.readings += 1
        return Reading(self.readings, verb, since, for_sweep=for_sweep)

    def open_readings(self) -> list[int]:
        return [each.reading.number for each in self.lists.values() if each.reading]

    def sweep_is_due(self, days: int, now: int) -> bool:
        return bool(days) and abs(now - self.swept) >= days * 86400
