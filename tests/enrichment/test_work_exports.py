"""One article as several databases export it, and its near twins. All of it is made up."""

import csv
import io

import pytest

from crosswalks.rows import read, split
from tests.support.works import relation

TITLE = "Effect of β-blockers on tumour growth in anaemic patients: a randomised trial"
SHORT = "Effect of β-blockers on tumour growth in anaemic patients"
DOI = "10.1000/s01(10)5"
ARTICLE = {
    "title": TITLE,
    "authors": "Smith, John A.; van der Berg, Anna; Li, Xin",
    "journal": "The British Journal of Haematology",
    "year": "2010",
    "volume": "12",
    "issue": "3",
    "pages": "123-129",
    "doi": "",
}
EARLY = {"volume": "", "issue": "", "pages": ""}
TALK = {"issue": "Suppl. 1", "pages": "S12"}


def exported(changes):
    text = io.StringIO()
    csv.writer(text).writerows(zip(*(ARTICLE | changes).items(), strict=True))
    (piece,) = split("export.csv", text.getvalue().encode())
    return read(piece.content)


def compared(one, other, same_source=False):
    return relation(exported(one), exported(other), same_source)


@pytest.mark.parametrize(
    "authors",
    [
        "Smith JA; van der Berg A; Li X",
        "SMITH JA; VANDERBERG A; LI X",
        "Smith J.A., van der Berg A., Li X.",
        "Smith, J. A.van der Berg, A.Li, X.",
        "Smith, JA van der Berg, A Li, X",
        "Smith JA van der Berg A Li X",
        "Smith; J. A.; van der Berg; A.; Li; X.",
        "Xin Li; J. Andrew Smith; Anna van der Berg",
        "Smith, J. A.; et al.",
        "Smith, J.; Berg, A. V.; Xin, L.; Anaemia Study Group",
        "Anonymous",
        "[No authors listed]",
        "",
    ],
)
def test_byline_in_any_form_does_not_hide_a_twin(authors):
    assert compared({}, {"authors": authors, "pages": ""}) == "same-work"


@pytest.mark.parametrize(
    "title",
    [
        "EFFECT OF BETA-BLOCKERS ON TUMOR GROWTH IN ANEMIC PATIENTS - A RANDOMIZED TRIAL",
        f"[{TITLE}]. [French]",
        f"{TITLE}. [Review] [45 refs]",
        f"{TITLE}.[Erratum appears in Br J Haematol. 2010 May;12(5):300]",
        f"{TITLE} (Structured abstract)",
        f"{TITLE} (vol 12, pg 3, 2010)",
        f"{TITLE}. [German] Wirkung von Betablockern bei 20 Patienten",
        f"{TITLE} Effet des bêtabloquants sur la croissance tumorale",
        TITLE.replace("β", "<i>.beta.</i>"),
        TITLE.replace("a randomised trial", "a randomised controlled trial"),
        f"{TITLE} [abstract no: 123]",
        f"{TITLE} (Retracted article. See vol. 14, pg. 3, 2012)",
        f"{TITLE}*",
        TITLE.replace("β", "b"),
        TITLE.replace("β", "ß"),
        f"P-123: {TITLE}",
        SHORT,
        "Effect of beta-blockers on tumour gro",
        "[Influence of adrenergic blockade on neoplasms in anemia]",
    ],
)
def test_title_in_any_form_does_not_hide_a_twin_on_the_same_pages(title):
    assert compared({}, {"title": title, "pages": "123-9"}) == "same-work"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Two cases of oedema", "2 CASES OF EDEMA"),
        ("The fourth survey", "The 4th survey"),
        ("Aspirin versus heparin", "Aspirin vs. heparin"),
        ("[18F]FDG and 99mTc uptake", "[F-18]FDG and Tc-99m uptake"),
        ("Ca2+ and Na+/K+-ATPase", "Ca2 and Na/K-ATPase"),
        ("Type 1 diabetes at age ≥65", "Type I diabetes at age > or = 65"),
        ("Iron stores", "Original article: Iron stores"),
    ],
)
def test_notation_does_not_hide_a_twin(one, other):
    rest = " in patients after surgery"
    assert compared({"title": one + rest}, {"title": other + rest, **EARLY}) == "same-work"


@pytest.mark.parametrize(
    "journal",
    [
        "Br J Haematol",
        "BRITISH JOURNAL OF HAEMATOLOGY",
        "British journal of haematology (Oxford, England)",
        "British Journal of Haematology : official journal of the Society",
        "British Journal of Haematology; a monthly review",
        "BJH",
        "BJH. British Journal of Haematology",
    ],
)
def test_journal_in_any_form_confirms_an_article_ahead_of_print(journal):
    assert compared({}, {**EARLY, "journal": journal, "year": "2009"}) == "same-work"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({}, {"pages": "123-9; discussion 130-1", "issue": "3 Pt 2"}),
        ({}, {"pages": "123-+", "issue": "MAR"}),
        ({}, {"issue": "5"}),
        ({}, {"pages": "e4471"}),
        ({}, {"pages": "no pagination", "journal": "Revue britannique"}),
        ({}, {**EARLY, "pages": "1-7", "year": "2009"}),
        ({"pages": "3-12", "issue": "1-2"}, {"pages": "12-Mar", "issue": "1-Feb"}),
        ({}, {"volume": "0", "issue": "0", "pages": ""}),
        ({"pages": "123-4"}, {"pages": "123-124", "title": "[Adrenergic blockade in neoplasms]"}),
        ({"pages": "45"}, {"pages": "1-10"}),
        ({"pages": "e0123456"}, {"pages": "1-10"}),
        ({"pages": "CD001234", "volume": "2010"}, {"pages": "", "volume": "3", "issue": ""}),
        (TALK, {"issue": "5", "pages": "12-12"}),
        (TALK, {**EARLY, "journal": "British Journal of Haematology. Conference: 50th Meeting"}),
        ({"doi": DOI}, {"doi": "https://dx.doi.org/10.1000/S01%2810%295", "pages": "77"}),
        ({"doi": DOI}, {"doi": DOI, "title": "β-blockers and tumour growth", **EARLY}),
        ({"journal": "ICM Conference", **EARLY}, {"journal": "World Congress", **EARLY}),
    ],
)
def test_citation_in_any_form_does_not_hide_a_twin(one, other):
    assert compared(one, other) == "same-work"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({}, TALK),
        ({}, {**TALK, "year": "2009", "volume": "11"}),
        ({}, {**EARLY, "journal": "British Journal of Haematology. Conference: 50th Meeting"}),
        ({}, {**EARLY, "journal": "Blood", "year": "2009"}),
        (EARLY, TALK),
        ({"pages": "1-10", "issue": ""}, TALK),
        ({}, {"title": f"{TITLE} (vol 12, pg 123, 2010)", "issue": "5", "pages": "300"}),
        ({}, {"title": f"{TITLE} (vol 12, pg 123, 2010)", **EARLY}),
        ({}, {"title": f"{TITLE} - Authors' reply", **EARLY}),
        ({}, {"title": f"Re: {TITLE}", **EARLY}),
        ({}, {"title": f"Correction to: {TITLE}", **EARLY}),
        ({}, {"title": f"{TITLE}. Part II", **EARLY}),
        ({"pages": "123"}, {"pages": "123", "authors": "Jones, B."}),
        ({"title": f"{SHORT} with hepatitis C"}, {"title": f"{SHORT} with hepatitis C. II"}),
        ({"title": f"Two trials of {SHORT}"}, {"title": f"3 trials of {SHORT}"}),
        ({}, {"title": TITLE.replace("β", "α")}),
        ({}, {"authors": "Anaemia Study Group", "pages": ""}),
        ({"pages": "9990-9999"}, {"pages": "10001-10010"}),
        ({"title": "Preface"}, {"title": "Preface", "journal": "Blood"}),
        (EARLY, {**EARLY, "year": "2011"}),
        ({"doi": f"{DOI}.pub2"}, {"doi": f"{DOI}.pub3", "year": "2011", **EARLY}),
        ({"title": "Editorial", "pages": ""}, {"title": "Editorial", "pages": "", "issue": ""}),
        ({"pages": "1-4"}, {"pages": "1-4", "issue": "4"}),
        ({**TALK, "doi": DOI}, {**TALK, "doi": DOI, "title": "Iron stores after surgery"}),
        ({**TALK, "doi": DOI}, {**TALK, "doi": DOI, "title": TITLE.replace("tumour", "bone")}),
        (TALK, {**TALK, "title": "Iron stores after surgery"}),
    ],
)
@pytest.mark.parametrize("same_source", [True, False])
def test_near_twins_are_not_joined(one, other, same_source):
    assert compared(one, other, same_source) != "same-work"


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ({"issue": "4", "pages": "201-220"}, "part"),
        ({"issue": "6", "pages": "15-31", "title": TITLE.upper()}, "part"),
        ({"issue": "", "pages": "201-220"}, "part"),
        ({"volume": "13", "issue": "1", "pages": "1-20", "year": "2011"}, "part"),
        ({"volume": "13", "pages": "140-150", "year": "2011"}, None),
        ({"issue": "4", "pages": "201"}, None),
        ({"issue": "4", "pages": "201-220", "authors": "Jones, B."}, None),
        ({"issue": "4", "pages": "201-220", "journal": "Blood"}, None),
        ({"issue": "Suppl. 1", "pages": "S12-S13"}, None),
    ],
)
def test_one_title_in_a_later_issue_is_a_further_part(later, expected):
    assert compared({}, later, same_source=True) == expected


@pytest.mark.parametrize(("counted", "absent"), [("issue", "volume"), ("volume", "issue")])
@pytest.mark.parametrize(("number", "expected"), [("25", "part"), ("30", None)])
def test_one_title_runs_on_into_the_next_year(counted, absent, number, expected):
    later = {counted: number, absent: "", "year": "2011", "pages": "5-20"}
    assert compared({counted: "24", absent: ""}, later, same_source=True) == expected
