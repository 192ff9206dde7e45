import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.record import Identifier
from catalog.text.citations import Placement, format_citation, page_range, parse_citation

# A citation, then its venue, volume, issue, pages and year.
CITATIONS = """
Acta; Vol. 3 No. 2 (2010); pp. 47–56 => Acta|3|2|47-56|2010
Acta; Vol 3, No 2 (2010); e1234 => Acta|3|2|e1234|2010
Acta; 2010; 53 => Acta|||53|2010
Acta; Special issue; 1-11 => Acta|||1-11|
Revista; núm. 69 (2013): Número especial; i-iv => Revista||69|i-iv|2013
Dergi; Cilt 3 Sayı 2 (2010); 5-9 => Dergi|3|2|5-9|2010
Вестник; Том 22 № 3(45) (2019); С. 12–19 => Вестник|22|3(45)|12-19|2019
Relations ; vol. 56 no. 2 (2001) => Relations|56|2||2001
Ли И.И. Тор // Докл. РАН. — 2016. — Т. 467, № 4. — С. 392–395. => Докл. РАН|467|4|392-395|2016
Изв. вузов. Математика. - 2016. - № 4. - С. 3-9. => Изв. вузов. Математика||4|3-9|2016
Вестник. 2010. Вып. 4 (78). С. 5–12. => Вестник||4(78)|5-12|2010
Труды центра. Т. 9. Казань, 2001. С. 3-11 => Труды центра|9||3-11|2001
Извѣстія общества. Томъ XII, № 3. 1902. Стр. 1-20 => Извѣстія общества|XII|3|1-20|1902
Матем. сб., 24(66):3 (1949), 347–374 => Матем. сб.|24(66)|3|347-374|1949
Mat. Sb., N. Ser. 24(66), 3-20 (1949). => Mat. Sb., N. Ser.|24(66)||3-20|1949
Adv. Math. 22, No. 3, 757-769 (2012). => Adv. Math.|22|3|757-769|2012
Adv. Math. 22, No. 3, Paper No. 41, 30 p. (2021). => Adv. Math.|22|3|41|2021
Adv. Math. 380, Article ID 107, 12 p. (2021). => Adv. Math.|380||107|2021
Annales de l'I.H.P., Tome 33 (1997) no. 5, pp. 591-600 => Annales de l'I.H.P.|33|5|591-600|1997
Phys.Rev.D76:084025,2007; Erratum-ibid.D79:069902,2009 => Phys.Rev.D|76||084025|2007
Geom. Topol. 13 (2009) 1835-1876 => Geom. Topol.|13||1835-1876|2009
2007, MNRAS, 380, 1064 => MNRAS|380||1064|2007
Lecture Note Series 394, 1-23 (2011) => Lecture Note Series|394||1-23|2011
Doe, AM. 1998. On gears. Gear analysis, vol 5(2), pp 129-141 => Gear analysis|5|2|129-141|1998
Doe AB, Roe C (1998) On whales. Marine Biology 47: 90-124. => Marine Biology|47||90-124|1998
Doe J, Roe A. A study of mice. J Exp Med. 2010 Mar;12(3):45-67. => J Exp Med|12|3|45-67|2010
J. Math. - 2017. - Vol. 38, Is. 3. - P. 420-428 => J. Math.|38|3|420-428|2017
Ученые записки 2009 том151 N2 c. 5-10 => Ученые записки|151|2|5-10|2009
Тр. МИАН, 233, Наука, М., 2001, 5–20 => Тр. МИАН|233||5-20|2001
Труды конференции.-Казань, 2001.-С.3-11 => Труды конференции|||3-11|2001
Phys. Rev. C 76, 060504(R) (2007) => Phys. Rev. C|76||060504|2007
Журнал; 2020: Том 5, № 2; 1-4 => Журнал|5|2|1-4|2020
Acta; Volume 5, Issue 2, June 2020; 1-4 => Acta|5|2|1-4|2020
Журнал; Выпуск 3 2019; 4-8 => Журнал||3|4-8|2019
Math. Z. 12, 1-5 (1922). => Math. Z.|12||1-5|1922
Indag. Math., N.S. 12, No. 1, 1-5 (2001). => Indag. Math., N.S.|12|1|1-5|2001
Proceedings 8, 1 (2007) => Proceedings|8|||2007
Electron. J. Combin. 22(1) (2015), #P1.10 => Electron. J. Combin.|22|1|P1.10|2015
Electron. J. Combin. 22(1):P1.10, 2015 => Electron. J. Combin.|22|1|P1.10|2015
J. Comb. 22, No. 1, Research Paper P1.10, 15 p. (2015). => J. Comb.|22|1|P1.10|2015
Integers 15 (2015), #A12 => Integers|15||A12|2015
Integers 15(3) (2015), #12 => Integers|15|3|12|2015
Integers 15 (2015), #3, 1-9 => Integers|15|3|1-9|2015
J. Integer Seq. 18 (2015), Article 15.1.3 => J. Integer Seq.|18||15.1.3|2015
Sém. Lothar. Combin. 78B (2017), Art. B54b => Sém. Lothar. Combin.|78B||B54b|2017
Sci. Rep. 5, Article number: 12345 (2015) => Sci. Rep.|5||12345|2015
ACM Trans. Algorithms 11(3): 20:1-20:25 (2015) => ACM Trans. Algorithms|11|3|20:1-20:25|2015
JHEP07(2015)045 => JHEP|07||045|2015
A&A 575, A12 (2015) => A&A|575||A12|2015
J. Phys.: Conf. Series 509 012087 (2014) => J. Phys.: Conf. Series|509||012087|2014
J. Phys. Conf. Ser. 12, 87 (2005) => J. Phys. Conf. Ser.|12||87|2005
Adv. Chem. Ser. 76, 69 (1968) => Adv. Chem. Ser.|76||69|1968
Transportation Research Part C 15, 1-20 (2007) => Transportation Research Part C|15||1-20|2007
Acta Numer. 12 (2003), 1-20 => Acta Numer.|12||1-20|2003
Вестник. Серия 10. 2007. Вып. 3. С. 3-20 => Вестник||3|3-20|2007
Proc. Amer. Math. Soc., 135, 1-10 (2007) => Proc. Amer. Math. Soc.|135||1-10|2007
Angew. Chem. Int. Ed. Engl. 12, 1-9 (1973) => Angew. Chem. Int. Ed. Engl.|12||1-9|1973
Cancer Research, 51, 672-675, Jan. 15, 1991 => Cancer Research|51||672-675|1991
"""

# A chapter's citation, then its book, series, volume, pages and year.
CHAPTERS = """
Knots, tori, 2-9, Phys. Notes, 75, Springer, Berlin, 2009 => Knots, tori|Phys. Notes|75|2-9|2009
Tori (1996), 1--6, Studies (S), 6, Part 1, Fjord, Oslo, 1998. => Tori (1996)|Studies (S)|6|1-6|1998
Tori. Vol. II, 1–20, Fjord Books, Oslo, 2010 => Tori. Vol. II|||1-20|2010
In: Tori (A. Lee, ed.), Lecture Notes 7, Springer, 2009, pp. 2-9 => Tori|Lecture Notes|7|2-9|2009
in "Knots, links", ed. A. Lee, Springer (2009), pp. 2-9 => Knots, links|||2-9|2009
In: Lee A. (eds) On Knots. Studies, vol 7. Springer (2009), pp 2-9 => On Knots|Studies|7|2-9|2009
Doe, J. (2005). On knots. In A. Lee (Ed.), Tori (pp. 12-34). Springer. => Tori|||12-34|2005
Chapter 5 in Flat tori, 2013 => Flat tori||||2013
Flat tori, Cambridge University Press, 2013, 100-120 => Flat tori|||100-120|2013
pp. 2-9 in Flat tori, Springer, 2009 => Flat tori|||2-9|2009
In Proceedings of an ACM Workshop, pages 1-12, 2007 => Proceedings of an ACM Workshop|||1-12|2007
Ли И.И. Тор // В кн.: Геометрия. М.: Наука, 1985. С. 12–34. => Геометрия|||12-34|1985
"""


@pytest.mark.parametrize("line", CITATIONS.strip().splitlines())
def test_citation_is_taken_apart(line):
    text, parts = line.split(" => ")
    found = parse_citation(text)
    assert "|".join((found.venue, found.volume, found.issue, found.pages, found.year)) == parts
    assert not found.is_chapter


@pytest.mark.parametrize("line", CHAPTERS.strip().splitlines())
def test_chapter_is_placed_in_its_book(line):
    text, parts = line.split(" => ")
    found = parse_citation(text)
    assert found.is_chapter
    for each in (found, parse_citation(format_citation(found))):
        assert "|".join((each.venue, each.series, each.volume, each.pages, each.year)) == parts


@pytest.mark.parametrize(
    "text",
    [
        "Papers of the Department of Geometry",
        "Adams Collection Box 1 folder 3",
        "Institute Reports;EI 2003-33",
        "Medical Centre;Diss. 2002:188",
        "Лобачевский Н.И. Геометрия. — Казань, 1909. — 67 с.",
        "Berlin: Springer. xii, 345 p. (2003).",
    ],
)
def test_text_that_places_nothing_gives_nothing(text):
    assert parse_citation(text) is None


def test_series_is_not_taken_for_the_volume():
    for text in ("Ann. Math. (2) 35, 29-64 (1934).", "Annales, Série 2, Tome 35 (1934), pp. 29-64"):
        found = parse_citation(text)
        assert (found.series, found.volume) == ("2", "35")


def test_title_of_the_work_shows_where_an_abbreviated_venue_starts():
    text = "Doe, J. (2011) On rings. II. Ann. of Math., 19 (3). pp. 1-5. ISSN 0003-486X"
    found = parse_citation(text, title="On rings. II")
    assert (found.venue, found.year) == ("Ann. of Math.", "2011")
    assert found.identifiers == (Identifier("issn", "0003-486X"),)


def test_citation_is_whole_only_when_nothing_is_left_over():
    assert parse_citation("Acta; Vol. 3 (2010); 1-5").is_whole
    assert not parse_citation("Acta; Vol. 3 (2010): In memoriam; 1-5").is_whole
    assert not parse_citation("Acta 3 (2010/11), 1-5").is_whole


@pytest.mark.parametrize("venue", ["Матем. сб.", "Journal 2000; a review"])
@pytest.mark.parametrize("volume", ["", "24(66)", "XII"])
@pytest.mark.parametrize("issue", ["", "5-6", "2 (eng)", "Приложение 5"])
@pytest.mark.parametrize("pages", ["", "73-106", "e12", "P1.10", "B54b", "20:1-20:25", "iii-xv"])
def test_our_own_citation_reads_back(venue, volume, issue, pages):
    placement = Placement(venue, "", volume, issue, "", pages, "1949", is_whole=True)
    assert parse_citation(format_citation(placement)) == placement


def test_pages_have_a_plain_hyphen():
    assert {page_range(text) for text in ("73--106", "С. 73 — 106.", "pp.73–106")} == {"73-106"}


PIECES = (
    "Vol. ",
    "№",
    "#",
    "Ser. ",
    "p. ",
    "3",
    ", 1-5",
    "1999",
    "May",
    "J",
    "In ",
    "(ed.)",
    "Press",
)


@given(st.lists(st.sampled_from([*"();,.:-/ ", *PIECES])))
def test_any_jumble_gives_a_placement_or_none(pieces):
    parse_citation("".join(pieces))


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Annales, 4e série, tome 5, n° 2 (1972), p. 1-30", ("Annales", "4", "5", "1-30")),
        ("Jahresbericht 12. Band (1903), Seite 1-30", ("Jahresbericht", "", "12", "1-30")),
        ("Bollettino, Serie 8, Vol. 5-B (2002), n.1, p. 1-30", ("Bollettino", "8", "5-B", "1-30")),
    ],
)
def test_ordinals_and_sections_are_no_part_of_the_journals_title(text, parts):
    found = parse_citation(text)
    assert (found.venue, found.series, found.volume, found.pages) == parts


def test_review_numbers_after_a_citation_are_recognised():
    found = parse_citation("Ann. Inst. Fourier 45, 1-20 (1995). MR1234567 Zbl 0831.14012")
    assert [each.scheme for each in found.identifiers] == ["mr", "zbl"]


def test_bracket_around_a_doi_is_no_part_of_it():
    found = parse_citation("Biogeosciences, 11, 2635-2644 (doi:10.5194/bg-11-2635-2014)")
    assert [each.value for each in found.identifiers] == ["10.5194/bg-11-2635-2014"]
