import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.languages import detect_language, fits_script, language_tag


@pytest.mark.parametrize(
    ("tag", "spellings"),
    [
        ("en", ["en_US", "eng", "English", "EN-gb"]),
        ("fr", ["fre", "fra", "Français"]),
        ("ru", ["RUS", "русский", "ru_RU", "Русскій"]),
        ("ru-petr1708", ["ru-petr1708", "RU-Petr1708"]),
        ("sr-Latn", ["sr-latn", "srp_Latn_RS"]),
        ("ky", ["kir", "Kirghiz"]),
        ("", ["", "other", "und", "none", "*", "n/a", "Even", "not a language"]),
    ],
)
def test_each_language_has_one_tag(tag, spellings):
    assert {language_tag(spelling) for spelling in spellings} == {tag}


@given(st.text() | st.from_regex(r"[a-z]{2,3}([-_][A-Za-z]{2,4})?", fullmatch=True))
def test_tag_is_a_fixed_point(text):
    assert language_tag(language_tag(text)) == language_tag(text)


@pytest.mark.parametrize(
    ("title", "tag"),
    [
        (r"On the spectrum of $\Delta_{\Omega}$", "en"),
        ("Sur un théorème de Cauchy", "fr"),
        ("Zur Theorie der Gruppen", "de"),
        ("Sulle funzioni analitiche", "it"),
        (r"Об одной задаче в $L_p(\mathbb{R}^n)$", "ru"),
        ("Про деякі властивості функцій", "uk"),
        ("Върху една задача на Коши", "bg"),
        ("О началахъ геометріи", "ru-petr1708"),
        ("Воображаемая геометрія", "ru-petr1708"),
        ("Новый взгляд на трактат «О началахъ геометріи» и его роль в наш век", "ru"),
    ],
)
def test_language_of_a_title_is_detected(title, tag):
    assert detect_language(title) == tag


@pytest.mark.parametrize("title", ["", "Errata", "$x^2+y^2=z^2$", "1897", "Теорія функцій"])
def test_doubt_gives_no_tag(title):
    assert detect_language(title) == ""


def test_declared_language_settles_doubt_but_never_overrules_the_text():
    assert detect_language("Теорія функцій", ("ru",)) == "ru-petr1708"
    assert detect_language("Теорія функцій", ("uk",)) == "uk"
    assert detect_language("On the theory of groups", ("ru",)) == "en"


def test_alphabet_can_refute_a_tag():
    assert not fits_script("Теория групп", "en")
    assert not fits_script("On the theory of groups", "ru")
    assert fits_script("CUDA", "ru")
