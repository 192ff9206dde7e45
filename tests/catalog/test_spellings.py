import pytest
from lxml import etree

from catalog.normalise import normalise
from catalog.record import Contributor, Derivation, Name, Record, Role, Text, Venue
from catalog.spellings import with_modern_spelling, with_transliteration
from crosswalks import formats, jats
from ldml import convert
from tests.support.shared import needs_shared, schema_errors

OLD = "ru-petr1708"
OLD_RECORD = Record(
    languages=("ru",),
    titles=(
        Text("Эллиптическія функціи отъ $x$"),
        Text("Часть первая: рядъ", role=Role.SUBTITLE),
        Text("Elliptic functions", "en", Role.TRANSLATION),
    ),
    contributors=(
        Contributor((Name("І. Сомовъ", "Сомовъ", "І."),)),
        Contributor((Name("Казанскій университетъ"),), is_organisation=True),
    ),
    abstracts=(Text("О рядахъ.\n\nО кривыхъ."), Text("On series.", "en", Role.TRANSLATION)),
    keywords=(Text("теорія"), Text("алгебра")),
    venue=Venue((Text("Ученыя записки"), Text("Изв. Каз. об-ва наукъ", role=Role.ABBREVIATION))),
    publishers=(Text("Типографія университета"),),
)


@pytest.fixture(scope="module")
def record():
    return with_modern_spelling(normalise(OLD_RECORD))


def test_old_text_stays_first_and_gains_a_modern_form(record):
    assert record.titles == (
        Text("Эллиптическія функціи отъ $x$", OLD),
        Text("Часть первая: рядъ", OLD, Role.SUBTITLE),
        Text("Часть первая: ряд", "ru", Role.SUBTITLE, origin="modernised"),
        Text("Elliptic functions", "en", Role.TRANSLATION),
        Text("Эллиптические функции от $x$", "ru", Role.VARIANT, origin="modernised"),
    )
    assert record.abstracts[-1].value == "О рядах.\n\nО кривых."
    assert [text.value for text in record.keywords] == ["теорія", "алгебра", "теория"]
    assert record.venue.titles[1].value == "Ученые записки"
    assert record.publishers[1].value == "Типография университета"


def test_old_name_is_tagged_and_gains_a_modern_form(record):
    assert record.contributors[0].names == (
        Name("І. Сомовъ", "Сомовъ", "І.", lang=OLD),
        Name("И. Сомов", "Сомов", "И.", lang="ru", origin="modernised"),
    )
    assert Derivation("contributors.lang", "detected") in record.derivations


def test_result_is_final(record):
    assert with_modern_spelling(record) == record
    assert normalise(record) == record
    assert normalise(jats.read(etree.fromstring(jats.write(record, "a/1")))) == record


@pytest.mark.parametrize(
    "given",
    [
        Record(titles=(Text("Теория групп"),)),
        Record(titles=(Text("Теорія функцій", "uk"),), keywords=(Text("геометрія"),)),
        Record(contributors=(Contributor((Name("Юрій Шевченко", lang="ru"),)),)),
        Record(titles=(Text("О рядахъ"), Text("О рядах", "ru", Role.VARIANT))),
        Record(titles=(Text("Алгебра", OLD),)),
    ],
)
def test_nothing_is_added_without_need(given):
    assert with_modern_spelling(normalise(given)) == normalise(given)


@needs_shared
@pytest.mark.parametrize("prefix", formats.served())
def test_both_spellings_are_served_validly(record, prefix):
    payload = formats.served()[prefix].write(record, "a/1")
    assert "Эллиптическія" in payload
    assert "Эллиптические" in payload
    assert not schema_errors(payload.encode())


def test_records_are_modernised_as_they_are_read(record):
    written = jats.write(normalise(OLD_RECORD), "a/1").encode()
    assert convert(written, "jsonl") == [formats.write(record, "jsonl", "")]


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        (Name("Юшкевич, А. П.", "Юшкевич", "А. П."), ("A. P. Yushkevich", "Yushkevich", "A. P.")),
        (Name("B.C. Пугачёв", "Пугачёв", "B. C."), ("V. S. Pugachev", "Pugachev", "V. S.")),
        (Name("Евклид"), ("Evklid", "", "")),
    ],
)
def test_cyrillic_name_gains_latin_letters_once(name, parts):
    person = with_transliteration(Contributor((name,)))
    assert person.names == (name, Name(*parts, origin="transliterated"))
    assert with_transliteration(person) == person


def test_old_name_is_transliterated_from_its_modern_form(record):
    latin = with_transliteration(record.contributors[0]).names[-1]
    assert latin == Name("I. Somov", "Somov", "I.", lang="ru-Latn", origin="transliterated")


@pytest.mark.parametrize(
    "person",
    [
        Contributor((Name("А. Марков"), Name("A. Markoff"))),
        Contributor((Name("Казанский университет"),), is_organisation=True),
        Contributor(()),
    ],
)
def test_only_a_person_with_no_latin_name_is_transliterated(person):
    assert with_transliteration(person) == person
