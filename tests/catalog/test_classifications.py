import pytest

from catalog.classifications import classifications_in, is_only_codes, msc_codes, udc_codes


def test_msc_codes_get_one_spelling():
    text = "Primary 11r18, 35К05; secondary 11RXX, 11-xx, 11-02"
    assert msc_codes(text) == ["11R18", "35K05", "11Rxx", "11-XX", "11-02"]
    assert msc_codes("MSC: 49K, 70") == ["49Kxx", "70-XX"]


def test_compound_udc_number_stays_whole():
    assert udc_codes("УДК 517.9 : 519.6 + 532; 51(091), 514.7.") == [
        "517.9:519.6+532",
        "51(091)",
        "514.7",
    ]


@pytest.mark.parametrize(
    ("subject", "codes"),
    [
        ("81Q10 (Primary) 35J10 (Secondary)", ["81Q10", "35J10"]),
        ("57R, 58E", ["57Rxx", "58Exx"]),
        ("msc:20-06", ["20-06"]),
        ("УДК 517.5", ["517.5"]),
        ("517.956.4", ["517.956.4"]),
    ],
)
def test_codes_are_found_among_free_subjects(subject, codes):
    assert [code.value for code in classifications_in(subject)] == codes
    assert is_only_codes(subject)


@pytest.mark.parametrize(
    "subject",
    [
        "03.65.Ta",
        "F.2.2",
        "515.35",
        "510",
        "14-18",
        "05-08",
        "85A",
        "99Z99",
        "Strain 12A34 of yeast",
    ],
)
def test_other_schemes_and_plain_numbers_give_no_code(subject):
    assert classifications_in(subject) == []


@pytest.mark.parametrize(
    "subject", ["AMS Subject Classification: 46E35", "Classification AMS : 14H10", "MDT 514.75"]
)
def test_a_national_label_leaves_no_keyword_behind(subject):
    assert len(classifications_in(subject)) == 1
    assert is_only_codes(subject)
