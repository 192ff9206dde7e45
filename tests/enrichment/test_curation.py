import pytest

from catalog.errors import LdmlError
from catalog.link import Status
from enrichment import batches
from tests.support import reviewing
from tests.support.enriching import CHEBOTARYOV, MARKOV, article

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def test_queue_gives_each_wording_once_with_its_candidates_and_reasons(desk):
    desk.enrich(a=article("И. Иванов", year=1910), b=article("Ивановъ И.", year=1911))
    [entry], in_doubt = reviewing.listing(desk.instance, "up", "", 10)
    assert (entry.alike, in_doubt, str(entry.case.verdict.reason)) == (2, 2, "2 people fit")
    first = entry.case.verdict.candidates[0]
    assert (first.id, first.about) == (
        "Q9002",
        "born 1870, mathematician, Kazan Federal University",
    )
    assert "aged 40 in 1910" in map(str, first.reasons)
    desk.upstream.delete("b")
    desk.harvest()
    assert reviewing.listing(desk.instance, "", "", 10)[1] == 1


def test_rule_for_bare_initials_covers_the_collection_and_its_later_records(desk):
    desk.enrich(a=article("А. М."), b=article("А.М."), other=article("А. В."))
    assert desk.case("a").verdict.status is Status.REVIEW
    assert reviewing.accept(desk.instance, desk.case("a"), [MARKOV], collection=True)[1] == 2
    desk.enrich(c=article("А. М."))
    assert [desk.item(name) for name in ("a", "b", "c", "other")] == [MARKOV] * 3 + [None]
    assert desk.author("c").identifiers[0].origin == "curator"
    assert reviewing.undo(desk.instance, desk.case("b")) == 3
    assert [desk.item(name) for name in "abc"] == [None] * 3


def test_rejection_survives_a_harvest_a_sync_and_a_rebuild_until_it_is_undone(desk):
    desk.enrich(a=article("Н. Г. Чеботарев"), b=article("Н. Г. Чеботарев"))
    reviewing.reject(desk.instance, desk.case("a"), collection=False)
    desk.enricher().sync("wikidata")
    desk.enrich(a=article("Чеботарёв Н.Г.", title="Исправлено"))
    desk.instance.rebuild("up")
    assert (desk.item("a"), desk.author("a").facts, desk.item("b")) == (None, (), CHEBOTARYOV)
    reviewing.undo(desk.instance, desk.case("a"))
    assert desk.item("a") == CHEBOTARYOV


@on_sqlite
def test_decision_on_a_record_outranks_one_on_its_collection(desk):
    desk.enrich(a=article("И. Иванов", year=1910), b=article("И. Иванов", year=1910))
    reviewing.accept(desk.instance, desk.case("a"), ["Q9003"], collection=False)
    reviewing.accept(desk.instance, desk.case("b"), ["Q9002"], collection=True)
    assert (desk.item("a"), desk.item("b")) == ("Q9003", "Q9002")
    reviewing.reject(desk.instance, desk.case("a"), collection=True)
    assert (desk.item("a"), desk.item("b")) == (None, None)


@on_sqlite
def test_decision_made_while_the_machine_works_is_not_overruled(desk, monkeypatch):
    desk.enrich(a=article("Н. Г. Чеботарев"))
    desk.harvest(b=article("Н. Г. Чеботарев"))
    draft, pending = batches._drafts, [desk.case("a")]

    def draft_and_reject(*arguments):
        drafts = draft(*arguments)
        if pending:
            reviewing.reject(desk.instance, pending.pop(), collection=True)
        return drafts

    monkeypatch.setattr(batches, "_drafts", draft_and_reject)
    desk.enrich()
    assert (desk.item("a"), desk.item("b")) == (None, None)


@on_sqlite
def test_ambiguous_acronym_goes_to_the_same_queue(desk):
    desk.enrich(a=article(("Е. К. Липачёв", "<aff>КФУ</aff>")))
    case = desk.case("a", "affiliations")
    assert case.verdict.status is Status.REVIEW
    assert desk.author("a").affiliations[0].identifiers == ()
    reviewing.accept(desk.instance, case, ["https://ror.org/05256ym39"], collection=False)
    [affiliation] = desk.author("a").affiliations
    assert (affiliation.printed[0].value, affiliation.postcode) == ("КФУ", "420008")


@on_sqlite
@pytest.mark.parametrize(
    ("ids", "message"),
    [
        ([], "Q9002, Q9003"),
        (["Q1 } ?s ?p ?o {"], "not a Wikidata item"),
        (["Q113788"], "no person Q113788"),
        (["Q9002", "Q9003"], "one person"),
    ],
)
def test_wrong_target_is_refused_and_decides_nothing(desk, ids, message):
    desk.enrich(a=article("И. Иванов", year=1910))
    with pytest.raises(LdmlError, match=message):
        reviewing.accept(desk.instance, desk.case("a"), ids, collection=False)
    with pytest.raises(LdmlError, match="no curator's decision"):
        reviewing.undo(desk.instance, desk.case("a"))


def authors_cases(desk, name):
    return [each.case for each in reviewing.listing(desk.instance, "", f"up/{name}", 10)[0]]


@pytest.mark.parametrize("collection", [False, True])
@pytest.mark.parametrize(
    "names", [("И. Иванов", "Ивановъ И."), ("И. Иванов", "И. Иванов"), ("Ё. М.", "Е. М.")]
)
def test_decision_on_one_of_two_like_co_authors_leaves_the_other(desk, names, collection):
    desk.enrich(a=article(*names, year=1910))
    first, second = authors_cases(desk, "a")
    reviewing.accept(desk.instance, second, [MARKOV], collection=collection)
    assert (desk.item("a", 0), desk.item("a", 1)) == (None, MARKOV)
    reviewing.accept(desk.instance, first, [CHEBOTARYOV], collection=collection)
    assert (desk.item("a", 0), desk.item("a", 1)) == (CHEBOTARYOV, MARKOV)
