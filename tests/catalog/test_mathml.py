import itertools
import tomllib
from importlib import resources

import pytest

from catalog.record import Formula, Record, Text
from catalog.text import mathml
from crosswalks import eudml, jats
from tests.support.shared import needs_shared, schema_errors

VOCABULARY = tomllib.loads(
    resources.files("catalog.text.mathml").joinpath("vocabulary.toml").read_text("utf-8")
)
CHILDREN = ["", "x", "<mglyph/>", "<ci/>", "<mtd/>", "<mtr><mtd/></mtr>", "<mi/><annotation/>"]
CHILDREN += ["<mi/>", "<mi/>" * 2, "<mi/>" * 3, "<mi/><mprescripts/>", "<mi/><none/><mi/>"]
PARENTS = {
    "M": "{}",
    "E": "<math>{}</math>",
    "C": "<math>{}</math>",
    "G": "<math><mi>{}</mi></math>",
    "R": "<math><mtable>{}</mtable></math>",
    "D": "<math><mtable><mtr>{}</mtr></mtable></math>",
    "A": "<math><semantics><mi/>{}</semantics></math>",
    "N": "<math><mmultiscripts><mi/><mi/>{}</mmultiscripts></math>",
    "P": "<math><mmultiscripts><mi/>{}<mi/><mi/></mmultiscripts></math>",
}
VALUES = ["", "a b", "%", "0", "2", "-1.5em", "50%", "true", "left", "left right", "top", "thick"]
VALUES += ["thinmathspace", "normal", "bold-italic", "block", "auto", "box", "scroll", "none"]


def every_element_with_every_attribute():
    for entry in VOCABULARY["elements"]:
        attributes = f"{entry.get('attributes', '')} {entry.get('attributes3', '')}".split()
        for name in entry["names"].split():
            place = PARENTS[entry["kind"]].format
            fitting = [c for c in CHILDREN if mathml.canonical(place(f"<{name}>{c}</{name}>"))]
            yield from (place(f"<{name}>{children}</{name}>") for children in fitting)
            for attribute, value in itertools.product(attributes, VALUES):
                yield place(f'<{name} {attribute}="{value}">{fitting[-1]}</{name}>')


@needs_shared
def test_all_that_the_vocabulary_admits_is_valid():
    markups = every_element_with_every_attribute()
    keywords = (Text("$x$", formulas=(Formula("$x$", markup),)) for markup in markups)
    record = Record(keywords=tuple(keywords))
    for crosswalk in (jats, eudml):
        assert schema_errors(crosswalk.write(record, "k").encode()) == []


def test_the_stored_form_has_no_prefix_ids_or_indentation():
    given = f'<m:math xmlns:m="{mathml.NAMESPACE}" id="f1">\n <m:mi xref="b"> x </m:mi>\n</m:math>'
    assert mathml.canonical(given) == f'<math xmlns="{mathml.NAMESPACE}"><mi>x</mi></math>'


@pytest.mark.parametrize(
    "markup",
    ["<math><mfrac><mi>x</mi></mfrac></math>", "<math><script/></math>", "<math>", "<mi>x</mi>"],
)
def test_invalid_mathml_has_no_stored_form(markup):
    assert mathml.canonical(markup) == ""


def test_mathml_3_is_not_offered_as_mathml_2():
    markup = '<math><mi dir="rtl">x</mi></math>'
    assert mathml.prefixed(markup, 3) == '<mml:math><mml:mi dir="rtl">x</mml:mi></mml:math>'
    assert mathml.prefixed(markup, 2) == ""


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("<msubsup><mi>x</mi><mi>i</mi><mn>2</mn></msubsup>", "$x_{i}^{2}$"),
        ("<mfrac><mn>1</mn><msqrt><mi>π</mi></msqrt></mfrac>", r"$\frac{1}{\sqrt{\pi}}$"),
        ("<mi>sin</mi><mo>\u2061</mo><mi>x</mi><mo>≤</mo><mn>1</mn>", r"$\sin x\leq1$"),
        ('<msup><mi mathvariant="double-struck">R</mi><mi>n</mi></msup>', r"$\mathbb{R}^{n}$"),
        ("<munderover><mo>∑</mo><mi>k</mi><mi>n</mi></munderover>", r"$\sum_{k}^{n}$"),
        ("<mover><mi>f</mi><mo>^</mo></mover>", r"$\hat{f}$"),
        ('<mfenced open="{" close="}"><mi>a</mi><mi>b</mi></mfenced>', r"$\{a,b\}$"),
        (
            "<mmultiscripts><mi>F</mi><mn>1</mn><none/><mprescripts/><mn>2</mn><none/></mmultiscripts>",
            "${}_{2}F_{1}$",
        ),
        (
            '<semantics><mi>x</mi><annotation encoding="TeX">\\xi</annotation></semantics>',
            r"$\xi$",
        ),
        ("<mfrac><mi>x</mi></mfrac>", r"$\frac{x}{}$"),
    ],
)
def test_mathml_is_spelt_as_tex(content, expected):
    assert mathml.tex_of(f"<math>{content}</math>") == expected
