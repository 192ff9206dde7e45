import pytest

from catalog.errors import UnreadableError
from catalog.record import Date, Extra, Identifier, Kind, Link, Role
from crosswalks import bibtex

WHOLE = "@article{b, title = {Whole}}\n"


def records(text):
    return [bibtex.read(piece.content.decode()) for piece in bibtex.split(text)]


def entry(fields, entry_type="article"):
    (record,) = records(f"@{entry_type}{{a, {fields}}}")
    return record


def test_piece_is_read_alone_with_its_macros():
    text = (
        '@STRING{Riv = "River"}\n@string(j = riv # { J.})\n@string{unused = {x}}\n\n'
        '@Article( a, TITLE = "The {"}best{"} G\\"odel", Journal = J # " Math.",\n'
        '  % a remark, with = signs\n year = 1999, month = feb # "~3", volume = 7, )'
    )
    (piece,) = bibtex.split(text)
    record = bibtex.read(piece.content.decode())
    assert (piece.place, piece.format, piece.own_id) == ("line 5", "bibtex", "a")
    assert b"unused" not in piece.content
    assert (record.title, record.venue.titles[0].value) == ('The "best" Gödel', "River J. Math.")
    assert (record.published, record.volume) == (Date(1999, 2, 3), "7")


def test_piece_does_not_depend_on_its_position_or_line_ends():
    text = "@book{a,\n title = {T}\n}\n"
    (alone,), (_, second) = bibtex.split(text), bibtex.split((WHOLE + text).replace("\n", "\r\n"))
    assert alone.content == second.content


def test_comments_hold_no_records():
    text = (
        "Write to me@example.org (please).\n% @article{x, title={X}}\n"
        '@preamble{"\\def\\a{b}"}\n@Comment{\n@article{y, title={Y}}\n}\n'
    )
    assert [record.title for record in records(text + WHOLE)] == ["Whole"]


def test_child_takes_the_imprint_of_its_parent_but_not_its_doi():
    child, parent = records(
        "@inproceedings{c, title={Talk}, crossref={P}, pages={1 -- 9}}\n@string{p={Press}}\n"
        "@proceedings{p, title={Meeting}, year=2001, publisher=p, doi={10.5555/p}}"
    )
    assert (child.kind, child.title, child.pages) == (Kind.CHAPTER, "Talk", "1-9")
    assert (child.venue.titles[0].value, child.publishers[0].value) == ("Meeting", "Press")
    assert (child.published, child.identifiers) == (Date(2001), ())
    assert (parent.kind, parent.title) == (Kind.BOOK, "Meeting")


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        ("@article{a, title = {Open {brace, year = 1}\n", "in `title` has no pair"),
        ('@article{a, title = "Open, year = 1}\n', "in `title` has no pair"),
        ("@article{a, title = {T},\n", "not closed"),
        ("@article{a, title = {T}, ", "not closed"),
        ("@article{a, title {T}}\n", "expected at `title"),
        ("@article a, title = {T}}\n", "brace is missing"),
        ("@article{a, title = {T}},\n year = 1}\n", "a brace too many"),
        ("@article{a}\n", "no fields"),
    ],
)
def test_broken_entry_is_set_aside_and_the_next_is_read(broken, cause):
    first, second = bibtex.split(broken + WHOLE)
    assert cause in first.problem
    assert first.content.decode().strip() == broken.strip()
    assert bibtex.read(second.content.decode()).title == "Whole"
    with pytest.raises(UnreadableError, match=cause):
        bibtex.read(broken)


def test_macros_that_double_are_refused():
    text = '@string{a = "0123456789"}\n' + "@string{a = a # a}\n" * 60 + WHOLE
    *refused, last = bibtex.split(text)
    assert "20,000 characters" in refused[0].problem
    assert not last.problem


@pytest.mark.parametrize(
    ("listed", "names"),
    [
        (
            r"Ana van der Berg AND de la Cour, Jr., L\'ea",
            [("van der Berg", "Ana"), ("de la Cour", "Léa")],
        ),
        ("Per {Brook Hansen} and\n Stream, A.~B.", [("Brook Hansen", "Per"), ("Stream", "A. B.")]),
        ("Луговая А. Б., Речной В. Г.", [("Луговая", "А. Б."), ("Речной", "В. Г.")]),
        ("family=Berg, given=Ana, prefix=van", [("van Berg", "Ana")]),
        (r"{\'E}mile Rivi{\`e}re and Sand, Andy", [("Rivière", "Émile"), ("Sand", "Andy")]),
    ],
)
def test_names_are_divided(listed, names):
    people = entry(f"author = {{{listed}}}").contributors
    assert [(person.names[0].surname, person.names[0].given) for person in people] == names


def test_body_stays_whole_and_others_are_nobody():
    record = entry("author = {{Hill and Dale, Ltd} and Lake, Jr., Tom and others}")
    body, person = record.contributors
    assert (body.is_organisation, body.names[0].printed) == (True, "Hill and Dale, Ltd")
    assert person.names[0].suffix == "Jr."
    assert "{{Hill and Dale, Ltd} and Lake, Jr., Tom and others}" in bibtex.write(record, "a")


def test_mathscinet_export_is_read():
    (record,) = records(
        "@article {MR12345,\n TITLE = {On {$L^p$}-spaces of\n   {B}anach},\n JOURNAL = {Riv. J.},\n"
        " FJOURNAL = {River Journal},\n ISSN = {0373-0956,1777-5310},\n"
        " MRCLASS = {46B20 (46E30 47-02)},\n MRNUMBER = {12345 (99a:46001)},\n"
        " MRREVIEWER = {A.\\ Stream},\n DOI = {10.5555/a\\_b},\n}"
    )
    assert record.title == "On $L^p$-spaces of Banach"
    assert [(title.value, title.role) for title in record.venue.titles] == [
        ("River Journal", Role.ORIGINAL),
        ("Riv. J.", Role.ABBREVIATION),
    ]
    assert [each.value for each in record.venue.identifiers] == ["0373-0956", "1777-5310"]
    assert [each.value for each in record.classifications] == ["46B20", "46E30", "47-02"]
    assert record.identifiers == (Identifier("doi", "10.5555/a_b"), Identifier("mr", "0012345"))
    assert Extra("bibtex:mrreviewer", "A. Stream") in record.extras


def test_zbmath_export_is_read():
    record = entry("Language = {Russian}, Keywords = {11R18,$L_{p,q}$ norm}, Zbl = {0893.60047}")
    assert (record.languages, record.identifiers) == (("ru",), (Identifier("zbl", "0893.60047"),))
    assert record.classifications == (Identifier("msc", "11R18"),)
    assert [keyword.value for keyword in record.keywords] == ["$L_{p,q}$ norm"]


def test_biblatex_names_are_read():
    record = entry(
        "title={T}, subtitle={S}, journaltitle={J}, date={2020-03-04}, location={Kazan},"
        "langid={french}, eprint={2001.00001}, eprinttype={arxiv}, url={https://example.org/~a--b}"
    )
    assert [title.role for title in record.titles] == [Role.ORIGINAL, Role.SUBTITLE]
    assert (record.published, record.place) == (Date(2020, 3, 4), "Kazan")
    assert record.identifiers == (Identifier("arxiv", "2001.00001"),)
    assert (record.languages, record.links) == (("fr",), (Link("https://example.org/~a--b"),))


def test_whatever_fits_no_field_is_kept():
    record = entry("title={T}, title={U}, year={1946/47}, month={Spring}, doi={soon}", "patent")
    assert record.published == Date(1946)
    assert {(extra.name.removeprefix("bibtex:"), extra.value) for extra in record.extras} == {
        *(("key", "a"), ("entrytype", "patent"), ("title", "U")),
        *(("year", "1946/47"), ("month", "Spring"), ("doi", "soon")),
    }


@pytest.mark.parametrize(
    ("field", "files"),
    [
        (r"pdf = {texts/a\_b.pdf}", ("texts/a_b.pdf",)),
        ("file = {:a.pdf:PDF;Scan:b c.djvu:image/vnd.djvu}", ("a.pdf", "b c.djvu")),
        (r"file = {:C\:\\texts\\a.pdf:PDF}", (r"C:\texts\a.pdf",)),
        (r"file = {:C$\backslash$:/texts/a.pdf:pdf}", ("C:/texts/a.pdf",)),
        (r"file = {C:\texts\a.pdf}", (r"C:\texts\a.pdf",)),
        ("pdf = {https://example.org/a.pdf}", ()),
        (r"file = {:https\://example.org/a.pdf:PDF}", ()),
    ],
)
def test_files_are_named_as_reference_managers_name_them(field, files):
    (piece,) = bibtex.split(f"@article{{a, {field}}}")
    assert piece.files == files


def test_only_bibtex_is_recognised():
    assert bibtex.recognises_text("\ufeff% Saved\n" + WHOLE)
    for other in ("", "a@example.org", r"\Bibitem{a} \paper T", f"<pre>\n{WHOLE}</pre>"):
        assert not bibtex.recognises_text(other)


@pytest.mark.parametrize(
    ("read_as", "written_as"),
    [("inproceedings", "inproceedings"), ("mastersthesis", "mastersthesis"), ("online", "misc")],
)
def test_entry_keeps_its_type_where_the_standard_styles_have_it(read_as, written_as):
    assert bibtex.write(entry("title={T}", read_as), "a").startswith(f"@{written_as}{{a,")


def test_thesis_of_unknown_degree_is_not_called_a_phd():
    assert "type = {Thesis}" in bibtex.write(entry("title={T}", "thesis"), "a")
