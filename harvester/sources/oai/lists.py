"""Reads one OAI-PMH list to its end, through whatever goes wrong on the way."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from msgspec.structs import replace

from catalog.original import Original
from catalog.times import now, parse_instant, utc_text
from harvester.background import in_background
from harvester.checkpoint import Checkpoint
from harvester.errors import OaiError, PageError
from harvester.intake import storable
from harvester.progress import ListProgress, Reading
from harvester.sources.oai.fetching import Fetcher
from harvester.sources.oai.repository import Repository
from harvester.sources.oai.response import Response

RECORDS, HEADERS = "ListRecords", "ListIdentifiers"
MOST_BARREN_PAGES = 300
_MOST_REPEATS_OF_A_TOKEN = 5
_MOST_RESTARTS = 3
_DAY = 86400


@dataclass(frozen=True, slots=True)
class ListSpec:
    """A list of `HEADERS` looks only for the records that another format's list left out."""

    verb: str
    prefix: str
    set_spec: str

    @property
    def key(self) -> str:
        return f"{self.verb} {self.prefix} {self.set_spec}"

    @staticmethod
    def prefix_in(key: str) -> str:
        return key.split(" ")[1]


class ListReader:
    def __init__(
        self, checkpoint: Checkpoint, repository: Repository, fetcher: Fetcher, spec: ListSpec
    ) -> None:
        self._checkpoint = checkpoint
        self._repository = repository
        self._fetcher = fetcher
        self._spec = spec
        self._state = checkpoint.progress.lists.setdefault(spec.key, ListProgress())
        self._has_seconds = False
        self._overlap = 0

    def read(self, *, has_seconds: bool, overlap_days: float) -> int:
        """Brings the list up to date, and says how many records it named."""
        self._has_seconds = has_seconds and not self._state.has_days
        self._overlap = round(overlap_days * _DAY)
        sweep = self._checkpoint.progress.sweep
        for_sweep = sweep is not None and self._spec.key not in sweep.lists_done
        count = 0
        if (left := self._state.reading) and (left.for_sweep or not for_sweep):
            count = self._finish(left if left.token else _restarted(left, left.verb))
            for_sweep = False
        # After an old reading, this one catches up with what has changed since it began.
        since = "" if for_sweep else self._state.watermark
        begin = self._checkpoint.progress.new_reading
        count += self._finish(begin(self._spec.verb, since, for_sweep=for_sweep))
        if since and not self._state.watermark:
            self._checkpoint.remark("clock", "the source's clock went back, so all was read again")
            count = self._finish(begin(self._spec.verb))
        return count

    def _finish(self, reading: Reading) -> int:
        try:
            reading = self._walk_with_restarts(reading)
        except PageError as error:
            reading = self._go_round(self._state.reading or reading, error)
        met = self._checkpoint.count_met(reading)
        is_doubtful = met < reading.announced if reading.announced else reading.ended_oddly
        if is_doubtful and reading.verb == RECORDS:
            is_doubtful = not self._cross_check(reading)
            met = self._checkpoint.count_met(reading)
        self._close(reading, met, met < reading.announced if reading.announced else is_doubtful)
        return met

    def _go_round(self, reading: Reading, error: PageError) -> Reading:
        """Gets past a page that always fails, by the list of headers and GetRecord."""
        is_refusal = isinstance(error, OaiError) and not reading.pages
        if reading.verb == HEADERS or is_refusal or not self._repository.is_up():
            raise error
        try:
            # The source may merely have been down, and this page is far cheaper than the detour.
            if reading.token:
                return self._walk(reading, tries=1)
        except PageError:
            reading = self._state.reading or reading
        try:
            reading = self._walk_with_restarts(_restarted(reading, HEADERS))
        except PageError:
            raise error from None
        self._checkpoint.remark("detour", f"{error}; the rest was fetched record by record")
        return reading

    def _cross_check(self, reading: Reading) -> bool:
        """Fetches what the list of headers has and the list left out. Says whether it could."""
        try:
            self._walk(_restarted(reading, HEADERS), tries=1)
        except PageError as error:
            self._checkpoint.remark("count", f"the headers cannot confirm the list's end: {error}")
            return False
        return True

    def _close(self, reading: Reading, met: int, is_short: bool) -> None:
        state, sweep = self._state, self._checkpoint.progress.sweep
        # A list that is short twice running is taken to be miscounted, not cut.
        state.was_short = is_short and not state.was_short
        if reading.announced not in (0, met):
            advice = "; the next run reads it again" * state.was_short
            message = f"the source announced {reading.announced:,} records and sent {met:,}{advice}"
            self._checkpoint.remark("count", message)
        if reading.started < reading.since:
            state.watermark = ""
        elif not state.was_short:
            state.watermark = reading.started
        if sweep and reading.for_sweep:
            sweep.lists_done.add(self._spec.key)
            sweep.trusted = sweep.trusted and not state.was_short
        state.reading = None
        self._checkpoint.commit()

    def _walk_with_restarts(self, reading: Reading) -> Reading:
        for _ in range(_MOST_RESTARTS):
            try:
                return self._walk(reading)
            except OaiError as error:
                reading = self._state.reading or reading
                if not reading.token:
                    raise
                self._checkpoint.remark("restart", f"{error}, so the list was read from its start")
                reading = _restarted(reading, reading.verb)
        return self._walk(reading)

    def _walk(self, reading: Reading, tries: int | None = None) -> Reading:
        barren = repeats = 0
        for response in self._pages(reading, tries):
            token = reading.token
            reading, is_news = self._take(reading, response)
            if not reading.token:
                break
            barren = 0 if is_news else barren + 1
            repeats = 0 if is_news or reading.token != token else repeats + 1
            if barren >= MOST_BARREN_PAGES or repeats >= _MOST_REPEATS_OF_A_TOKEN:
                self._state.reading = _restarted(reading, self._spec.verb)
                self._checkpoint.commit()
                raise PageError(f"the list never ends: {barren} pages in a row had no new record")
        return reading

    def _pages(self, reading: Reading, tries: int | None) -> Iterator[Response]:
        """In a long list of records, each page is fetched and read while the last is stored."""
        response = self._page(reading, tries)
        while response.token:
            self._checkpoint.workers.expect(response.announced)
            reading = replace(reading, token=response.token, pages=reading.pages + 1)
            if reading.verb == RECORDS and self._checkpoint.workers.is_large:
                following = in_background(partial(self._anticipated_page, reading))
                yield response
                response = following.result()
            else:
                yield response
                response = self._page(reading, None)
        yield response

    def _anticipated_page(self, reading: Reading) -> Response:
        response = self._page(reading, None)
        self._checkpoint.anticipate(response.originals)
        return response

    def _page(self, reading: Reading, tries: int | None) -> Response:
        what = f"page {reading.pages + 1}" + " of the headers" * (reading.verb == HEADERS)
        response = self._repository.ask(what, self._arguments(reading), tries)
        # noRecordsMatch is an empty list, and also the answer to a surplus token.
        if not response.error or response.error[0] == "noRecordsMatch":
            return self._repository.received(response, self._spec.prefix)
        if reading.since and self._has_seconds and not reading.token:
            # Some repositories announce seconds and accept only days.
            self._has_seconds = False
            return self._page(reading, tries)
        if reading.since and self._overlap and not reading.token:
            # Some refuse a date before their earliestDatestamp.
            self._overlap = 0
            return self._page(reading, tries)
        raise OaiError(what, *response.error)

    def _arguments(self, reading: Reading) -> dict[str, str]:
        if reading.token:
            return {"verb": reading.verb, "resumptionToken": reading.token}
        # DSpace lists an item only after its nightly indexing, under its earlier time of deposit.
        watermark = parse_instant(reading.since)
        since = "" if watermark is None else utc_text(max(watermark - self._overlap, 0))
        since = since if self._has_seconds else since[:10]
        arguments = {"metadataPrefix": self._spec.prefix, "from": since, "set": self._spec.set_spec}
        return {"verb": reading.verb} | {name: value for name, value in arguments.items() if value}

    def _take(self, reading: Reading, response: Response) -> tuple[Reading, bool]:
        """Commits the page with its token, and says whether it named any record anew."""
        listed = response.originals
        met = self._checkpoint.met(reading, listed)
        if response.repairs:
            self._checkpoint.remark(
                "repaired", f"page {reading.pages + 1} had {', '.join(response.repairs)}"
            )
        reading = replace(
            reading,
            started=reading.started or _moment(response),
            announced=max(response.announced, reading.announced),
        )
        if reading.verb == HEADERS:
            self._state.reading = reading
            self._fetcher.fetch(self._wanted(listed, met), reading)
        # A list of several pages should end in an empty token, and not in an error.
        oddly = bool(reading.token) and not response.has_token
        reading = replace(reading, token=response.token, pages=reading.pages + 1, ended_oddly=oddly)
        self._state.reading = reading
        # Some repositories announce seconds and date their records by the day.
        self._state.has_days |= any(len(each.datestamp) == 10 for each in listed)
        if self._spec.verb == RECORDS:
            self._note_format()
        records = self._newest(listed, met) if reading.verb == RECORDS else []
        self._checkpoint.commit(records, (), reading, listed)
        return reading, any(met.get(storable(h.identifier)) != reading.attempt for h in listed)

    def _note_format(self) -> None:
        progress, prefix = self._checkpoint.progress, self._spec.prefix
        if progress.last_prefix not in ("", prefix):
            self._checkpoint.remark(
                "formats", f"{prefix} takes the place of {progress.last_prefix}"
            )
        progress.last_prefix = prefix

    def _newest(self, listed: list[Original], met: dict[str, int]) -> list[Original]:
        """Of a record that one list gives twice, the copy with the later datestamp comes last."""
        held = {key: each.datestamp for key, each in self._checkpoint.known(list(met)).items()}
        kept = []
        for each in listed:
            if each.datestamp >= held.get(each.identifier, "") or not each.datestamp:
                held[each.identifier] = each.datestamp
                kept.append(each)
        return kept

    def _wanted(self, headers: list[Original], met: dict[str, int]) -> list[Original]:
        """The headers whose records are to be fetched."""
        known = self._checkpoint.known([header.identifier for header in headers])

        def is_wanted(header: Original) -> bool:
            held, was_met = known.get(header.identifier), header.identifier in met
            if not held:
                # One that this reading met, and did not store, is set aside already.
                return not was_met
            is_deleted_or_restored = held.deleted != header.deleted
            is_changed = held.datestamp != header.datestamp
            came_in_richer_list = self._spec.verb == HEADERS and held.prefix != self._spec.prefix
            is_current = not is_changed and (was_met or came_in_richer_list)
            return is_deleted_or_restored or not (held.deleted or is_current)

        return list(filter(is_wanted, headers))


def _restarted(reading: Reading, verb: str) -> Reading:
    return replace(reading, verb=verb, token="", pages=0, attempt=reading.attempt + 1)


def _moment(response: Response) -> str:
    """The source's own time. If it gives none, ours, less a day in case its clock is behind."""
    instant = parse_instant(response.date)
    return utc_text(now() - _DAY if instant is None else instant)
