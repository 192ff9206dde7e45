import pytest

from catalog.record import Date, Derivation, Identifier, Record
from crosswalks.numdam import with_year

UNDATED = Record(identifiers=(Identifier("numdam", "XYZ_1994__125__5_0"),))


def test_missing_year_is_taken_from_the_id_and_marked():
    record = with_year(UNDATED)
    assert record.published == Date(1994)
    assert record.derivations == (Derivation("published", "numdam-id"),)


def test_stated_date_is_never_overwritten():
    record = Record(published=Date(1995), identifiers=UNDATED.identifiers)
    assert with_year(record) == record


@pytest.mark.parametrize("identifier", ["oai:example.org:XYZ_1994__1__5_0", "oai:numdam.org:1994"])
def test_other_identifiers_give_no_year(identifier):
    assert with_year(Record(), identifier) == Record()
