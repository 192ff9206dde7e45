"""The documents here are invented, in the manner of each source."""

import pytest
from lxml import etree

from catalog.errors import UnreadableError
from catalog.normalise import normalise
from catalog.record import Date, Event, Extra, Identifier, Kind, LinkKind, Role, Text
from crosswalks import jats

XLINK = 'xmlns:xlink="http://www.w3.org/1999/xlink"'


def read(meta, attributes="", back="", journal=""):
    front = f"<journal-meta>{journal}</journal-meta><article-meta>{meta}</article-meta>"
    source = f"<article {XLINK} {attributes}><front>{front}</front>{back}</article>"
    return normalise(jats.read(etree.fromstring(source)))


def reference(markup):
    return read("", back=f"<back><ref-list><ref>{markup}</ref></ref-list></back>").references[0]


@pytest.mark.parametrize("namespace", ["", "http://jats.nlm.nih.gov", "urn:anything"])
def test_the_namespace_does_not_matter(namespace):
    assert read("<volume>24(66)</volume>", f'xmlns="{namespace}"').volume == "24(66)"


@pytest.mark.parametrize("source", ["<article><author>dblp</author></article>", "<book/>", "<dc/>"])
def test_other_vocabularies_are_refused(source):
    root = etree.fromstring(source)
    assert not jats.recognises(root)
    with pytest.raises(UnreadableError):
        jats.read(root)


def test_nlm_2_is_read():
    record = read(
        "<copyright-statement>© 2004</copyright-statement>",
        journal='<journal-title>Acta</journal-title><issn pub-type="epub">17775310</issn>',
        back="<back><ref-list><ref><citation>Euler, Opera.</citation></ref></ref-list></back>",
    )
    assert record.venue.titles == (Text("Acta"),)
    assert record.venue.identifiers == (Identifier("eissn", "1777-5310"),)
    assert record.rights == (Text("© 2004"),)
    assert record.references[0].printed.value == "Euler, Opera."


def test_string_names_are_split_and_bodies_are_not():
    names = ["Чеботарёв Н. Г.", "Henri Cartan", "Kazan Mathematical Society"]
    people = "".join(f"<contrib><string-name>{name}</string-name></contrib>" for name in names)
    record = read(f'<contrib-group content-type="editors">{people}</contrib-group>')
    assert [(c.names[0].surname, c.role, c.is_organisation) for c in record.contributors] == [
        ("Чеботарёв", "editor", False),
        ("Cartan", "editor", False),
        ("", "editor", True),
    ]


@pytest.mark.parametrize(
    ("pointer", "places", "expected"),
    [
        ('<xref ref-type="aff" rid="b"/>', "ab", [["b"], []]),
        ("", "a", [["a"], ["a"]]),
        ("", "ab", [[], []]),
    ],
)
def test_an_affiliation_goes_only_to_those_who_surely_have_it(pointer, places, expected):
    name = "<name><surname>Noether</surname></name>"
    people = f"<contrib>{name}{pointer}</contrib><contrib>{name}</contrib>"
    affs = "".join(f'<aff id="{place}"><sup>1</sup>{place}</aff>' for place in places)
    record = read(f"<contrib-group>{people}</contrib-group>{affs}")
    found = [[a.printed[0].value for a in c.affiliations] for c in record.contributors]
    assert found == expected
    assert len(record.extras) + len({place for each in found for place in each}) == len(places)


def test_a_back_issue_is_dated_by_its_issue_and_not_by_its_upload():
    record = read(
        '<pub-date date-type="pub" publication-format="epub"><year>2019</year></pub-date>'
        '<pub-date pub-type="collection"><year>1974</year></pub-date>'
        '<history><date date-type="received"><month>May</month><year>1973</year></date></history>'
    )
    assert record.published == Date(1974)
    assert record.history == (Event("received", Date(1973, 5)), Event("epub", Date(2019)))


def test_a_history_date_is_never_the_publication_date():
    record = read(
        '<pub-date pub-type="pmc-release"><year>2011</year></pub-date>'
        '<history><date date-type="digitisation"><year>2005</year></date></history>'
    )
    assert record.published is None


def test_a_span_of_years_keeps_its_printed_form():
    record = read("<pub-date><year>1996-1997</year></pub-date>")
    assert (record.published, record.extras) == (Date(1996), (Extra("jats:date", "1996-1997"),))


def test_keywords_and_codes_are_told_apart():
    record = read(
        "<kwd-group><unstructured-kwd-group>rings, $GL(n,K)$, fields.</unstructured-kwd-group>"
        '</kwd-group><kwd-group kwd-group-type="MSC"><kwd>Primary 11r18; 12F10</kwd></kwd-group>'
        "<kwd-group><title>УДК</title><kwd>517.9</kwd></kwd-group>"
        "<kwd-group><kwd>35Q30</kwd></kwd-group>"
    )
    assert [keyword.value for keyword in record.keywords] == ["rings", "$GL(n,K)$", "fields"]
    assert [(code.scheme, code.value) for code in record.classifications] == [
        ("msc", "11R18"),
        ("msc", "12F10"),
        ("udc", "517.9"),
        ("msc", "35Q30"),
    ]
    assert record.extras == ()


def test_the_abstract_in_the_article_s_language_is_the_original():
    record = read(
        '<abstract xml:lang="en"><title>Abstract</title><p>Rings.</p></abstract>'
        "<abstract><p>Кольца.</p></abstract>",
        'xml:lang="ru-RU"',
    )
    assert record.abstracts == (Text("Кольца.", "ru"), Text("Rings.", "en", Role.TRANSLATION))


def test_a_default_english_tag_is_not_put_on_a_russian_title():
    title = "<article-title>О разложении простых чисел</article-title>"
    assert read(f"<title-group>{title}</title-group>", 'xml:lang="en"').titles[0].lang == "ru"


def test_eudml_links_become_identifiers_and_full_texts():
    record = read(
        '<ext-link ext-link-type="zbl-item-id">45.0123.01</ext-link>'
        '<ext-link ext-link-type="eudml-fulltext:application/pdf" xlink:href="http://a.org/1"/>',
        back='<back><ref-list><ref><mixed-citation><ext-link ext-link-type="mr-item-id">1234567'
        "</ext-link>Euler.</mixed-citation></ref></ref-list></back>",
    )
    assert record.identifiers == (Identifier("jfm", "45.0123.01"),)
    assert [(link.kind, link.url) for link in record.links] == [
        (LinkKind.FULL_TEXT, "http://a.org/1")
    ]
    assert record.references[0].printed.value == "Euler."
    assert record.references[0].identifiers == (Identifier("mr", "1234567"),)


def test_a_cited_book_keeps_its_publisher_and_its_editor_is_no_author():
    book = reference(
        '<element-citation publication-type="book"><person-group person-group-type="editor">'
        "<name><surname>Weil</surname><given-names>A.</given-names></name></person-group>"
        "<source>Œuvres</source><publisher-name>Hermann</publisher-name></element-citation>"
    )
    assert (book.printed.value, book.title, book.authors) == (
        "Weil A., Œuvres, Hermann",
        "Œuvres",
        (),
    )


def test_a_doi_is_found_in_a_plain_reference():
    cited = reference("<mixed-citation>Euler (doi:10.1000/a(1)2).</mixed-citation>")
    assert cited.identifiers == (Identifier("doi", "10.1000/a(1)2"),)


def test_an_empty_related_article_is_read_from_its_attributes():
    record = read('<related-article related-article-type="errata" vol="3" xlink:href="10.1000/a"/>')
    target = record.relations[0].target
    assert (target.volume, target.identifiers) == ("3", (Identifier("doi", "10.1000/a"),))
    assert record.extras == (Extra("jats:related-article-type", "errata"),)


def test_metadata_with_no_field_is_kept_and_the_body_is_not():
    record = read(
        "<title-group><article-title>Rings<fn><p>A talk.</p></fn></article-title></title-group>"
        "<contrib-group><contrib><name><surname>Weil</surname></name><degrees>Dr</degrees>"
        '</contrib></contrib-group><issue-title xml:lang="fr">Hommage</issue-title>'
        "<unheard-of>7</unheard-of>",
        'article-type="obituary"',
        back="<body><p>Text.</p></body>",
    )
    assert (record.kind, record.title) == (Kind.NOTICE, "Rings")
    assert record.extras == (
        Extra("jats:article-type", "obituary"),
        Extra("jats:fn", "A talk."),
        Extra("jats:degrees", "Weil: Dr"),
        Extra("jats:issue-title", "Hommage", "fr"),
        Extra("jats:unheard-of", "7"),
    )


BOOK_META = (
    "<book-meta><book-title-group><book-title>Algèbre</book-title></book-title-group>"
    "<pub-date><year>1950</year></pub-date><isbn>978-3-16-148410-0</isbn>"
    "<publisher><publisher-name>Hermann</publisher-name></publisher></book-meta>"
)


def test_a_book_is_read():
    book = jats.read(etree.fromstring(f"<book>{BOOK_META}</book>"))
    assert (book.kind, book.title, book.published) == (Kind.BOOK, "Algèbre", Date(1950))
    assert book.identifiers == (Identifier("isbn", "9783161484100"),)
    assert book.publishers == (Text("Hermann"),)


def test_a_chapter_has_its_book_as_venue():
    meta = "<book-part-meta><title-group><title>Corps</title></title-group></book-part-meta>"
    source = f"<book-part-wrapper>{BOOK_META}<book-part>{meta}</book-part></book-part-wrapper>"
    chapter = jats.read(etree.fromstring(source))
    assert (chapter.kind, chapter.title, chapter.published) == (Kind.CHAPTER, "Corps", Date(1950))
    assert chapter.venue.titles == (Text("Algèbre"),)


@pytest.mark.parametrize("attributes", ["", 'xml:lang="fr"'])
def test_untagged_abstracts_in_two_languages_are_original_and_translation(attributes):
    french, english = "Sur les groupes et leurs algèbres.", "On the groups and their algebras."
    record = read(f"<abstract>{french}</abstract><abstract>{english}</abstract>", attributes)
    assert record.abstracts == (Text(french, "fr"), Text(english, "en", Role.TRANSLATION))
    assert normalise(jats.read(etree.fromstring(jats.write(record, "a/1")))) == record


def test_a_text_does_not_take_a_language_that_its_words_refute():
    record = read(
        "<title-group><article-title>On the theory of series</article-title></title-group>"
        "<kwd-group><kwd>power series</kwd><kwd>ряд</kwd></kwd-group>",
        'xml:lang="ru"',
    )
    assert record.titles == (Text("On the theory of series", "en"),)
    assert record.keywords == (Text("power series"), Text("ряд", "ru"))


def test_a_list_typed_as_one_keyword_is_divided():
    record = read("<kwd-group><kwd>ряд; сумма</kwd></kwd-group>")
    assert record.keywords == (Text("ряд"), Text("сумма"))


@pytest.mark.parametrize(("kind", "value"), [("udc", "517.5"), ("other", "УДК 517.5")])
def test_a_udc_number_is_no_identifier(kind, value):
    record = read(f'<article-id pub-id-type="{kind}">{value}</article-id>')
    assert (record.classifications, record.identifiers) == ((Identifier("udc", "517.5"),), ())


@pytest.mark.parametrize(
    "parts",
    [
        "<surname>E. Noether</surname>",
        "<surname>-</surname><given-names>E. Noether</given-names>",
    ],
)
def test_a_whole_name_in_one_part_is_divided(parts):
    record = read(f"<contrib-group><contrib><name>{parts}</name></contrib></contrib-group>")
    name = record.contributors[0].names[0]
    assert (name.printed, name.surname, name.given) == ("E. Noether", "Noether", "E.")


@pytest.mark.parametrize(
    "opening",
    [
        *(
            f'<abstract abstract-type="{kind}">'
            for kind in (
                "author-highlights",
                "executive-summary",
                "plain-language-summary",
                "precis",
                "summary",
                "unheard-of",
            )
        ),
        "<abstract><title>Highlights</title>",
    ],
)
@pytest.mark.parametrize("main", ["<abstract>", '<abstract abstract-type="structured">'])
def test_highlights_never_come_before_the_abstract(opening, main):
    record = read(f"{opening}<p>Tori are nice.</p></abstract>{main}We classify tori.</abstract>")
    assert record.abstracts[0].value == "We classify tori."
    assert record.abstracts[1].value.endswith("Tori are nice.")


def test_abstract_that_only_names_the_funder_is_an_extra():
    record = read('<abstract abstract-type="funding"><p>The Example Fund</p></abstract>')
    assert not record.abstracts
    assert record.extras == (Extra("jats:abstract[funding]", "The Example Fund"),)


@pytest.mark.parametrize(
    "front", ["<front-stub>{}</front-stub>", "<front><article-meta>{}</article-meta></front>"]
)
def test_sub_article_gives_its_texts_only_if_it_is_a_translation(front):
    title = "<title-group><article-title>{}</article-title></title-group>"
    texts = f"{title.format('On rings')}<abstract>We count.</abstract>"
    texts += "<kwd-group><kwd>ring</kwd></kwd-group>"
    translation, reply = (
        read(
            title.format("Sobre anéis"),
            'xml:lang="pt"',
            f'<sub-article article-type="{kind}" xml:lang="en">{front.format(texts)}</sub-article>',
        )
        for kind in ("translation", "reply")
    )
    assert (*translation.titles[1:], *translation.abstracts, *translation.keywords) == tuple(
        Text(value, "en", Role.TRANSLATION) for value in ("On rings", "We count.", "ring")
    )
    assert (reply.titles, reply.abstracts) == ((Text("Sobre anéis", "pt"),), ())
