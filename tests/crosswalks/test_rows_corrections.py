import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.normalise import normalise
from catalog.record import (
    Affiliation,
    Contributor,
    Date,
    Derivation,
    Extra,
    Identifier,
    Kind,
    Record,
    Role,
    Text,
)
from catalog.spellings import with_modern_spelling, with_transliteration
from catalog.text.names import parse_name
from crosswalks import jats
from crosswalks.rows import HEADER, cells_of, corrected, edits, read, row_of, split
from crosswalks.tables.delimited import write_csv
from tests.support.records import records
from tests.support.shared import CORPUS, needs_shared

ID = "oai:dml.example:izv/1"
KAZAN, WARSAW = Affiliation((Text("Казань"),), city="Казань"), Affiliation((Text("Варшава"),))
MARKOV = Contributor(
    (parse_name("А. Марковъ"),),
    identifiers=(Identifier("wikidata", "Q176659"),),
    affiliations=(KAZAN,),
)
SONIN = Contributor((parse_name("Н. Сонинъ"),), affiliations=(WARSAW,))
EDITOR = Contributor((parse_name("А. Васильевъ"),), "editor")
RECORD = Record(
    kind=Kind.ARTICLE,
    titles=(
        Text("О корняхъ уравненія", "ru-petr1708"),
        Text("Sur les racines", "fr", Role.TRANSLATION),
    ),
    contributors=(MARKOV, SONIN, EDITOR),
    keywords=(Text("roots", "en"), Text("корни", "ru")),
    classifications=(Identifier("msc", "14E05"), Identifier("udc", "517.50")),
    volume="007",
    issue="1-2",
    part="1/2",
    pages="3-11",
    published=Date(1904, 2, 25),
)
NEW = {
    "kind": "letter",
    "title": "On ideals",
    "subtitle": "Second part",
    "title_en": "Ideals",
    "title_ru": "Об идеалах",
    "authors": "Euler, L.; Poincaré, H.",
    "affiliations": "Basel | Paris",
    "journal": "Acta",
    "issn": "0373-0956",
    "series": "2",
    "volume": "14",
    "issue": "3-4",
    "part": "1",
    "year": "1905",
    "month": "3",
    "day": "9",
    "first_page": "5",
    "last_page": "8",
    "language": "fr; en",
    "publisher": "Nauka",
    "doi": "10.1000/a;b",
    "msc": "11-02; 11R18",
    "udc": "511.2",
    "keywords": "ideals; rings",
    "abstract": "One.\n\nTwo.",
    "url": "https://a.example/1",
}
NEEDS = {
    "affiliations": ["authors"],
    "month": ["year"],
    "day": ["year", "month"],
    "last_page": ["first_page"],
    "title_en": ["title"],
    "title_ru": ["title"],
}


def content_of(cells):
    data = io.BytesIO()
    write_csv(data, [list(cells), list(cells.values())])
    (piece,) = split("t.csv", data.getvalue())
    assert (piece.own_id, piece.problem) == (cells["identifier"], "")
    return piece.content


def exported(record, **changes):
    return content_of(dict(zip(HEADER, row_of(ID, record), strict=True)) | changes)


def check_round_trip(record):
    assert edits(exported(record), record) == {}
    assert edits(exported(record, checksum=""), record) == {}
    assert corrected(record, {}) is record
    assert corrected(record, cells_of(record)) == record


@settings(max_examples=25)
@given(records)
def test_an_unedited_export_has_no_edits(record):
    check_round_trip(record)
    check_round_trip(normalise(record))


@settings(max_examples=25)
@given(records, st.sets(st.sampled_from(sorted(NEW)), min_size=1, max_size=4))
def test_a_correction_shows_in_any_record_and_holds_when_applied_again(record, names):
    cells = {name: NEW[name] for each in names for name in (each, *NEEDS.get(each, ()))}
    found = corrected(record, cells)
    assert cells.items() <= cells_of(found).items()
    assert cells.items() <= cells_of(normalise(found)).items()
    assert corrected(found, cells) == found


@pytest.mark.parametrize("name", NEW)
def test_a_good_value_is_not_refused_for_what_the_record_lacks(name):
    shown = cells_of(corrected(Record(), {name: NEW[name]}))[name]
    assert shown == ("" if name in NEEDS else NEW[name])


@needs_shared
def test_real_articles_go_out_and_come_back():
    paths = [*CORPUS.glob("jats/*.xml"), *CORPUS.glob("numdam-eudml/*.xml")]
    assert paths
    for path in paths:
        record = normalise(jats.read(etree.parse(path).getroot()))
        check_round_trip(record)
        assert cells_of(corrected(record, NEW)) == NEW


@pytest.mark.parametrize(
    "record", [RECORD, replace(RECORD, keywords=(Text("roots, real"),)), corrected(Record(), NEW)]
)
def test_an_export_imports_into_another_library(record):
    found = read(exported(record))
    assert (cells_of(found), found.extras) == (cells_of(record), ())


def test_no_cell_is_one_that_excel_would_change():
    row = dict(zip(HEADER, row_of(ID, RECORD), strict=True))
    shown = [row[name] for name in ("volume", "issue", "part", "msc", "udc", "year", "last_page")]
    assert shown == ["'007", "1–2", "'1/2", "'14E05", "'517.50", "1904", "11"]
    assert row["checksum"][0].isalpha()


def test_enrichment_changes_no_cell():
    found = with_modern_spelling(RECORD)
    place = replace(KAZAN, printed=(*KAZAN.printed, Text("Казань, Россия", origin="completed")))
    employer = Affiliation((Text("Университет", origin="wikidata"),), origin="wikidata")
    first = replace(with_transliteration(found.contributors[0]), affiliations=(place, employer))
    found = replace(found, contributors=(first, *found.contributors[1:]))
    assert row_of(ID, found) == row_of(ID, RECORD)


def test_a_stale_export_does_not_undo_a_later_harvest():
    later = replace(RECORD, pages="3-12")
    assert edits(exported(RECORD, volume="8", keywords=""), later) == {
        "volume": "8",
        "keywords": "",
    }
    assert edits(exported(RECORD, checksum=""), later) == {"last_page": "11"}


def test_saving_again_is_no_edit():
    record = corrected(RECORD, {"publisher": "Société"})
    again = {
        "year": "1904.0",
        "issue": "1-2",
        "title": " О  корняхъ\xa0уравненія",
        "kind": "Article",
    }
    assert edits(exported(record, publisher="Soci?t?", **again), record) == {}


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Год": "1905"}, {"year": "1905"}),
        ({"Страницы": "3–12"}, {"last_page": "12"}),
        ({"Название (англ.)": "On roots"}, {"title_en": "On roots"}),
        ({"shelf": "7"}, {}),
    ],
)
def test_an_identifier_and_one_column_are_enough(cells, expected):
    content = content_of({"identifier": ID} | cells)
    assert edits(content, RECORD) == expected
    if "title_en" not in expected:
        with pytest.raises(UnreadableError, match="no title"):
            read(content)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"checksum": "c12"}, "damaged"),
        ({"identifier": f"{ID}0"}, "that of another record"),
        ({"affiliations": "A | B | C"}, "does not fit 2 author"),
        ({"day": "30"}, "not a day of the month"),
        ({"first_page": "", "last_page": "12"}, '"first_page" is empty'),
    ],
)
def test_an_edit_that_cannot_take_effect_is_refused(changes, message):
    with pytest.raises(UnreadableError, match=message):
        edits(exported(RECORD, **changes), RECORD)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("year", "soon"), ("month", "13"), ("day", "32"), ("kind", "poem"), ("doi", "11.1/x")],
        *[("language", "qqq"), ("msc", "1.40E+06"), ("udc", "algebra"), ("url", "page 5")],
        *[("issue", "01.фев"), ("title", ""), ("shelf", "7")],
    ],
)
def test_a_bad_value_is_refused_by_its_column(name, value):
    with pytest.raises(UnreadableError, match=f'the column "{name}"'):
        corrected(RECORD, {name: value})


def test_a_new_title_keeps_the_translation_and_drops_the_stale_modern_form():
    record = with_modern_spelling(RECORD)
    titles = (Text("О корняхъ уравненій", "ru-petr1708"), RECORD.titles[1])
    derivations = (*record.derivations, Derivation("titles", "curator"))
    assert len(record.titles) == 3
    assert corrected(record, {"title": titles[0].value}) == replace(
        record, titles=titles, derivations=derivations
    )


def test_authors_keep_what_is_theirs_when_moved_or_respelt():
    found = corrected(RECORD, {"authors": "Н. Сонинъ; Л. Эйлер; Markov, A. A."}).contributors
    assert (found[0], found[1].affiliations, found[3]) == (SONIN, (), EDITOR)
    assert found[2] == replace(MARKOV, names=(parse_name("Markov, A. A."),))


def test_another_person_in_an_authors_place_does_not_get_their_identifiers():
    found = corrected(RECORD, {"authors": "А. Ляпуновъ; Н. Сонинъ"}).contributors[0]
    assert (found.identifiers, found.affiliations) == ((), (KAZAN,))


def test_affiliations_are_not_dealt_out_to_a_byline_that_has_changed():
    cells = {"affiliations": "Казань | Москва"}
    assert corrected(RECORD, cells).contributors[0] == MARKOV
    found = corrected(replace(RECORD, contributors=(SONIN,)), cells)
    assert (found.contributors, found.extras) == ((SONIN,), (Extra(*cells.popitem()),))


def test_keywords_that_stay_keep_their_language():
    found = corrected(RECORD, {"keywords": "корни; ideals"})
    assert found.keywords == (Text("корни", "ru"), Text("ideals"))


def test_editing_a_cell_that_was_cut_keeps_its_end():
    record = replace(RECORD, abstracts=(Text("Teh " + "word " * 8000 + "end."),))
    cell = cells_of(record)["abstract"]
    found = corrected(record, edits(exported(record, abstract=cell.replace("Teh", "The")), record))
    assert len(cell) == 32_000
    assert found.abstracts[0].value == "The " + "word " * 8000 + "end."
