"""What one reader understands of TeX, HTML and identifiers, every reader does."""

import csv
from pathlib import Path

import msgspec
import pytest

import ldml
from catalog.record import Identifier, Record
from catalog.xml.markup import escape

DUBLIN_CORE = """<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"
xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{title}</dc:title>
<dc:creator>{author}</dc:creator><dc:source>{journal}, 2015, 12 (3), pp.10-19. {doi}</dc:source>
</oai_dc:dc>"""
JATS = """<article><front><journal-meta><journal-title>{journal}</journal-title></journal-meta>
<article-meta><article-id pub-id-type="doi">{doi}</article-id><title-group>
<article-title>{title}</article-title></title-group><contrib-group><contrib>
<string-name>{author}</string-name></contrib></contrib-group></article-meta></front>
<back><ref-list><ref><mixed-citation>{cited}</mixed-citation></ref></ref-list></back></article>"""
FIELDS = {"title": "On rings", "author": "Lee, Ann", "journal": "Acta", "doi": "10.5555/own"}
FORMATS = ["bibtex", "table", "oai_dc", "jats"]
DOI, ARXIV = Identifier("doi", "10.5555/own"), Identifier("arxiv", "1501.03850")

pytestmark = pytest.mark.usefixtures("folder")


def read(format_name, **fields):
    if format_name == "table":
        with Path("a.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([fields, fields.values()])
        source = "a.csv"
    elif format_name == "bibtex":
        listed = ", ".join(f"{name} = {{{value}}}" for name, value in fields.items())
        source = f"@article{{k, {listed}}}".encode()
    else:
        values = {name: escape(value) for name, value in {"cited": "", **FIELDS, **fields}.items()}
        source = (JATS if format_name == "jats" else DUBLIN_CORE).format(**values).encode()
    (line,) = ldml.convert(source, "jsonl")
    return msgspec.json.decode(line, type=Record)


@pytest.mark.parametrize("format_name", FORMATS)
def test_tex_and_html_become_characters(format_name):
    record = read(
        format_name,
        title=r"<i>p</i>-adic Schr\"odinger {\it maps} of <math><mi>L</mi></math> in $\R^4$",
        author="\\ifmmode \\check{Z}\\else \\v{Z}\\fi{}aj\\polhk ac, Micha\\l\\ ",
        journal=r"Ann. Poincar\'e \&amp; Nguy\~{\^e}n",
    )
    name = record.contributors[0].names[0]
    assert record.title == r"p-adic Schrödinger maps of $L$ in $\R^4$"
    assert [formula.tex for formula in record.titles[0].formulas] == ["$L$"]
    assert (name.surname, name.given) == ("Žając", "Michał")
    assert record.venue.titles[0].value == "Ann. Poincaré & Nguyễn"


@pytest.mark.parametrize(
    "title",
    [
        r"{\$}L{\^{}}p{\$} over {\$}{\$}{\backslash}mathbb {\{}R{\}}{\$}{\$}",
        r"{\$}L{\^{}}p{\$} over {\$}{\$}$\backslash$mathbb {\{}R{\}}{\$}{\$}",
        r"\$L\^{}p\$ over {\textdollar}\${\textbackslash}mathbb $\lbrace$R$\rbrace$\$\$",
    ],
)
def test_a_formula_that_an_export_escaped_is_a_formula_again(title):
    assert read("bibtex", title=title).title == r"$L^p$ over $$\mathbb {R}$$"


@pytest.mark.parametrize("format_name", FORMATS)
@pytest.mark.parametrize("doi", ["⟨10.5555/own⟩.", "<10.5555/own>", "«doi:10.5555/own»"])
def test_a_doi_loses_its_brackets(format_name, doi):
    assert read(format_name, **{**FIELDS, "doi": doi}).identifiers == (DOI,)


@pytest.mark.parametrize(
    ("printed", "doi"),
    [
        ("〈10.5555/own〉", "10.5555/own"),
        ("[DOI: 10.5555/a(1)2].", "10.5555/a(1)2"),
        ("https://doi.org/10.5555/own/", "10.5555/own"),
        ("https://example.org/articles/10.5555/own/full", "10.5555/own"),
        ("https://example.org/doi/10.5555/own/abstract;jsessionid=1", "10.5555/own"),
        ("https://example.org/content/pdf/10.5555%2Fown.pdf", "10.5555/own"),
        ("https://example.org/doi/10.5555/1/2/html?lang=en", "10.5555/1/2"),
        ("doi:10.5555/full", "10.5555/full"),
    ],
)
def test_a_cited_doi_ends_where_the_doi_does(printed, doi):
    (work,) = read("jats", cited=f"A. Lee, On rings, Acta 3 (2001), 1–5. {printed}").references
    assert work.identifiers == (Identifier("doi", doi),)


@pytest.mark.parametrize(
    ("format_name", "field"), [("bibtex", "url"), ("bibtex", "howpublished"), ("table", "url")]
)
def test_the_address_of_a_doi_gives_the_doi(format_name, field):
    record = read(format_name, title="On rings", **{field: "https://doi.org/10.5555/own"})
    assert record.identifiers == (DOI,)


@pytest.mark.parametrize(
    ("format_name", "fields"),
    [
        ("bibtex", {"journal": "arXiv preprint arXiv:1501.03850"}),
        ("bibtex", {"journal": "arXiv:1501.03850 [math]"}),
        ("bibtex", {"journal": "CoRR", "volume": "abs/1501.03850"}),
        ("bibtex", {"journal": "arXiv e-prints", "pages": "arXiv:1501.03850"}),
        ("bibtex", {"howpublished": "Preprint, {arXiv}:1501.03850v2 [math.{AG}] (2015)"}),
        ("table", {"journal": "arXiv 1501.03850"}),
    ],
)
def test_an_arxiv_number_is_an_identifier_and_no_journal(format_name, fields):
    record = read(format_name, title="On rings", **fields)
    assert record.identifiers == (ARXIV,)
    assert (record.venue.titles, record.volume, record.pages) == ((), "", "")


def test_an_arxiv_number_of_another_work_is_not_taken():
    assert not read("bibtex", title="On rings", note="A sequel to arXiv:1501.03850").identifiers


@pytest.mark.parametrize(
    ("fields", "pages"),
    [
        ({"pages": "Paper No. 12, 33"}, "12"),
        ({"pages": "Art. ID 123456, 12"}, "123456"),
        ({"pages": "1850007, 15"}, "1850007"),
        ({"pages": "Research Paper 45, 12 pp. (electronic)"}, "45"),
        ({"eid": "e12"}, "e12"),
        ({"articleno": "12", "numpages": "33"}, "12"),
        ({"pages": "12, 33"}, "12, 33"),
    ],
)
def test_an_article_number_is_parted_from_the_length(fields, pages):
    record = read("bibtex", title="On rings", **fields)
    assert record.pages == pages
    assert fields.get("pages", pages) in (pages, *(extra.value for extra in record.extras))


@pytest.mark.parametrize(
    "formula",
    [
        "<inline-formula><tex-math><?CDATA $L^p$?></tex-math></inline-formula>",
        "<inline-formula><?TeX $L^p$?></inline-formula>",
        r"<?TeX $L^p$?><?TeX \break?>",
    ],
)
def test_a_formula_in_an_instruction_is_kept(formula):
    article = JATS.format(**{**FIELDS, "cited": "", "title": f"On {formula} spaces"})
    assert '"On $L^p$ spaces"' in ldml.convert(article.encode(), "jsonl")[0]
