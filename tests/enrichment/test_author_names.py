"""Which bylines fit which people, with no store."""

import datetime

import pytest

from catalog.link import Status
from catalog.text.names import parse_name
from enrichment.authorities.wikidata.entity import DAY, Entity, Label, Statement, Time
from enrichment.authorities.wikidata.facts import facts_of
from enrichment.steps.authors.biography import employers_in
from enrichment.steps.authors.decision import Context, decide, field_of
from enrichment.steps.authors.forms import family_of, form_of_text, keys_of
from enrichment.steps.authors.person import Author, Person


def someone(*names, id="Q1", born=1890, died=None, more=()):
    dates = [Statement(p, time=Time(year)) for p, year in (("P569", born), ("P570", died)) if year]
    statements = (Statement("P106", item="Q170790"), *dates, *more)
    return Person(Entity(id, tuple(Label(name) for name in names), statements=statements))


def verdict(byline, *people, year=1930, **more):
    author = Author((parse_name(byline),), year, **more)
    keys = keys_of(author.forms[0])
    found = [each for each in people if any(keys & keys_of(form) for form in each.forms)]
    return decide(author, field_of(author, found), Context())


@pytest.mark.parametrize(
    ("byline", "label"),
    [
        *(
            (byline, "Чеботарёв, Николай Григорьевич")
            for byline in (
                *("Н.Г.Чеботарев", "Чеботарев Н. Г.", "Н. Чеботаревъ", "Проф. Н. Г. ЧЕБОТАРЕВ"),
                *("H. Г. Чeбoтapeв", "N. G. Chebotaryov", "N. Tchebotareff", "N. Tschebotaröw"),
                *("Chebotarev, NG", "Nikolaj Čebotarëv"),
            )
        ),
        ("N. G. Tschebotarew", "Nikolai Grigorievich Chebotaryov"),
        ("Свящ. И. Максимовъ", "Максимов, Исайя Максимович"),
        ("N. Joukowski", "Николай Егорович Жуковский"),
        ("A. Khintchine", "Хинчин, Александр Яковлевич"),
        ("Ju. W. Linnik", "Юрий Владимирович Линник"),
        ("Д. Д. Мордухай-Болтовский", "Мордухай-Болтовской, Дмитрий Дмитриевич"),
        ("Ф. Клейнъ", "Felix Klein"),
        ("H. Poincare", "Henri Poincaré"),
        ("W. Sierpinski", "Wacław Sierpiński"),
        ("G. Koethe", "Gottfried Köthe"),
        ("Waerden, B. L. van der", "Bartel Leendert van der Waerden"),
        ("B. L. v. d. Waerden", "Bartel Leendert van der Waerden"),
        ("А. А. Марков-младший", "Марков, Андрей Андреевич (младший)"),
        ("Ch.-J. de la Vallée Poussin", "Charles-Jean de La Vallée-Poussin"),
        ("A. González Domínguez", "Alberto González Domínguez"),
    ],
)
def test_name_is_known_however_it_is_printed(byline, label):
    assert verdict(byline, someone(label)).linked == ("Q1",)


@pytest.mark.parametrize(
    ("byline", "names"),
    [
        ("А. Д. Гольдгаммер", ["Гольдгаммер, Дмитрий Александрович"]),
        ("V. N. Popov", ["Victor Popov", "Виктор Сергеевич Попов"]),
        ("А. Иванова", ["Иванов, Андрей"]),
        ("Helmut Koch", ["Hans Koch"]),
        ("Katsunori Shibata", ["Kazunari Shibata"]),
        ("Y. Shestakov", ["Ivan Shestakov"]),
        ("J. Otwinowski", ["Zbyszek Otwinowski"]),
        ("H. Meier", ["Hans Meyer"]),
        ("Андрей Марков мл.", ["Андрей Марков", "Андрей Марков старший"]),
        ("А. А. Марков (старший)", ["Марков, Андрей Андреевич (младший)"]),
        ("Paula Erdős", ["Paul Erdős"]),
        ("Henriette Cartan", ["Henri Cartan"]),
        ("Alexandra Lyapunov", ["Aleksandr Lyapunov"]),
        ("Mrs. W. H. Young", ["William Henry Young"]),
        ("Hermite", ["Charles Hermite"]),
        ("Q. Wang", ["Qi Wang"]),
    ],
)
def test_someone_else_is_not_linked(byline, names):
    assert verdict(byline, someone(*names)).linked == ()


@pytest.mark.parametrize(
    ("year", "linked"), [(1860, ()), (1906, ("Q1",)), (1960, ("Q2",)), (2010, ()), (None, ())]
)
def test_father_and_son_are_told_apart_by_the_year(year, linked):
    father = someone("Андрей Андреевич Марков", born=1856, died=1922)
    son = someone("Марков, Андрей Андреевич", id="Q2", born=1903, died=1979)
    assert verdict("А. А. Марков", father, son, year=year).linked == linked


def test_monsieur_is_no_initial_in_french():
    henri = someone("Henri Poincaré")
    assert verdict("Par M. H. Poincaré", henri, lang="fr").linked == ("Q1",)
    assert verdict("M. H. Poincaré", henri, lang="en").linked == ()


def test_posthumous_edition_goes_to_review():
    author = someone("Лобачевский, Николай Иванович", born=1792, died=1856)
    assert verdict("Н. И. Лобачевскій", author, year=1883).status is Status.REVIEW


@pytest.mark.parametrize(("byline", "born"), [("Г. Чеботарев", 1894), ("Н. Чеботарев", None)])
def test_other_records_do_not_make_a_link_of_a_middle_name_or_of_no_dates(byline, born):
    author = Author((parse_name(byline),), 1946)
    field = field_of(author, [someone("Чеботарёв, Николай Григорьевич", born=born)])
    assert decide(author, field, Context({"Q1"})).status is Status.REVIEW


def test_post_that_ended_in_an_unknown_year_is_no_affiliation():
    post = Statement("P108", item="Q2", start=1922, is_end_unknown=True)
    assert employers_in(someone("A B", more=[post]).entity, 1958) == []


def test_namesake_with_no_dates_is_still_a_rival():
    undated = someone("Pierre Mansion", id="Q2", born=None)
    assert verdict("P. Mansion", someone("Paul Mansion"), undated).status is Status.REVIEW


def test_common_surname_asks_for_more_than_one_initial():
    others = [someone(f"Bo{'b' * number} Smith", id=f"Q{number}") for number in range(2, 60)]
    john = someone("John Henry Smith")
    assert verdict("J. Smith", john).status is Status.LINKED
    assert "common" in str(verdict("J. Smith", john, *others).reason)
    assert verdict("J. H. Smith", john, *others).status is Status.LINKED


def test_employer_and_subject_choose_between_namesakes():
    employer = Statement("P108", item="Q9", labels=(Label("University of Turin", "en"),))
    field = Statement("P101", item="Q8", labels=(Label("number theory", "en"),))
    people = someone("Carlo Rossi", more=[employer, field]), someone("Cesare Rossi", id="Q2")
    printed = ("Dept. of Mathematics, University of Turin, Italy",)
    assert verdict("C. Rossi", *people, affiliations=printed).linked == ("Q1",)
    best, _ = verdict("C. Rossi", *people, title="Notes on the theory of numbers").candidates
    assert "the title is on their subject, number theory" in map(str, best.reasons)


def test_family_is_one_in_every_script():
    names = ("Н. Чеботарёв", "N. Chebotaryov", "N. Tschebotareff")
    assert len({family_of(form_of_text(name)) for name in names}) == 1


@pytest.mark.parametrize(
    ("year", "employers"),
    [(1899, []), (1905, ["Q1"]), (1910, ["Q1", "Q2"]), (1925, ["Q3"]), (1951, [])],
)
def test_employer_is_given_only_where_the_dates_support_it(year, employers):
    posts = [("Q1", 1900, 1910), ("Q2", 1910, None), ("Q3", 1920, None), ("Q4", None, 1940)]
    more = [Statement("P108", item=item, start=start, end=end) for item, start, end in posts]
    person = someone("A B", died=1950, more=more).entity
    assert [each.item for each in employers_in(person, year)] == employers


@pytest.mark.parametrize(
    ("gregorian", "julian"),
    [
        ("1582-10-15", "1582-10-05"),
        ("1792-12-01", "1792-11-20"),
        ("1900-03-13", "1900-02-29"),
        ("1918-01-07", "1917-12-25"),
    ],
)
def test_julian_day_is_given_in_both_calendars(gregorian, julian):
    day = datetime.date.fromisoformat(gregorian)
    statement = Statement("P569", time=Time(day.year, day.month, day.day, DAY, is_julian=True))
    assert [fact.value for fact in facts_of(statement)] == [gregorian, julian]
