import msgspec
import pytest
from msgspec.structs import replace

from catalog.names import parse_name, split_names
from catalog.normalise import normalise
from catalog.record import (
    Citation,
    Contributor,
    Date,
    Derivation,
    Identifier,
    Kind,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
    Venue,
)
from crosswalks import amsbib
from enrichment.works import journals
from enrichment.works.comparison import Work, cited, conflict, is_cited, keys_of, relate, work_of

JOURNALS = journals.load()
TITLE = "On the automorphisms of finite groups of order $p^3$"
UNPLACED = {"journal": "", "volume": "", "issue": "", "pages": ""}
SWAPPED = {"has-translation": "translation-of", "translation-of": "has-translation"}


def names(by):
    return tuple(parse_name(name) for name in split_names(by)) if by else ()


def identifiers(ids):
    return tuple(Identifier(*each.split(":", 1)) for each in ids.split())


def article(
    title=TITLE,
    by="Anna Petrova; Boris Orlov",
    journal="Journal of Group Theory",
    year=1998,
    ids="",
    **fields,
):
    return Record(
        **{"kind": Kind.ARTICLE, "volume": "12", "issue": "3", "pages": "101-117"} | fields,
        titles=(Text(title),) if title else (),
        contributors=tuple(Contributor((name,)) for name in names(by)),
        venue=Venue((Text(journal),) if journal else ()),
        published=Date(year) if year else None,
        identifiers=identifiers(ids),
    )


def reference(title="", by="", journal="", year="", ids="", **fields):
    return Citation(
        authors=names(by),
        title=title,
        venue=journal,
        year=str(year),
        identifiers=identifiers(ids),
        **fields,
    )


def profile(record):
    return work_of(normalise(record), JOURNALS)


def tie(one, other, same_source=False):
    """The kind of tie, with "?" if it is unsure. It must be symmetric, and found by the keys."""
    one, other = profile(one), profile(other)
    there, back = (relate(*pair, same_source=same_source) for pair in ((one, other), (other, one)))
    if there is None:
        assert back is None
        return None
    assert (back.kind, back.is_sure) == (SWAPPED.get(there.kind, there.kind), there.is_sure)
    assert there.reasons
    assert keys_of(one) & keys_of(other)
    return there.kind + ("" if there.is_sure else "?")


def cites(citation, record):
    given, held = cited(citation, JOURNALS), profile(record)
    is_found = is_cited(given, held)
    assert not is_found or keys_of(given) & keys_of(held)
    return is_found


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
    assert tie(article(one), article(other, **place)) == "same-work"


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
    assert tie(article(title, one), article(title, other, **UNPLACED)) == "same-work"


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
    assert tie(article(), article(**changes)) == "same-work"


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
    assert tie(article(one), article(other, **place)) is None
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
    assert tie(article(ids="doi:10.1000/a"), article(**changes)) is None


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
    assert tie(article(), article(**UNPLACED | changes)) == "same-work?"


@pytest.mark.parametrize("title", ["Preface", "Хроника", "Annual report"])
@pytest.mark.parametrize("same_source", [True, False])
def test_heading_of_every_issue_is_not_one_work(title, same_source):
    one = article(title, "", pages="1")
    for other in (replace(one, issue="4"), replace(one, issue=""), article(title, "", **UNPLACED)):
        assert tie(one, other, same_source) is None
    assert not keys_of(profile(article(title, "", **UNPLACED)))


def test_one_preface_in_two_sources_is_known_by_its_page():
    assert tie(article("Preface", ""), article("PREFACE", "", "J. Group Theory")) == "same-work"


def test_book_of_another_year_is_another_edition():
    book = article("Lectures on the theory of elliptic functions", kind=Kind.BOOK, **UNPLACED)
    assert tie(book, book) == "same-work"
    assert tie(book, replace(book, published=Date(1999))) is None


def test_one_source_needs_the_page_or_an_identifier():
    assert tie(article(), article(), same_source=True) == "same-work"
    assert tie(article(), article(**UNPLACED), same_source=True) == "same-work?"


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
def test_identifier_ties_records_that_share_little_else(ids):
    russian = article("Об автоморфизмах конечных групп", "А. Петрова", year=0, ids=ids, **UNPLACED)
    assert tie(article(ids=ids), russian) == "same-work"
    assert tie(article(ids=ids), Record(identifiers=identifiers(ids))) == "same-work"


@pytest.mark.parametrize("same_source", [True, False])
@pytest.mark.parametrize("changes", [{"pages": "1-9"}, {"by": "Carl Jung", "pages": ""}])
def test_doi_of_an_issue_does_not_merge_its_articles(changes, same_source):
    other = article("Knots and their invariants", ids="doi:10.1000/issue", **changes)
    assert tie(article(ids="doi:10.1000/issue"), other, same_source) is None


def test_one_review_of_two_parts_does_not_merge_them():
    first = article(f"{TITLE}. I", ids="mr:1607438")
    assert tie(first, article(f"{TITLE}. II", ids="mr:1607438", pages="201-210")) == "part"


def test_identifier_and_page_outweigh_a_dropped_part_number():
    assert tie(article(ids="mr:1607438"), article(f"{TITLE}. II", ids="mr:1607438")) == "same-work"


def test_added_values_are_no_evidence():
    added = replace(
        article("", pages="101-117"),
        titles=(Text(TITLE, origin="same-work"),),
        identifiers=(Identifier("doi", "10.1000/a", "same-work"),),
        derivations=(Derivation("pages", "same-work"),),
    )
    assert work_of(added, JOURNALS) == replace(
        work_of(article("", pages=""), JOURNALS), richness=work_of(added, JOURNALS).richness
    )


def test_subtitle_counts_wherever_the_source_keeps_it():
    titles = (Text("Finite groups"), Text("the case of order 16", role=Role.SUBTITLE))
    split = replace(article(), titles=titles)
    assert tie(split, article("Finite groups: the case of order 16")) == "same-work"
    assert tie(split, article("Finite groups: the case of order 32")) is None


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
def test_parts_are_tied_and_sort_in_order(marks):
    parts = [
        article(f"Теория параллельных линий{mark}", issue=str(n + 9), pages=f"{90 - n}-99")
        for n, mark in enumerate(marks)
    ]
    assert {tie(a, b, same_source=True) for a in parts for b in parts if a is not b} == {"part"}
    assert [profile(part).order for part in parts] == sorted(
        {profile(part).order for part in parts}
    )


def test_parts_need_one_author_or_one_journal():
    second = f"{TITLE}. II"
    assert tie(article(), article(second, "Carl Jung", pages="1")) is None
    assert tie(article(by=""), article(second, "", pages="1")) == "part"
    assert tie(article(by=""), article(second, "", "Acta Arithmetica", pages="1")) is None
    assert tie(article("Хроника", ""), article("Хроника (окончание)", "", pages="1")) is None
    assert tie(article(by=""), article(second, pages="1")) is None
    assert tie(article(issue="10"), article(second, pages="1")) is None
    assert tie(article(year=2005), article(second, pages="1")) is None


def test_vague_record_does_not_join_two_works():
    vague = article(**UNPLACED)
    one, other = article(ids="doi:10.1000/a"), article(ids="doi:10.1000/b", issue="4")
    assert tie(one, vague) == tie(vague, other) == "same-work"
    assert conflict(profile(one), profile(other))
    assert not conflict(profile(one), profile(vague))


RUSSIAN = {
    "title": "Онтологии математического знания и рекомендательная система для коллекций "
    "физико-математических документов",
    "by": "А. М. Елизаров, А. Б. Жижченко, Н. Г. Жильцов, А. В. Кириллович, Е. К. Липачёв",
    "journal": "Докл. РАН",
    "year": 2016,
    "volume": "467",
    "issue": "4",
    "pages": "392–395",
}
TRANSLITERATED = RUSSIAN | {
    "title": "Ontologii matematicheskogo znaniya i rekomendatelnaya sistema dlya kollektsiy "
    "fizikomatematicheskikh dokumentov",
    "by": "A. M. Elizarov, A. B. Zhizhchenko, N. G. Zhiltsov, A. V. Kirillovich, E. K. Lipachev",
    "journal": "Dokl. RAN",
}
ENGLISH = TRANSLITERATED | {
    "title": "Mathematical knowledge ontologies and recommender systems for collections of "
    "documents in physics and mathematics",
    "journal": "Dokl. Math.",
    "volume": "93",
    "issue": "2",
    "pages": "231–233",
}
FORMS = (RUSSIAN, TRANSLITERATED, ENGLISH)
IMPRINT = r"\jour {journal} \yr {year} \vol {volume} \issue {issue} \pages {pages}"
ITEM = r"\by {by} \paper {title} " + IMPRINT


def item(own, version):
    return amsbib.read(rf"\RBibitem{{x}} {ITEM.format(**own)} \transl {IMPRINT.format(**version)}")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "held",
    [
        item(RUSSIAN, ENGLISH),
        item(TRANSLITERATED, ENGLISH),
        item(ENGLISH, RUSSIAN),
        *(article(**form) for form in FORMS),
    ],
)
def test_three_citations_of_one_article_resolve_to_any_record_of_it(form, held):
    assert cites(reference(**form), held)


def test_three_bare_records_of_one_article_are_tied():
    russian, transliterated, english = (article(**form) for form in FORMS)
    assert tie(russian, transliterated) == "same-work"
    assert tie(russian, english) == tie(transliterated, english) == "has-translation"
    assert conflict(profile(russian), profile(english))


@pytest.mark.parametrize(
    "changes",
    [
        {"title": "Semantic search in collections of mathematical documents"},
        {"title": ENGLISH["title"] + ". II"},
        {"by": "A. M. Elizarov"},
        {"year": 2019},
        {"journal": "Math. Notes"},
    ],
)
def test_another_article_in_the_translated_journal_is_no_translation(changes):
    assert tie(article(**RUSSIAN), article(**ENGLISH | changes)) is None


def test_stated_translation_needs_no_table():
    own = RUSSIAN | {"journal": "Вестник алгебры", "title": "О свободных кольцах"}
    version = ENGLISH | {"journal": "Algebra Herald", "title": "On free rings"}
    assert tie(item(own, version), article(**version)) == "has-translation"
    assert tie(item(own, version), article(**version | {"pages": "7-9"})) is None
    stated = Relation(RelationKind.TRANSLATION_OF, reference(ids="doi:10.1000/a"))
    translated = article(**version, relations=(stated,))
    assert tie(translated, article(**own, ids="doi:10.1000/a")) == "translation-of"


def test_russian_original_listed_under_transl_is_still_the_original():
    assert tie(article(**RUSSIAN), item(ENGLISH, RUSSIAN)) == "has-translation"


@pytest.mark.parametrize("shared", ["mathnet:sm274", "mr:1607438", "zbl:0911.26009"])
def test_one_number_on_two_printings_is_a_translation(shared):
    own = article("О свободных кольцах", journal="Вестник алгебры", ids=f"{shared} doi:10.1000/ru")
    other = article("On free rings", pages="7-20", ids=f"{shared} doi:10.1000/en")
    assert tie(own, other) == "has-translation"


CITED = {"journal": "J. Group Theory", "volume": "12", "pages": "101"}


@pytest.mark.parametrize(
    "given",
    [
        {"ids": "doi:10.1000/a"},
        CITED | {"year": 1998},
        CITED | {"by": "Petrova A."},
        {"title": TITLE, "by": "Петрова А.; Орлов Б.", "year": 1998},
    ],
)
def test_reference_is_resolved_by_identifier_page_or_title(given):
    assert cites(reference(**given), article(ids="doi:10.1000/a"))


@pytest.mark.parametrize(
    "given",
    [
        CITED,
        CITED | {"year": 1998, "by": "Jung C."},
        CITED | {"year": 1998, "journal": "J. Number Theory"},
        CITED | {"year": 1998, "pages": "102"},
        CITED | {"year": 1998, "ids": "doi:10.1000/b"},
        {"title": TITLE, "by": "Petrova A."},
        {"title": TITLE, "year": 1998},
        {"title": TITLE.replace("3", "4"), "by": "Petrova A.", "year": 1998},
        {"title": f"{TITLE}. II", "by": "Petrova A.", "year": 1998},
        {"title": TITLE, "by": "Petrova A.", "year": 1998, "volume": "7", "pages": "5"},
        {"title": "Knots and their invariants", "by": "Jung C.", "ids": "doi:10.1000/a"},
    ],
)
def test_doubtful_reference_is_not_resolved(given):
    assert not cites(reference(**given), article(ids="doi:10.1000/a"))


def test_profile_survives_storage():
    work = profile(item(RUSSIAN, ENGLISH))
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(work), type=Work) == work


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
