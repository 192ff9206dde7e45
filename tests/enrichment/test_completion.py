"""Affiliations completed from the table, a small registry and Wikidata."""

from contextlib import closing
from pathlib import Path

import pytest

from catalog.errors import UnreadableError
from catalog.record import Affiliation, Identifier, Text
from enrichment.steps.affiliations import registry
from enrichment.steps.affiliations.completion import full_text
from ldml import settings
from ldml.instance import Instance
from tests.support import ror
from tests.support.wikidata import Claim, item, organisation

TURIN, BERGEN = ror.ror_id(1), ror.ror_id(2)
RECORDS = [
    ror.record(TURIN, "University of Turin", city="Turin", country=("IT", "Italy")),
    ror.record(BERGEN, "University of Bergen", city=None, country=("NO", "Norway"), wikidata="Q20"),
]


@pytest.fixture
def instance(wikidata):
    with closing(Instance(settings.load())) as instance:
        instance.enricher().sync("ror", str(ror.write_dump(Path("ror.zip"), RECORDS)))
        yield instance


def complete(instance, text, **parts):
    given = Affiliation((Text(text),), **parts)
    linker = instance.enricher().affiliations
    return linker.complete([(given, linker.match(given))])[0].affiliations


def origins(affiliation):
    return {each.field: each.origin for each in affiliation.derivations}


def test_acronym_and_city_become_the_full_affiliation(instance):
    [found] = complete(instance, "КФУ, Казань")
    assert found.printed[0].value == "КФУ, Казань"
    assert full_text(found) == (
        "Казанский федеральный университет, ул. Кремлевская, 18, г. Казань, "
        "Российская Федерация, 420008"
    )
    assert [each.value for each in found.identifiers] == ["05256ym39", "Q113788"]
    assert (found.lang, found.completeness, origins(found)["street"]) == (
        "ru",
        "partial",
        "library",
    )


@pytest.mark.parametrize(
    ("text", "street", "postcode"),
    [
        ("Казанский федеральный университет, ул. Пушкина, 1, Казань", "ул. Пушкина, 1", ""),
        ("Казанский федеральный университет, ул. Кремлевская, 18", "ул. Кремлевская, 18", "420008"),
        ("Казанский федеральный университет, 420111, Казань", "", "420111"),
        ("Казанский университет, Казань, СССР", "", ""),
        ("Елабужский филиал Казанского федерального университета", "", ""),
        ("Казанский федеральный университет, Набережные Челны", "", ""),
        (
            "Институт информационных технологий и интеллектуальных систем, КФУ, Казань",
            "ул. Кремлевская, 35",
            "420008",
        ),
    ],
)
def test_address_is_added_only_where_nothing_printed_contradicts_it(
    instance, text, street, postcode
):
    found = complete(instance, text)[0]
    assert (found.street, found.postcode) == (street, postcode)


def test_each_body_is_named_once_and_gets_its_own_address(instance):
    first, second = (full_text(each) for each in complete(instance, "МГУ и ВШЭ, Москва"))
    assert ("Ломоносова, Ленинские горы" in first, "эконом" in first) == (True, False)
    assert "«Высшая школа экономики», ул. Мясницкая" in second
    [hse] = complete(instance, "National Research University Higher School of Economics, Moscow")
    assert full_text(hse).count("School of Economics") == 1


def test_bare_city_is_a_place_and_no_organisation(instance):
    [found] = complete(instance, "(Казань)")
    assert (found.city, found.completeness, found.organisation) == ("Казань", "place", "")
    assert (found.identifiers, full_text(found)) == ((), "")


def test_each_missing_part_comes_from_its_best_source_and_says_so(instance, wikidata):
    seat = Claim("Q21", P6375=("Muséplassen 1", "nb"), P281="5007")
    wikidata.add(organisation("Q20", P159=seat, P1813=("UiB", "nb")), item("Q21", {"en": "Bergen"}))
    [found] = complete(instance, "DEPARTMENT OF MATHEMATICS, UNIVERSITY OF BERGEN")
    assert full_text(found) == (
        "Department of Mathematics, University of Bergen, Muséplassen 1, Bergen, 5007, Norway"
    )
    assert origins(found) == {
        **dict.fromkeys(("department", "organisation"), "parsed"),
        **dict.fromkeys(("country", "country_code"), "ror"),
        **dict.fromkeys(("street", "city", "postcode"), "wikidata"),
    }
    assert [(fact.value, fact.origin) for fact in found.facts if fact.property == "P1813"] == [
        ("UiB", "wikidata")
    ]


def test_what_the_source_marked_up_is_not_overwritten(instance):
    ids = (Identifier("ror", TURIN),)
    [found] = complete(instance, "UniTo, Torino", organisation="UniTo", identifiers=ids)
    assert (found.organisation, found.country, found.identifiers) == ("UniTo", "Italy", ids)
    assert "organisation" not in origins(found)


@pytest.mark.parametrize(
    "stated",
    [
        {"organisation": "Institute of Economics of the University of Turin"},
        {"organisation": "Institute of Economics of the University of Turin, Turin, Italy"},
        {"department": "Institute of Economics of the University of Turin"},
        {"department": "Institute of Economics"},
        {},
    ],
)
def test_each_name_stands_once_whichever_field_the_source_put_it_in(instance, stated):
    [found] = complete(instance, "Institute of Economics of the University of Turin", **stated)
    text = full_text(found).replace(" of the ", ", ")
    assert text == "Institute of Economics, University of Turin, Turin, Italy"


def test_unit_that_is_in_the_stated_organisation_is_no_department(instance):
    name = "Институт экономики Казанского федерального университета"
    [found] = complete(instance, f"{name}, Казань", organisation=name)
    assert (found.department, full_text(found).count("Институт экономики")) == ("", 1)


def test_name_that_reads_as_a_unit_and_its_owner_is_kept_whole(instance):
    name = "Institute of Mathematics of the Czech Academy of Sciences"
    record = ror.record(TURIN, name, city="Prague", country=("CZ", "Czechia"))
    instance.enricher().sync("ror", str(ror.write_dump(Path("other.zip"), [record])))
    assert full_text(complete(instance, name)[0]) == f"{name}, Prague, Czechia"


def test_string_of_two_affiliations_stays_and_is_followed_by_each(instance):
    text = "University of Turin, Turin, Italy; University of Bergen, Norway"
    whole, *each = complete(instance, text)
    assert whole == Affiliation((Text(text),))
    assert [(one.identifiers[0].value, one.origin) for one in each] == [
        (TURIN, "parsed"),
        (BERGEN, "parsed"),
    ]


def test_librarys_own_table_outranks_the_registry(instance):
    Path("ldml.toml").write_text('[enrichment]\norganisations = "own.toml"')
    Path("own.toml").write_text(
        f'[turin]\nror = "{TURIN}"\nname.en = "The University at Turin"\nstreet.en = "Via Verdi 8"'
    )
    instance.adopt(settings.load())
    [found] = complete(instance, "University of Turin")
    assert full_text(found) == "The University at Turin, Via Verdi 8, Turin, Italy"


def test_damaged_dump_leaves_the_last_copy_whole(instance):
    Path("cut.json").write_bytes(ror.as_json(RECORDS[1:] * 2)[:-40])
    with pytest.raises(UnreadableError):
        instance.enricher().sync("ror", "cut.json")
    assert complete(instance, "University of Turin")[0].identifiers[0].value == TURIN


def test_index_of_another_version_is_built_again_from_the_copy(instance, monkeypatch):
    monkeypatch.setattr(registry, "INDEX_VERSION", registry.INDEX_VERSION + 1)
    assert complete(instance, "University of Turin")[0].identifiers[0].value == TURIN
    assert registry.current(instance.store).index_version == registry.INDEX_VERSION


@pytest.mark.parametrize(
    ("unit", "host"),
    [
        ("Лицей им. Н. И. Лобачевского", "при КФУ"),
        ("Музей истории", "КФУ"),
        ("Гимназия", "при Казанском федеральном университете"),
    ],
)
def test_body_attached_to_a_university_stays_in_the_completed_text(instance, unit, host):
    text = full_text(complete(instance, f"{unit} {host}, Казань")[0])
    assert unit in text
    assert "Казанский федеральный университет" in text
