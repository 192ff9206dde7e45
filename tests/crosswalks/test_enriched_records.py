"""What enrichment adds to a record, in each format that is served."""

import pytest
from lxml import etree

from catalog.normalise import normalise
from catalog.record import (
    Affiliation,
    Contributor,
    Derivation,
    Fact,
    Identifier,
    Name,
    Record,
    Role,
    Text,
)
from crosswalks import eudml, jats, oai_dc
from tests.support.shared import needs_shared, schema_errors

FULL = "Тверской университет, ул. Лесная, 1, Тверь, Россия"
COMPLETED = Affiliation(
    (Text("ТвУ, Тверь", "ru"), Text(FULL, "ru", Role.VARIANT, origin="completed")),
    organisation="Тверской университет",
    street="ул. Лесная, 1",
    city="Тверь",
    country="Россия",
    country_code="RU",
    lang="ru",
    completeness="partial",
    facts=(
        Fact("P1448", "Тверской институт", "ru", start="1917", end="1971", origin="library"),
        Fact("P17", "Россия", "ru", "Q159", origin="wikidata"),
        Fact("P856", "https://example.org/", origin="ror"),
    ),
    derivations=(
        Derivation("street", "library"),
        Derivation("city", "parsed"),
        Derivation("country_code", "ror"),
    ),
)
EMPLOYER = Affiliation(
    (Text("An Academy", "en", origin="wikidata"),),
    organisation="An Academy",
    identifiers=(Identifier("wikidata", "Q2", "wikidata"),),
    origin="wikidata",
)
PERSON = Contributor(
    names=(
        Name("П. Лѣсковъ", "Лѣсковъ", "П.", lang="ru-petr1708"),
        Name("P. Leskov", "Leskov", "P.", lang="en", origin="transliterated"),
    ),
    identifiers=(Identifier("openlibrary", "OL1A", "wikidata"),),
    affiliations=(COMPLETED, EMPLOYER),
    facts=(
        Fact("P1559", "Пётр Лесков", "ru", origin="wikidata"),
        Fact("P512", "doctor", "en", "Q3", origin="wikidata"),
        Fact("P569", "1864-06-15", calendar="gregorian", precision="day", origin="wikidata"),
        Fact("P569", "1864-06-03", calendar="julian", precision="day", origin="wikidata"),
        Fact("P108", "An Academy", "en", "Q2", start="1890", end="1917", origin="wikidata"),
        Fact("P800", "", item="Q4", origin="wikidata"),
        Fact("P166", "a medal", "en", origin="wikidata"),
        Fact("wikipedia", "https://example.org/wiki/Лесков", "ru", origin="wikidata"),
    ),
)
TITLES = (Text("О рядахъ", "ru-petr1708"), Text("О рядах", "ru", Role.VARIANT, origin="modernised"))
RECORD = normalise(Record(titles=TITLES, contributors=(PERSON,)))

both_dialects = pytest.mark.parametrize("crosswalk", [jats, eudml])


def written(crosswalk, tag):
    root = etree.fromstring(crosswalk.write(RECORD, "k"))
    return ["".join(element.itertext()) for element in root.iterfind(f".//{tag}")]


@both_dialects
@pytest.mark.parametrize(
    "markup",
    [
        '"openlibrary" specific-use="added-by:wikidata">https://openlibrary.org/authors/OL1A<',
        '"wikidata:P1559" xml:lang="ru" specific-use="added-by:wikidata">Пётр Лесков</string-name>',
        '<degrees content-type="wikidata:Q3" xml:lang="en"',
        '"wikidata:P569" specific-use="added-by:wikidata"><title>date of birth</title>',
        '<term><named-content content-type="julian">1864-06-03</named-content></term>',
        '<aff content-type="completeness:partial" xml:lang="ru">ТвУ, Тверь</aff>',
        'specific-use="added-by:library">ул. Лесная, 1</addr-line>',
        '<country country="RU" xml:lang="ru" content-type="code added-by:ror">Россия</country>',
    ],
)
def test_added_values_have_their_own_elements_and_origins(crosswalk, markup):
    assert markup in crosswalk.write(RECORD, "k")


@both_dialects
def test_facts_do_not_run_into_the_text_of_an_affiliation(crosswalk):
    printed, completed, facts, _ = written(crosswalk, "{*}aff")
    assert (printed, completed) == ("ТвУ, Тверь", FULL)
    assert facts.startswith("official name: Тверской институт (from 1917 until 1971). country:")


@both_dialects
def test_an_enriched_person_is_read_back(crosswalk):
    again = normalise(jats.read(etree.fromstring(crosswalk.write(RECORD, "k"))))
    assert again.contributors == RECORD.contributors
    assert len(again.contributors[0].facts) == len(PERSON.facts)


@needs_shared
@both_dialects
def test_an_enriched_record_is_valid(crosswalk):
    assert schema_errors(crosswalk.write(RECORD, "k").encode()) == []


def test_a_publisher_s_own_degrees_and_biography_stay_extras():
    xml = (
        "<article><front><article-meta><contrib-group><contrib><name><surname>Roe</surname></name>"
        "<degrees>PhD</degrees><bio><p>Teaches.</p></bio>"
        "</contrib></contrib-group></article-meta></front></article>"
    )
    record = normalise(jats.read(etree.fromstring(xml)))
    assert record.contributors[0].facts == ()
    assert [extra.value for extra in record.extras] == ["Roe: PhD", "Roe: Teaches."]


def test_dublin_core_has_one_creator_for_a_person_and_both_spellings_of_a_title():
    assert written(oai_dc, "{*}creator") == ["Лѣсковъ, П."]
    assert written(oai_dc, "{*}title") == ["О рядахъ", "О рядах"]
    assert written(oai_dc, "{*}contributor") == []
