import io
import zipfile

import pytest

from catalog.levels import FIELDS
from catalog.store.documents import Completeness
from portal.staff import export
from portal.staff.completeness import charts_of

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
DATED = "<dc:date>1904</dc:date>"
ENOUGH = (
    f"{DATED}<dc:creator>Марков, А.</dc:creator><dc:publisher>Казань</dc:publisher>"
    "<dc:type>book</dc:type><dc:identifier>https://example.org/a</dc:identifier>"
)


def test_the_chart_and_its_table_give_the_same_shares(upstream, harvest, curator):
    assert "no records to count" in curator.text("/staff/completeness")
    for name, more in enumerate([ENOUGH, DATED, DATED, DATED, ""]):
        upstream.put(name, more=more)
    harvest()
    page = curator.page("/staff/completeness", field="\0")
    table = [row.xpath("*/text()") for row in page.xpath("//details//tbody/tr")]
    assert table == [["No year", "1", "0 (0%)", "0 (0%)"], ["1904", "4", "1 (25%)", "0 (0%)"]]
    whole, obligatory, fundamental = map(float, page.xpath("//svg[@role='img']//rect/@height"))
    assert (obligatory / whole, fundamental) == (0.25, 0)
    assert "Records: 5 · Year: 80%" in curator.text("/staff/completeness", field="year")


@pytest.mark.parametrize(("dated", "shown"), [(0, 0), (1, 1), (667, 67), (999, 99), (1000, 100)])
def test_a_share_is_rounded_but_never_to_none_or_all(dated, shown):
    year = 1 << list(FIELDS).index("year")
    [chart] = charts_of(
        [Completeness("up", 1, year, dated), Completeness("up", 1, 0, 1000 - dated)]
    )
    assert chart.total.percent("year") == shown


def test_a_stray_year_does_not_crowd_the_chart():
    [chart] = charts_of(Completeness("up", year, 1, 1) for year in (1, *range(1800, 2020), 9999))
    assert len(chart.bars) <= 40
    assert sum(bar.tally.records for bar in chart.bars) == 222


@on_sqlite
def test_a_set_within_the_limit_is_downloaded_as_saf(upstream, harvest, curator, monkeypatch):
    monkeypatch.setattr(export, "MOST_RECORDS", 2)
    upstream.fill(3)
    harvest()
    assert "up" in curator.page("/staff/export").xpath("//option/@value")
    assert "has over 2 records" in curator.post("/staff/export", set="up").text
    upstream.delete("r00")
    harvest()
    for fields in ({"set": "none"}, {"set": "\0"}, {}, {"set": "up", "collection": "a\nb"}):
        assert curator.post("/staff/export", **fields).status_code == 422
    sent = curator.post("/staff/export", set="up", collection="123456789/2")
    assert sent.headers["Content-Disposition"] == "attachment; filename=up-saf.zip"
    with zipfile.ZipFile(io.BytesIO(sent.data)) as archive:
        lists = [archive.read(name) for name in archive.namelist() if name.endswith("/collections")]
    assert lists == [b"123456789/2\n"] * 2


@on_sqlite
def test_the_archive_is_for_the_chosen_version_of_dspace(upstream, harvest, curator):
    upstream.put("a", more="<dc:identifier>doi:10.1000/1</dc:identifier>")
    harvest()
    has_doi_field = []
    for choice in curator.page("/staff/export").xpath("//select[@name='dspace6']/option/@value"):
        sent = curator.post("/staff/export", set="up", dspace6=choice)
        with zipfile.ZipFile(io.BytesIO(sent.data)) as archive:
            has_doi_field.append(b'"doi"' in b"".join(map(archive.read, archive.namelist())))
    assert has_doi_field == [True, False]
