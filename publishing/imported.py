"""The original of an imported record: its piece of a file, and what the import knew beside."""

from contextlib import suppress

from lxml import etree
from msgspec import msgpack
from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.kinds import kind_of_title
from catalog.original import Original
from catalog.record import Date, Derivation, Kind, Record, Text, Value
from catalog.xml.documents import load, undo_double_encoding
from crosswalks import formats, rows

PREFIX = "imported"


class Attachment(Value, frozen=True):
    name: str
    digest: str


class Envelope(Value, frozen=True):
    """`volume` comes from the name of `file`, an absolute path; `imprint` from `--volumes`.

    `generation` counts the other files that were imported from that path before this one.
    """

    format: str
    content: bytes
    file: str = ""
    position: int = 0
    own_id: str = ""
    problem: str = ""
    volume: str = ""
    imprint: rows.Volume | None = None
    attachments: tuple[Attachment, ...] = ()
    generation: int = 0


_DECODER = msgpack.Decoder(Envelope)


def pack(envelope: Envelope) -> bytes:
    return msgpack.encode(envelope)


def unpack(original: Original) -> Envelope | None:
    """None for an original that was not imported in an envelope."""
    return _DECODER.decode(original.content) if original.prefix == PREFIX else None


def attachments(original: Original) -> tuple[Attachment, ...]:
    envelope = unpack(original)
    return envelope.attachments if envelope else ()


def essence(envelope: Envelope) -> bytes:
    """The content as a reader sees it, so that a new comment does not make a new record."""
    content = envelope.content
    if (b"<!" in content or b"<?" in content) and not formats.named(envelope.format).read_text:
        with suppress(UnreadableError):
            return etree.tostring(load(content).root, encoding="utf-8")
    return content


def read(envelope: Envelope) -> tuple[Record, tuple[str, ...]]:
    """The record, not yet normalised, and the repairs that it took."""
    if envelope.problem:
        raise UnreadableError(envelope.problem)
    row = formats.named(envelope.format)
    if row.read_text:
        return _completed(row.read_text(envelope.content.decode()), envelope), ()
    document = load(envelope.content)
    repairs = document.repairs + undo_double_encoding(document.root)
    reader = row.xml or formats.reader_of(document.root)
    return _completed(reader.read(document.root), envelope), repairs


def in_language_of_title(record: Record) -> Record:
    """The normalised record, in the language of its title if it states none."""
    lang = "".join(title.lang for title in record.titles[:1]).partition("-")[0]
    if record.languages or not lang:
        return record
    derivations = (*record.derivations, Derivation("languages", "title"))
    return replace(record, languages=(lang,), derivations=derivations)


def _completed(record: Record, envelope: Envelope) -> Record:
    """What the record says of itself outranks the file's name and the table of volumes."""
    if record == Record(kind=record.kind):
        raise UnreadableError("its metadata is empty")
    if record.title.isdigit() and not record.contributors:
        raise UnreadableError("it has only a number for a title, as a row of totals has")
    record = replace(record, volume=record.volume or envelope.volume)
    if imprint := envelope.imprint:
        journal = (Text(imprint.journal),) if imprint.journal else ()
        record = replace(
            record,
            published=record.published or (Date(imprint.year) if imprint.year else None),
            publishers=record.publishers or (Text(imprint.publisher),),
            venue=replace(record.venue, titles=record.venue.titles or journal),
        )
    if record.kind in (Kind.ARTICLE, Kind.OTHER) and (kind := kind_of_title(record.title)):
        derivations = (*record.derivations, Derivation("kind", "title"))
        return replace(record, kind=kind, derivations=derivations)
    return record
