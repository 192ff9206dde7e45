from lxml import etree

from catalog.record import Date, Event, Extra, Identifier, Role, Text
from crosswalks import dim


def read(*fields):
    root = etree.Element(f"{{{dim.NAMESPACE}}}dim")
    for name, value in fields:
        attributes = dict(zip(("mdschema", "element", "qualifier"), name.split("."), strict=False))
        etree.SubElement(root, f"{{{dim.NAMESPACE}}}field", attributes).text = value
    assert dim.recognises(root)
    return dim.read(root)


def test_qualifiers_decide_where_a_value_goes():
    record = read(
        ("dc.title.alternative", "Rings"),
        ("dc.title", "On rings"),
        ("dc.contributor.advisor", "Gordan, Paul"),
        ("dc.contributor.author", "Noether, Emmy"),
        ("dc.date.accessioned", "2009-01-08T16:24:37Z"),
        ("dc.date.submitted", "1907-12"),
        ("dc.date.issued", "1908"),
        ("dc.subject.udc", "512"),
        ("dc.identifier.issn", "0003486X"),
        ("dc.identifier.citation", "J. Reine Angew. Math. 134, 23-90 (1908)"),
    )
    assert record.titles == (Text("On rings"), Text("Rings", role=Role.VARIANT))
    assert [person.role for person in record.contributors] == ["author", "advisor"]
    assert record.published == Date(1908)
    assert record.history == (
        Event("deposited", Date(2009, 1, 8)),
        Event("submitted", Date(1907, 12)),
    )
    assert record.classifications == (Identifier("udc", "512"),)
    assert record.venue.identifiers == (Identifier("issn", "0003-486X"),)
    assert (record.volume, record.pages, record.extras) == ("134", "23-90", ())


def test_local_fields_are_kept_and_private_notes_are_not():
    record = read(
        ("dc.description.provenance", "Submitted by A. Person (person@example.org)"),
        ("dc.description.sponsorship", "A foundation"),
        ("dc.subject.ddc", "512.4"),
        ("thesis.degree.name", "Ph.D."),
    )
    assert set(record.extras) == {
        Extra("dc:description.sponsorship", "A foundation"),
        Extra("dc:subject.ddc", "512.4"),
        Extra("thesis:degree.name", "Ph.D."),
    }


def test_a_udc_number_filed_as_an_identifier_is_a_classification():
    assert read(("dc.identifier.udc", "517.9")).classifications == (Identifier("udc", "517.9"),)


def test_the_series_of_an_article_is_its_journal_only_if_it_has_an_issn_or_numbers():
    fields = ("dc.type", "Article"), ("dc.relation.ispartofseries", "Ученые записки")
    record = read(*fields, ("dc.identifier.issn", "1815-6088"))
    assert (record.venue.titles, record.relations) == ((Text("Ученые записки"),), ())
    assert not read(*fields).venue.titles
