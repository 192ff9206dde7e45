"""An exported table, edited and imported again."""

from pathlib import Path

import pytest

from crosswalks import rows
from crosswalks.tables import write_table
from harvester import intake
from tests.support.importing import counts, load, records, write

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
ABOUT = "<dc:creator>Gagaev, B. M.</dc:creator><dc:date>1926</dc:date>"


@pytest.fixture
def export(library, upstream, harvest):
    """Exports the table now. Calling the result saves it with the first row edited."""
    upstream.put("a", "Fourier's formla", more=ABOUT)
    upstream.put("b")
    harvest()

    def export_now():
        table = [dict(zip(rows.HEADER, rows.row_of(*p), strict=True)) for p in library.records()]

        def save(**cells):
            edited = [table[0] | cells, *table[1:]]
            write_table(Path("edited.csv"), rows.HEADER, [list(row.values()) for row in edited])
            return "edited.csv"

        return save

    return export_now


def test_edit_is_served_and_survives_harvests_and_rebuilds(
    export, library, upstream, harvest, aggregator
):
    report = load(export()(title="Fourier's formula"), name="")
    assert counts(report) == {"corrected": 1, "unchanged": 1}
    upstream.put("a", "Fourier's formla", more=ABOUT.replace("1926", "1927"))
    harvest()
    library._instance.rebuild("up")
    assert aggregator.titles() == {"a": "Fourier's formula", "b": "Title b"}
    record = records(library)["a"]
    assert record.published.year == 1927
    assert ("titles", "curator") in [(each.field, each.origin) for each in record.derivations]


@on_sqlite
def test_old_export_does_not_undo_a_later_harvest(export, library, upstream, harvest):
    save = export()
    upstream.put("a", "Mended at the source", more=ABOUT)
    harvest()
    load(save(volume="1"))
    assert (records(library)["a"].title, records(library)["a"].volume) == (
        "Mended at the source",
        "1",
    )
    assert [source.name for source in library._instance.stored_sources()] == ["up"]


@on_sqlite
def test_cell_set_back_follows_the_source_again(export, library, upstream, harvest):
    load(export()(year="1930"))
    load(export()(year="1926"))
    upstream.put("a", more=ABOUT.replace("1926", "1927"))
    harvest()
    assert records(library)["a"].published.year == 1927


@on_sqlite
def test_bad_value_and_dry_run_change_nothing(export, library):
    before, save = records(library), export()
    [refused] = load(save(year="soon")).unreadable
    assert (refused.identifier, "soon" in refused.message) == ("edited.csv, row 2", True)
    [change] = load(save(year="1930"), dry_run=True).changes
    assert (change.identifier, change.message) == ("up/a", "edited.csv, row 2: year")
    assert records(library) == before


@on_sqlite
def test_short_identifier_corrects_and_a_mistyped_one_is_named(export, library):
    report = load(write("fix.csv", "identifier,title\nup/a,Mended\nup/zz,Lost"))
    assert [each.identifier for each in report.unreadable] == ["fix.csv, row 3"]
    assert [each.title for each in records(library).values()] == ["Mended", "Title b"]


@pytest.mark.parametrize("is_withdrawn", [False, True])
def test_correction_made_while_a_page_is_being_read_is_served_with_it(
    upstream, harvest, aggregator, monkeypatch, is_withdrawn
):
    def correct(title):
        assert load(write("fix.csv", f"identifier,title\nup/a,{title}"), name="").counts[
            "corrected"
        ]

    upstream.put("a", "Sent")
    harvest()
    if is_withdrawn:
        correct("Corrected")
    upstream.put("a", "Sent", more="<dc:date>1904</dc:date>")
    prepare = intake.prepare

    def prepare_and_correct(store, source, originals, *arguments):
        batch = prepare(store, source, originals, *arguments)
        if originals:
            correct("Sent" if is_withdrawn else "Corrected")
        return batch

    monkeypatch.setattr(intake, "prepare", prepare_and_correct)
    assert harvest().changed == 1
    assert aggregator.titles() == {"a": "Sent" if is_withdrawn else "Corrected"}
    assert b">1904<" in aggregator.raw("ListRecords", metadataPrefix="oai_dc")
