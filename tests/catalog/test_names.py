import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.text.names import is_organisation, parse_name, split_names
from catalog.text.prose import plain


@pytest.mark.parametrize(
    ("printed", "surname", "given_names"),
    [
        ("Euler, Leonhard", "Euler", "Leonhard"),
        ("Leonhard Euler", "Euler", "Leonhard"),
        ("R.Z. Dautov", "Dautov", "R. Z."),
        ("Dautov R.Z.", "Dautov", "R. Z."),
        ("Г.Г.Магарил-Ильяев", "Магарил-Ильяев", "Г. Г."),
        ("Иванов\u00a0И.\u00a0И.", "Иванов", "И. И."),
        ("Иванов И И", "Иванов", "И И"),
        ("Yu. A. Pupyrev", "Pupyrev", "Yu. A."),
        ("Zhizhchenko A.Yu.", "Zhizhchenko", "A. Yu."),
        ("J.-P. Serre", "Serre", "J.-P."),
        ("Serre, J. -P.", "Serre", "J.-P."),
        ("Greenwood BM", "Greenwood", "BM"),
        ("Smith, DR", "Smith", "DR"),
        ("Николай Иванович Лобачевский", "Лобачевский", "Николай Иванович"),
        ("Лобачевский Николай Иванович", "Лобачевский", "Николай Иванович"),
        ("Канторович Леонид Витальевич", "Канторович", "Леонид Витальевич"),
        ("Леонид Витальевич Канторович", "Канторович", "Леонид Витальевич"),
        ("Ковалевская Софья", "Ковалевская", "Софья"),
        ("Софья Ковалевская", "Ковалевская", "Софья"),
        ("Гаусс Карл", "Гаусс", "Карл"),
        ("Мамедов Али Гасан оглы", "Мамедов", "Али Гасан оглы"),
        ("Васильевъ Александръ Васильевичъ", "Васильевъ", "Александръ Васильевичъ"),
        ("Ѳ. М. Суворовъ", "Суворовъ", "Ѳ. М."),
        ("Свящ. І. Первушинъ", "Первушинъ", "І."),
        ("Проф. А.В. Васильевъ", "Васильевъ", "А. В."),
        ("Prof.V. J. Raju", "Raju", "V. J."),
        ("Mims, Dr. Dionne", "Mims", "Dionne"),
        ("Dawit Abate(Dr.)", "Abate", "Dawit"),
        ("B. L. van der Waerden", "van der Waerden", "B. L."),
        ("Waerden, B.L. van der", "van der Waerden", "B. L."),
        ("Charles de la Vallée Poussin", "de la Vallée Poussin", "Charles"),
        ("Ben Green", "Green", "Ben"),
        ("José Ortega y Gasset", "Ortega y Gasset", "José"),
        ("Noether, Emmy, 1882-1935", "Noether", "Emmy"),
        ("Carrel, H. A. (Hyman Andrew), 1979-", "Carrel", "H. A."),
        ("Чебышёв П. Л. (1821—1894)", "Чебышёв", "П. Л."),
        ("Nancy G. Leveson.", "Leveson", "Nancy G."),
        ("ХЛОПКОВ А.Ю.", "Хлопков", "А. Ю."),
        ("JOHN MCCARTHY", "McCarthy", "John"),
        ("POINCARÉ Henri", "Poincaré", "Henri"),
        ("Henri POINCARÉ", "Poincaré", "Henri"),
        ("Li Wei", "Wei", "Li"),
        ("Jun Li", "Li", "Jun"),
    ],
)
def test_surname_and_given_names_are_told_apart(printed, surname, given_names):
    name = parse_name(printed)
    assert (name.surname, name.given) == (surname, given_names)


@pytest.mark.parametrize(
    "printed", ["Hamilton, William J., Jr.", "William J. Hamilton Jr.", "Hamilton, Jr., William J."]
)
def test_suffix_is_kept_apart_wherever_it_stands(printed):
    name = parse_name(printed)
    assert (name.surname, name.given, name.suffix) == ("Hamilton", "William J.", "Jr.")


def test_hungarian_name_has_its_surname_first():
    assert parse_name("Bolyai János", "hu").surname == "Bolyai"


@pytest.mark.parametrize(
    "printed",
    ["А. В.", "Anonymous", "jdoe42", "陈省身", "Мария Ивановна", "ATLAS Collaboration", "", "***"],
)
def test_parts_stay_empty_when_they_cannot_be_told(printed):
    name = parse_name(printed)
    assert (name.printed, name.surname, name.given) == (printed, "", "")


@pytest.mark.parametrize(
    "names",
    [
        ["Suzuki, O.", "Ławrynowicz, J."],
        ["А. Б. Иванов", "В. Г. Петров"],
        ["Иванов А.Б.", "Петров В.Г."],
        ["Иванов Иван", "Петров Петр"],
        ["Soltis DE", "Mort ME"],
        ["Raphael Chetrite", "Shamik Gupta", "Izaak Neri"],
    ],
)
@pytest.mark.parametrize("separator", ["; ", ", ", " and "])
def test_byline_is_split_into_people(names, separator):
    assert split_names(separator.join(names)) == names


@pytest.mark.parametrize(
    "text",
    [
        "García Márquez, Gabriel José",
        "Hamilton, William J., Jr.",
        "Noether, Emmy, 1882-1935",
        "Ортега и Гассет",
        "Department of Physics and Applied Mathematics",
    ],
)
def test_one_name_is_never_split(text):
    assert split_names(text) == [text]


def test_bodies_are_told_from_people():
    assert is_organisation("Казанское физико-математическое общество")
    assert is_organisation("Императорскій Казанскій университетъ")
    assert not is_organisation("Council, John")
    assert not is_organisation("J. Council")
    assert not is_organisation("Иванов И. И. (Казанский университет)")


@given(st.text() | st.text(alphabet="AaИи .,-;()[]1"))
def test_any_text_keeps_its_printed_form(text):
    assert parse_name(text).printed == plain(text)
    assert all(split_names(text))


@pytest.mark.parametrize(
    ("printed", "parts"),
    [
        ("Poincaré (H.)", ("Poincaré", "H.", "")),
        ("Марков А.А. (мл.)", ("Марков", "А. А.", "мл.")),
        ("Нгуен Ван Лой", ("Нгуен", "Ван Лой", "")),
        ("Khabibullin Bulat", ("Khabibullin", "Bulat", "")),
        ("Novák Jiří", ("Novák", "Jiří", "")),
        ("Unione Matematica Italiana", ("", "", "")),
        ("Deutsche Mathematiker-Vereinigung", ("", "", "")),
        ("Collectif", ("", "", "")),
    ],
)
def test_national_habits_do_not_give_a_false_surname(printed, parts):
    name = parse_name(printed)
    assert (name.surname, name.given, name.suffix) == parts


@pytest.mark.parametrize(
    ("byline", "names"),
    [
        ("Иванов И.И. Петров П.П.", ["Иванов И.И.", "Петров П.П."]),
        ("И. И. Иванов П. П. Петров", ["И. И. Иванов", "П. П. Петров"]),
        ("Иванов, Петров", ["Иванов", "Петров"]),
        ("Иванов, Яков", ["Иванов, Яков"]),
        ("John R. Taylor", ["John R. Taylor"]),
    ],
)
def test_authors_are_told_apart_with_no_commas_or_no_initials(byline, names):
    assert split_names(byline) == names
