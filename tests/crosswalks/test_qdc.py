"""No real qdc response was at hand: this record follows the DCMI terms."""

from lxml import etree

from catalog.record import Date, Event, Extra, Identifier, RelationKind, Text
from crosswalks import qdc

ROOT = etree.fromstring("""<qualifieddc xmlns="http://dspace.org/qualifieddc/"
  xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<dcterms:title>On rings</dcterms:title>
<dcterms:abstract xml:lang="en">Short.</dcterms:abstract>
<dc:description>Typescript with corrections</dc:description>
<dcterms:dateAccepted>2015-03-02T10:11:12Z</dcterms:dateAccepted>
<dcterms:issued>1921</dcterms:issued>
<dc:subject xsi:type="dcterms:UDC">512</dc:subject>
<dcterms:isPartOf>Collected papers</dcterms:isPartOf>
<dcterms:references>Dedekind, Über Ideale</dcterms:references>
<dcterms:spatial>Göttingen</dcterms:spatial>
</qualifieddc>""")


def test_terms_go_to_their_fields():
    assert qdc.recognises(ROOT)
    record = qdc.read(ROOT)
    assert (record.title, record.abstracts) == ("On rings", (Text("Short.", "en"),))
    assert (record.published, record.history) == (
        Date(1921),
        (Event("deposited", Date(2015, 3, 2)),),
    )
    assert record.classifications == (Identifier("udc", "512"),)
    assert record.relations[0].kind is RelationKind.PART_OF
    assert record.references[0].printed == Text("Dedekind, Über Ideale")


def test_other_terms_are_kept():
    assert qdc.read(ROOT).extras == (
        Extra("dc:description", "Typescript with corrections"),
        Extra("dc:coverage.spatial", "Göttingen"),
    )
