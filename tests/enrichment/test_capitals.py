import pytest

from enrichment.steps.affiliations.capitals import recased


@pytest.mark.parametrize(
    "name",
    [
        "Kazan Federal University",
        "Department of Mathematics",
        "The University of New Mexico",
        "Steklov Institute, RAS",
        "CNRS and MIT",
        "McGill University",
        "O'Brien Institute",
        "King's College",
        "M.V. Lomonosov University",
        "St. Petersburg University",
        "Paris VII University",
    ],
)
def test_name_in_one_case_gets_its_capitals_back(name):
    assert recased(name.upper(), "en") == name
    assert recased(name.lower(), "en") == name


@pytest.mark.parametrize(
    ("text", "lang"),
    [
        ("Institute for the study of eLearning", "en"),
        ("KAIST", "en"),
        ("UNIVERSITÉ DE PARIS", "fr"),
        ("ИНСТИТУТ МАТЕМАТИКИ", "ru"),
        ("ИНСТИТУТ МАТЕМАТИКИ", ""),
        ("", "en"),
    ],
)
def test_other_text_is_unchanged(text, lang):
    assert recased(text, lang) == text
