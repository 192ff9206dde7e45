"""From fields to a Record: each field goes to a slot, and each rule reads its slots."""

from collections import defaultdict
from collections.abc import Iterable

from msgspec.structs import astuple, replace

from catalog.classifications import labelled_codes
from catalog.errors import UnreadableError
from catalog.record import Record, Venue
from catalog.vocabulary import word_lists
from crosswalks.dublin_core import addresses, dates, kinds, people, placement, subjects, texts
from crosswalks.dublin_core.fields import Field, Slots
from crosswalks.placeholders import is_placeholder

# A rule sees what the rules above it found, and returns what it adds.
_RULES = (
    texts.languages,
    texts.titles,
    texts.descriptions,
    texts.imprint,
    subjects.subjects,
    addresses.identifiers,
    placement.stated_parts,
    placement.citations,
    placement.journal_in_relation,
    addresses.relations,
    addresses.formats,
    people.contributors,
    dates.dates,
    kinds.kind,
)
_SLOT_OF_NAME = {
    name: slot
    for slot, names in word_lists("crosswalks.dublin_core", "slots.toml").items()
    for name in names
}
_NOTHING = Record()
_NAMES = Record.__struct_fields__
_DEFAULTS = astuple(_NOTHING)


def to_record(fields: Iterable[Field]) -> Record:
    """The publication that the fields describe."""
    slots: Slots = defaultdict(list)
    for field in fields:
        if not is_placeholder(field.value):
            slots[_slot(field)].append(field)
    slots = placement.with_citations_gathered(slots)
    unmapped = Record(extras=tuple(field.as_extra() for field in slots["extras"]))
    record = _NOTHING
    for rule in _RULES:
        record = _merged(record, rule(slots, record))
    record = _merged(record, unmapped)
    if record == _NOTHING:
        raise UnreadableError("The Dublin Core record has no values. Ask the source to correct it.")
    return record


def _slot(field: Field) -> str:
    slot = _SLOT_OF_NAME.get(field.name) or _SLOT_OF_NAME.get(f"{field.element}.*", "extras")
    # Cataloguers take a UDC number for an identifier or a note as often as for a subject.
    is_code = slot in ("identifiers", "descriptions") and labelled_codes(field.value)
    return "subjects" if is_code else slot


def _merged(found: Record, added: Record) -> Record:
    """Lists grow, and a single value is replaced."""
    if added == _NOTHING:
        return found
    changes: dict[str, object] = {}
    for name, new, default in zip(_NAMES, astuple(added), _DEFAULTS, strict=True):
        if new is default or new == default:
            continue
        old = getattr(found, name)
        if isinstance(new, Venue):
            changes[name] = Venue(old.titles + new.titles, old.identifiers + new.identifiers)
        else:
            changes[name] = old + new if isinstance(new, tuple) else new
    return replace(found, **changes)
