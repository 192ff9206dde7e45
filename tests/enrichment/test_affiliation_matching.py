import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.link import Status
from enrichment.steps.affiliations import table
from enrichment.steps.affiliations.matching.index import UnreadableIndexError, build_index
from enrichment.steps.affiliations.matching.matcher import Matcher
from enrichment.steps.affiliations.parsing.reading import parse
from enrichment.steps.affiliations.parts import Parts
from tests.support.small_registry import REGISTRY, TABLE, institute, organisation


@pytest.fixture(scope="module")
def matcher():
    return Matcher(build_index(iter(REGISTRY)), TABLE)


def verdict(matcher, text):
    return matcher.match(text, parse(text)).verdict


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Kazan Federal University, 18 Kremlyovskaya str., Kazan, 420008 Russia", "kazan"),
        ("KAZAN FEDERAL UNIV., KAZAN", "kazan"),
        ("Kazan Fedral Univeristy", "kazan"),
        ("Dept of Algebra Kazan Federal University Kazan Russia", "kazan"),
        ("Казанский гос. ун-т им. В. И. Ульянова-Ленина", "kazan"),
        ("ФГАОУ ВО «Казанский федеральный университет»", "kazan"),
        ("кафедра геометрии Казанского федерального университета", "kazan"),
        ("Казанскій университетъ", "kazan"),
        ("Елабужский филиал Казанского федерального университета", "kazan"),
        ("Московский государственный университет имени М. В. Ломоносова", "msu"),
        ("Воронежский государственный технический университет", "voronezh"),
        ("Тульский педагогический университет", "tula"),
        ("Sobolev Institute of Mathematics", "sobolev"),
        ("Universit&eacute; de Gen&#232;ve", "geneva"),
        ("Geneva University", "geneva"),
        ("Section of GeometryUniversity of GenevaSwitzerland", "geneva"),
        ("University of California, Department of Mathematics, Davis, CA", "davis"),
        ("Universidade de Brasília, Brasil", "brasilia"),
        ("Казанское физико-математическое общество", "local:society"),
        ("Казанский филиал АН СССР", "centre"),
        ("Казанский федеральный университет кафедра алгебры Казань Россия", "kazan"),
        ("Елабужский филиал Казанского федералного университета", "kazan"),
        ("2University of California, Department of Mathematics, Davis", "davis"),
        ("Universidad de Chile, Santiago, Chile", "chile"),
        ("Friedrich Schiller University", "jena"),
        ("University Hospital of Tours", "tours"),
        ("National Geometry Centre, Tokyo, Japan", "japan"),
        ("Université Paris-Sud, Orsay", "orsay"),
        ("КалмГУ", "kalmyk"),
    ],
)
def test_name_is_found_however_it_is_written(matcher, text, expected):
    assert verdict(matcher, text).linked == (expected,)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Казань",
        "ул. Кремлевская, 18, Казань",
        "Institute of Mathematics",
        "Institute of Mathematics, Hanoi, Vietnam",
        "Institute of Mathematics and Mechanics, Minsk",
        "Moscow State University of Design, Moscow",
        "Moscow State University, Moscow, Idaho, USA",
        "Kazan Federal Medical University",
        "Казанский университет культуры",
        "Tambov State Technical University",
        "North Texas University",
        "University of Chicago Press",
        "Université de Genève V",
        "12 Hebei University Road, Baoding",
        "Trinity College",
        "Phantom University",
        "Институт физики льда РАН",
        "Казанский филиал Межведомственного суперкомпьютерного центра Российской академии наук",
        "Kazan Branch of the Joint Supercomputer Center of the Russian Academy of Sciences, Kazan",
        "Казанский научный центр правовой информации РАН",
        "University of California",
        "University of Ozark",
        "Riphah University Faisalabad",
        "Institute of Applied Physics",
        "Quillon Health, Troy, USA",
        "Box 351621, Seattle, USA",
        "Geneva University Hospital, Geneva",
        "Sobolev Institute of Mathematics, Smallville, KS",
    ],
)
def test_doubtful_text_is_not_linked(matcher, text):
    assert verdict(matcher, text).linked == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("КФУ, Казань", "kazan"),
        ("Симферополь, КФУ", "crimea"),
        ("KFU, Hofuf", "faisal"),
        ("МИАН", "steklov"),
        ("Челябинск, ЧелГУ", "chelyabinsk"),
        ("Trinity College, Hartford", "hartford"),
        ("Trinity College, Ireland", "dublin"),
        ("Institute of Mathematics, Minsk", "minsk"),
        ("Institute of Applied Physics, Moldova", "applied"),
        ("University of Ozark, Troy", "ozark-troy"),
        ("Acme Inc.", "acme"),
        ("Acme Inc., Troy, NY", "acme-us"),
        ("Acme Inc., Smallville, KS 66002", "acme-us"),
        ("механико-математический факультет, Казань", "kazan"),
        ("механико-математический факультет КФУ", "kazan"),
        ("Институт механики им. Н. Г. Чеботарева", "kazan"),
    ],
)
def test_place_or_department_tells_namesakes_apart(matcher, text, expected):
    assert verdict(matcher, text).linked == (expected,)


def test_shared_acronym_goes_to_review_with_its_reasons(matcher):
    found = verdict(matcher, "КФУ")
    assert found.status is Status.REVIEW
    assert str(found.reason) == "two organisations have this acronym"
    assert {candidate.about for candidate in found.candidates} == {"Казань, RU", "Симферополь, UA"}


def test_link_says_why(matcher):
    (candidate,) = verdict(matcher, "Kazan Federal University, Kazan").candidates
    assert candidate.label == "Казанский федеральный университет"
    assert {"its name is printed", "the city agrees"} <= set(map(str, candidate.reasons))


def test_bare_generic_name_troubles_no_curator(matcher):
    assert verdict(matcher, "Institute of Mathematics").status is Status.NONE


def test_city_after_a_comma_is_not_part_of_the_name(matcher):
    assert verdict(matcher, "Northwestern University, Chicago, USA").linked == ("northwestern",)


def test_parent_tells_namesakes_apart(matcher):
    text = "Institute of Mathematics, Polish Academy of Sciences, Poland"
    assert verdict(matcher, text).linked == ("impan", "pan")


def test_russian_academy_gives_way_to_its_institute(matcher):
    text = "Steklov Mathematical Institute, Russian Academy of Sciences, Moscow"
    assert verdict(matcher, text).linked == ("steklov",)
    assert verdict(matcher, "Russian Academy of Sciences").linked == ("ras",)


def test_unit_gives_way_to_its_university_and_stays_a_candidate(matcher):
    found = verdict(matcher, "Quillon Centre for Geometry, University of Geneva")
    assert found.linked == ("geneva",)
    assert [candidate.id for candidate in found.candidates] == ["geneva", "fields"]


def test_several_partners_of_a_university_stay_candidates(matcher):
    text = "University of Geneva, Polish Academy of Sciences"
    assert verdict(matcher, text).linked == ("geneva", "pan")
    found = verdict(matcher, f"{text}, CHU de Tours")
    assert found.linked == ("geneva",)
    assert {candidate.id for candidate in found.candidates} == {"geneva", "pan", "tours"}


def test_branch_in_the_printed_city_casts_doubt_on_its_parent(matcher):
    found = verdict(matcher, "Steklov Mathematical Institute, St. Petersburg, Russia")
    assert found.status is Status.REVIEW
    assert {candidate.id for candidate in found.candidates} == {"steklov", "pdmi"}


def test_withdrawn_record_leads_to_its_successor(matcher):
    assert verdict(matcher, "Lemanic Polytechnic").linked == ("geneva",)


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        (["КФУ, Казань", "КФУ, Симферополь"], (("kazan",), ("crimea",))),
        (["Казань, КФУ", "Симферополь, КФУ"], (("kazan",), ("crimea",))),
        (
            ["University of Geneva, Switzerland", "Acme Ltd, Leeds", "University of Chicago, USA"],
            (("geneva",), (), ("chicago",)),
        ),
    ],
)
def test_each_part_gets_its_own_links(matcher, pieces, expected):
    parts = [parse(piece)[0] for piece in pieces]
    assert matcher.match("; ".join(pieces), parts).by_part == expected


def test_wrong_parse_does_not_lose_the_link(matcher):
    text = "University of Geneva, Geneva"
    found = matcher.match(text, [Parts(text, city=("University",), country_code="US")])
    assert found.by_part == (("geneva",),)
    assert matcher.match(text, []).verdict.linked == ("geneva",)


def test_table_works_without_the_registry():
    assert verdict(Matcher(None, TABLE), "Kazan State University, Kazan").linked == ("kazan",)


def test_table_outranks_the_registry():
    ours = organisation("local:trinity", "Trinity College", "Dublin", "IE", "library")
    matcher = Matcher(build_index(REGISTRY), [ours])
    assert verdict(matcher, "Trinity College, Dublin").linked == ("local:trinity",)


def test_at_most_five_doubtful_candidates_are_shown():
    many = [organisation(f"id{n}", "Wexford College", "", "US") for n in range(9)]
    found = verdict(Matcher(build_index(many), []), "Wexford College")
    assert (len(found.candidates), str(found.reason)) == (5, "9 organisations have this name")


def test_index_is_the_same_each_time():
    assert build_index(REGISTRY) == build_index(iter(REGISTRY))


@pytest.mark.parametrize(
    "stored", [b"", b"text", zlib.compress(b"\x01"), zlib.compress(b"\x81\xa7version\x00")]
)
def test_damaged_or_outdated_index_is_refused(stored):
    with pytest.raises(UnreadableIndexError, match="Load the ROR dump again"):
        Matcher(stored, [])


def test_overlong_text_is_refused_with_a_reason(matcher):
    found = matcher.match("University of Geneva, " * 200, [Parts("")])
    assert str(found.verdict.reason) == "the text is longer than 3,000 characters"
    assert found.by_part == ((),)


@pytest.fixture(scope="module")
def with_starter():
    registry = [
        organisation("twin", "Moscow State University", "Moscow", "RU"),
        organisation("orel", "Орловский институт культуры имени А. А. Фета", "Orel", "RU"),
        organisation("tver", "Тверской институт культуры", "Tver", "RU"),
    ]
    return Matcher(build_index(registry), table.load())


@pytest.mark.parametrize("text", ["Казанский филиал РГУП", "Казанский филиал РГУП, Казань"])
def test_branch_named_only_by_its_place_needs_its_owner(matcher, text):
    assert not verdict(matcher, text).linked
    assert verdict(matcher, "Казанский филиал АН СССР").linked == ("centre",)


@pytest.mark.parametrize(
    "text",
    [
        "Московский университет имени А. С. Грибоедова",
        "Московский университет им. Витте Москва",
        "Московский государственный университет им. М. А. Шолохова, Москва, Россия",
        "ЛГУ им. А. С. Пушкина, Санкт-Петербург",
        "Орловский институт культуры им. И. А. Бунина, Орел",
    ],
)
def test_another_dedication_is_left_to_a_curator(with_starter, text):
    assert verdict(with_starter, text).status is Status.REVIEW


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ЛГУ им. А. А. Жданова", "Санкт-Петербургский"),
        ("КГУ им. В. И. Ульянова-Ленина", "Казанский"),
        ("Пермский государственный университет им. А. М. Горького", "Пермский"),
        ("МГУ им. Ломоносова Москва", "Московский"),
        ("ИПМ М. В. Келдыша РАН", "Институт прикладной"),
        ("Уральский федеральный университет первого Президента России Б. Н. Ельцина", "Уральский"),
        ("Московский университет им. М. В. Ломаносова", "Московский"),
        ("Тверской институт культуры им. И. А. Крылова", "Тверской"),
    ],
)
def test_historic_misspelt_or_uncontradicted_dedication_links(with_starter, text, expected):
    found = verdict(with_starter, text)
    assert found.linked == (found.candidates[0].id,)
    assert found.candidates[0].label.startswith(expected)


def test_school_of_a_service_is_not_its_civil_namesake(with_starter):
    assert not verdict(with_starter, "Московский университет МВД России").linked
    assert verdict(with_starter, "Московский университет Минобрнауки России").linked


def test_state_university_is_not_its_namesake_without_the_word():
    names = "University of California, Los Angeles; State Normal School"
    matcher = Matcher(build_index([organisation("ucla", names, "Los Angeles", "US")]), [])
    assert not verdict(matcher, "California State University, Los Angeles").linked


def test_longer_namesake_in_the_printed_city_sends_an_institute_to_review():
    name = "Max Planck Institute for Mathematics"
    registry = [
        institute("bonn", name, "Bonn", "DE"),
        institute("leipzig", f"{name} in the Sciences", "Leipzig", "DE"),
    ]
    matcher = Matcher(build_index(registry), [])
    found = verdict(matcher, f"{name}, Inselstrasse 22, 04103 Leipzig, Germany")
    assert found.status is Status.REVIEW
    assert {each.id for each in found.candidates} == {"bonn", "leipzig"}
    assert verdict(matcher, f"{name}, Bonn, Germany").linked == ("bonn",)


@pytest.fixture(scope="module")
def among_lookalikes():
    centres = tuple(f"centre{n}" for n in range(10))
    registry = [
        organisation("bologna", "University of Bologna", "Bologna", "IT"),
        organisation("diffa", "University of Diffa", "Diffa", "NE"),
        organisation("osaka", "Imperial Naniwa School; Osaka University", "Osaka", "JP"),
        institute("suita", "Suita Museum", "Suita", "JP"),
        institute("sofia", "Institute of Neurobiology", "Sofia", "BG"),
        institute("trust", "Quillon Trust", "London", "GB", children=centres),
        organisation("cells", "Stem Cells (United States)", "", "US", kind="company"),
    ]
    return Matcher(build_index(registry), [])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("DIFA - University of Bologna", ("bologna",)),
        ("University of Bologna - DIFA", ("bologna",)),
        ("University of Bologna, DIFA", ("bologna",)),
        ("University of Bologna, Diffa", ()),
        ("Osaka University, Suita, Japan", ("osaka",)),
        ("Institute of Neurobiology", ("sofia",)),
        ("Institute of Neurobiology Bologna", ()),
        ("Institute of Neurobiology, Brain Centre, University of Bologna", ("bologna",)),
        ("Quillon Trust, London", ("trust",)),
        ("Quillon Trust Centre for Geometry", ()),
        ("Department of Biology and Stem Cells", ()),
    ],
)
def test_words_that_only_look_like_a_body_or_a_place_mislead_no_link(
    among_lookalikes, text, expected
):
    assert verdict(among_lookalikes, text).linked == expected


def test_text_with_too_many_candidates_is_refused_with_a_reason():
    many = [organisation(f"id{n}", "Wexford College", "", "US") for n in range(40)]
    found = verdict(Matcher(build_index(many), []), "Wexford College, " * 30)
    assert str(found.reason) == "the text has more than 1,000 candidates"


PIECES = st.sampled_from(
    ["им.", "РАН", "КФУ", "Казань", "филиал", "University", "of", "Geneva", ",", ";", "1", "-", "&"]
)


@settings(max_examples=200, deadline=None)
@given(st.lists(PIECES | st.text(max_size=6), max_size=12).map(" ".join))
def test_any_text_gets_a_consistent_verdict(matcher, text):
    parts = parse(text)
    found = matcher.match(text, parts)
    assert len(found.by_part) == len(parts)
    assert (found.verdict.status is Status.LINKED) == bool(found.verdict.linked)
    assert {id_ for ids in found.by_part for id_ in ids} <= set(found.verdict.linked)
