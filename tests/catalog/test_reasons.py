import ast
import tomllib
from pathlib import Path

from catalog.link import Reason, decode_reasons, encode_reasons, in_words
from catalog.record import Text
from portal.languages import LANGUAGES

ROOT = Path(__file__).parents[2]


def codes_in(node):
    """A code is always spelt out where its reason is made, so that none escapes the test."""
    if isinstance(node, ast.IfExp):
        return [*codes_in(node.body), *codes_in(node.orelse)]
    return [ast.literal_eval(node)]


def reasons_in_source():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    texts = (path.read_text("utf-8") for each in packages for path in (ROOT / each).rglob("*.py"))
    for tree in (ast.parse(text) for text in texts if "Reason(" in text):
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Reason":
                code, *values = node.args
                # The one tuple that is not written out holds at most two years.
                count = len(getattr(values[0], "elts", range(2))) if values else 0
                yield from (Reason(each, tuple(range(count))) for each in codes_in(code))


def test_every_code_has_a_wording_in_every_language():
    reasons = set(reasons_in_source())
    assert len(reasons) > 100
    for reason in reasons:
        assert len({reason.worded(lang) for lang in LANGUAGES} - {""}) == len(LANGUAGES), reason


def test_values_are_put_into_the_wording_and_text_stays_text():
    agreed = Reason("rest-unconfirmed", (Reason("initials", (2,)),))
    assert str(agreed) == "2 initials agree, and the rest is unconfirmed"
    assert in_words(agreed, "ru") == Text("совпадает инициалов: 2, остальное не подтверждено", "ru")
    assert Reason("aged", (40, 1910)).worded("ru") == "возраст в 1910 году: 40"
    for label in ("two", "{0} {x}", "a\nb"):
        reasons = (Reason("own-subject", (label,)), agreed)
        assert decode_reasons(encode_reasons(reasons)) == reasons
        assert reasons[0].worded("ru") == f"тема работы совпадает: {label}"


def test_phrases_that_the_first_release_stored_are_shown_in_english():
    assert decode_reasons("") == ()
    phrases = decode_reasons("the same title\nyears 1901 and 1902")
    assert [in_words(each, "ru") for each in phrases] == [
        Text("the same title", "en"),
        Text("years 1901 and 1902", "en"),
    ]
