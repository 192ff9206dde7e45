"""Whose affiliation is which, and who is an author. The documents are invented."""

import pytest
from lxml import etree

from catalog.normalise import normalise
from catalog.record import Extra
from crosswalks import jats
from tests.crosswalks.test_jats_reading import read

OSLO, LUND = "University of Oslo", "Lund University"
SAME_AFF = '<xref ref-type="aff" rid="a"><sup>{}</sup></xref>'
BY_LABEL = '<xref ref-type="aff">{}</xref>'
LABELLED = f"<aff><label>1</label>{OSLO}</aff><aff><label>2</label>{LUND}</aff>"


def person(surname, after="", attributes=""):
    name = f"<name><surname>{surname}</surname><given-names>Ann</given-names></name>"
    return f'<contrib contrib-type="author" {attributes}>{name}{after}</contrib>'


def byline(first, second, places):
    people = person("Lee", first) + person("Kent", second)
    return read(f"<contrib-group>{people}</contrib-group>{places}")


def places_in(record):
    return [[a.printed[0].value for a in each.affiliations] for each in record.contributors]


@pytest.mark.parametrize(
    "bodies",
    [
        f"<sup>1</sup>{OSLO}; <sup>2</sup>{LUND}",
        f"<label>1</label>{OSLO} <label>2</label>{LUND}",
        f"<label><sup>1</sup></label>{OSLO}, and <label><sup>2</sup></label>{LUND}",
        f"<sup>1</sup>{OSLO}<break/><sup>2</sup>{LUND}",
        f"<sup>1</sup><institution>{OSLO}</institution><sup>2</sup><institution>{LUND}</institution>",
        f"<addr-line><sup>1</sup>{OSLO}</addr-line><addr-line><sup>2</sup>{LUND}</addr-line>",
        f"{OSLO},<sup>1</sup> and {LUND}<sup>2</sup>",
        f"1 {OSLO}; 2 {LUND}",
        f"¹{OSLO}; ²{LUND}",
    ],
)
@pytest.mark.parametrize("mark", [SAME_AFF, BY_LABEL, "<sup>{}</sup>"])
def test_each_author_gets_their_own_part_of_one_aff(bodies, mark):
    record = byline(mark.format(1), mark.format(2), f'<aff id="a">{bodies}</aff>')
    assert places_in(record) == [[OSLO], [LUND]]


@pytest.mark.parametrize("labels", ["1,2", "1, 2", "1–2", "1,2,*"])
@pytest.mark.parametrize("mark", [BY_LABEL, "<sup>{}</sup>"])
def test_printed_labels_lead_to_their_affiliations(mark, labels):
    record = byline(mark.format(labels), mark.format(2), LABELLED)
    assert places_in(record) == [[OSLO, LUND], [LUND]]
    assert not record.extras


def test_rid_may_name_a_target_inside_the_aff():
    mark = '<xref ref-type="aff" rid="{}"/>'
    place = f'<aff><target id="x"/><sup>a</sup>{OSLO}; <target id="y"/><sup>b</sup>{LUND}</aff>'
    assert places_in(byline(mark.format("x"), mark.format("y"), place)) == [[OSLO], [LUND]]


def test_number_of_a_footnote_leads_to_no_affiliation():
    record = byline('<xref ref-type="fn">1</xref>', BY_LABEL.format(2), LABELLED)
    assert places_in(record) == [[], [LUND]]


def test_superscript_in_a_name_divides_nothing():
    place = '<aff id="a"><sup>1</sup>M<sup>2</sup>AC Laboratory</aff>'
    record = byline(SAME_AFF.format(1), SAME_AFF.format(1), place)
    assert places_in(record) == [["M$^{2}$AC Laboratory"]] * 2


def test_body_that_is_nobodys_is_kept_as_an_extra():
    place = f'<aff id="a"><sup>1</sup>{OSLO}; <sup>2</sup>{LUND}</aff>'
    record = byline(SAME_AFF.format(1), SAME_AFF.format(1), place)
    assert places_in(record) == [[OSLO], [OSLO]]
    assert record.extras == (Extra("jats:aff", LUND),)


def test_scielo_gives_the_printed_form_beside_its_parts():
    parts = {
        "normalized": "Univ. de Lisboa",
        "orgname": "Universidade de Lisboa",
        "orgdiv1": "Faculdade de Ciências",
        "original": "Faculdade de Ciências, Universidade de Lisboa, Portugal",
    }
    tagged = "".join(f'<institution content-type="{k}">{v}</institution>' for k, v in parts.items())
    record = byline(SAME_AFF.format(1), "", f'<aff id="a"><label>1</label>{tagged}</aff>')
    [place] = record.contributors[0].affiliations
    assert [each.value for each in place.printed] == [parts["original"]]
    assert (place.organisation, place.department) == (parts["orgname"], parts["orgdiv1"])
    assert normalise(jats.read(etree.fromstring(jats.write(record, "a/1")))) == record


UNLINKED = person("Lee") + person("Kent")
MEMBERS = person("Lee", attributes='rid="g"') + person("Kent", attributes='rid="g"')


@pytest.mark.parametrize(
    ("inside", "after"),
    [
        (f"<contrib-group>{MEMBERS}</contrib-group>", ""),
        ("", f"<contrib-group>{MEMBERS}</contrib-group>"),
        ("", f'<contrib-group content-type="collab-list">{UNLINKED}</contrib-group>'),
    ],
)
def test_members_of_a_group_author_are_not_in_the_byline(inside, after):
    group = (
        f'<contrib contrib-type="author" id="g"><collab>The Prime Group{inside}</collab></contrib>'
    )
    record = read(f"<contrib-group>{person('Lee')}{group}</contrib-group>{after}")
    assert [(each.names[0].printed, each.role) for each in record.contributors] == [
        ("Ann Lee", "author"),
        ("The Prime Group", "author"),
        ("Ann Lee", "contributor"),
        ("Ann Kent", "contributor"),
    ]
