import pytest

from enrichment.steps.affiliations.places import (
    city_key,
    country_code,
    country_name,
    country_of_city,
)


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("RU", "Russia; Россия; РФ; Россія; Russie; Russland; RUSSIAN FEDERATION"),
        ("GB", "UK; U.K.; England; Royaume-Uni; Великобритания"),
        ("US", "USA; U.S.A.; США; États-Unis; Vereinigte Staaten"),
        ("CN", "P.R. China; People’s Republic of China; Китай"),
        ("NL", "The Netherlands; Nederland; Pays-Bas"),
        ("SU", "USSR; СССР; U.R.S.S."),
        ("", "Kazan; ; Atlantis"),
    ],
)
def test_country_is_known_by_any_name(code, names):
    assert {country_code(name) for name in names.split("; ")} == {code}


@pytest.mark.parametrize(
    ("code", "lang", "name"),
    [
        ("RU", "ru", "Россия"),
        ("RU", "en", "Russia"),
        ("de", "fr", "Allemagne"),
        ("FR", "ru-petr1708", "Франция"),
        ("SU", "ru", "СССР"),
        ("SU", "it", "USSR"),
        ("FR", "", "France"),
        ("ZZ", "en", ""),
    ],
)
def test_country_is_named_in_the_language(code, lang, name):
    assert country_name(code, lang) == name


@pytest.mark.parametrize(
    ("key", "names"),
    [
        ("kazan", "Kazan’; Казань; Kasan; Казани; г. Казань; KAZAN; Kазань"),
        ("saint petersburg", "Ленинград; St. Petersburg; Sankt-Peterburg; С.-Петербургъ"),
        ("tartu", "Дерпт; Дерптѣ; Tartu; Dorpat"),
        ("moscow", "Moskau; Moscow; Moskva; Москве"),
        ("gottingen", "Göttingen; Goettingen; Геттинген"),
        ("nizhny novgorod", "Nizhnii Novgorod; Nizhniy Novgorod; Нижнем Новгороде; Горький"),
        ("kyiv", "Kiev; Кіевъ; Київ; Киев-4"),
        ("tetyushi", "Тетюши; Tetyushi"),
    ],
)
def test_all_names_of_a_city_have_one_key(key, names):
    assert {city_key(name) for name in names.split("; ")} == {key}


def test_different_cities_have_different_keys():
    names = ["Омск", "Томск", "Орск", "Пермь", "Новгород", "Нижний Новгород", "Киров", "Киев"]
    assert len(set(map(city_key, names))) == len(names)


@pytest.mark.parametrize(
    ("city", "code"),
    [("Казани", "RU"), ("Дерпт", "EE"), ("Moscow", "RU"), ("Cambridge", ""), ("Тетюши", "")],
)
def test_country_of_a_city_is_given_only_when_certain(city, code):
    assert country_of_city(city) == code
