import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from catalog.errors import UnreadableError
from catalog.normalise import normalise
from catalog.record import (
    Citation,
    Date,
    Event,
    Extra,
    Identifier,
    Link,
    LinkKind,
    Record,
    Role,
    Text,
    Venue,
)
from catalog.xml.markup import escape
from crosswalks import jats, oai_dc
from crosswalks.dublin_core.fields import ELEMENTS

JUMBLE = (
    *"();,.:-/ $\\[]1ИA",
    *("Vol. ", "Ser. ", "1999", "Smith", " van ", "Jr.", "Dr.", " and ", "//", "http://a.b/"),
    *("<p>", "</p>", "<math>", "</math>", "<sub>", "</sub>", "&#0;", "&lt;", "11A05", "УДК "),
)
OJS_PAGE = "https://example.org/index.php/j/article/view/7"


def read(body="", **elements):
    """Reads markup, and elements given as `title="…"` or `date=["…", "…"]`."""
    for name, values in elements.items():
        for value in [values] if isinstance(values, str) else values:
            body += f"<dc:{name}>{escape(value)}</dc:{name}>"
    return oai_dc.read(
        etree.fromstring(
            f'<dc xmlns="{oai_dc.NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/"'
            ' xmlns:dcterms="http://purl.org/dc/terms/"'
            f' xmlns:bibo="http://purl.org/ontology/bibo/">{body}</dc>'
        )
    )


def values(items):
    return [item.value for item in items]


def test_ojs_article_is_placed_in_its_journal():
    record = read(
        '<dc:source xml:lang="en-US">Herald; Vol. 2 No. 3 (1999); 5–9</dc:source>'
        '<dc:source xml:lang="ru-RU">Вестник; Том 2 № 3 (1999); 5–9</dc:source>',
        language="rus",
        source=["0003-486X", "10.1234/issue"],
        identifier=[OJS_PAGE, "10.1234/Article"],
        relation=f"{OJS_PAGE}/12",
        date="2021-06-01",
    )
    assert record.venue == Venue(
        (Text("Вестник", "ru"), Text("Herald", "en", Role.TRANSLATION)),
        (Identifier("issn", "0003-486X"),),
    )
    assert (record.kind, record.volume, record.issue, record.pages) == ("article", "2", "3", "5-9")
    assert record.identifiers == (Identifier("doi", "10.1234/article"),)
    assert record.extras == (Extra("dc:source", "10.1234/issue"),)
    assert record.links == (Link(OJS_PAGE), Link(f"{OJS_PAGE}/12", LinkKind.FULL_TEXT))
    assert (record.published, record.history) == (
        Date(1999),
        (Event("deposited", Date(2021, 6, 1)),),
    )


def test_original_title_is_the_one_in_the_language_of_the_work():
    record = read(title=["On rings", "О кольцах", "Кольца"], language="ru")
    assert record.titles == (
        Text("О кольцах"),
        Text("On rings", role=Role.TRANSLATION),
        Text("Кольца", role=Role.VARIANT),
    )


def test_default_language_tag_on_a_russian_title_is_not_believed():
    assert read('<dc:title xml:lang="en_US">О кольцах</dc:title>').titles == (Text("О кольцах"),)


@pytest.mark.parametrize(
    ("dates", "published"),
    [
        (["2013-05-28T14:33:28Z", "2013-05-28T14:33:28Z", "1983", "2013-05-28"], Date(1983)),
        (["2005-04-20T19:03:59Z", "2005", "May 2005", "May"], Date(2005, 5)),
        (["2008-05-16T10:11:12Z"] * 3, None),
        (["2004-01-01T08:00:00Z"], Date(2004)),
        (["2019-03-04T12:34:56Z"], Date(2019, 3, 4)),
    ],
)
def test_date_of_deposit_is_not_the_date_of_publication(dates, published):
    assert read(date=dates).published == published


def test_related_doi_and_references_are_not_taken_for_the_work():
    record = read(
        relation=[
            "doi:10.1234/other",
            "Иванов И.И. О группах // Вестник. 2001. Т. 1, № 2. С. 3-4.",
        ]
    )
    assert (record.identifiers, record.volume, record.venue) == ((), "", Venue())
    assert len(record.relations) == 2


def test_issue_named_in_a_relation_places_the_work():
    record = read(relation="Cahiers ; vol. 56 no. 2 (2001)", date="2001")
    assert (values(record.venue.titles), record.volume, record.relations) == (["Cahiers"], "56", ())


def test_volume_and_pages_are_found_among_descriptions():
    record = read(description=["P. 3 - 11", "Vol. 9"])
    assert (record.volume, record.pages, record.abstracts) == ("9", "3-11", ())


def test_citation_is_kept_when_its_parts_say_less():
    source = "Acta; No. 15 (1976): Proceedings of the Honolulu conference; 113"
    assert read(source=source).extras == (Extra("dc:source", source),)


def test_dml_dc_prefixes_are_understood():
    record = read(
        identifier="bibliographicCitation:Ann. Probab. 25 (1997), no. 1, 1-9",
        subject="msc:60J65",
        relation=["mr:MR1473567", "zbl:0890.60058", "isPartOf:issn:0003-486X"],
    )
    assert values(record.identifiers) == ["1473567", "0890.60058"]
    assert values(record.classifications + record.venue.identifiers) == ["60J65", "0003-486X"]
    assert (record.volume, record.extras) == ("25", ())


def test_cyberleninka_elements_fill_the_citation():
    pieces = ("Вестник", "0003-486X", "4 2 (22) 7-9", "Россия, Казань")
    record = read(
        '<dc:identifier linktype="thumbnail">http://example.org/cover.png</dc:identifier>'
        "<bibo:volume>4</bibo:volume><bibo:issue>2 (22)</bibo:issue><bibo:pages>7-9</bibo:pages>"
        + "".join(
            f"<dcterms:bibliographicCitation>{piece}</dcterms:bibliographicCitation>"
            for piece in pieces
        ),
        subject="КОЛЬЦО,ПОЛЕ",
    )
    assert values(record.venue.titles + record.venue.identifiers) == ["Вестник", "0003-486X"]
    assert (record.volume, record.issue, record.pages) == ("4", "2 (22)", "7-9")
    assert (record.place, record.extras) == ("Россия, Казань", ())
    assert values(record.keywords) == ["КОЛЬЦО", "ПОЛЕ"]
    assert record.links[0].kind is LinkKind.THUMBNAIL


@pytest.mark.parametrize(
    ("subjects", "keywords", "codes"),
    [
        (["rings; $f(x; y)$; 11R18; УДК 512.5"], ["rings", "$f(x; y)$"], ["11R18", "512.5"]),
        (["УДК 512.5; кольца; 16D10"], ["кольца"], ["512.5", "16D10"]),
        (["rings, $(p, q)$-forms, ideals"], ["rings", "$(p, q)$-forms", "ideals"], []),
        (["Euler, Leonhard"], ["Euler, Leonhard"], []),
        (["Topology", "57M25, 57M15"], ["Topology"], ["57M25", "57M15"]),
    ],
)
def test_subjects_part_into_keywords_and_codes(subjects, keywords, codes):
    record = read(subject=subjects)
    assert (values(record.keywords), values(record.classifications)) == (keywords, codes)


def test_semicolon_parts_people_or_a_person_from_an_affiliation():
    people = read(creator="Suzuki, O.; Noether, E.", contributor="None").contributors
    assert [person.names[0].surname for person in people] == ["Suzuki", "Noether"]
    (person,) = read(creator="Correa, Ana; CINVESTAV", identifier=OJS_PAGE).contributors
    assert values(person.affiliations[0].printed) == ["CINVESTAV"]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("<p>One&nbsp;<i>ring</i>.</p><p>Two<br>more</p>", "One ring.\n\nTwo more"),
        (
            "<p>If $a<b$ and $c>d$, or $a<b>c$, <b>then</b></p>",
            "If $a<b$ and $c>d$, or $a<b>c$, then",
        ),
        ("The mean <p> = 0 for a<b and c>d", "The mean <p> = 0 for a<b and c>d"),
        ("R&D &amp; $x &lt; 1$ &notes; here", "R&D & $x < 1$ &notes; here"),
        ("The space L<sub>2</sub> <b><i>is</b></i> big", "The space L$_{2}$ is big"),
    ],
)
def test_html_becomes_text_and_mathematics_stays(source, text):
    assert values(read(description=source).abstracts) == [text]


@pytest.mark.parametrize("spell", [str, escape])
def test_mathml_is_kept_whether_escaped_or_not(spell):
    math = '<m:math xmlns:m="http://www.w3.org/1998/Math/MathML"><m:mi>x</m:mi></m:math>'
    (title,) = read(f"<dc:title>On {spell(math)}</dc:title>").titles
    assert title.value == "On $x$"
    assert "mi>x<" in title.formulas[0].mathml


def test_values_that_fit_no_field_are_kept():
    record = read(
        coverage="Kazan",
        date="circa 1899",
        language="other",
        type="Poem",
        identifier="51006858",
        description=["Comment: 9 pages", "We prove a theorem."],
    )
    assert values(record.abstracts) == ["We prove a theorem."]
    assert {extra.name.removeprefix("dc:") for extra in record.extras} == {
        *("coverage", "date", "language", "type", "identifier", "description")
    }


def test_record_with_nothing_in_it_is_unreadable():
    with pytest.raises(UnreadableError):
        read(title=" ", contributor="None")


@pytest.mark.parametrize(
    "piece", ["a", "1", "1 ", "A. ", "(", "<b ", "<math>", "<i>", "$", "; ", ", ", "-", "Vol. 1 "]
)
def test_repetitive_values_are_read(piece):
    names = (
        "title",
        "creator",
        "subject",
        "description",
        "date",
        "identifier",
        "source",
        "relation",
    )
    assert read(**dict.fromkeys(names, f"x {piece * 300} x</i>")).title.startswith("x")


@given(
    st.dictionaries(
        st.sampled_from(ELEMENTS),
        st.lists(st.lists(st.sampled_from(JUMBLE), max_size=8).map("".join), max_size=3),
    )
)
def test_any_jumble_is_read_or_refused_and_can_be_written(elements):
    with contextlib.suppress(UnreadableError):
        etree.fromstring(oai_dc.write(read(**elements), "key"))


def test_untagged_titles_in_two_languages_are_original_and_translation():
    titles = ["On the theory of groups", "Zur Theorie der endlichen Gruppen"]
    record = normalise(read(title=titles, language="ger"))
    assert record.titles == (Text(titles[1], "de"), Text(titles[0], "en", Role.TRANSLATION))
    assert normalise(jats.read(etree.fromstring(jats.write(record, "a/1")))) == record


def test_untagged_abstracts_in_two_languages_are_original_and_translation():
    french = "Nous étudions les fonctions qui sont holomorphes dans une boule. " * 2
    english = "We study the functions that are holomorphic in the unit ball. " * 2
    roles = [text.role for text in read(description=[french, english]).abstracts]
    assert roles == [Role.ORIGINAL, Role.TRANSLATION]


def test_a_title_in_old_and_new_spelling_is_no_translation():
    record = read(title=["О началахъ геометріи", "О началах геометрии"])
    assert record.titles[1].role is Role.VARIANT


def test_a_byline_in_two_alphabets_names_each_person_once():
    bylines = ["Щукин, Ю. А.; Казанский университет", "Shchukin, Yu. A.; Kazan University"]
    (person,) = read(creator=bylines, identifier=OJS_PAGE).contributors
    assert [name.surname for name in person.names] == ["Щукин", "Shchukin"]
    assert [len(place.printed) for place in person.affiliations] == [2]


@pytest.mark.parametrize("other", ["Ivanova, I.", "Ivanov, P.", "Ivanov, A.", "Ivonov, I."])
def test_different_people_in_two_alphabets_stay_apart(other):
    assert len(read(creator=["Иванов, И.", other]).contributors) == 2


@pytest.mark.parametrize("element", ["identifier", "description"])
def test_a_labelled_code_is_a_classification_in_any_element(element):
    assert read(**{element: "УДК 517.54"}) == Record(classifications=(Identifier("udc", "517.54"),))


@pytest.mark.parametrize(
    ("element", "value"),
    [
        ("description", "Поступила в редакцию 12.03.2015"),
        ("description", "Работа выполнена при финансовой поддержке РФФИ."),
        ("subject", "01.01.06 - математическая логика, алгебра и теория чисел"),
        ("relation", "150"),
        ("source", "0025-5831; 1432-1807/e"),
    ],
)
def test_a_value_that_only_resembles_a_field_is_an_extra(element, value):
    assert read(**{element: value}) == Record(extras=(Extra(f"dc:{element}", value),))


@pytest.mark.parametrize(
    ("element", "value"), [("identifier", "MR 1234567 (95a:11001)"), ("subject", "MSC2010: 35J25")]
)
def test_what_a_number_cannot_say_is_kept_beside_it(element, value):
    record = read(**{element: value})
    assert record.identifiers or record.classifications
    assert record.extras == (Extra(f"dc:{element}", value),)


def test_the_label_of_a_list_is_no_keyword():
    record = read(subject="Ключевые слова: краевая задача, индекс.")
    assert record.keywords == (Text("краевая задача"), Text("индекс"))


def test_a_bbk_number_beside_the_udc_is_an_extra():
    record = read(subject="УДК 519.6; ББК 22.19")
    assert record.classifications == (Identifier("udc", "519.6"),)
    assert record.extras == (Extra("dc:subject", "ББК 22.19"),)


def test_a_prefixed_reference_is_no_relation():
    record = read(relation="reference:Novák: Algebra")
    assert record.references == (Citation(Text("Novák: Algebra")),)


def test_citation_of_a_book_makes_a_chapter_unless_the_type_says_otherwise():
    cited = "Flat tori, 2-9, Notes in Phys., 775, Springer, Berlin, 2009"
    record = read(identifier=cited, type="text")
    assert (record.kind, record.series, record.pages) == ("chapter", "Notes in Phys.", "2-9")
    assert read(identifier=cited, type="article").kind == "article"
