"""Promises that hold for every Record."""

from hypothesis import given, settings
from lxml import etree
from msgspec.structs import replace

from catalog.normalise import normalise
from catalog.record import Record, Relation, RelationKind
from crosswalks import eudml, jats, oai_dc
from tests.support.records import FIELDS, citations, contributors, records, strings
from tests.support.shared import needs_shared, schema_errors

many = settings(max_examples=45)


def read_back(payload):
    return normalise(jats.read(etree.fromstring(payload)))


def without_identifiers_and_mathml(value):
    """What is left to compare where EuDML regroups identifiers and MathML 2 carries less."""
    if isinstance(value, tuple):
        return tuple(map(without_identifiers_and_mathml, value))
    fields = getattr(value, "__struct_fields__", None)
    if not fields:
        return value
    kept = (name for name in fields if name not in ("identifiers", "formulas"))
    return {name: without_identifiers_and_mathml(getattr(value, name)) for name in kept}


def test_the_strategy_covers_every_field():
    assert tuple(FIELDS) == Record.__struct_fields__


@many
@given(records)
def test_normalising_twice_changes_nothing(record):
    once = normalise(record)
    assert normalise(once) == once


@many
@given(records, strings)
def test_any_record_is_well_formed(record, key):
    for crosswalk in (jats, eudml):
        root = etree.fromstring(crosswalk.write(record, key))
        assert root.tag == f"{{{crosswalk.NAMESPACE}}}article"


@needs_shared
@many
@given(records, strings)
def test_any_record_is_valid_in_every_format(record, key):
    for form in (record, normalise(record)):
        for crosswalk in (jats, eudml, oai_dc):
            assert schema_errors(crosswalk.write(form, key).encode()) == []


@many
@given(records.map(normalise))
def test_jats_read_back_gives_the_same_record(record):
    assert read_back(jats.write(record, "source/1")) == record


@many
@given(contributors)
def test_any_contributor_is_read_back_from_both_dialects(person):
    record = normalise(Record(contributors=(person,)))
    assert read_back(jats.write(record, "source/1")) == record
    again = read_back(eudml.write(record, "source/1")).contributors
    assert without_identifiers_and_mathml(again) == without_identifiers_and_mathml(
        record.contributors
    )


@many
@given(citations())
def test_any_citation_is_read_back_from_both_dialects(work):
    record = normalise(
        Record(references=(work,), relations=(Relation(RelationKind.CITED_BY, work),))
    )
    assert read_back(jats.write(record, "source/1")) == record
    again = replace(read_back(eudml.write(record, "source/1")), extras=record.extras)
    assert without_identifiers_and_mathml(again) == without_identifiers_and_mathml(record)


@many
@given(records.map(normalise))
def test_eudml_read_back_gives_the_same_description(record):
    again = read_back(eudml.write(record, "source/1"))
    assert {i.value for i in again.identifiers} == {i.value for i in record.identifiers} | {
        "source/1"
    }
    assert again.extras[: len(record.extras)] == record.extras
    again = replace(again, extras=record.extras)
    assert without_identifiers_and_mathml(again) == without_identifiers_and_mathml(record)
