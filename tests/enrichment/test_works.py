"""Records of several collections, related to one another in the store."""

import json
from pathlib import Path

import pytest
from lxml import etree

from catalog.link import Status
from tests.support import command, reviewing
from tests.support.importing import load, write
from tests.support.shared import needs_shared, schema_errors
from tests.support.upstream import NAMESPACES

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
OAI = "oai:ldml.example.org:"
TITLE = "On the density of primes in number fields"
RICH = (
    '<self-uri xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="https://example.org/1"/>'
    "<abstract><p>Primes are counted.</p></abstract><kwd-group><kwd>primes</kwd></kwd-group>"
    '<kwd-group kwd-group-type="msc"><kwd>11R45</kwd></kwd-group>'
)
CITATION = f"N. Tschebotareff, {TITLE}, Math. Ann. 95 (1926), 191–228."


def article(title=TITLE, author="N. Tschebotareff", doi="", more="", cites="", page=191):
    doi = doi and f'<article-id pub-id-type="doi">{doi}</article-id>'
    cites = (
        cites
        and f"<back><ref-list><ref><mixed-citation>{cites}</mixed-citation></ref></ref-list></back>"
    )
    return (
        f'<article xmlns="{NAMESPACES["jats"]}"><front><journal-meta><journal-title>Math. Ann.'
        f"</journal-title></journal-meta><article-meta>{doi}<title-group><article-title>{title}"
        "</article-title></title-group><contrib-group><contrib>"
        f"<string-name>{author}</string-name></contrib></contrib-group><pub-date><year>1926</year>"
        f"</pub-date><volume>95</volume><fpage>{page}</fpage>{more}</article-meta></front>{cites}</article>"
    )


def hold(collection, *articles):
    for number, xml in enumerate(articles):
        load(write(f"{collection}/{'abcdef'[number]}.xml", xml), name=collection)


def served(library):
    return {identifier.removeprefix(OAI): record for identifier, record in library.records()}


def relations(record):
    targets = ((r.kind.value, r.target.identifiers[0].value) for r in record.relations if r.origin)
    return [(kind, identifier.removeprefix(OAI)) for kind, identifier in targets]


def members(aggregator, spec):
    headers = (
        h for page in aggregator.pages("ListIdentifiers", set=spec) for h in page.iter("{*}header")
    )
    return [h.findtext("{*}identifier").removeprefix(OAI) for h in headers if not h.get("status")]


def test_twins_point_to_each_other_fill_gaps_and_count_once(library, aggregator):
    hold("rich", article(doi="10.1007/x", more=RICH))
    hold("poor", article(TITLE.upper(), "Н. Г. Чеботарёв"))
    assert members(aggregator, "eudml:obligatory") == ["rich/95-191"]
    library.enrich("works")
    poor, rich = served(library).values()
    assert relations(poor) == [("same-work", "rich/95-191")]
    assert relations(rich) == [("same-work", "poor/95-191")]
    lent = (*poor.abstracts, *poor.classifications, *poor.identifiers)
    assert [each.value for each in lent] == ["Primes are counted.", "11R45", "10.1007/x"]
    assert {each.origin for each in lent} == {"record:rich/95-191"}
    assert members(aggregator, "distinct") == ["rich/95-191"]
    for spec in ("eudml:fundamental", "eudml", "msc:11"):
        assert sorted(members(aggregator, spec)) == ["poor/95-191", "rich/95-191"]
    assert f"<dc:relation>{OAI}rich/95-191<".encode() in aggregator.raw(
        "GetRecord", identifier=f"{OAI}poor/95-191", metadataPrefix="oai_dc"
    )
    assert library.enrich("works").seen == 0


@on_sqlite
def test_copies_within_one_export_are_one_work_and_its_abstract_is_not(library):
    table = f"""id,title,authors,journal,year,volume,issue,pages
a,{TITLE},"Orlov, Boris; Petrova, Anna",Journal of Primes,2010,12,3,123-129
b,[{TITLE}].,Orlov B; Petrova A,J Primes,2010,12,3,123-9
c,{TITLE.upper()},"PETROVA, A; ORLOV, B",J. Primes,2010,12,,123
d,{TITLE},"Orlov, B.",Journal of Primes,2010,12,Suppl 1,S40
"""
    load(write("export.csv", table), name="db")
    library.enrich("works")
    twins = [(record.issue, len(relations(record))) for record in served(library).values()]
    assert sorted(twins) == [("", 2), ("3", 2), ("3", 2), ("Suppl 1", 0)]


@on_sqlite
def test_title_that_runs_on_in_the_next_issue_is_continued(library):
    table = """Журнал,Том,Выпуск,Год,Страницы,Авторы,Название
Извѣстія Общества,1,1,1891,22-45,Г. Лосевъ,Къ вопросу о движеніи вязкой жидкости въ трубахъ
Извѣстія Общества,1,2,1891,101-120,Г. Лосевъ,Къ вопросу о движеніи вязкой жидкости въ трубахъ
"""
    load(write("parts.csv", table), name="r")
    library.enrich("works")
    (first, begun), (second, ended) = served(library).items()
    assert relations(begun) == [("continued-by", second)]
    assert relations(ended) == [("continues", first)]


@on_sqlite
def test_vague_copy_of_two_works_does_not_part_the_copies_on_one_page(library):
    header = "id,title,authors,journal,year,volume,pages\n"
    places = {"a": "12,123-129", "b": "12,123-9", "c": "13,7-19", "d": ","}
    for name, place in places.items():
        row = f"{name},{TITLE},B. Orlov,Journal of Primes,2010,{place}\n"
        load(write(f"{name}.csv", header + row), name=name)
    library.enrich("works")
    found = {key[0]: [other[0] for _, other in relations(r)] for key, r in served(library).items()}
    assert found == {"a": ["b"], "b": ["a"], "c": [], "d": []}


def test_twin_that_arrives_later_or_goes_changes_only_its_group(library, aggregator):
    hold("poor", article(), article("On something else", "A. Other", page=5))
    library.enrich("works")
    hold("rich", article(more=RICH))
    assert library.enrich("works").seen == 2
    assert served(library)["poor/95-191"].abstracts
    library._instance.remove("rich")
    assert (
        served(library)["poor/95-191"].abstracts,
        relations(served(library)["poor/95-191"]),
    ) == ((), [])
    assert "poor/95-191" in members(aggregator, "distinct")


@on_sqlite
def test_unpublished_source_lends_nothing_from_the_moment_it_is_withdrawn(open_library, upstream):
    upstream.prefixes = ("jats",)
    upstream.put("a", jats=article(more=RICH))
    source = f'[sources.up]\nurl = "{upstream.url}"\n'
    library = open_library(source)
    library.harvest("up")
    hold("poor", article(doi="10.1007/x"))
    library.enrich("works")
    assert served(library)["poor/95-191"].abstracts

    library = open_library(f"{source}publish = false")
    library.harvest("up")
    poor, hidden = served(library).values()
    assert (poor.abstracts, poor.relations) == ((), ())
    assert [each.value for each in hidden.identifiers] == ["10.1007/x"]


@on_sqlite
def test_parts_are_chained_in_order_and_are_not_twins(library, aggregator):
    parts = [("III", 300), ("I", 10), ("II", 200)]
    hold("own", *(article(f"{TITLE}. {part}", page=page) for part, page in parts))
    library.enrich("works")
    assert {key: relations(each) for key, each in served(library).items()} == {
        "own/95-10": [("continued-by", "own/95-200")],
        "own/95-200": [("continues", "own/95-10"), ("continued-by", "own/95-300")],
        "own/95-300": [("continues", "own/95-200")],
    }
    assert len(members(aggregator, "distinct")) == 3


@pytest.mark.parametrize("cited_first", [True, False])
def test_reference_is_resolved_and_completed_whichever_came_first(library, cited_first):
    steps = [
        ("old", article(doi="10.1007/x")),
        ("new", article("On a later result", "A. Other", cites=CITATION, page=7)),
    ]
    for collection, xml in steps if cited_first else reversed(steps):
        hold(collection, xml)
        library.enrich("works")
    citing, cited = served(library).values()
    [reference] = citing.references
    assert (reference.printed.value, reference.volume, reference.year) == (CITATION, "95", "1926")
    assert [(each.value, each.origin) for each in reference.identifiers] == [
        (f"{OAI}old/95-191", "record:old/95-191"),
        ("10.1007/x", "record:old/95-191"),
    ]
    assert relations(cited) == [("cited-by", "new/95-7")]


def test_reference_that_comes_to_fit_two_works_leads_to_neither_until_one_goes(library):
    hold("a", article(doi="10.1007/x"))
    hold("new", article("Later", "A. Other", cites=CITATION, page=7))
    library.enrich("works")
    hold("b", article(doi="10.1007/y"))
    library.enrich("works")
    assert [relations(each) for each in served(library).values()] == [[], [], []]
    assert served(library)["new/95-7"].references[0].identifiers == ()
    library._instance.remove("b")
    assert relations(served(library)["a/95-191"]) == [("cited-by", "new/95-7")]


def test_decision_serves_records_as_they_are_and_not_as_they_were_indexed(library):
    hold("a", article())
    hold("b", article())
    hold("new", article("Later", "A. Other", cites=CITATION, page=7))
    library.enrich("works")
    [entry], _ = reviewing.listing(library._instance, "", "b/95-191", 10)
    hold("new", article("Later", "A. Other", "10.1007/z", cites=CITATION[:-2] + "9.", page=7))
    reviewing.accept(library._instance, entry.case, [], collection=False)
    records = served(library)
    assert records["a/95-191"].relations[-1].target.identifiers[-1].value == "10.1007/z"
    assert records["new/95-7"].references[0].pages == "191-229"


@on_sqlite
def test_thesis_is_not_taken_for_the_article_of_the_same_title(library):
    thesis = f"N. Tschebotareff, {TITLE}, Ph.D. thesis, Odessa, 1926."
    hold("own", article(), article("Later", "A. Other", cites=thesis, page=7))
    library.enrich("works")
    assert served(library)["own/95-7"].references[0].identifiers == ()


@on_sqlite
def test_vague_record_does_not_join_two_that_differ_until_a_curator_chooses(library, aggregator):
    hold("a", article(doi="10.1007/x"))
    hold("b", article(doi="10.1007/y"))
    hold("c", article())
    library.enrich("works")
    assert len(members(aggregator, "distinct")) == 3
    instance = library._instance
    entries, _ = reviewing.listing(instance, "c", "", 10)
    cases = {each.case.verdict.candidates[0].id: each.case for each in entries}
    assert {case.verdict.status for case in cases.values()} == {Status.REVIEW}
    reviewing.reject(instance, cases["b/95-191"], collection=False)
    assert relations(served(library)["a/95-191"]) == [("same-work", "c/95-191")]
    assert len(members(aggregator, "distinct")) == 2


@on_sqlite
def test_accepted_pair_outlasts_a_correction_that_parts_them(library):
    hold("a", article())
    hold("b", article())
    library.enrich("works")
    [entry], _ = reviewing.listing(library._instance, "", "b/95-191", 10)
    reviewing.accept(library._instance, entry.case, [], collection=False)
    load(write("fix.csv", "identifier,title\nb/95-191,Quite another wording of it"), name="")
    library.enrich("works")
    assert relations(served(library)["a/95-191"]) == [("same-work", "b/95-191")]
    reviewing.undo(library._instance, entry.case)
    assert relations(served(library)["a/95-191"]) == []


@on_sqlite
def test_source_named_eudml_keeps_its_set_to_itself(aggregator):
    hold("own", article(more=RICH))
    hold("eudml", article(page=5))
    assert members(aggregator, "eudml") == ["eudml/95-5"]
    assert members(aggregator, "eudml:obligatory") == ["own/95-191"]


@on_sqlite
@needs_shared
def test_related_records_are_served_valid(library, aggregator):
    hold("a", article(doi="10.1007/x", more=RICH), article("Later", "A. B", cites=CITATION, page=7))
    hold("b", article())
    assert library.enrich().changed == 3
    for prefix in ("oai_dc", "jats", "eudml-article2"):
        [page] = aggregator.pages(metadataPrefix=prefix)
        assert schema_errors(etree.tostring(page)) == []


def test_report_gives_shares_and_what_each_record_lacks(folder):
    hold(
        "own",
        article(more=RICH),
        article("No abstract", doi="10.1007/y", page=5),
        article("No link", page=9),
    )
    text = command.ldml("report", "--out", "short.tsv").stdout
    assert text.splitlines()[2].split()[:4] == ["1926", "3", "67%", "33%"]
    assert [line.split("\t")[2:] for line in Path("short.tsv").read_text().splitlines()[1:]] == [
        ["No abstract", "fundamental", "abstract keywords"],
        ["No link", "obligatory", "url abstract keywords"],
    ]
    report = json.loads(command.ldml("report", "--set", "eudml:obligatory", "--json").stdout)
    [source] = report["sources"]
    assert (source["records"], source["fundamental"], source["fields"]["doi"]) == (2, 0.5, 0.5)
