"""From fields to a Record: each field goes to a slot, and each rule reads its slots."""

from collections import defaultdict
from collections.abc import Iterable

from catalog.classifications import labelled_codes
from catalog.errors import UnreadableError
from catalog.lockstep import Steps, completed
from catalog.record import Record
from catalog.vocabulary import word_lists
from crosswalks.dublin_core import addresses, dates, kinds, people, placement, subjects, texts
from crosswalks.dublin_core.fields import Field, Slots, with_extras
from crosswalks.placeholders import is_placeholder

# A rule takes what the rules above it found, and returns that with what it adds.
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


def to_record(fields: Iterable[Field]) -> Record:
    """The publication that the fields describe."""
    return completed(mapping(fields))


def mapping(fields: Iterable[Field]) -> Steps[Record]:
    yield
    slots: Slots = defaultdict(list)
    for field in fields:
        if not is_placeholder(field.value):
            slots[_slot(field)].append(field)
    slots = placement.with_citations_gathered(slots)
    record = _NOTHING
    for rule in _RULES:
        yield
        record = rule(slots, record)
    record = with_extras(record, slots["extras"])
    if record == _NOTHING:
        raise UnreadableError("The Dublin Core record has no values. Ask the source to correct it.")
    return record


def _slot(field: Field) -> str:
    slot = _SLOT_OF_NAME.get(field.name) or _SLOT_OF_NAME.get(f"{field.element}.*", "extras")
    # Cataloguers take a UDC number for an identifier or a note as often as for a subject.
    is_code = slot in ("identifiers", "descriptions") and labelled_codes(field.value)
    return "subjects" if is_code else slot
