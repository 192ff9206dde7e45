"""Parsed references, pointers to our own records and borrowed values, in each format."""

import pytest
from lxml import etree
from msgspec.structs import replace

from catalog.normalise import normalise
from catalog.record import Citation, Derivation, Identifier, Record, Relation, RelationKind, Text
from catalog.text.references import parsed
from crosswalks import eudml, jats, oai_dc
from crosswalks.saf.exact import is_ours, to_record
from crosswalks.saf.profile import Statement
from crosswalks.saf.writing import documents
from tests.support.shared import needs_shared, schema_errors

OAI = Identifier("oai", "oai:dml.example.org:numdam/AIF_1")
LENDER = "record:numdam/AIF_1"
PRINTED = "A. Smith and B. Jones, On rings, Math. Ann. 1 (1999), 1–10."
PARSED = parsed(Citation(Text(PRINTED)))
COMPLETED = replace(
    PARSED,
    issue="7",
    identifiers=(replace(OAI, origin=LENDER),),
    derivations=(*PARSED.derivations, Derivation("issue", LENDER)),
)
TARGET = Citation(title="On rings", year="1999", identifiers=(OAI, Identifier("doi", "10.1000/a")))
RECORD = normalise(
    Record(
        titles=(Text("On fields", "en"),),
        abstracts=(Text("We study fields.", "en", origin=LENDER),),
        keywords=(Text("fields", "en", origin=LENDER),),
        classifications=(Identifier("msc", "11R18", LENDER),),
        identifiers=(Identifier("doi", "10.1000/b", LENDER),),
        references=(PARSED, COMPLETED),
        relations=tuple(Relation(kind, TARGET, "works") for kind in RelationKind),
    )
)

both_dialects = pytest.mark.parametrize("crosswalk", [jats, eudml])


def written(crosswalk):
    return etree.fromstring(crosswalk.write(RECORD, "source/1").encode())


def added_by(origin, parent):
    marked = parent.iterfind(f".//*[@specific-use='added-by:{origin}']")
    return [(etree.QName(each).localname, "".join(each.itertext())) for each in marked]


@both_dialects
def test_parsed_parts_are_tagged_and_marked_where_they_are_printed(crosswalk):
    mixed = written(crosswalk).find(".//{*}ref/{*}mixed-citation")
    assert "".join(mixed.itertext()) == PRINTED
    assert added_by("parsed", mixed) == [
        ("person-group", "A. Smith and B. Jones"),
        ("named-content", "On rings"),
        ("source", "Math. Ann."),
        ("volume", "1"),
        ("year", "1999"),
        ("fpage", "1"),
        ("lpage", "10"),
    ]


@both_dialects
def test_a_part_that_was_not_printed_stands_beside_the_printed_text(crosswalk):
    mixed, listed = written(crosswalk).find(".//{*}citation-alternatives")
    assert mixed.text.strip() == PRINTED
    assert added_by(LENDER, listed) == [("issue", "7")]
    assert mixed.findtext("{*}pub-id[@pub-id-type='oai']") == OAI.value


@both_dialects
def test_each_relation_is_typed_and_names_the_record(crosswalk):
    assert [
        (each.get("related-article-type"), each.findtext("{*}pub-id[@pub-id-type='oai']"))
        for each in written(crosswalk).iterfind(".//{*}related-article")
    ] == [(kind, OAI.value) for kind in RelationKind]


@both_dialects
def test_borrowed_values_name_the_record_that_lent_them(crosswalk):
    assert added_by(LENDER, written(crosswalk).find("{*}front")) == [
        ("article-id", "10.1000/b"),
        ("abstract", "We study fields."),
        ("kwd-group", "fields"),
        ("kwd-group", "11R18"),
    ]


@both_dialects
def test_references_and_relations_are_read_back(crosswalk):
    again = normalise(jats.read(written(crosswalk)))
    assert (again.references, again.relations) == (RECORD.references, RECORD.relations)


@needs_shared
@pytest.mark.parametrize("crosswalk", [jats, eudml, oai_dc])
def test_the_payload_is_valid(crosswalk):
    assert schema_errors(crosswalk.write(RECORD, "source/1").encode()) == []


@pytest.mark.parametrize("kind", RelationKind)
def test_dublin_core_names_every_related_record_but_a_citing_one(kind):
    payload = oai_dc.write(Record(relations=(Relation(kind, TARGET, "works"),)), "source/1")
    words = " ".join(etree.fromstring(payload).itertext("{*}relation")).split()
    assert (OAI.value in words) == bool(words) == (kind is not RelationKind.CITED_BY)


def test_saf_keeps_each_kind_of_relation_and_its_identifiers():
    statements = [
        Statement(
            f"{root.get('schema')}.{each.get('element')}.{each.get('qualifier')}".removesuffix(
                ".none"
            ),
            each.text,
            each.get("language", ""),
        )
        for root in (etree.fromstring(text.encode()) for text in documents(RECORD).values())
        for each in root
    ]
    assert is_ours(statements)
    found = {each.kind: each.target.identifiers for each in to_record(statements).relations}
    assert found == dict.fromkeys(RelationKind, TARGET.identifiers)


def test_a_part_has_one_origin_and_an_absent_part_has_none():
    stated = (Derivation("year", "parsed"), Derivation("year", LENDER), Derivation("title", LENDER))
    record = normalise(Record(references=(Citation(year="1999", derivations=stated),)))
    assert record.references[0].derivations == stated[:1]
