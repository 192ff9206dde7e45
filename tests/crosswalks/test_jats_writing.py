import pytest
from lxml import etree
from msgspec.structs import replace

from catalog.record import (
    Affiliation,
    Citation,
    Contributor,
    Date,
    Formula,
    Identifier,
    Kind,
    Link,
    LinkKind,
    Name,
    Record,
    Text,
)
from crosswalks import eudml, jats

KAZAN = Affiliation(
    (Text("Kazan University, Kazan"),), organisation="Kazan University", city="Kazan"
)
RECORD = Record(
    kind=Kind.ARTICLE,
    titles=(Text("On $x$", formulas=(Formula("$x$", '<math><mi dir="rtl">x</mi></math>'),)),),
    contributors=(Contributor((Name("Weil, A.", "Weil", "A."),), affiliations=(KAZAN,)),) * 2,
    pages="3-11",
    published=Date(1950, 6),
    identifiers=(Identifier("zbl", "0893.60047"),),
    links=(Link("https://example.org/1.pdf", LinkKind.FULL_TEXT, "application/pdf"),),
    references=(Citation(Text("Acta 19 (1919), 3–9."), venue="Acta", volume="19", pages="3-9"),),
)


@pytest.mark.parametrize(
    "markup",
    [
        "<surname>Weil</surname><given-names>A.</given-names></name><xref",
        "<institution>Kazan University</institution>, <city>Kazan</city></aff></contrib-group>",
        "<month>06</month><year>1950</year></pub-date><fpage>3</fpage><lpage>11</lpage>",
        '<article-id pub-id-type="zbl">0893.60047</article-id>',
        "<alternatives><tex-math>x</tex-math><mml:math>",
        "<source>Acta</source> <volume>19</volume> (1919), <fpage>3</fpage>–<lpage>9</lpage>.",
    ],
)
def test_jats_is_the_markup_that_aggregators_expect(markup):
    assert markup in jats.write(RECORD, "source/1")


@pytest.mark.parametrize(
    "markup",
    [
        '<article-id pub-id-type="ldml-id">source/1</article-id>',
        '<contrib-group content-type="authors">',
        '<addr-line content-type="city">Kazan</addr-line>',
        '"zbl-item-id" xlink:href="https://zbmath.org/0893.60047">0893.60047</ext-link>',
        '"eudml-fulltext:application/pdf" xlink:href="https://example.org/1.pdf"',
        "<meta-name>provider</meta-name><meta-value>source</meta-value>",
    ],
)
def test_eudml_follows_its_conventions(markup):
    assert markup in eudml.write(RECORD, "source/1")


def test_mathml_that_eudml_cannot_carry_falls_back_to_tex():
    assert "<inline-formula><tex-math>x</tex-math></inline-formula>" in eudml.write(RECORD, "k")


def test_derived_tex_is_not_passed_off_as_the_source_s():
    title = Text("$x$", formulas=(Formula("$x$", "<math><mi>x</mi></math>", tex_is_derived=True),))
    assert "tex-math" not in jats.write(Record(titles=(title,)), "k")


@pytest.mark.parametrize("crosswalk", [jats, eudml])
def test_ids_are_unique_across_a_page(crosswalk):
    keys = ["a/1", "a_1", "a-1", "A/1", "1", "я/ 1", "\ud800", ""]
    page = "".join(crosswalk.write(RECORD, key) for key in keys)
    ids = etree.fromstring(f"<page>{page}</page>").xpath("//@id")
    assert len(set(ids)) == len(ids) == len(keys)


def test_the_key_is_not_in_the_jats_payload():
    assert "source/1" not in jats.write(RECORD, "source/1")


@pytest.mark.parametrize(("kind", "word"), [(Kind.BOOK, "book"), (Kind.THESIS, "dissertation")])
def test_books_and_theses_have_their_own_article_type(kind, word):
    for crosswalk in (jats, eudml):
        assert f'article-type="{word}"' in crosswalk.write(replace(RECORD, kind=kind), "k")
