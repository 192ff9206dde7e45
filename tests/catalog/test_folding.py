"""Decisions and indexes are filed under these forms, so each must stay as it is."""

import pytest

from catalog.text.folding import caseless, plain, plain_words, romanised, unaccented


@pytest.mark.parametrize(
    ("fold", "printed", "folded"),
    [
        (caseless, "Казанскій Университетъ, Königstraße", "казанский университет, königstrasse"),
        (caseless, "Учёныя", "ученыя"),
        (plain, "Чеботарёвъ", "чеботарев"),
        (plain, "Лобачевскій", "лобачевский"),
        (plain, "Gelʹfand", "gelfand"),
        (plain, "Łoś-Erdős", "loserdos"),
        (plain, "1904", ""),
        (unaccented, "Нижний", "нижнии"),
        (unaccented, "L’Aquila, Tromsø", "laquila, tromso"),
        (romanised, "объемный щит, хьюз, цюрих", "obemnyi shchit, khyuz, tsyurikh"),
        (plain_words, "Отчётъ за 1904 годъ", ["отчет", "за", "1904", "год"]),
    ],
)
def test_stored_forms_do_not_change(fold, printed, folded):
    assert fold(printed) == folded
