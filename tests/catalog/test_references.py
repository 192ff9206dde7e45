"""A printed reference is taken apart, in any of the common styles."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.references import scores, unseen_rows
from catalog.record import Citation, Derivation, Identifier, Text
from catalog.text.references import parsed, parsed_in_order
from tests.support.records import FRAGMENTS, citations
from tests.support.shared import SHARED, needs_shared

# Each reference, and under it: surnames | title | venue | year | volume | issue | pages.
GOST = """
Иванов И. И., Петров П. П. О рядах // Изв. вузов. Матем. 1998. Т. 5, № 2. С. 3–11.
Иванов, Петров | О рядах | Изв. вузов. Матем. | 1998 | 5 | 2 | 3-11
Иванов, И. И. О рядах / И. И. Иванов, П. П. Петров // Алгебра и логика. — 1998. — № 2. — С. 3-11.
Иванов, Петров | О рядах | Алгебра и логика | 1998 | | 2 | 3-11
О рядах / И. И. Иванов [и др.] // Труды семинара. Казань: Изд-во КГУ, 2001. Т. 9. С. 3–11.
Иванов | О рядах | Труды семинара | 2001 | 9 | | 3-11
Петров А.З. О полях//ДАН СССР.-1955.-Т.105.-№5.-С.905-908.
Петров | О полях | ДАН СССР | 1955 | 105 | 5 | 905-908
Иванов И. И. Н. И. Лобачевский // Вестник ВГУ. Серия: Физика. 2010. № 1(8). С. 3–11.
Иванов | Н. И. Лобачевский | Вестник ВГУ. Серия: Физика | 2010 | | 1(8) | 3-11
Иванов И. И. Краевые задачи. М.: Наука, 1978. 400 с.
Иванов | Краевые задачи | | 1978 | | |
Иванов И.И. О рядах : автореф. дис. ... канд. наук : 01.01.01. – Казань, 1999. – 16 с.
Иванов | О рядах | | 1999 | | |
SMITH O.YU., LEE P, JONES A. On rings // Int. Conf. (ICR–2013), Oslo. − 2013. − P. 5–9.
SMITH, LEE, JONES | On rings | Int. Conf. (ICR–2013) | 2013 | | | 5-9
Ivanov I.I. On series. Izv. Vyssh. Uchebn. Zaved. Mat., 1998, no. 2, pp. 3–11. (In Russian)
Ivanov | On series | Izv. Vyssh. Uchebn. Zaved. Mat. | 1998 | | 2 | 3-11
А. В. Лѣсковъ. О функціяхъ. Извѣстія Физ.-мат. общества, т. IV, 1894, стр. 1—20.
Лѣсковъ | О функціяхъ | Извѣстія Физ.-мат. общества | 1894 | IV | | 1-20
"""
PROSE = """
A. B. Author, Groups of order $p^3$, II, J. Abbr. 12 (1999), no. 3, 1–10.
Author | Groups of order $p^3$, II | J. Abbr. | 1999 | 12 | 3 | 1-10
A. Author and C. de la Tour, Rings, fields and groups, Ann. of Math. (2) 64 (1956), 399–405.
Author, de la Tour | Rings, fields and groups | Ann. of Math. | 1956 | 64 | | 399-405
A. Author, Curves, Graduate Texts in Mathematics, vol. 52, Springer-Verlag, New York, 1977.
Author | Curves | | 1977 | | |
B. Author, Curves, Number theory (Durham, 1975), Academic Press, London, 1977, pp. 33–86.
Author | Curves | Number theory (Durham, 1975) | 1977 | | | 33-86
Smith, J.A., Jones, B.: On rings. J. Comb. Theory, Ser. A 12(3), 1–10 (1999)
Smith, Jones | On rings | J. Comb. Theory, Ser. A | 1999 | 12 | 3 | 1-10
Smith, J.: On rings. In: Jones, B., Lee, C. (eds.) Ring Theory, pp. 1–10. Springer, Berlin (1999)
Smith | On rings | Ring Theory | 1999 | | | 1-10
Smith, J. A., & Jones, B. (1999). On rings of Gauss. Journal of Algebra, 12(3), 1–10.
Smith, Jones | On rings of Gauss | Journal of Algebra | 1999 | 12 | 3 | 1-10
[3] Dupont (J.-P.). — Sur les faisceaux, Ann. Inst. Fourier, t. 61, 1955, p. 197-278.
Dupont | Sur les faisceaux | Ann. Inst. Fourier | 1955 | 61 | | 197-278
"""
AMSBIB = r"""
А. Б. Автор, “О рядах”, Матем. сб., 24(66):2 (1949), 163–188; Sb. Math., 3:1 (1950), 1–20
Автор | О рядах | Матем. сб. | 1949 | 24(66) | 2 | 163-188
А. Б. Автор, Краевые задачи, Наука, М., 1978, 400 с.
Автор | Краевые задачи | | 1978 | | |
\by А.~Б.~Автор \paper О $p^3$ \jour УМН \yr 1949 \vol 4 \pages 3--8 \transl \yr 1950 \issue 1
Автор | О $p^3$ | УМН | 1949 | 4 | | 3-8
"""
HUMANITIES = """
Marsh, Helen, and Peter Quill. The Salt Road: Trade in Tudor Kent. Oxford: Clarendon Press, 1987.
Marsh, Quill | The Salt Road: Trade in Tudor Kent | | 1987 | | |
Marsh, Helen. “Who Paid the Ferryman?” Journal of Rural History 12, no. 3 (1999): 201–24.
Marsh | Who Paid the Ferryman? | Journal of Rural History | 1999 | 12 | 3 | 201-24
John B. Marsh, The Salt Road (London: Faber, 1987), 42.
Marsh | The Salt Road | | 1987 | | | 42
Marsh, Helen. "Tolls." Roads and Rivers, edited by Peter Quill, Routledge, 2004, pp. 17-42.
Marsh | Tolls | Roads and Rivers | 2004 | | | 17-42
Marsh, Helen (2004). Counting in early childhood. Child Studies, 8(2), 17–42.
Marsh | Counting in early childhood | Child Studies | 2004 | 8 | 2 | 17-42
Marsh, Helen. 2004. "The Salt Trade of Kent." PhD diss., University of Leeds.
Marsh | The Salt Trade of Kent | | 2004 | | |
Le Marais, Hélène, « La route du sel », Revue historique, t. 12, n° 3, 1999, p. 201-224.
Le Marais | La route du sel | Revue historique | 1999 | 12 | 3 | 201-224
Moor, Helene: Der Zoll, in: Peter Kiel (Hg.): Wege und Flüsse, Leipzig 1987, S. 17-42.
Moor | Der Zoll | Wege und Flüsse | 1987 | | | 17-42
Liu Yan, Zhou Xin. On finite rings[J]. Journal of Algebra, 2011, 36(1): 104–107
Liu, Zhou | On finite rings | Journal of Algebra | 2011 | 36 | 1 | 104-107
"""
WEB_OF_SCIENCE = """
Aker JL, 1997, J ALGEBRA, V34, P347
Aker | | J ALGEBRA | 1997 | 34 | | 347
Aker, JL, 1997, J ALGEBRA, V34, P347, DOI 10.1000/a
Aker | | J ALGEBRA | 1997 | 34 | | 347
AKER J. L., 1997, P AM MATH SOC, V125, P1999
AKER | | P AM MATH SOC | 1997 | 125 | | 1999
van der Aker J, 2004, PHYS REV E, V70
van der Aker | | PHYS REV E | 2004 | 70 | |
Aker JL, 2004, ASTROPHYS J, V612, pL45
Aker | | ASTROPHYS J | 2004 | 612 | | L45
Aker J., 1997, THEORY FINITE GROUPS, P12
Aker | | THEORY FINITE GROUPS | 1997 | | | 12
[Anonymous], 1997, NATURE, V386, P5
| | NATURE | 1997 | 386 | | 5
"""
INCOMPLETE = """
A. Author, J. Math. Phys. 12, 345 (1971).
Author | | J. Math. Phys. | 1971 | 12 | | 345
———, Curves, Invent. Math. 44 (1978), 129–162.
| Curves | Invent. Math. | 1978 | 44 | | 129-162
Jones, B. (ed.): Ring Theory. Springer, Berlin (1999)
| Ring Theory | | 1999 | | |
A. Author, in preparation.
Author | | | | | |
"""
STYLES = (GOST, PROSE, AMSBIB, HUMANITIES, WEB_OF_SCIENCE, INCOMPLETE)
FOOTNOTES = """
Орлов И. И. О рядах // Матем. сб. 1998. Т. 5, № 2. С. 3–11.
Орлов | О рядах | Матем. сб. | 1998 | 5 | 2 | 3-11
Там же. С. 7.
Орлов | О рядах | Матем. сб. | 1998 | 5 | 2 | 7
Петров П. П. О кольцах // Там же. 1999. Т. 6. С. 20–25.
Петров | О кольцах | Матем. сб. | 1999 | 6 | | 20-25
Его же. Краевые задачи. М.: Наука, 1978.
Петров | Краевые задачи | | 1978 | | |
Тамъ же, стр. 15.
Петров | Краевые задачи | | 1978 | | | 15
Орлов И. И. Указ. соч. С. 9.
Орлов | О рядах | Матем. сб. | 1998 | 5 | 2 | 9
Петров П. П. Указ. соч. С. 9.
Петров | | | | | | 9

Ibid., p. 4.
| | | | | | 4
A. Author, On rings, Math. Ann. 12 (1999), 1–10.
Author | On rings | Math. Ann. | 1999 | 12 | | 1-10
———, On fields, ibid. 13 (2000), 5–9.
Author | On fields | Math. Ann. | 2000 | 13 | | 5-9
Ibid.
Author | On fields | Math. Ann. | 2000 | 13 | | 5-9
Ibid., 7.
Author | On fields | Math. Ann. | 2000 | 13 | | 7
Idem. The Salt Road. London: Faber, 1987.
Author | The Salt Road | | 1987 | | |
Vgl. ebd., S. 12-14.
Author | The Salt Road | | 1987 | | | 12-14
"""


def pairs(*tables):
    lines = [line for table in tables for line in table.strip().splitlines()]
    return list(zip(lines[::2], lines[1::2], strict=True))


def parts_of(text):
    return parsed(Citation(Text(text)))


def cells(found):
    surnames = ", ".join(name.surname for name in found.authors)
    return [surnames, found.title, found.venue, found.year, found.volume, found.issue, found.pages]


@pytest.mark.parametrize(("text", "expected"), pairs(*STYLES))
def test_a_reference_gives_the_parts_that_it_prints_and_no_others(text, expected):
    assert cells(parts_of(text)) == [part.strip() for part in expected.split("|")]


@pytest.mark.parametrize("footnotes", FOOTNOTES.split("\n\n"))
def test_ibid_and_its_like_stand_for_what_was_cited_before(footnotes):
    texts, expected = zip(*pairs(footnotes), strict=True)
    found = parsed_in_order(Citation(Text(text)) for text in texts)
    assert list(map(cells, found)) == [[c.strip() for c in row.split("|")] for row in expected]


@pytest.mark.parametrize(
    ("byline", "expected"),
    [
        ("Marsh, Helen B., John Quill, and A. de la Tour", "Marsh|Quill|de la Tour"),
        ("Marsh Y, Quill DE, Tour AB", "Marsh|Quill|Tour"),
        ("MARSH O.YU., QUILL CH., TOUR A.", "MARSH|QUILL|TOUR"),
        ("Marsh S. Quill E., Tour I.", "Marsh|Quill|Tour"),
        ("Marsh, H., Jr., & García Quill, J.-P., et al.", "Marsh|García Quill"),
        ("Marsh (Helen) et Quill (J.)", "Marsh|Quill"),
    ],
)
def test_every_person_of_a_byline_is_found(byline, expected):
    found = parts_of(f"{byline} (1999). On finite rings. Journal of Algebra, 12(3), 1–10.")
    assert [name.surname for name in found.authors] == expected.split("|")


@pytest.mark.parametrize(
    ("tail", "expected"),
    [
        ("(doi: 10.1000/A(1)2).", [("doi", "10.1000/a(1)2")]),
        ("https://doi.org/10.1000/a%3Cb.", [("doi", "10.1000/a<b")]),
        ("doi:10.1016/0315- 0860(76)90001-1", []),
        ("[arXiv:1803.04846v2]", [("arxiv", "1803.04846")]),
        ("MR679091 (84a:12345); Zbl 831.14012", [("mr", "0679091"), ("zbl", "0831.14012")]),
        ("MR 47 #3318", [("mr-review", "47 #3318")]),
        ("http://mi.mathnet.ru/sm274", [("mathnet", "sm274")]),
        ("ISBN 978-3-16-148410-0", [("isbn", "9783161484100")]),
        ("MR679091; Engl. transl.: Sb. Math. 3 (2000), doi:10.1000/x", [("mr", "0679091")]),
    ],
)
def test_identifiers_are_the_works_own_and_are_not_read_as_its_numbers(tail, expected):
    found = parts_of(f"A. Author, On rings, Math. Ann. 12 (1999), 1–10. {tail}")
    assert found.identifiers == tuple(Identifier(*pair, "parsed") for pair in expected)
    assert (found.year, found.volume, found.issue, found.pages) == ("1999", "12", "", "1-10")


def test_only_the_parts_that_were_empty_are_filled_and_noted():
    printed = Text("A. Author, On rings, Math. Ann. 12 (1999), 1–10. doi:10.1000/b")
    doi = Identifier("doi", "10.1000/a")
    found = parsed(Citation(printed, title="On Rings", year="1999", identifiers=(doi,)))
    assert (found.printed, found.title, found.identifiers) == (printed, "On Rings", (doi,))
    added = ("authors", "pages", "venue", "volume")
    assert found.derivations == tuple(Derivation(part, "parsed") for part in added)


def test_numbers_that_contradict_the_markup_fill_no_gaps():
    found = parsed(Citation(Text("A. Author, On rings, JHEP 03 (2020) 177"), volume="2020"))
    assert (found.title, found.year, found.pages) == ("On rings", "", "")


def test_a_text_too_long_to_be_one_reference_is_left_alone():
    long = Citation(Text("A. Author, On rings, Math. Ann. 12 (1999), 1–10. " * 40))
    assert parsed(long) is long


words = st.sampled_from([*FRAGMENTS, *"".join((*STYLES, FOOTNOTES)).split()])


@settings(max_examples=150)
@given(citations() | st.lists(words).map(lambda found: Citation(Text(" ".join(found)))))
def test_any_citation_keeps_what_it_had(citation):
    found = parsed(citation)
    for field in ("printed", "label", "authors", "title", "venue", "year", "volume", "pages"):
        assert getattr(found, field) == getattr(citation, field) or not getattr(citation, field)
    assert found.identifiers[: len(citation.identifiers)] == citation.identifiers


@settings(max_examples=300)
@given(st.lists(st.lists(words | st.text(max_size=4)), max_size=3), st.sampled_from(["", " "]))
def test_no_text_makes_the_parser_raise(references, between):
    printed = [Text(between.join(each)) for each in references]
    assert [each.printed for each in parsed_in_order(map(Citation, printed))] == printed


def test_threads_share_the_model():
    texts = [text for text, _ in pairs(*STYLES)] * 5
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(parts_of, texts)) == list(map(parts_of, texts))


def test_the_model_is_not_loaded_until_a_reference_is_read():
    script = "import sys, enrichment.steps.works.step; print('pycrfsuite' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


@needs_shared
def test_rows_that_the_model_has_not_seen_are_read_as_well_as_the_docs_say():
    least = {"grobid": 0.95, "pybico": 0.938, "vzms": 0.96, "humanities": 0.95}
    found = scores(unseen_rows())
    assert [origin for origin, f1 in least.items() if found[origin]["f1"] < f1] == []


@needs_shared
def test_an_original_its_transliteration_and_its_translation_are_all_read():
    lines = next((SHARED / "papers").glob("004-*.txt")).read_text("utf-8").splitlines()
    found = [parts_of(line.split("\t")[1]) for line in lines if " paper citation\t" in line]
    assert [(len(f.authors), f.venue, f.year, f.volume, f.issue, f.pages) for f in found] == [
        (5, "Докл. РАН", "2016", "467", "4", "392-395"),
        (5, "Dokl. RAN", "2016", "467", "4", "392-395"),
        (5, "Dokl. Math.", "2016", "93", "2", "231-233"),
    ]
    assert [len(each.title.split()) for each in found] == [10, 10, 14]


@pytest.mark.parametrize("last", ["Rings and Society", "Notes of the Press"])
def test_journal_whose_name_ends_like_a_publishers_gives_its_numbers(last):
    found = parsed(Citation(Text(f"Orlov I, Berg E. On fields. {last}, 1994; 20, pages 199-216.")))
    assert (found.title, found.volume, found.pages) == ("On fields", "20", "199-216")


def test_amsbib_reference_is_read_whatever_surrounds_it():
    text = r"[3] \Bibitem{k} \by A.~Author \paper On {\it rings} \jour Ann. \yr 1950 \endref"
    found = parsed(Citation(Text(text)))
    assert (found.title, found.venue, found.year) == ("On rings", "Ann.", "1950")
