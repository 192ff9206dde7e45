import pytest

from catalog.record import Text
from catalog.text.lists import keywords_in


@pytest.mark.parametrize(
    ("line", "keywords"),
    [
        ("rings, fields", ["rings", "fields"]),
        ("Euler, Leonhard; rings;", ["Euler, Leonhard", "rings"]),
        ("$H(X;Z)$, maps (open; closed), $a,b$", ["$H(X;Z)$", "maps (open; closed)", "$a,b$"]),
        ("1,2-dichloroethane, genus 2, tori", ["1,2-dichloroethane", "genus 2", "tori"]),
        ("rings (local; fields; tori", ["rings (local", "fields", "tori"]),
        (" ", []),
    ],
)
def test_keywords_are_divided_outside_formulas_and_brackets(line, keywords):
    assert keywords_in(Text(line, "en")) == [Text(keyword, "en") for keyword in keywords]
