import pytest

from catalog.errors import UnreadableError
from catalog.record import Date, Extra, Identifier, Kind, Link, RelationKind, Role
from crosswalks.amsbib import read, recognises_text, split, write
from tests.support.mathnet_pages import Paper, article_page
from tests.support.shared import CORPUS, needs_shared

TRANSLATED = r"""\RBibitem{Lug19}
\by А.~Б.~Луговая, В.~Г.~Речной
\paper О~спектре оператора в~$L_{p,q}$
\jour Приреч. изв.
\yr 2019
\vol 24(66)
\issue 5--6
\pages 45--54
\mathnet{http://mi.mathnet.ru/ivm101}
\crossref{https://doi.org/10.5555/ivm101}
\transl
\by A.~B.~Lugovaya, V.~G.~Rechnoi
\paper On the spectrum of an operator in~$L_{p,q}$
\jour Invented Math.
\yr 2020
\pages 41--49
\crossref{https://doi.org/10.5555/ivm101e}
\scopus{https://example.org/record?a=1&b=2}
"""


def test_citation_is_read_with_its_formulas_and_its_numbers_as_printed():
    record = read(TRANSLATED)
    assert (record.kind, record.languages) == (Kind.ARTICLE, ("ru",))
    assert record.title == "О спектре оператора в $L_{p,q}$"
    assert (record.volume, record.issue, record.pages) == ("24(66)", "5-6", "45-54")
    assert record.published == Date(2019)


@pytest.mark.parametrize("command", ["transl", "rtransl"])
def test_translation_keeps_its_own_doi_journal_and_pages(command):
    record = read(TRANSLATED.replace("transl", command))
    (relation,) = record.relations
    assert record.identifiers == (
        Identifier("mathnet", "ivm101"),
        Identifier("doi", "10.5555/ivm101"),
    )
    assert relation.kind is RelationKind.HAS_TRANSLATION
    assert relation.target.identifiers == (Identifier("doi", "10.5555/ivm101e"),)
    assert (relation.target.venue, relation.target.pages) == ("Invented Math.", "41-49")
    assert Extra(f"amsbib:{command}:scopus", "https://example.org/record?a=1&b=2") in record.extras


def test_translation_lends_its_title_and_names():
    record = read(TRANSLATED)
    assert [(t.lang, t.role) for t in record.titles] == [
        ("ru", Role.ORIGINAL),
        ("en", Role.TRANSLATION),
    ]
    assert [name.surname for name in record.contributors[1].names] == ["Речной", "Rechnoi"]


def test_names_are_not_paired_when_the_counts_differ():
    record = read(TRANSLATED.replace("A.~B.~Lugovaya, ", ""))
    assert [len(person.names) for person in record.contributors] == [1, 1]


@pytest.mark.parametrize("line_end", [" ", "\r\n", "\r", "\n\n  "])
def test_line_ends_do_not_matter(line_end):
    assert read(TRANSLATED.replace("\n", line_end)) == read(TRANSLATED)


def test_commands_inside_braces_and_formulas_belong_to_the_value():
    record = read(r"\Bibitem{a} \paper {On $\vol(M)$ and {\it the {\by} rule}} \yr{2001}")
    assert record.title == r"On $\vol(M)$ and the {\by} rule"
    assert record.published == Date(2001)


def test_wrapped_value_may_go_on_with_a_macro():
    record = read("\\Bibitem{a}\n\\paper Notes on\n\\LaTeX{} and\n\\emph{more}\n\\yr 2001")
    assert record.title == r"Notes on \LaTeX{} and more"


@pytest.mark.parametrize("title", ["Open {brace", "Open $formula"])
def test_unclosed_value_does_not_swallow_the_next_line(title):
    record = read(f"\\Bibitem{{a}}\n\\paper {title}\n\\yr 2001")
    assert (record.title, record.published) == (title, Date(2001))


def test_whatever_fits_no_field_is_kept():
    record = read(
        "\\Bibitem{a}\n\\paper T\n\\shelf B 12\n\\yr 1946--1947\n\\pages 1\n\\pages 7\n"
        "\\crossref{pending}\n\\toappear\n\\vol"
    )
    assert {(extra.name.removeprefix("amsbib:"), extra.value) for extra in record.extras} == {
        *(("key", "a"), ("shelf", "B 12"), ("yr", "1946–1947"), ("pages", "7")),
        *(("crossref", "pending"), ("toappear", "toappear")),
    }


def test_comments_go_but_escapes_in_addresses_stay():
    record = read(
        "% \\RBibitem{old}\n\\Bibitem{a}\n\\paper 5\\% more % check\n"
        "\\crossref{https://doi.org/10.5555/%28a%29--1}\n\\elink{https://example.org/~a}"
    )
    assert record.title == "5% more"
    assert record.identifiers == (Identifier("doi", "10.5555/(a)--1"),)
    assert record.links == (Link("https://example.org/~a"),)


@pytest.mark.parametrize(
    ("commands", "kind", "venue", "series"),
    [
        (r"\paper T \serial S", Kind.ARTICLE, ["S"], ""),
        (r"\paper T \inbook B \serial S", Kind.CHAPTER, ["B"], "S"),
        (r"\book T \serial S", Kind.BOOK, [], "S"),
        (r"\thesis T", Kind.THESIS, [], ""),
        (r"\preprint T", Kind.REPORT, [], ""),
    ],
)
def test_commands_tell_the_kind_and_the_venue(commands, kind, venue, series):
    record = read(rf"\Bibitem{{a}} {commands}")
    assert (record.title, record.kind, record.series) == ("T", kind, series)
    assert [title.value for title in record.venue.titles] == venue


def test_editors_are_not_authors():
    record = read(r"\by A.~Stream \book T \eds B.~Field, C.~Hill")
    assert [person.role for person in record.contributors] == ["author", "editor", "editor"]


def test_only_amsbib_is_recognised():
    assert recognises_text(TRANSLATED)
    assert recognises_text(r"\by A.~Stream \paper T")
    for other in ("", "@article{a, title={T}}", r"\bibitem{a} A. Stream", article_page(Paper())):
        assert not recognises_text(other)


def test_text_without_items_is_refused():
    with pytest.raises(UnreadableError, match="no AMSBIB field"):
        read(r"\section{Nothing}")


@pytest.mark.parametrize("filler", ["{", "$", " ", "\\", "\n", "[", "-", "\\pages 1 "])
def test_hostile_value_spoils_no_other(filler):
    (piece,) = split(r"\Bibitem{a} \by A.~Stream \pages " + filler * 1000 + " x")
    assert read(piece.content.decode()).contributors[0].names[0].surname == "Stream"


def test_each_item_is_a_piece_that_is_read_alone():
    text = (
        "\\begin{thebibliography}{9} % \\Bibitem{old}\r\n\\bibitem[1]{plain} A. Stream, Notes.\r\n"
        f"{TRANSLATED}\\end{{thebibliography}}\n\\by Nobody"
    )
    plain, whole = split(text)
    assert (plain.place, plain.own_id) == ("line 2", "plain")
    assert "no AMSBIB field" in plain.problem
    assert (whole.place, whole.format, whole.own_id) == ("line 3", "amsbib", "Lug19")
    assert (whole.content.decode(), whole.problem) == (TRANSLATED, "")


def test_item_without_its_first_line_is_a_piece():
    (piece,) = split("\n\\by A.~Stream \\paper T")
    assert (piece.place, piece.own_id, read(piece.content.decode()).title) == ("line 2", "", "T")


def test_further_reference_of_an_item_is_a_related_work():
    record = read(r"\Bibitem{a} \paper I \moreref \book II \yr 2004 \publ Press")
    (relation,) = record.relations
    assert (relation.kind, relation.target.title) == (RelationKind.RELATED, "II")
    assert Extra("amsbib:moreref:publ", "Press") in record.extras


def test_item_is_written_as_mathnet_prints_it():
    printed = TRANSLATED.partition("\\scopus")[0].replace("О~", "О ").replace("~$", " $")
    assert write(read(TRANSLATED), "Lug19") == printed
    assert write(read(r"\RBibitem{a} \paper Notes"), "a") == "\\Bibitem{a}\n\\paper Notes\n"


@needs_shared
def test_handwritten_bibliography_is_read_out_of_its_document():
    text = (CORPUS / "mathnet" / "amsbib-handwritten.tex").read_text("utf-8")
    records = [read(piece.content.decode()) for piece in split(text)]
    assert recognises_text(text)
    assert [record.kind for record in records] == [Kind.BOOK] * 3 + [Kind.ARTICLE]
    assert [record.published.year for record in records] == [1998, 2005, 2008, 2009]
    assert [len(record.contributors) for record in records] == [2, 1, 1, 2]
    assert records[0].relations[0].target.year == "2004"
    assert (records[-1].pages, records[-1].relations[0].target.pages) == ("195-204", "775-784")
    assert [extra.name for extra in records[-1].extras] == ["amsbib:key"]
