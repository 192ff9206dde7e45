import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extraction.articles import Issue
from extraction.bylines import byline_of, names_of
from extraction.imprints import Imprint
from extraction.pages import Line, Page
from tests.support.pdfs import ENGLISH, RUSSIAN, Typesetter

TITLE = "On the growth of entire functions"


def places(record):
    return [[place.printed[0].value for place in e.affiliations] for e in record.contributors]


@pytest.mark.parametrize(
    ("line", "surnames"),
    [
        ("Emmy Noether, Bartel van der Waerden, and Emil Artin", "Noether|van der Waerden|Artin"),
        ("Philip Hall\x021,2\x03\u2003G. Nigel Watson\x02∗\x03", "Hall|Watson"),
        ("©1926 Н. Г. Четаев (Казань, КГУ; mail@example.org)", "Четаев"),
        ("Марков\x021\x03 А. А., Ляпунов\x022\x03 А.М.", "Марков|Ляпунов"),
        ("Марков Андрей Андреевич, доктор физико-математических наук, профессор", "Марков"),
        ("А.А. Марков, академик, А.М. Ляпунов, д.ф.-м.н.", "Марков|Ляпунов"),
        ("Н. Н. Лузин, г. Москва", "Лузин"),
        ("Par M. Émile Picard", "Picard"),
        ("Godfrey Hardy1 and John E. Littlewood2*", "Hardy|Littlewood"),
    ],
)
def test_byline_gives_its_people(line, surnames):
    found = names_of([each.name for each in byline_of(line, ()).signers])
    assert "|".join(each.surname for each in found) == surnames


@pytest.mark.parametrize(
    "line",
    [
        "Kazan State University",
        "New York",
        "Main Results",
        "СИБИРСКИЕ ЭЛЕКТРОННЫЕ",
        "Марков А.А. Исчисление вероятностей // Известия. 1900",
        "We follow A. A. Markov here",
    ],
)
def test_other_lines_name_nobody(line):
    assert byline_of(line, {"main", "results"}) is None


def test_header_gives_every_field_and_marks_it(articles_of):
    paper = Typesetter(31, "Annals of Analysis, Vol. 12, No. 3 (1956), pp. 31-32")
    paper.header(
        TITLE,
        "B. Ya. Levin^{1,2}, N. I. Akhiezer^{2}",
        "^{1}Odessa Institute of Engineers, Odessa",
        "^{2}Kharkov University, Kharkov; mail@example.org",
        above="UDC 517.53",
    )
    paper.line("Received 3 May 1955; accepted 14.01.1956", 9, before=6)
    paper.paragraph(f"Abstract. {ENGLISH}", 9, before=8)
    paper.paragraph("Key words and phrases: entire function, indicator.", 9)
    paper.paragraph("2010 Mathematics Subject Classification: 30D15, 30D20.", 9)
    paper.paragraph("DOI: 10.5555/aa.1956.31", 9).text(6)
    [found] = articles_of(paper)
    record = found.record
    assert places(record) == [
        ["Odessa Institute of Engineers, Odessa", "Kharkov University, Kharkov"],
        ["Kharkov University, Kharkov"],
    ]
    assert [each.value for each in record.abstracts] == [ENGLISH.strip()]
    assert [each.value for each in record.keywords] == ["entire function", "indicator"]
    assert {each.value for each in record.classifications} == {"517.53", "30D15", "30D20"}
    assert [each.value for each in record.identifiers] == ["10.5555/aa.1956.31"]
    assert [str(each.date) for each in record.history] == ["1955-05-03", "1956-01-14"]
    assert (record.venue.titles[0].value, record.volume) == ("Annals of Analysis", "12")
    assert (record.issue, record.pages, record.published.year) == ("3", "31-32", 1956)
    marked = {each.field for each in record.derivations if each.origin == "extracted"}
    assert marked >= {"titles", "contributors", "abstracts", "keywords", "venue", "history"}
    assert not found.doubts


def test_what_is_not_printed_stays_empty(articles_of):
    [found] = articles_of(Typesetter().header(TITLE, "B. Ya. Levin").text(4))
    fields = {each.field for each in found.record.derivations}
    assert fields == {"titles", "contributors", "languages"}


def test_abstract_with_no_label_is_in_doubt(articles_of):
    paper = Typesetter().header("О целых функциях", "Б. Я. Левин").paragraph(RUSSIAN, 8, before=10)
    [found] = articles_of(paper.text(6, RUSSIAN))
    assert [each.value for each in found.record.abstracts] == [RUSSIAN.strip()]
    assert found.doubts == ("abstracts",)


def test_each_author_has_the_address_under_the_name(articles_of):
    paper = Typesetter().header(TITLE, "Boris Levin", "Odessa University")
    paper.line("Naum Akhiezer", centred=True, before=8).line("Kharkov University", 9, "italic")
    assert places(articles_of(paper.text())[0].record) == [
        ["Odessa University"],
        ["Kharkov University"],
    ]


@pytest.mark.parametrize("labels", [("[1] ", "[2] "), ("1. ", "2. "), ("[L] ", "[T] "), ("", "")])
def test_references_are_divided_however_they_are_labelled(articles_of, labels):
    works = (
        "E. Landau, Handbuch der Lehre von der Verteilung der Primzahlen, in two volumes, Band "
        "1. Teubner, Leipzig und Berlin, 1909.",
        "E. C. Titchmarsh, The theory of functions, Clarendon Press, Oxford, second edition, "
        "with corrections, 1939.",
    )
    paper = Typesetter().header(TITLE, "B. Ya. Levin").text()
    paper.references(*(label + work for label, work in zip(labels, works, strict=True)))
    [found] = articles_of(paper.header("Appendix").text(1))
    printed = [each.printed.value for each in found.record.references]
    assert [each[each.index("E. ") :] for each in printed] == list(works)


def test_footnotes_that_cite_are_references_in_doubt(articles_of):
    paper = Typesetter().header(TITLE, "B. Ya. Levin").text(3)
    paper.put("^{1} E. Borel, Acta Math., t. 20 (1897), p. 357.", 50, 530, 8)
    paper.put("^{2} The converse is plainly false.", 50, 541, 8)
    [found] = articles_of(paper)
    assert [each.printed.value for each in found.record.references] == [
        "E. Borel, Acta Math., t. 20 (1897), p. 357."
    ]
    assert "references" in found.doubts


def test_what_a_person_gives_outranks_the_page_and_is_not_marked():
    lines = (Line(TITLE, 50, 300, 80, 14, "Bold", True, page=1),)
    [found] = Issue([Page(1, 400, 600, lines)], given=Imprint("Annals", 1956, "12")).articles()
    assert (found.record.venue.titles[0].value, found.record.volume) == ("Annals", "12")
    assert [each.field for each in found.record.derivations] == ["titles"]


PIECES = st.sampled_from(
    [
        *("A. A. Markov", "Марков А.А.", ", ", " and ", "\x021\x03", "Kazan University", "(", "-"),
        *("References", "[1] ", "2. ", "Abstract", "Keywords:", "УДК 517", "Contents", ".... 12"),
        *("ON PRIMES", "On primes", "1909", "a@b.org", "Received 1.1.1900", "*", ".", RUSSIAN),
    ]
)
LINES = st.tuples(
    st.lists(PIECES, min_size=1, max_size=4).map("".join),
    st.floats(0, 500),
    st.sampled_from([0.1, 8, 10, 10, 14]),
    st.booleans(),
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.lists(st.lists(LINES, max_size=12), min_size=1, max_size=4))
def test_no_page_makes_the_extraction_raise(drawn):
    def line(number, at, text, left, size, is_bold):
        return Line(text, left, left + 200, 40 + 14 * at, size, "F", is_bold, page=number)

    pages = [
        Page(number, 400, 220, tuple(line(number, at, *each) for at, each in enumerate(lines)))
        for number, lines in enumerate(drawn, 1)
    ]
    issue = Issue(pages)
    for each in (*issue.articles(), issue.article_on(len(pages), len(pages))):
        assert 1 <= each.first_page <= each.last_page <= len(pages)


def test_degree_and_post_are_no_part_of_an_affiliation(articles_of):
    paper = Typesetter(1)
    paper.header(
        "О росте целых функций",
        "Б. Я. Левин",
        "доктор физико-математических наук, профессор,",
        "Харьковский университет",
        above="УДК 517.53",
    )
    paper.text(words=RUSSIAN)
    (article,) = articles_of(paper)
    assert places(article.record) == [["Харьковский университет"]]


def test_addresses_on_the_next_page_are_no_part_of_the_last_reference(articles_of):
    entry = "E. Borel, Lecons sur les fonctions entieres, Paris, 1900."
    paper = Typesetter().header(TITLE, "B. Ya. Levin").text(4).references(f"[1] {entry}")
    paper.new_page().line("B. Ya. Levin", 9).line("Kharkov University", 9)
    [found] = articles_of(paper.line("E-mail: mail@example.org", 9))
    [reference] = found.record.references
    assert reference.printed.value == entry


def test_masthead_gives_the_journal_and_the_end_of_another_article_does_not(articles_of):
    issue = Typesetter().line("Annals of Analysis, Vol. 12 (1956)", 9)
    issue.header(TITLE, "B. Ya. Levin", "Kharkov University", above="UDC 517.53").text(4)
    issue.new_page().line("Acta Mathematica, Vol. 20 (1897).", 9)
    issue.header("On the moment problem", "N. I. Akhiezer", "Kharkov University", above="UDC 517.5")
    assert [each.record.volume for each in articles_of(issue.text(4))] == ["12", ""]


def test_numbered_list_goes_on_after_a_figure(articles_of):
    paper = Typesetter().header(TITLE, "B. Ya. Levin").text(4)
    paper.references("1. E. Borel, Lecons sur les fonctions entieres, Paris, 1900.")
    paper.new_page().line("Figure 3. The indicator diagram", 11, before=80)
    paper.line("2. G. Valiron, Lectures on integral functions, Toulouse, 1923.", 9, before=30)
    [found] = articles_of(paper)
    assert [each.printed.value[-5:] for each in found.record.references] == ["1900.", "1923."]
