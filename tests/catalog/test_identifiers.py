import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.identifiers import canonical, recognise, url_of
from catalog.record import Identifier

SPELLINGS = {
    ("doi", "10.4213/sm274"): [
        "10.4213/SM274",
        "DOI: 10.4213/sm274.",
        "dx.doi.org/10.4213%2Fsm274",
    ],
    ("doi", "10.1002/(sici)1<2::a>3.0.co;2-#"): ["doi:10.1002/(SICI)1<2::A>3.0.CO;2-#"],
    ("issn", "0022-328X"): ["0022-328x", "ISSN 0022328Х", "urn:issn:0022-328X"],
    ("eissn", "2074-1774"): ["e-ISSN: 2074-1774", "2074-1774 (Online)"],
    ("isbn", "9783540724933"): ["978-3-540-72493-3", "ISBN-13: 978 3 540 72493 3"],
    ("zbl", "0890.60058"): ["Zbl 0890.60058", "https://zbmath.org/?q=an:0890.60058"],
    ("jfm", "25.0371.01"): ["JFM 25.0371.01", "https://zbmath.org/25.0371.01"],
    ("mr", "0012345"): ["MR12345 (7,1a)", "http://www.ams.org/mathscinet-getitem?mr=0012345"],
    ("mathnet", "sm274"): [
        "http://mi.mathnet.ru/sm274",
        "https://www.mathnet.ru/php/archive.phtml?wshow=paper&jrnid=sm&paperid=274&option_lang=rus",
    ],
    ("numdam", "AIHPB_1997__33_5_591_0"): ["http://numdam.org/item?id=AIHPB_1997__33_5_591_0"],
    ("eudml", "10238"): ["urn:eudml:doc:10238"],
    ("arxiv", "math/0211159"): ["arXiv:math/0211159v1"],
    ("arxiv", "1101.4388"): ["http://arxiv.org/abs/1101.4388v2"],
    ("handle", "10338.dmlcz/100"): ["hdl:10338.dmlcz/100"],
    ("orcid", "0000-0002-1825-0097"): ["0000-0002-1825-0097", "ORCID: 0000000218250097"],
    ("wikidata", "Q129199"): ["http://www.wikidata.org/entity/Q129199"],
    ("ror", "05256ym39"): ["ror.org/05256ym39"],
    ("mathnet-person", "8"): ["http://www.mathnet.ru/php/person.phtml?option_lang=rus&personid=8"],
    ("mathnet-organisation", "7"): ["https://www.mathnet.ru/php/organisation.phtml?orgid=7"],
    ("zbmath-author", "euler.leonhard"): ["https://zbmath.org/authors/?q=ai:euler.leonhard"],
    ("mr-author", "189017"): [
        "MR Author ID: 189017",
        "https://mathscinet.ams.org/mathscinet/author?authorId=189017",
    ],
    ("openlibrary", "OL2252285A"): ["https://openlibrary.org/authors/OL2252285A/A_Name"],
}


@pytest.mark.parametrize(("parts", "spellings"), SPELLINGS.items())
def test_every_spelling_gives_the_canonical_value(parts, spellings):
    identifier = Identifier(*parts)
    for spelling in spellings:
        assert recognise(spelling) == canonical(identifier.scheme, spelling) == identifier


@pytest.mark.parametrize(("scheme", "value"), SPELLINGS)
def test_value_survives_its_url(scheme, value):
    identifier = Identifier(scheme, value)
    assert canonical(scheme, url_of(identifier) or value) == identifier


@pytest.mark.parametrize(
    "text",
    [
        *("0022-3281", "978-3-540-72493-4", "0000-0002-1825-0098", "https://ror.org/05256ym38"),
        *("1905-1906", "6123912", "sm274", "see 10.4213/sm274", "https://example.org/10.4213/x"),
    ],
)
def test_wrong_check_digits_and_look_alikes_are_refused(text):
    assert recognise(text) is None


@given(st.sampled_from([scheme for scheme, _ in SPELLINGS]), st.text())
def test_canonical_value_is_a_fixed_point(scheme, text):
    found = canonical(scheme, text)
    assert found is None or canonical(scheme, found.value) == found


@pytest.mark.parametrize(
    ("text", "scheme"),
    [
        ("Zbl. 0123.45678", "zbl"),
        ("ISSN (Online) 2076-4626", "eissn"),
        ("ISSN (Print) 0021-3446", "issn"),
    ],
)
def test_a_label_may_have_a_full_stop_or_a_medium(text, scheme):
    assert recognise(text).scheme == scheme
