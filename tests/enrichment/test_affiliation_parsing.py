import csv
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.affiliation_parts import PARTS, scores
from enrichment.steps.affiliations.parsing.reading import LONGEST_TEXT, parse
from enrichment.steps.affiliations.parts import Completeness, Parts
from tests.support.shared import needs_shared

# Model-labelled, in the forms that Russian journals print.
with Path(__file__).with_name("russian_addresses.tsv").open(encoding="utf-8") as stream:
    ADDRESSES = list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))


def only(text):
    (parts,) = parse(text)
    return parts


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Stony Brook University Department of Mathematics Stony Brook NY 11794-3651 (USA)",
            "Department of Mathematics|Stony Brook University||Stony Brook|11794-3651|USA",
        ),
        (
            "University of Oxford Mathematical Institute Woodstock Road Oxford OX2 6GG UK",
            "Mathematical Institute|University of Oxford|Woodstock Road|Oxford|OX2 6GG|UK",
        ),
        (
            "Universität Bonn Mathematisches Institut Endenicher Allee 60 53115 Bonn (Germany)",
            "Mathematisches Institut|Universität Bonn|Endenicher Allee 60|Bonn|53115|Germany",
        ),
        ("DIFA - University of Bologna", "DIFA|University of Bologna||||"),
        ("DISMA – Politecnico di Torino", "DISMA|Politecnico di Torino||||"),
    ],
)
def test_parts_are_found_with_no_commas_between_them(text, expected):
    assert "|".join(", ".join(getattr(only(text), part)) for part in PARTS) == expected


def test_full_affiliation_gives_all_six_parts():
    text = (
        "Институт математики, Казанский федеральный университет, ул. Кремлевская, 35, "
        "г. Казань, Российская Федерация, 420008"
    )
    assert only(text) == Parts(
        text,
        lang="ru",
        department=("Институт математики",),
        organisation=("Казанский федеральный университет",),
        street=("ул. Кремлевская, 35",),
        city=("Казань",),
        postcode=("420008",),
        country=("Российская Федерация",),
        country_code="RU",
    )


@pytest.mark.parametrize("row", ADDRESSES, ids=lambda row: row["postcode"])
def test_russian_postal_address_is_read(row):
    parts = only(row["affiliation"])
    assert (parts.city, parts.postcode) == ((row["city"],), (row["postcode"],))
    assert "".join(parts.street) == row["street"]
    assert parts.organisation


@pytest.mark.parametrize(
    ("text", "lang", "address"),
    [
        (
            "Universität Göttingen, Bunsenstraße 3-5, D-37073 Göttingen, Deutschland",
            "de",
            ("Bunsenstraße 3-5", "Göttingen", "D-37073", "DE"),
        ),
        (
            "Université de Lorraine, 3, rue des Maths, BP 74, 54506 Villiers Cedex 2, France",
            "fr",
            ("3, rue des Maths", "Villiers", "54506", "FR"),
        ),
        (
            "University of Waterloo, 200 University Avenue West, Waterloo, ON N2L 3G1, Canada",
            "en",
            ("200 University Avenue West", "Waterloo", "N2L 3G1", "CA"),
        ),
        (
            "Інститут математики НАН України, вул. Терещенківська, 3, м. Київ, 01024, Україна",
            "uk",
            ("вул. Терещенківська, 3", "Київ", "01024", "UA"),
        ),
    ],
)
def test_address_is_read_in_other_languages(text, lang, address):
    parts = only(text)
    assert (*parts.street, *parts.city, *parts.postcode, parts.country_code) == address
    assert parts.lang == lang


@pytest.mark.parametrize(
    ("department", "link", "organisation"),
    [
        ("кафедра алгебры", " ", "Казанского университета"),
        ("НИИ математики им. Н.Г. Чеботарева", " ", "Казанского государственного университета"),
        ("Институт им. Н.И. Лобачевского", " ", "Казанского (Приволжского) университета"),
        ("мех.-мат. ф-т", " ", "Моск. гос. ун-та им. М.В. Ломоносова"),
        ("кафедра алгебры, логики и геометрии", " ", "Российской академии образования"),
        ("каѳедра чистой математики", " ", "Императорскаго Московскаго университета"),
        ("КАФЕДРА АЛГЕБРЫ", " ", "КАЗАНСКОГО УНИВЕРСИТЕТА"),
        ("Елабужский институт", " ", "КФУ"),
        ("Чистопольский филиал", " ", "ФГАОУ ВО «Казанский федеральный университет»"),
        ("отдел алгебры", " ", "Института математики СО РАН"),
        ("Department of Algebra, Logic and Geometry", ", ", "Kazan University"),
        ("Department of Mathematics", " ", "University of Oslo"),
        ("Dept. of Comp. Sci.", "; ", "Tartu Univ."),
        ("Mathematisches Institut", " der ", "Universität Bonn"),
        ("UMR 7586", " ", "CNRS"),
    ],
)
def test_department_is_told_from_its_organisation(department, link, organisation):
    parts = only(department + link + organisation)
    assert (parts.department, parts.organisation) == ((department,), (organisation,))


@pytest.mark.parametrize(
    "name",
    [
        "Математический институт им. В. А. Стеклова Российской академии наук",
        "Институт математики с ВЦ УФИЦ РАН",
        "Институт математики АН СССР",
        "Московский физико-технический институт (государственный университет)",
        "Федеральное государственное бюджетное учреждение науки Институт проблем управления",
        "МГУ им. М.В. Ломоносова",
        "Kazan (Volga Region) Federal University",
        "Academy of Sciences of the USSR",
        "University College London",
    ],
)
def test_one_name_is_not_divided(name):
    parts = only(name)
    assert (parts.organisation, parts.completeness) == ((name,), Completeness.ORGANISATION)


@pytest.mark.parametrize(
    ("text", "city"),
    [
        ("(Казань)", "Казань"),
        ("г. Казань", "Казань"),
        ("(Тетюши)", "Тетюши"),
        ("(въ Казани)", "Казани"),
        ("Kазань", "Kазань"),
    ],
)
def test_town_alone_is_never_an_organisation(text, city):
    assert (only(text).city, only(text).completeness) == ((city,), Completeness.PLACE)


@pytest.mark.parametrize(
    "text",
    [
        "КФУ, Казань; МГУ, Москва",
        "Казань, КФУ; Москва, МГУ",
        "¹КФУ, Казань ²МГУ, Москва",
        "1) КФУ, Казань, 2) МГУ, Москва",
        "КФУ, Казань, МГУ, Москва",
        "КФУ, Казань, Россия и МГУ, Москва, Россия",
    ],
)
def test_each_affiliation_keeps_its_own_address(text):
    found = [(*parts.organisation, *parts.city) for parts in parse(text)]
    assert found == [("КФУ", "Казань"), ("МГУ", "Москва")]


@pytest.mark.parametrize(
    "text",
    [
        "Present address: Kazan University, Kazan",
        "* Associate Professor, Kazan University, Kazan. E-mail: a.b@example.org",
        "2Kazan University, Kazan, https://example.org/~a, Tel.: +7 843 233 71 09",
        "д.ф.-м.н., профессор, Kazan University, Kazan",
        "кандидат технических наук, старший научный сотрудник, Kazan University, Kazan",
    ],
)
def test_marks_contacts_and_positions_are_dropped(text):
    assert only(text) == only("Kazan University, Kazan")


def test_country_is_not_inferred_from_the_city():
    assert only("КФУ, Казань").country_code == ""


def test_georgia_is_a_state_after_an_american_city():
    assert only("Emory University, Atlanta, Georgia").country_code == ""
    assert only("Ilia University, Tbilisi, Georgia").country_code == "GE"


@pytest.mark.parametrize("text", ["", "---", "a@example.org", "КФУ, " * LONGEST_TEXT])
def test_unreadable_or_overlong_text_gives_no_parts(text):
    assert parse(text) == (Parts(text),)


FRAGMENTS = [
    *'()«»".,;:-/&*1 ',
    *["г.", "ул.", "Казань", "кафедра", "университета", "КФУ", "и", "им.", "420008", "д. 1"],
    *["University", "of", "the", "and", "Russia", "UMR", "Box 1", "Professor", "&amp;", "Inc"],
]


@given(st.lists(st.sampled_from(FRAGMENTS), max_size=14).map(" ".join) | st.text(max_size=60))
def test_nothing_is_invented(text):
    for parts in parse(text):
        assert parts.text in text
        assert all(value and value in parts.text for p in PARTS for value in getattr(parts, p))


@needs_shared
def test_labelled_affiliations_are_parsed_well():
    table, _ = scores(held_out=True)
    assert table["all"].f1 >= 0.84
