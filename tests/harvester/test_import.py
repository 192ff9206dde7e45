import os
from pathlib import Path

import pytest
from lxml import etree

import ldml
from catalog.errors import SettingsError
from catalog.record import Kind
from harvester.importing.volumes import volume_in
from tests.support import command
from tests.support.aggregator import Aggregator
from tests.support.importing import counts, load, records, table, volume, write
from tests.support.shared import needs_shared, schema_errors

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)

PAPERS = [
    ("J. Karppinen, E. Laitinen", "On the norm ||x|| for a < b & c", 48),
    ("I.V. Konnov", "Mixed variational inequalities", 59),
    ("А. Марковъ", "Протоколъ засѣданія", 63),
]
ROWS = [
    ("Б. М. Гагаев", "Обобщение формулы Фурье", 1, 33),
    ("Б. М. Гагаев", "К теории симметрического ядра", 1, 149),
    ("П. А. Широков", "О параллельном переносе векторов", 1, 135),
]


def test_volume_files_and_their_table_become_a_served_collection(library, aggregator):
    write("in/vol_09.xml", volume(*PAPERS))
    write("in/info.csv", "9;2001;Издательство ДАС\n", "cp1251")
    write("in/README.md", "About these files")
    report = load("in", volumes="in/info.csv")
    assert (counts(report), report.passed_over) == ({"new": 3}, ["README.md"])
    assert aggregator.titles(set="own") == {f"9-{page}": title for _, title, page in PAPERS}
    first, _, minutes = records(library).values()
    assert [person.names[0].surname for person in first.contributors] == ["Karppinen", "Laitinen"]
    assert (first.published.year, first.publishers[0].value) == (2001, "Издательство ДАС")
    assert (minutes.kind, minutes.titles[1].value) == (Kind.MINUTES, "Протокол заседания")


def test_importing_again_or_rebuilding_moves_nothing(library, aggregator, next_second):
    write("in/vol9.xml", volume(*PAPERS))
    load("in", volumes=write("info.csv", "9,2001,DAS"))
    stamps = aggregator.datestamps()
    next_second()
    assert counts(load("in/vol9.xml")) == {"unchanged": 3}
    assert library._instance.rebuild("own")["unchanged"] == 3
    assert aggregator.datestamps() == stamps


@on_sqlite
@pytest.mark.parametrize(
    ("file", "edited", "outcome"),
    [
        ("a.csv", ("Б. М. Гагаев", "Обобщение формулы Коши", 1, 33), "changed"),
        ("a.csv", ("Б. М. Гагаев", "Совсем другое заглавие", 1, 33), "changed"),
        ("a.csv", ("Б. М. Гагаев", "Обобщение формулы Фурье", 1, 34), "changed"),
        ("a.csv", ("Б. М. Гагаев", "Обобщение формулы Фурье", 2, 33), "changed"),
        ("a.csv", ("Н. Г. Четаев", "Обобщение формулы Фурье", 1, 33), "changed"),
        ("copy.csv", ("Б. М. Гагаев", "Обобщение формулы Фурье.", 1, 33), "changed"),
        ("a.csv", ("Н. Г. Четаев", "Об устойчивых фигурах", 1, 49), "new"),
        ("b.csv", ("Б. М. Гагаев", "Обобщение формулы Фурье", 2, 7), "new"),
        ("b.csv", ("Б. М. Гагаев", "Обобщение формулы Фурье, II", 1, ""), "new"),
    ],
)
def test_corrected_row_updates_its_record_and_another_work_does_not(library, file, edited, outcome):
    load(write("a.csv", table(*ROWS)))
    report = load(write(file, table(edited, *ROWS[1:])))
    assert counts(report) == {outcome: 1, "unchanged": 2}
    assert len(records(library)) == 3 + (outcome == "new")


@on_sqlite
def test_inserted_paper_renumbers_the_others_and_changes_none(library):
    load(write("vol9.xml", volume(*PAPERS)))
    report = load(write("vol9.xml", volume(("I.V. Konnov", "A new first paper", 3), *PAPERS)))
    assert counts(report) == {"new": 1, "unchanged": 3}


@on_sqlite
def test_every_volume_keeps_its_own_preface_even_under_one_file_name(library):
    for number, names in ((1, "ABC"), (2, "DEF")):
        rows = [(f"X. {name}ov", f"On {name * 9}", number, ord(name)) for name in names]
        load(write("a.csv", table(("N. Editor", "Preface", number, 3), *rows)))
    assert len(records(library)) == 8


@on_sqlite
def test_file_of_the_same_name_in_another_folder_overwrites_and_prunes_nothing(library):
    load(write("n1/t.csv", table(("", "Хроника", 14, 30), ("А. Марков", "О корнях. I", 14, 1))))
    second = write(
        "n2/t.csv", table(("", "Хроника", 14, 70), ("А. Марков", "О корнях. II", 14, 40))
    )
    assert counts(load(second, prune=True)) == {"new": 2}
    for number in (5, 6):
        load(write(f"vol{number}/papers.xml", volume(("N. Editor", "Preface", 3))), prune=True)
    assert set(records(library)) == {"14-1", "14-30", "14-40", "14-70", "5-3", "6-3"}


@on_sqlite
def test_renamed_file_keeps_its_records_and_a_deleted_one_is_noticed(library):
    write("in/vol6.xml", volume(*PAPERS))
    write("in/b.csv", table(*ROWS))
    load("in")
    Path("in/vol6.xml").rename("in/vol7.xml")
    Path("in/b.csv").unlink()
    assert counts(load("in", prune=True)) == {"changed": 3, "deleted": 3}
    assert {key: each.volume for key, each in records(library).items()} == {
        f"6-{page}": "7" for _, _, page in PAPERS
    }


@on_sqlite
def test_unclosed_tag_costs_only_its_own_paper(library):
    broken = volume(*PAPERS).replace("<paper", "\n<paper").replace("ities</title-paper>", "ities")
    report = load(write("vol4.xml", broken))
    assert counts(report) == {"new": 2, "set_aside": 1}
    assert ("set aside", "vol4.xml, line 3") in [(f.code, f.identifier) for f in report.findings]


@on_sqlite
def test_file_name_from_russian_windows_is_read(library):
    write(os.fsdecode("in/Том 7.xml".encode("cp1251")), volume(*PAPERS))
    assert load("in").changes[0].message.startswith("Том 7.xml")


@on_sqlite
def test_file_that_is_there_twice_is_loaded_once(library):
    write("in/a.csv", table(*ROWS))
    write("in/backup/a.csv", table(*ROWS), "cp1251")
    for expected in ({"new": 3}, {"unchanged": 3}):
        report = load("in")
        assert (counts(report), {each.code for each in report.findings}) == (expected, {"repeated"})


@on_sqlite
def test_table_of_several_batches_loses_no_row_and_names_the_bad_one(library):
    rows = [("Б. М. Гагаев", f"Заметка {page}" * (page != 333), 1, page) for page in range(1, 451)]
    report = load(write("a.csv", table(*rows)))
    assert [each.identifier for each in report.findings] == ["a.csv, row 334"]
    assert {key: each.title for key, each in records(library).items()} == {
        f"1-{page}": title for _, title, _, page in rows if title
    }


def test_dry_run_reports_and_stores_nothing(library):
    assert counts(load(write("a.csv", table(*ROWS)), dry_run=True)) == {"new": 3}
    assert library._instance.stored_sources() == []
    load("a.csv")
    write("a.csv", table(("Б. М. Гагаев", "Обобщение", 1, 33), ROWS[1]))
    before, report = records(library), load("a.csv", dry_run=True, prune=True)
    assert [(each.code, each.identifier) for each in report.changes] == [
        ("changed", "own/1-33"),
        ("deleted", "own/1-135"),
    ]
    assert records(library) == before


@on_sqlite
def test_row_that_is_gone_is_kept_unless_pruned_and_returns_under_its_identifier(aggregator):
    load(write("a.csv", table(*ROWS)))
    assert load(write("a.csv", table(*ROWS[:2]))).vanished == 1
    assert aggregator.titles()["1-135"]
    load("a.csv", prune=True)
    assert aggregator.titles()["1-135"] is None
    load(write("a.csv", table(*ROWS)))
    assert aggregator.titles() == {f"1-{page}": title for _, title, _, page in ROWS}


def test_bad_row_and_bad_file_are_named_and_the_rest_is_loaded(library):
    write("in/a.csv", table(ROWS[0], ("Н. Г. Четаев", "", 1, 49)))
    write("in/b.xml", "<invoice/>")
    report = load("in", prune=True)
    assert counts(report) == {"new": 1, "set_aside": 1}
    assert [each.identifier for each in report.findings] == ["a.csv, row 3"]
    assert [(f.identifier, "invoice" in f.message) for f in report.unreadable] == [("b.xml", True)]

    load(write("in/a.csv", table(ROWS[0], ("Н. Г. Четаев", "О фигурах", 1, 49))))
    with library._instance.store.reading() as transaction:
        assert transaction.set_aside.count(transaction.sources.find("own").id) == 0


@on_sqlite
def test_collection_and_harvested_source_never_share_a_name(library, upstream, harvest):
    upstream.fill(1)
    harvest()
    with pytest.raises(SettingsError, match="harvested source"):
        load(write("a.csv", table(*ROWS)), name="up")
    load("a.csv")
    with pytest.raises(SettingsError, match="imported collection"):
        library.harvest(upstream.url, name="own")


@on_sqlite
def test_collection_can_be_kept_unpublished(open_library):
    hidden = open_library("[sources.own]\npublish = false")
    load(write("a.csv", table(*ROWS)))
    assert (len(records(hidden)), Aggregator(hidden).titles()) == (3, {})
    assert len(Aggregator(open_library("[sources.own]\npublish = true")).titles()) == 3


def test_fragment_with_two_roots_is_read():
    fragment = (
        "<journal-meta><journal-title>J</journal-title></journal-meta>\n<article-meta>"
        "<title-group><article-title>T</article-title></title-group></article-meta>"
    )
    [written] = ldml.convert(fragment.encode(), "oai_dc")
    assert etree.fromstring(written).findtext("{*}title") == "T"


@pytest.mark.parametrize(
    ("path", "number"),
    [
        ("9.xml", "9"),
        ("tmt_2001_09.xml", "9"),
        ("Том 12, часть 2.xml", "12"),
        ("vol5 (1).xml", "5"),
        ("v14/papers.xml", "14"),
        ("12_2.xml", ""),
        ("backup-7/papers.xml", ""),
        ("2001.xml", ""),
    ],
)
def test_volume_is_read_from_the_files_name(path, number):
    assert volume_in(path) == number


@needs_shared
def test_volumes_go_out_as_valid_saf_and_dblp_and_the_zip_comes_back_the_same(folder):
    write("in/vol9.xml", volume(*PAPERS[:2]))
    write("info.csv", "том;год;издательство\n9;2001;УНИПРЕСС\n", "cp1251")
    load("in", volumes="info.csv")
    for kind, out in (("saf", "saf.zip"), ("dblp", "dblp.xml")):
        assert command.ldml("export", kind, "--out", out).returncode == 0
    assert schema_errors(Path("dblp.xml").read_bytes()) == []
    assert counts(load("saf.zip", name="back")) == {"new": 2}
    with ldml.Library() as library:
        sent, back = ([r for _, r in library.records(name)] for name in ("own", "back"))
    for field in ("kind", "titles", "volume", "pages", "published", "publishers"):
        assert [getattr(each, field) for each in back] == [getattr(each, field) for each in sent]
    assert [p.names[0].surname for p in back[0].contributors] == ["Karppinen", "Laitinen"]
