import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.spelling import word_pairs
from catalog.text.russian import (
    is_old_spelling,
    lemma,
    modern_letters,
    modernize,
    transliterate,
    without_lookalikes,
)
from tests.support.shared import needs_shared

TITLES = [
    line.split(" => ")
    for line in Path(__file__).with_name("old_titles.txt").read_text("utf-8").splitlines()
]
OLD_WORDS = sorted({word for old, _ in TITLES for word in old.split()})


@pytest.mark.parametrize(("old", "modern"), TITLES, ids=range(len(TITLES)))
def test_old_title_is_told_and_modernised(old, modern):
    assert modernize(old) == modern
    assert is_old_spelling(old)
    assert modernize(modern) == modern
    assert not is_old_spelling(modern)


@pytest.mark.parametrize(
    "text",
    [
        "Ю. Д. Бураго и С. Безсонов едут в Сантьяго и на Тобаго",
        "Низшая линия, буква ъ и подъём",
        "Математика ХІХ века",
        "Теорія ймовірностей",
        "Теорія груп",
        "ТЕОРІЯ ГРУП",
        "Геометрія Лобачевського",
        "Алгебра і логіка",
        "Лазько, І.",
        "Лінейныя аператары",
        "Върху една задача на Коши",
        "Sur les fonctions elliptiques",
    ],
)
def test_modern_russian_and_other_languages_are_left_alone(text):
    assert modernize(text) == text
    assert not is_old_spelling(text)


@pytest.mark.parametrize(
    ("old", "modern"),
    [
        (r"Рядъ $\text{рядъ}_i$ и \emph{міръ}", r"Ряд $\text{рядъ}_i$ и \emph{мир}"),
        ("Томъ\r\n\r\n  in  4°\tсъ θ-рядами\n", "Том\r\n\r\n  in  4°\tс θ-рядами\n"),
        ("Объ-\nемъ изъ-\nза геометриче-\nскія", "Объ-\nем из-\nза геометриче-\nские"),
        ("Рядъ https://example.org/Рядъ", "Ряд https://example.org/Рядъ"),
        ("Теорія чиселъ\nТеорія ймовірностей", "Теория чисел\nТеорія ймовірностей"),
    ],
)
def test_only_old_russian_words_change(old, modern):
    assert modernize(old) == modern


@given(st.lists(st.sampled_from(OLD_WORDS), max_size=6).map(" ".join))
def test_modernising_twice_changes_nothing_more(text):
    once = modernize(text)
    assert modernize(once) == once


@needs_shared
@pytest.mark.parametrize("held_out", [False, True])
def test_words_agree_with_modern_editions(held_out):
    pairs = word_pairs(modernize, held_out)
    assert sum(ours == theirs for ours, theirs in pairs) >= 0.997 * len(pairs)


def test_modern_text_that_quotes_an_old_title_is_modern():
    assert not is_old_spelling("Новый взгляд историков на трактат «О началахъ геометрии»")


def test_letters_alone_leave_endings_and_inner_hard_signs():
    assert (
        modern_letters("ОБЪЕМЪ Ѳеодора: сѵнодъ, новыя мѣры") == "ОБЪЕМ Феодора: синод, новыя меры"
    )


@pytest.mark.parametrize(
    ("cyrillic", "latin"),
    [
        ("Н. И. Лобачевский", "N. I. Lobachevskii"),
        ("Чеботарёв", "Chebotarev"),
        ("Ю. Е. ЩЕРБАКОВ", "Yu. E. SHCHERBAKOV"),
        ("Гельфанд, Хинчин, Цейтен", "Gel'fand, Khinchin, Tseiten"),
        ("Ѳ. Чебышевъ о трудахъ Лобачевскаго", "F. Chebyshev o trudakh Lobachevskogo"),
        ("Євген Ґудзь", "Evgen Gudz'"),
        ("Ђуро Курепа", "Djuro Kurepa"),
        ("Әхмәтҗанов", "Akhmatzhanov"),
        ("Ма́рков", "Markov"),
        ("«Труды» — № 2", '"Trudy" - No. 2'),
        (r"Задача Hölder в $L_{\text{лок}}$", r"Zadacha Hölder v $L_{\text{лок}}$"),
    ],
)
def test_transliteration_is_that_of_the_journals(cyrillic, latin):
    assert transliterate(cyrillic) == latin


def test_every_cyrillic_letter_has_a_latin_spelling():
    letters = filter(str.isalpha, map(chr, range(0x400, 0x530)))
    assert transliterate(" ".join(letters)).isascii()


@pytest.mark.parametrize(
    ("mixed", "plain"),
    [
        ("Чeбoтapев", "Чеботарев"),
        ("Riеmаnn", "Riemann"),
        ("A. A. Марков", "А. А. Марков"),
        ("B.C. Владимиров", "В.С. Владимиров"),
        ("Марков, A.A.", "Марков, А.А."),
        ("В. Riemann", "B. Riemann"),
        ("Kox и Шварц, Kоx", "Kox и Шварц, Кох"),
        ("Ма́рков и Poincaré", "Марков и Poincaré"),
        ("Группы типа A и $Cр$", "Группы типа A и $Cр$"),
        ("Петр I. Письма", "Петр I. Письма"),
        ("J. Марков", "J. Марков"),
    ],
)
def test_lookalikes_take_the_alphabet_of_their_word(mixed, plain):
    assert without_lookalikes(mixed) == plain


@pytest.mark.parametrize(
    ("word", "form"),
    [("Казанского", "казанский"), ("учёных", "ученый"), ("Москвѣ", "москва"), ("Kazan", "kazan")],
)
def test_lemma_is_the_dictionary_form(word, form):
    assert lemma(word) == form


def test_import_loads_no_dictionary():
    code = "import sys, catalog.text.folding; print({'pymorphy3', 'iuliia'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
