import json

import pytest

from enrichment.steps.affiliations import step as affiliations
from enrichment.steps.authors import step as authors
from enrichment.steps.works import index
from enrichment.steps.works.step import WorkStep
from publishing import drafts
from tests.support.command import ldml
from tests.support.enriching import CHEBOTARYOV, article

PLACES = {
    "affiliations": (affiliations, "_mentions"),
    "authors": (authors, "_entries"),
    "index of works": (index, "_profile"),
    "works": (WorkStep, "_work"),
    "rendering": (drafts, "search_document"),
}


@pytest.mark.one_engine
@pytest.mark.parametrize("place", PLACES)
def test_record_that_a_step_fails_on_is_set_aside_and_tried_again(desk, monkeypatch, place):
    sound = getattr(*PLACES[place])

    def faulty(*arguments):
        if "up/c" in (getattr(each, "key", each) for each in arguments):
            raise StopIteration
        return sound(*arguments)

    desk.harvest(**{n: article("Н. Г. Чеботарев", title=n * 9) for n in "abcde"})
    with monkeypatch.context() as patch:
        patch.setattr(*PLACES[place], faulty)
        run = desk.enrich()
    assert (run.complete, run.set_aside) == (True, 1)
    assert [desk.item(name) for name in "abde"] == [CHEBOTARYOV] * 4
    [shown] = json.loads(ldml("status", "--json").stdout)["enrichment"]["set_aside_records"]
    assert (shown["record"], "StopIteration" in shown["reason"]) == ("up/c", True)

    assert desk.enrich().set_aside == 0
    assert desk.item("c") == CHEBOTARYOV
    assert "up/c" not in ldml("status").stdout
