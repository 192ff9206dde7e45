import pytest
from lxml import etree

from catalog.errors import UnreadableError
from catalog.record import Date, Event, Extra, Identifier, Kind, Name
from crosswalks import arxiv, oai_dc

PREPRINT = r"""<id>0704.0001</id><created>2007-04-02</created><title>On $\pi$</title>
<authors>
  <author><keyname>Erd\H{o}s</keyname><forenames>P\'al</forenames>
    <affiliation>Budapest</affiliation></author>
  <author><keyname>The Polymath Collaboration</keyname></author>
</authors>
<categories>math.NT</categories><msc-class>11A41 (Primary), 11N05</msc-class>"""


def read(body):
    root = etree.fromstring(f'<arXiv xmlns="{arxiv.NAMESPACE}">{body}</arXiv>')
    assert arxiv.recognises(root)
    return arxiv.read(root)


def test_names_lose_their_tex_and_the_title_keeps_it():
    record = read(PREPRINT)
    person, body = record.contributors
    assert person.names == (Name("Pál Erdős", "Erdős", "Pál"),)
    assert person.affiliations[0].printed[0].value == "Budapest"
    assert body.is_organisation
    assert record.title == r"On $\pi$"


def test_preprint_is_dated_by_its_first_version():
    record = read(PREPRINT)
    assert record.published == Date(2007, 4, 2)
    assert [code.value for code in record.classifications] == ["11A41", "11N05", "math.NT"]
    assert not record.extras


def test_category_is_a_subject_in_dublin_core_and_reads_back():
    record = read(PREPRINT)
    written = oai_dc.write(record, "arxiv/1")
    assert "<dc:subject>arxiv-category:math.NT</dc:subject>" in written
    assert oai_dc.read(etree.fromstring(written)).classifications == record.classifications


def test_paper_in_a_book_is_a_chapter():
    cited = "Flat tori, 2-9, Notes in Phys., 775, Springer, Berlin, 2009"
    record = read(f"{PREPRINT}<journal-ref>{cited}</journal-ref>")
    assert (record.kind, record.pages) == (Kind.CHAPTER, "2-9")
    assert record.venue.titles[0].value == "Flat tori"
    assert record.extras == (Extra("arxiv:journal-ref", cited),)


def test_published_paper_is_dated_and_placed_by_its_journal():
    record = read(
        f"{PREPRINT}<journal-ref>Acta Arith. 137 (2009), 51--98</journal-ref>"
        "<doi>10.1234/paper 10.1234/erratum</doi>"
    )
    assert (record.volume, record.pages, record.published) == ("137", "51-98", Date(2009))
    assert record.history == (Event("deposited", Date(2007, 4, 2)),)
    assert record.identifiers[1:] == (Identifier("doi", "10.1234/paper"),)
    assert record.relations[0].target.identifiers == (Identifier("doi", "10.1234/erratum"),)


def test_empty_record_is_unreadable():
    with pytest.raises(UnreadableError):
        read("")
