import msgspec
import pytest

from catalog.normalise import normalise
from catalog.record import (
    Affiliation,
    Contributor,
    Date,
    Derivation,
    Extra,
    Fact,
    Formula,
    Identifier,
    Link,
    Name,
    Record,
    Role,
    Text,
)


def test_characters_and_spaces_are_made_canonical():
    record = normalise(Record(titles=(Text(" The\u0301orie\x0bdes\n\n nombres\x00 ", "fre"),)))
    assert record.titles == (Text("Théorie des nombres", "fr"),)


def test_an_abstract_keeps_its_paragraphs():
    record = normalise(Record(abstracts=(Text("One\nline. \r\n \r\n\r\n Two.", "en"),)))
    assert record.abstracts[0].value == "One line.\n\nTwo."


def test_empty_and_repeated_values_go_but_namesakes_stay():
    wang = Contributor((Name("Y. Wang"),))
    record = normalise(
        Record(
            contributors=(wang, wang, Contributor((Name(" "),))),
            keywords=(Text("rings"), Text(""), Text(" rings")),
            identifiers=(Identifier("doi", "10.1000/A"), Identifier("doi", "doi:10.1000/a")),
        )
    )
    assert record.contributors == (wang, wang)
    assert record.keywords == (Text("rings"),)
    assert record.identifiers == (Identifier("doi", "10.1000/a"),)


def test_the_original_comes_first():
    titles = (Text("Rings", "en", Role.TRANSLATION), Text("Кольца", "ru"))
    assert normalise(Record(titles=titles)).titles == titles[::-1]


@pytest.mark.parametrize(
    ("given", "kept", "displaced"),
    [
        (Date(1900, 2, 29), Date(1900, 2), "1900-02-29"),
        (Date(1997, 13, 1), Date(1997), "1997-13-01"),
        (Date(0, 5), None, "0000-05-00"),
    ],
)
def test_an_impossible_date_is_cut_and_kept_aside(given, kept, displaced):
    record = normalise(Record(published=given))
    assert (record.published, record.extras) == (kept, (Extra("published", displaced),))


def test_a_detected_language_is_recorded_as_added():
    record = normalise(Record(titles=(Text("О разложении простых чисел в полях $K_n$"),)))
    assert record.titles[0].lang == "ru"
    assert record.derivations == (Derivation("titles.lang", "detected"),)


@pytest.mark.parametrize(
    ("title", "tag"),
    [
        ("О корняхъ изъ единицы", "ru-petr1708"),
        ("Объем шара", "ru"),
        ("Новый взгляд историков на трактат «О началахъ геометрии»", "ru"),
    ],
)
def test_pre_1918_spelling_is_tagged(title, tag):
    assert normalise(Record(titles=(Text(title, "ru"),))).titles[0].lang == tag


def test_what_cannot_stand_in_its_field_moves_to_extras():
    broken = Formula("$x$", "<math><mfrac/></math>")
    record = normalise(
        Record(
            languages=("see cover",),
            keywords=(Text("$x$", formulas=(broken,)),),
            links=(Link("paper.pdf"), Link("https://example.org/50% off[1].pdf")),
        )
    )
    assert record.keywords == (Text("$x$"),)
    assert record.links == (Link("https://example.org/50%25%20off%5B1%5D.pdf"),)
    assert record.extras == (
        Extra("language", "see cover"),
        Extra("mathml", broken.mathml),
        Extra("link", "paper.pdf"),
    )


def test_equal_records_are_equal_as_json():
    people = (Contributor((Name("Euler"),), role) for role in ("author", "AUTHOR".lower()))
    assert len({msgspec.json.encode(normalise(Record(contributors=(p,)))) for p in people}) == 1


def test_facts_are_cleaned_and_grouped_by_property():
    facts = (
        Fact("P106", " математик ", "rus", "http://www.wikidata.org/entity/Q170790"),
        Fact("P101", "", item="q3968"),
        Fact("P106", "mathematician", "en", "Q170790"),
        Fact("P106", "математик", "ru", "Q170790"),
        Fact("P569", " "),
    )
    assert normalise(Record(contributors=(Contributor((), facts=facts),))).contributors[
        0
    ].facts == (
        Fact("P101", "", item="Q3968"),
        facts[3],
        facts[2],
    )


def test_a_completed_affiliation_keeps_what_was_added():
    added = (Derivation("street", "library"), Derivation("city", "parsed"))
    place = Affiliation(street="Лесная, 1", city="Тверь", lang="rus", completeness="place")
    person = Contributor((), affiliations=(msgspec.structs.replace(place, derivations=added),))
    (found,) = normalise(Record(contributors=(person,))).contributors[0].affiliations
    assert (found.lang, found.completeness, found.derivations) == ("ru", "place", added[::-1])
