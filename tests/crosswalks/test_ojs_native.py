"""The exports here are constructed after PKP's schemas."""

import base64

import pytest
from lxml import etree

from catalog.errors import UnreadableError
from catalog.normalise import normalise
from catalog.record import Date, Event, Extra, Identifier, Link, LinkKind, Role, Text
from crosswalks import ojs_native

PKP = 'xmlns="http://pkp.sfu.ca"'
TITLE = '<title locale="en">On rings</title>'
PDF = b"%PDF-1.4 rings"
ORCID = "0000-0002-1825-0097"

VERSION_2 = f"""<issues><issue><volume>4</volume><number>2</number><year>2009</year>
<section><title locale="en_US">Algebra</title><article locale="ru_RU" language="ru">
<id type="doi">10.1234/r</id><title locale="en_US">On rings</title>
<title locale="ru_RU">О кольцах</title>
<indexing><subject locale="en_US">ring; field</subject><subject_class>16D25</subject_class>
</indexing>
<author><firstname>Anton</firstname><middlename>B.</middlename><lastname>Orlov</lastname>
<affiliation locale="en_US">Algebra Institute</affiliation><country>RU</country>
<url>https://orcid.org/{ORCID}</url></author><pages>5-9</pages>
<date_published>2009-05-06</date_published>
<permissions><license_url>https://example.org/licence</license_url></permissions>
<galley><label>PDF</label><file><href src="https://example.org/1" mime_type="application/pdf"/>
</file></galley></article></section></issue></issues>"""

VERSION_3 = f"""<issue {PKP}><id type="doi">10.1234/issue</id>
<issue_identification><volume>4</volume><number>2</number><year>1998</year></issue_identification>
<sections><section ref="ALG"><title locale="en">Algebra</title></section></sections><articles>
<article locale="en" current_publication_id="8" status="3" date_submitted="2021-03-01">
<id type="internal">31</id>
<publication section_ref="ALG" date_published="2021-03-02" status="3">
<id type="internal">8</id><id type="doi">10.1234/r</id>
<title locale="en">Theory of rings</title><prefix locale="en">A</prefix>
<subtitle locale="en">Part one</subtitle>
<abstract locale="en">&lt;p&gt;One &lt;em&gt;ring&lt;/em&gt;.&lt;/p&gt;
&lt;p&gt;Two.&lt;/p&gt;</abstract>
<copyrightHolder locale="en">A. Orlov</copyrightHolder><copyrightYear>1998</copyrightYear>
<keywords locale="en"><keyword>ring</keyword><keyword><name>field</name></keyword></keywords>
<authors><author><givenname locale="ru">Антон</givenname><givenname locale="en">Anton</givenname>
<familyname locale="ru">Орлов</familyname><familyname locale="en">Orlov</familyname>
<affiliation locale="ru">Институт алгебры</affiliation>
<affiliation locale="en">Algebra Institute</affiliation><orcid>https://orcid.org/{ORCID}</orcid>
</author><author user_group_ref="Translator"><givenname locale="en">E. Niemi</givenname>
<rorAffiliation><ror>https://ror.org/05256ym39</ror><name locale="en">KFU</name></rorAffiliation>
<affiliation><name locale="en">Ring Centre</name></affiliation><country>FI</country></author>
</authors><citations><citation>[1] Fields.</citation><citation>[2] Groups.</citation></citations>
</publication><publication status="1"><id type="internal">9</id><title>Draft</title></publication>
</article></articles></issue>"""


def pieces(source):
    root = etree.fromstring(source)
    assert ojs_native.recognises(root)
    return list(ojs_native.split(root))


def record_of(piece):
    return normalise(ojs_native.read(etree.fromstring(piece.content)))


def embed(data):
    return f'<embed encoding="base64">{base64.encodebytes(data).decode()}</embed>'


def with_file(revisions, pointer=""):
    return f"""<article {PKP}><submission_file id="5" file_id="2">{revisions}</submission_file>
    <submission_file id="6"><name>Review</name><file>{embed(b"%PDF-1.4 review")}</file>
    </submission_file><publication>{TITLE}
    <article_galley><submission_file_ref id="5" {pointer}/></article_galley>
    </publication></article>"""


def test_version_2_is_read():
    record = record_of(*pieces(VERSION_2))
    [person] = record.contributors
    assert record.titles == (Text("О кольцах", "ru"), Text("On rings", "en", Role.TRANSLATION))
    assert (record.volume, record.issue, record.pages) == ("4", "2", "5-9")
    assert record.published == Date(2009, 5, 6)
    assert (person.names[0].given, person.affiliations[0].country_code) == ("Anton B.", "RU")
    assert person.identifiers == (Identifier("orcid", ORCID),)
    assert record.keywords == (Text("ring", "en"), Text("field", "en"))
    assert record.classifications == (Identifier("msc", "16D25"),)
    assert record.rights == (Text("https://example.org/licence"),)
    assert record.links == (Link("https://example.org/1", LinkKind.FULL_TEXT, "application/pdf"),)
    assert record.extras == (Extra("ojs:section/title", "Algebra", "en"),)


def test_only_the_current_publication_counts():
    [piece] = pieces(VERSION_3)
    record = record_of(piece)
    assert (piece.own_id, piece.place) == ("31", "article 31, line 4")
    assert record.titles == (Text("A Theory of rings", "en"), Text("Part one", "en", Role.SUBTITLE))
    assert record.abstracts[0].value == "One ring.\n\nTwo."
    assert record.keywords == (Text("ring", "en"), Text("field", "en"))
    assert record.identifiers == (Identifier("doi", "10.1234/r"),)
    assert record.rights == (Text("© 1998 A. Orlov", "en"),)
    assert [(each.label, each.printed.value) for each in record.references] == [
        ("1", "Fields."),
        ("2", "Groups."),
    ]
    assert b"Draft" not in piece.content


def test_a_back_issue_is_dated_by_its_year_and_not_by_its_upload():
    record = record_of(*pieces(VERSION_3))
    assert record.published == Date(1998)
    assert record.history == (Event("deposited", Date(2021, 3, 1)), Event("epub", Date(2021, 3, 2)))


def test_each_locale_is_a_form_of_one_person_and_one_affiliation():
    record = record_of(*pieces(VERSION_3))
    author, translator = record.contributors
    assert [name.printed for name in author.names] == ["Anton Orlov", "Антон Орлов"]
    assert [[text.lang for text in place.printed] for place in author.affiliations] == [
        ["en", "ru"]
    ]
    assert (translator.role, translator.names[0].surname) == ("translator", "Niemi")
    assert [place.identifiers for place in translator.affiliations] == [
        (Identifier("ror", "05256ym39"),),
        (),
    ]
    assert Extra("ojs:author/country", "E. Niemi: FI") in record.extras


def test_an_article_of_version_3_0_names_its_own_issue():
    record = record_of(
        *pieces(f"""<articles {PKP}><article locale="en_US" date_published="2017-02-03">{TITLE}
        <citations>Fields.\nGroups.</citations>
        <issue_identification><volume>7</volume></issue_identification></article></articles>""")
    )
    assert (record.volume, record.published, len(record.references)) == ("7", Date(2017, 2, 3), 2)


@pytest.mark.parametrize(
    "source",
    [
        with_file(f'<file id="2">{embed(PDF)}</file><file id="3">{embed(b"%PDF-0")}</file>'),
        with_file(
            f'<revision number="1">{embed(PDF)}</revision><revision number="2"/>', 'revision="1"'
        ),
        f"<article>{TITLE}<galley><file>{embed(PDF)}</file></galley></article>",
    ],
)
def test_an_embedded_galley_leaves_the_piece_and_is_found_by_name(source):
    [piece] = pieces(source)
    assert ojs_native.embedded(etree.fromstring(source)) == {piece.files[0]: PDF}
    assert base64.b64encode(b"%PDF-1")[:6] not in piece.content
    assert b"Review" not in piece.content
    assert record_of(piece).extras == ()


def test_different_pdfs_never_share_a_name():
    sources = (with_file(f"<file>{embed(PDF + end)}</file>") for end in (b"1", b"2"))
    first, second = pieces(f"<articles {PKP}>{''.join(sources)}</articles>")
    assert first.files != second.files


@pytest.mark.parametrize(
    ("content", "files"),
    [
        ('<href src="pdf/1.pdf"/>', ("pdf/1.pdf",)),
        ("<embed>жabc</embed>", ()),
        (embed(b"<html>"), ()),
    ],
)
def test_only_a_path_or_a_sound_pdf_is_a_file(content, files):
    [piece] = pieces(with_file(f"<file>{content}</file>"))
    assert (piece.files, record_of(piece).title) == (files, "On rings")


@pytest.mark.parametrize("status", ["1", "4"])
def test_a_manuscript_is_set_aside(status):
    [piece] = pieces(
        f'<article {PKP} status="{status}"><publication>{TITLE}</publication></article>'
    )
    assert "not yet published" in piece.problem
    with pytest.raises(UnreadableError, match="not yet published"):
        record_of(piece)


@pytest.mark.parametrize(
    "source",
    [
        "<articles><article><front/></article></articles>",
        "<article><title>A</title><author>B</author></article>",
    ],
)
def test_other_articles_are_not_recognised(source):
    assert not ojs_native.recognises(etree.fromstring(source))
