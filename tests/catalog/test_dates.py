import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.text.dates import month_number, parse_date


@pytest.mark.parametrize(
    ("text", "date"),
    [
        *((text, "1997") for text in ("1997", "[1997]", "c1997", "1997-00-00", "1997 г.")),
        *((text, "2007-05") for text in ("2007-05", "May 2007", "mai 2007", "Май 2007", "05.2007")),
        ("2007-05-03T20:40:21Z", "2007-05-03"),
        ("03.05.2007", "2007-05-03"),
        ("May 3rd, 2007", "2007-05-03"),
        ("1er août 1914", "1914-08-01"),
        ("11 февраля 1826 года", "1826-02-11"),
        ("7 апрѣля 1893 г.", "1893-04-07"),
        ("22.X.1893", "1893-10-22"),
        ("Mon, 22 Oct 2018 22:41:50 GMT", "2018-10-22"),
        ("25/12/2007", "2007-12-25"),
    ],
)
def test_date_keeps_its_precision(text, date):
    assert str(parse_date(text)) == date


def test_day_and_month_in_unknown_order_are_not_guessed():
    assert str(parse_date("03/04/2007")) == "2007"


@pytest.mark.parametrize(
    "text", ["", "May", "2007-02-30", "0000", "9999", "1914-1918", "circa 1899"]
)
def test_only_real_dates_are_read(text):
    assert parse_date(text) is None


def test_month_is_known_by_name_or_number():
    assert [month_number(text) for text in ("Sept.", "іюня", "03", "XII", "13")] == [
        9,
        6,
        3,
        12,
        None,
    ]


@given(st.text() | st.text(alphabet="0129-./ "))
def test_any_text_gives_a_date_or_none(text):
    date = parse_date(text)
    assert date is None or parse_date(str(date)) == date


@pytest.mark.parametrize("text", ["3 maggio 1949", "3. května 1949", "3 травня 1949 р."])
def test_italian_czech_and_ukrainian_months_are_read(text):
    assert str(parse_date(text)) == "1949-05-03"
