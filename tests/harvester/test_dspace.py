import pytest

from catalog.times import utc_text
from tests.support.aggregator import Aggregator
from tests.support.upstream import query_of

pytestmark = pytest.mark.one_engine

DIM = (
    '<dim:dim xmlns:dim="http://www.dspace.org/xmlns/dspace/dim">'
    '<dim:field mdschema="dc" element="title">{}</dim:field></dim:dim>'
)
XOAI = (
    '<metadata xmlns="http://www.lyncode.com/xoai"><element name="dc"><element name="title">'
    '<element name="none"><field name="value">{}</field></element></element></element></metadata>'
)


@pytest.mark.parametrize(("setting", "found"), [("", 1), ("overlap_days = 0", 0)])
def test_item_listed_a_day_after_its_datestamp_is_harvested(upstream, open_library, setting, found):
    library = open_library(f'[sources.up]\nurl = "{upstream.url}"\n{setting}')
    upstream.put("early")
    upstream.clock += 30 * 86400
    library.harvest("up")
    upstream.put("late")
    upstream.records["oai:up.example.org:late"].datestamp -= 86400
    run = library.harvest("up")
    assert (run.new, run.unchanged) == (found, 0)


def test_source_that_refuses_so_early_a_date_is_asked_from_the_watermark(upstream, harvest):
    upstream.put("first")
    harvest()
    earliest = utc_text(upstream.clock)[:10]
    upstream.put("second")
    upstream.fail(
        lambda request: query_of(request.args).get("from", earliest) < earliest,
        upstream.error("badArgument"),
    )
    run = harvest()
    assert (run.complete, run.new) == (True, 1)


def test_source_harvested_as_dim_moves_to_xoai_under_the_same_identifiers(upstream, library):
    for name in "ab":
        upstream.put(name, dim=DIM.format("By dim"), xoai=XOAI.format("By xoai"))
    upstream.clock += 30 * 86400
    upstream.prefixes = ("oai_dc", "dim")
    library.harvest(upstream.url, name="up")
    upstream.prefixes += ("xoai",)
    run = library.harvest("up")
    assert (run.new, run.changed, run.deleted) == (0, 2, 0)
    assert Aggregator(library).titles() == {"a": "By xoai", "b": "By xoai"}
