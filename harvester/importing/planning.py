"""What an import is to store: each file's records under the identifiers that they already have."""

import dataclasses
import posixpath
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.record import Record
from catalog.run import Finding, cause_of
from catalog.russian import transliterate
from catalog.store.originals import Holding
from catalog.store.set_aside import Rejected
from catalog.times import now
from crosswalks import rows, volume_xml
from crosswalks.pieces import Piece
from harvester import attachments, imported
from harvester.imported import Attachment, Envelope
from harvester.importing.parcels import Parcel
from harvester.importing.recognition import Collection, Likeness
from harvester.importing.volumes import envelope_of
from harvester.originals import derive_imported

_LONGEST_IDENTIFIER = 60


@dataclass(slots=True)
class Plan:
    """`vanished` holds the records that came from this file before and are not in it now."""

    originals: list[Original] = field(default_factory=list)
    rejected: list[Rejected] = field(default_factory=list)
    places: dict[str, str] = field(default_factory=dict)
    vanished: set[str] = field(default_factory=set)
    refiled: set[str] = field(default_factory=set)
    """The records whose full texts are other than before."""
    findings: list[Finding] = field(default_factory=list)

    missing: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    """Under each reason, the places and the names of the full texts that are not taken."""

    def note(self, code: str, place: str, message: str) -> None:
        if (finding := Finding(code, place, message)) not in self.findings[-1:]:
            self.findings.append(finding)


@dataclass(frozen=True, slots=True)
class _Arrival:
    place: str
    piece: Piece
    envelope: Envelope
    record: Record


class Planner:
    """Serves one import. `keep` stores a full text."""

    def __init__(
        self,
        holdings: Iterator[Holding],
        volumes: Mapping[str, rows.Volume],
        keep: Callable[[Attachment, bytes], None],
    ) -> None:
        self.collection = Collection()
        self.live: set[str] = set()
        self._volumes = volumes
        self._keep = keep
        self._taken: set[str] = set()
        self._files: dict[str, tuple[Attachment, ...]] = {}
        self._met: dict[tuple[bytes, str], str] = {}
        for holding in holdings:
            self._hold(holding)

    def plan(self, parcel: Parcel, pieces: Sequence[Piece]) -> Plan:
        plan = Plan()
        for original in parcel.contents.originals:
            plan.originals.append(dataclasses.replace(original, harvested=now()))
            plan.places[original.identifier] = f"{parcel.name}, {original.identifier}"
        arrivals = list(self._arrivals(parcel, pieces, plan))
        likenesses = [Likeness.of(each.envelope, each.record) for each in arrivals]
        earlier = self.collection.same_file(likenesses)
        known = self.collection.recognise(likenesses, earlier)
        met = {}
        for position, (each, likeness) in enumerate(zip(arrivals, likenesses, strict=True)):
            # In a SAF archive the folder is the item, whatever its metadata.
            same = likeness.content, likeness.volume + _base(likeness.file) * parcel.is_saf_item
            if position not in known and same in self._met:
                plan.note("repeated", each.place, f"it is the same as {self._met[same]}")
                continue
            met[same] = each.place
            identifier = known.get(position) or self._new_identifier(each)
            envelope = self._with_earlier_files(each, identifier)
            plan.originals.append(_original(identifier, envelope))
            plan.refiled.update(
                [identifier] * (envelope.attachments != self._files.get(identifier))
            )
            plan.places[identifier] = each.place
        self._met |= met
        _note_missing(plan, parcel.name)
        plan.vanished = set() if plan.rejected else earlier & self.live
        return plan

    def _hold(self, holding: Holding) -> None:
        """A deleted record is recognised too, so that it comes back under its own identifier."""
        identifier = holding.original.identifier
        self._taken.add(identifier.lower())
        self.live.update([identifier] * (holding.record is not None))
        if envelope := imported.unpack(holding.original):
            # The stored Record may hold a curator's corrections, which the file does not.
            try:
                record = (
                    holding.record if _is_as_read(holding) else derive_imported(envelope).record
                )
            except UnreadableError:
                record = holding.record
            self.collection.add(identifier, Likeness.of(envelope, record or Record()))
            self._files[identifier] = envelope.attachments

    def _arrivals(self, parcel: Parcel, pieces: Sequence[Piece], plan: Plan) -> Iterator[_Arrival]:
        for position, piece in enumerate(pieces):
            place = parcel.name if parcel.is_saf_item else f"{parcel.name}, {piece.place}"
            envelope = envelope_of(piece, parcel.location, position)
            envelope = replace(envelope, own_id="") if parcel.is_saf_item else envelope
            try:
                record = derive_imported(envelope).record
            except Exception as error:
                plan.rejected.append(Rejected(_original(place, envelope), cause_of(error)))
                continue
            imprint = self._imprint(record, piece, parcel, plan)
            files = tuple(self._attached(parcel, piece, place, plan))
            yield _Arrival(
                place, piece, replace(envelope, imprint=imprint, attachments=files), record
            )

    def _imprint(
        self, record: Record, piece: Piece, parcel: Parcel, plan: Plan
    ) -> rows.Volume | None:
        imprint = self._volumes.get(record.volume.lstrip("0") or record.volume)
        if piece.format == volume_xml.FORMAT and not record.volume:
            plan.note("no volume", parcel.name, "its name gives no volume, as vol9.xml would")
        elif piece.format == volume_xml.FORMAT and not imprint and not record.published:
            message = f"volume {record.volume} has no year. Give it in a table, with --volumes"
            plan.note("no year", parcel.name, message)
        return imprint

    def _attached(
        self, parcel: Parcel, piece: Piece, place: str, plan: Plan
    ) -> Iterator[Attachment]:
        for written in piece.files:
            try:
                content = parcel.full_text(written)
            except UnreadableError as error:
                plan.missing.setdefault(str(error), []).append((place, written))
                continue
            attachment = attachments.describe(_base(written), content)
            self._keep(attachment, content)
            yield attachment

    def _with_earlier_files(self, arrival: _Arrival, identifier: str) -> Envelope:
        """A table imported again without its PDFs does not lose them."""
        earlier = self._files.get(identifier, ())
        files = {each.name: each for each in (*earlier, *arrival.envelope.attachments)}
        names = dict.fromkeys(map(_base, arrival.piece.files))
        found = tuple(files[name] for name in names if name in files)
        return replace(arrival.envelope, attachments=found or (earlier if names else ()))

    def _new_identifier(self, arrival: _Arrival) -> str:
        """Readable, and fixed for ever whatever is corrected later."""
        record, envelope = arrival.record, arrival.envelope
        page = record.pages.partition("-")[0]
        if record.volume and page:
            parts = [record.series, record.volume, record.issue, page]
        else:
            stem = posixpath.splitext(_base(envelope.file))[0]
            parts = [stem, envelope.own_id.rpartition(":")[2] or str(envelope.position + 1)]
        words = re.findall("[A-Za-z0-9_]+", transliterate(" ".join(parts)))
        wanted = "-".join(words)[:_LONGEST_IDENTIFIER]
        choices = (f"{wanted}.{number}" if number > 1 else wanted for number in count(1))
        identifier = next(each for each in choices if each and each.lower() not in self._taken)
        self._taken.add(identifier.lower())
        return identifier


def _note_missing(plan: Plan, file: str) -> None:
    """A file that came with none of its PDFs takes one line."""
    for reason, found in plan.missing.items():
        names = ", ".join(written for _, written in found)
        plan.note("no full text", found[0][0] if len(found) == 1 else file, f"{names}: {reason}")


def _is_as_read(holding: Holding) -> bool:
    record = holding.record
    return record is not None and all(each.origin != "curator" for each in record.derivations)


def _original(identifier: str, envelope: Envelope) -> Original:
    return Original(identifier, imported.pack(envelope), imported.PREFIX, harvested=now())


def _base(written: str) -> str:
    return posixpath.basename(written.strip().replace("\\", "/"))
