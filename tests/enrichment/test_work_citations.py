import msgspec
import pytest
from msgspec.structs import replace

from catalog.record import (
    Derivation,
    Identifier,
    Relation,
    RelationKind,
    Text,
)
from crosswalks import amsbib
from enrichment.steps.works.comparison import Work, conflict, work_of
from tests.support.works import (
    JOURNALS,
    TITLE,
    article,
    cites,
    profile,
    reference,
    relation,
)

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


def test_three_bare_records_of_one_article_are_related():
    russian, transliterated, english = (article(**form) for form in FORMS)
    assert relation(russian, transliterated) == "same-work"
    assert relation(russian, english) == relation(transliterated, english) == "has-translation"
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
    assert relation(article(**RUSSIAN), article(**ENGLISH | changes)) is None


def test_stated_translation_needs_no_table():
    own = RUSSIAN | {"journal": "Вестник алгебры", "title": "О свободных кольцах"}
    version = ENGLISH | {"journal": "Algebra Herald", "title": "On free rings"}
    assert relation(item(own, version), article(**version)) == "has-translation"
    assert relation(item(own, version), article(**version | {"pages": "7-9"})) is None
    stated = Relation(RelationKind.TRANSLATION_OF, reference(ids="doi:10.1000/a"))
    translated = article(**version, relations=(stated,))
    assert relation(translated, article(**own, ids="doi:10.1000/a")) == "translation-of"


def test_russian_original_listed_under_transl_is_still_the_original():
    assert relation(article(**RUSSIAN), item(ENGLISH, RUSSIAN)) == "has-translation"


@pytest.mark.parametrize("shared", ["mathnet:sm274", "mr:1607438", "zbl:0911.26009"])
def test_one_number_on_two_printings_is_a_translation(shared):
    own = article("О свободных кольцах", journal="Вестник алгебры", ids=f"{shared} doi:10.1000/ru")
    other = article("On free rings", pages="7-20", ids=f"{shared} doi:10.1000/en")
    assert relation(own, other) == "has-translation"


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


def test_profile_survives_storage():
    work = profile(item(RUSSIAN, ENGLISH))
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(work), type=Work) == work
