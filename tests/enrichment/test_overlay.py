from hypothesis import given

from catalog.additions import AboutPerson, AboutWork, Additions, bylines
from catalog.normalise import normalise
from publishing.overlay import enriched
from publishing.reading import finished
from tests.support.records import contributors, records


@given(records, records, contributors)
def test_enriched_record_is_normal_whatever_was_added(given_record, lent, person):
    record = finished(given_record)
    people = tuple(
        AboutPerson(byline, person.names, person.identifiers, person.facts)
        for byline, _ in bylines(record)
    )
    served = enriched(record, [Additions(people, work=AboutWork(record.title, lent))])
    assert served == normalise(served)
    assert set(record.extras) <= set(served.extras)
    assert set(record.derivations) <= set(served.derivations)
