import pytest
from msgspec.structs import replace

from catalog.record import (
    Contributor,
    Date,
    Kind,
    Record,
    Role,
    Text,
)
from catalog.text.names import parse_name
from enrichment.steps.works.comparison import conflict, keys_of, relate, work_of
from tests.support.works import (
    JOURNALS,
    TITLE,
    UNPLACED,
    article,
    identifiers,
    profile,
    relation,
)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (TITLE, "ON THE AUTOMORPHISMS OF FINITE GROUPS OF ORDER P³."),
        (TITLE, "On the automorphisms of finite groups of order p3"),
        (TITLE, r"On the automorphisms of finite groups of order \({\mathit p}^{3}\)"),
        (TITLE, "On the automorphsims of finite groups of order $p^3$"),
        (TITLE, "On automorphisms of finite groups of order $p^3$"),
        (r"The $\zeta$-function of $\mathbb{Z}_p$-covers", "The ζ-function of ℤp-covers"),
        (r"Bounds in $L^\infty$ for $\alpha\le 2$", "Bounds in L∞ for α ≤ 2"),
        ("Sur l’équation de Poincaré généralisée", "Sur l'equation de Poincare generalisee"),
        ("Über die Lösung linearer Gleichungen", "Ueber die Loesung linearer Gleichungen"),
        ("Non-linear waves in shallow water", "Nonlinear waves in shallow water"),
        ("О разложеніи функцій въ безконечные ряды", "О разложении функций в бесконечные ряды"),
        ("Теория целых функций и их приложения", "Teorija celyx funkcij i ih priloženija"),
        ("Теория целых функций и их приложения", "Teoriya tselykh funktsii i ikh prilozheniya"),
        ("Группы Ли и симметрии. II", "Группы Ли и симметрии (часть 2)"),
    ],
)
@pytest.mark.parametrize("place", [{}, UNPLACED])
def test_one_title_in_two_spellings_is_one_work(one, other, place):
    assert relation(article(one), article(other, **place)) == "same-work"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Николай Григорьевич Чеботарёв", "Tschebotaröw, N."),
        ("Чеботаревъ, Н. Г.", "N. G. Chebotaryov"),
        ("Jürgen Müller; Anna Petrova", "Petrova, A.; Mueller, J."),
        ("Wei Wang", "Wang Wei"),
        ("Anna Petrova; Boris Orlov; Ivan Belov", "Petrova, A."),
    ],
)
def test_one_byline_in_two_spellings_is_one_work(one, other):
    title = "Galois theory today"
    assert relation(article(title, one), article(title, other, **UNPLACED)) == "same-work"


@pytest.mark.parametrize(
    "changes",
    [
        {"by": ""},
        {"year": 0},
        {"year": 1999},
        {"title": ""},
        {"by": "", "pages": ""},
        {"year": 0, **UNPLACED},
        {"journal": "J. Group Theory", "issue": "", "pages": "101"},
        {"title": f"{TITLE}: a survey"},
    ],
)
def test_missing_fields_do_not_hide_a_duplicate(changes):
    assert relation(article(), article(**changes)) == "same-work"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (TITLE, TITLE.replace("3", "4")),
        (TITLE, TITLE.replace("p^3", "q^3")),
        (TITLE, TITLE.replace("p^3", "p_3")),
        (TITLE, TITLE.replace("p^3", "p^{-3}")),
        (TITLE, TITLE.replace("p^3", "2p^3")),
        (TITLE, TITLE.replace("finite", "infinite")),
        (TITLE, TITLE.replace("groups", "rings")),
        (TITLE, TITLE.replace("groups", "semigroups")),
        (TITLE, f"Erratum: {TITLE}"),
        (TITLE, f"{TITLE}: Corrigendum"),
        (TITLE, f"Addendum to “{TITLE}”"),
        (TITLE, f"Review of {TITLE}"),
        (TITLE, f"{TITLE}. 2nd ed."),
        ("Solutions of $x+y=z$ in primes", "Solutions of $x-y=z$ in primes"),
        (r"Sets with $A\subset B$ in the plane", r"Sets with $A\supset B$ in the plane"),
        ("Derivations of $C^*$-algebras", "Derivations of $W^*$-algebras"),
        ("Lie algebras of type A", "Lie algebras of type B"),
        ("Superconductors of type I", "Superconductors of type II"),
        ("Complexes of Cu (II) with amines", "Complexes of Cu (III) with amines"),
        ("Stability of linear systems", "Stability of non-linear systems"),
        ("Spectra of symmetric operators", "Spectra of asymmetric operators"),
        ("Homomorphisms of compact surfaces", "Homeomorphisms of compact surfaces"),
        ("О линейных уравнениях", "О нелинейных уравнениях"),
        ("Уравнения второго порядка", "Уравнения третьего порядка"),
    ],
)
@pytest.mark.parametrize("place", [{}, UNPLACED])
def test_near_twins_stay_apart_even_on_one_page(one, other, place):
    assert relation(article(one), article(other, **place)) is None
    assert conflict(profile(article(one)), profile(article(other, **place)))


@pytest.mark.parametrize(
    "changes",
    [
        {"by": "Carl Jung"},
        {"by": "Dmitri Petrova; Clara Orlov"},
        {"pages": "201-217"},
        {"volume": "13"},
        {"year": 2004, **UNPLACED},
        {"ids": "doi:10.1000/b"},
        {"kind": Kind.THESIS, **UNPLACED},
    ],
)
def test_one_title_is_not_enough_against_other_facts(changes):
    assert relation(article(ids="doi:10.1000/a"), article(**changes)) is None


@pytest.mark.parametrize(
    "changes",
    [
        {"year": 1999},
        {"journal": "Acta Arithmetica"},
        {"title": f"{TITLE}: a survey"},
        {"by": "Anna Petrova; Carl Jung"},
        {"by": "", "year": 0},
    ],
)
def test_doubt_goes_to_review(changes):
    assert relation(article(), article(**UNPLACED | changes)) == "same-work?"


@pytest.mark.parametrize("title", ["Preface", "Хроника", "Annual report"])
@pytest.mark.parametrize("same_source", [True, False])
def test_heading_of_every_issue_is_not_one_work(title, same_source):
    one = article(title, "", pages="1")
    for other in (replace(one, issue="4"), replace(one, issue=""), article(title, "", **UNPLACED)):
        assert relation(one, other, same_source) is None
    assert not keys_of(profile(article(title, "", **UNPLACED)))


def test_one_preface_in_two_sources_is_known_by_its_page():
    assert (
        relation(article("Preface", ""), article("PREFACE", "", "J. Group Theory")) == "same-work"
    )


def test_book_of_another_year_is_another_edition():
    book = article("Lectures on the theory of elliptic functions", kind=Kind.BOOK, **UNPLACED)
    assert relation(book, book) == "same-work"
    assert relation(book, replace(book, published=Date(1999))) is None


def test_column_of_one_author_is_not_sent_to_review():
    column = article("Letters from Kazan", volume="", issue="", pages="")
    assert relation(column, column, same_source=True) is None
    assert relation(column, replace(column, published=Date(1999))) is None


def test_one_source_needs_the_page_or_an_identifier():
    assert relation(article(), article(), same_source=True) == "same-work"
    assert relation(article(), article(**UNPLACED), same_source=True) == "same-work?"


@pytest.mark.parametrize(
    "ids",
    [
        "doi:10.1000/a",
        "zbl:0911.26009",
        "jfm:25.0123.01",
        "mr:1607438",
        "mathnet:sm274",
        "numdam:AIF_1998__12_3_101_0",
        "eudml:10238",
        "arxiv:0704.0006",
        "handle:1721.1/12",
    ],
)
def test_identifier_relates_records_that_share_little_else(ids):
    russian = article("Об автоморфизмах конечных групп", "А. Петрова", year=0, ids=ids, **UNPLACED)
    assert relation(article(ids=ids), russian) == "same-work"
    assert relation(article(ids=ids), Record(identifiers=identifiers(ids))) == "same-work"


@pytest.mark.parametrize("same_source", [True, False])
@pytest.mark.parametrize("changes", [{"pages": "1-9"}, {"by": "Carl Jung", "pages": ""}])
def test_doi_of_an_issue_does_not_merge_its_articles(changes, same_source):
    other = article("Knots and their invariants", ids="doi:10.1000/issue", **changes)
    assert relation(article(ids="doi:10.1000/issue"), other, same_source) is None


def test_one_review_of_two_parts_does_not_merge_them():
    first = article(f"{TITLE}. I", ids="mr:1607438")
    assert relation(first, article(f"{TITLE}. II", ids="mr:1607438", pages="201-210")) == "part"


def test_identifier_and_page_outweigh_a_dropped_part_number():
    assert (
        relation(article(ids="mr:1607438"), article(f"{TITLE}. II", ids="mr:1607438"))
        == "same-work"
    )


def test_subtitle_counts_wherever_the_source_keeps_it():
    titles = (Text("Finite groups"), Text("the case of order 16", role=Role.SUBTITLE))
    split = replace(article(), titles=titles)
    assert relation(split, article("Finite groups: the case of order 16")) == "same-work"
    assert relation(split, article("Finite groups: the case of order 32")) is None


@pytest.mark.parametrize(
    "marks",
    [
        ("", " (продолженіе)", " (продолженіе)", " (окончаніе)"),
        ("", ". Продолжение", ". Окончание"),
        ("", " (suite)", " (suite et fin)"),
        ("", " (Fortsetzung)", " (Schluss)"),
        ("", " II", " III", " IV"),
        (". I. Foundations", ". II. Applications", ". X"),
        (". Часть 1", ", часть 2", ". Часть третья"),
        (" (première partie)", " (deuxième partie)"),
        (", Part 1: theory", ", Part 2: practice"),
    ],
)
def test_parts_are_related_and_sort_in_order(marks):
    parts = [
        article(f"Теория параллельных линий{mark}", issue=str(n + 9), pages=f"{90 - n}-99")
        for n, mark in enumerate(marks)
    ]
    assert {relation(a, b, same_source=True) for a in parts for b in parts if a is not b} == {
        "part"
    }
    assert [profile(part).order for part in parts] == sorted(
        {profile(part).order for part in parts}
    )


def test_parts_need_one_author_or_one_journal():
    second = f"{TITLE}. II"
    assert relation(article(), article(second, "Carl Jung", pages="1")) is None
    assert relation(article(by=""), article(second, "", pages="1")) == "part"
    assert relation(article(by=""), article(second, "", "Acta Arithmetica", pages="1")) is None
    assert relation(article("Хроника", ""), article("Хроника (окончание)", "", pages="1")) is None
    assert relation(article(by=""), article(second, pages="1")) is None
    assert relation(article(issue="10"), article(second, pages="1")) is None
    assert relation(article(year=2005), article(second, pages="1")) is None


def test_vague_record_does_not_join_two_works():
    vague = article(**UNPLACED)
    one, other = article(ids="doi:10.1000/a"), article(ids="doi:10.1000/b", issue="4")
    assert relation(one, vague) == relation(vague, other) == "same-work"
    assert conflict(profile(one), profile(other))
    assert not conflict(profile(one), profile(vague))


def test_fuller_record_is_richer():
    fuller = article(abstracts=(Text("We count them."),))
    assert profile(fuller).richness > profile(article()).richness > profile(Record()).richness


@pytest.mark.parametrize("text", ["$", "\\frac", "^{ ", ". I", "9", "²", "(", "\ud800", "٣ ", "ъ"])
def test_endless_or_odd_fields_are_compared_like_any_other(text):
    long = text * 20_000
    record = replace(
        article(long, "", long, volume=long, issue=long, pages=long),
        contributors=(Contributor((replace(parse_name("A. Orlov"), surname=long),)),),
    )
    work = work_of(record, JOURNALS)
    assert len(keys_of(work)) < 10
    assert relate(work, profile(article()), same_source=False) is None
