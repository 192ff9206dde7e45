import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from catalog.normalise import normalise
from catalog.record import (
    Citation,
    Contributor,
    Date,
    Extra,
    Identifier,
    Kind,
    Link,
    LinkKind,
    Name,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
    Venue,
)
from crosswalks import oai_dc
from tests.support.shared import CORPUS, needs_shared, schema_errors


def read_back(record):
    return normalise(oai_dc.read(etree.fromstring(oai_dc.write(record, "key"))))


ARTICLE = Record(
    kind=Kind.ARTICLE,
    languages=("ru",),
    titles=(Text("О кольцах $a<b$", "ru"), Text("On rings", "en", Role.TRANSLATION)),
    contributors=(Contributor((Name("Иванов, И. И.", "Иванов", "И. И."),)),) * 2,
    abstracts=(Text("Один.\n\nДва.", "ru"),),
    keywords=(Text("кольцо", "ru"), Text("поле", "ru")),
    classifications=(Identifier("msc", "16D10"), Identifier("udc", "512.55")),
    venue=Venue((Text("Матем. сб.", "ru"),), (Identifier("eissn", "2074-1774"),)),
    series="2",
    volume="24(66)",
    issue="3",
    pages="73-106",
    published=Date(1949, 5),
    identifiers=(Identifier("doi", "10.4213/sm1"), Identifier("mr", "0012345")),
    links=(Link("https://example.org/1.pdf", LinkKind.FULL_TEXT, "application/pdf"),),
    relations=(
        Relation(
            RelationKind.HAS_TRANSLATION,
            Citation(Text("Sb. Math. 24, 1-9"), identifiers=(Identifier("doi", "10.1070/sm1"),)),
        ),
    ),
    extras=(Extra("dc:coverage", "Kazan"),),
)


def test_what_we_write_reads_back():
    assert read_back(ARTICLE) == ARTICLE


def test_aggregators_get_inverted_names_urls_and_a_citation():
    author = Contributor((Name("Emmy Noether", "Noether", "Emmy"),))
    xml = oai_dc.write(Record(contributors=(author,), identifiers=ARTICLE.identifiers), "")
    assert "<dc:creator>Noether, Emmy</dc:creator>" in xml
    assert "<dc:identifier>https://doi.org/10.4213/sm1</dc:identifier>" in xml
    assert "Матем. сб.; Ser. 2 Vol. 24(66) No. 3 (1949); pp. 73-106" in oai_dc.write(ARTICLE, "")


STRINGS = st.text(st.characters(), max_size=8)
TEXTS = st.lists(st.builds(Text, STRINGS, STRINGS, st.sampled_from(Role)), max_size=3).map(tuple)
IDENTIFIERS = st.tuples(st.builds(Identifier, st.just("doi") | STRINGS, STRINGS))
NAMES = st.lists(st.builds(Name, STRINGS, STRINGS, STRINGS), max_size=1).map(tuple)


@needs_shared
@given(
    st.just(Record())
    | st.builds(
        Record,
        titles=TEXTS,
        contributors=st.tuples(st.builds(Contributor, NAMES)),
        venue=st.builds(Venue, TEXTS, IDENTIFIERS),
        pages=STRINGS,
        identifiers=IDENTIFIERS,
        links=st.tuples(st.builds(Link, STRINGS)),
        extras=st.tuples(st.builds(Extra, STRINGS.map("dc:{}".format), STRINGS, STRINGS)),
    )
)
def test_any_record_is_written_as_valid_oai_dc(record):
    assert not schema_errors(oai_dc.write(record, "key").encode())


@needs_shared
@pytest.mark.parametrize(
    "pattern", ["ojs/*.xml", "zbmath/getrecord-oai_dc.xml", "other-oai/er*.xml", "dspace/csir*.xml"]
)
def test_real_records_are_placed_and_a_second_pass_adds_nothing(pattern):
    for path in CORPUS.glob(pattern):
        for root in etree.parse(path).iter(f"{{{oai_dc.NAMESPACE}}}dc"):
            record = normalise(oai_dc.read(root))
            once = read_back(record)
            assert record.title
            assert record.published
            for field in ("title", "venue", "volume", "issue", "pages", "published", "kind"):
                assert getattr(once, field) == getattr(record, field)
            assert read_back(once) == once
