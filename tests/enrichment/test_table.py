import re
from pathlib import Path

import pytest

from catalog.errors import SettingsError
from enrichment import own_tables
from enrichment.authorities.ror.organisation import Address, NameKind, OrganisationName
from enrichment.steps.affiliations import table
from tests.support.ror import KAZAN, ror_id

NAMED = '[school]\nname.ru = "Математическая школа"\n'
DEPARTMENT = '[[school.departments]]\nname.ru = "Кафедра алгебры"\n'
ACADEMY = "05qrfxd25"
STEKLOV = "03zeg8w71"


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        path = tmp_path / "ours.toml"
        path.write_bytes(text.encode(encoding))
        return {organisation.id: organisation for organisation in table.load(path)}

    return load


def test_file_adds_to_the_starter(load):
    assert list(load(NAMED)) == ["local:school", *(each.id for each in table.load())]


def test_example_in_the_manual_is_a_valid_table(load):
    manual = (Path(__file__).parents[2] / "docs" / "organisations.md").read_text("utf-8")
    loaded = load(re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)[1])
    assert loaded["local:seminar"].parents == (KAZAN,)


def test_names_keep_their_kinds_and_languages(load):
    more = 'usual.RU = "Матшкола"\nother = "School"\nformer = ["Училище", ""]\nshort = ["МШ"]'
    assert load(NAMED + more)["local:school"].names == (
        OrganisationName("Математическая школа", NameKind.RECOMMENDED, "ru"),
        OrganisationName("Матшкола", NameKind.USUAL, "ru"),
        OrganisationName("School", NameKind.OTHER),
        OrganisationName("Училище", NameKind.FORMER),
        OrganisationName("МШ", NameKind.SHORT),
    )


def test_address_is_given_in_each_language_and_the_code_names_the_country(load):
    address = """
        street.ru = "ул. Новая, 1"
        city = { ru = "Казань", en = "Kazan" }
        country.en = "Russia"
        postcode = 420000
        country_code = "ru"
    """
    shared = {"postcode": "420000", "country_code": "RU"}
    assert load(NAMED + address)["local:school"].addresses == (
        Address("ru", "ул. Новая, 1", "Казань", country="Российская Федерация", **shared),
        Address("en", city="Kazan", country="Russia", **shared),
    )


def test_department_takes_the_city_but_never_the_postcode(load):
    address = 'city.ru = "Казань"\nstreet.ru = "ул. Новая, 1"\npostcode = "420000"\n'
    school = load(f'{NAMED}{address}{DEPARTMENT}{DEPARTMENT}street.ru = "ул. Старая, 2"')
    assert [department.addresses for department in school["local:school"].departments] == [
        (),
        (Address("ru", "ул. Старая, 2", "Казань"),),
    ]


def test_ids_may_be_addresses(load):
    ids = f'ror = "https://ror.org/{ror_id(1)}"\nwikidata = "https://www.wikidata.org/wiki/Q42"'
    assert load(NAMED + ids)[ror_id(1)].wikidata == "Q42"


@pytest.mark.parametrize(
    ("entry", "new_id"),
    [('[ras]\nname.ru = "Академия"', "local:ras"), (f'{NAMED}ror = "{ACADEMY}"', ACADEMY)],
)
def test_same_key_or_id_replaces_the_starters_entry_and_keeps_its_children(load, entry, new_id):
    loaded = load(entry)
    assert len(loaded) == len(table.load())
    assert len(loaded[new_id].names) == 1
    assert loaded[STEKLOV].parents == (new_id,)
    assert STEKLOV in loaded[new_id].children


def test_parent_may_be_a_ror_id_outside_the_table(load):
    assert load(f'{NAMED}parent = "{ror_id(1)}"')["local:school"].parents == (ror_id(1),)


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8-sig", "utf-16"])
def test_file_saved_on_windows_is_read(load, encoding):
    loaded = load(NAMED.replace("\n", "\r\n"), encoding)
    assert loaded["local:school"].names[0].text == "Математическая школа"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (NAMED + 'fromer = ["Училище"]', 'no key "fromer" here. Did you mean "former"?'),
        (NAMED + 'ror = "05256ym38"', "check digits"),
        (NAMED + 'wikidata = "113788"', "not a Wikidata id"),
        (NAMED + 'country_code = "Russia"', "two-letter ISO code"),
        (NAMED + 'city = "Казань"', 'as in city.ru = "…"'),
        (NAMED + 'name.zzzz = "School"', "not a language code"),
        (NAMED + 'short.ru = "МШ"', "short takes a list"),
        (NAMED + "website = true", "one text in quotation marks"),
        (NAMED + 'parent = "nobody"', '"nobody" is neither the key'),
        (NAMED + 'parent = "school"', "in a circle"),
        (NAMED + 'departments = ["Кафедра"]', "[[kfu.departments]]"),
        (NAMED + DEPARTMENT + 'ror = "x"', 'in department 1, there is no key "ror"'),
        (NAMED + "short = [МШ]\n[next]", "line 3"),
        (NAMED + NAMED, "twice"),
        (NAMED + "short = " + "[" * 5000, "not valid TOML"),
        (f'[a]\nname.en = "A"\nror = "{KAZAN}"\n{NAMED}ror = "{KAZAN}"', "[a] has the same id"),
        ('[school]\nname.ru = " "', "the name is missing"),
        ('school = "Школа"', "a key of its own"),
    ],
    ids=lambda value: value[-30:],
)
def test_mistake_is_named_with_its_file_and_entry(load, text, cause):
    with pytest.raises(SettingsError, match=r"ours\.toml, \[school\]: .*" + re.escape(cause)):
        load(text)


def test_missing_file_is_named(tmp_path):
    with pytest.raises(SettingsError, match=r"absent\.toml cannot be read"):
        table.load(tmp_path / "absent.toml")


def test_file_past_the_limit_is_refused(load):
    with pytest.raises(SettingsError, match="the limit"):
        load("#" * (own_tables.LARGEST_FILE + 1))
