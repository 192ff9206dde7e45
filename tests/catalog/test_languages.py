from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from catalog.text.languages import detect_language, fits_script, language_tag
from catalog.xml.elements import XML_LANG
from tests.support.shared import CORPUS, SHARED, needs_shared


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


def harvested(pattern):
    for path in CORPUS.glob(pattern):
        yield from etree.parse(path).iter("{*}metadata")


def tagged_titles():
    for record in harvested("ojs/*.xml"):
        for title in record.iter("{*}title"):
            yield title.text, title.get(XML_LANG)
    for path in CORPUS.glob("elibrary/*.xml"):
        for title in etree.parse(path).iter("artTitle"):
            yield "".join(title.itertext()), title.get("lang")


def titles_in_a_declared_language():
    for record in (*harvested("dspace/*records*.xml"), *harvested("other-oai/*records.xml")):
        titles, languages = record.findall(".//{*}title"), record.findall(".//{*}language")
        if len(titles) == len(languages) == 1:
            yield titles[0].text, languages[0].text


def arxiv_titles():
    return ((record.findtext(".//{*}title"), "en") for record in harvested("arxiv/listrecords*"))


def russian_sentences():
    for line in (SHARED / "russian" / "prereform-pairs.tsv").read_text("utf-8").splitlines():
        old, modern, kind, *_ = line.split("\t")
        if kind == "sentence":
            yield from ((old, "ru-petr1708"), (modern, "ru"))


@needs_shared
@pytest.mark.parametrize(
    ("sample", "least_agreement"),
    [
        # The journal in the OJS sample tags its English titles as Spanish.
        (tagged_titles, 0.88),
        (titles_in_a_declared_language, 0.97),
        (arxiv_titles, 0.97),
        (russian_sentences, 0.99),
    ],
)
def test_detector_agrees_with_real_labels(sample, least_agreement):
    labelled = {(text, tag) for text, label in sample() if (tag := language_tag(label or ""))}
    outcomes = Counter(
        "agrees" if (found := detect_language(text)) == tag else "differs" if found else "abstains"
        for text, tag in labelled
    )
    print(sample.__name__, len(labelled), dict(outcomes))
    assert outcomes["agrees"] >= least_agreement * len(labelled)
