import pytest
from lxml import etree

from catalog.record import Formula, Text
from catalog.text.mathml import NAMESPACE
from catalog.text.mixed_text import read_fields, read_text

MATH = f'<math xmlns="{NAMESPACE}"><msup><mi>L</mi><mn>2</mn></msup></math>'


def element(content):
    return etree.fromstring(f"<e>{content}</e>")


def test_a_formula_given_twice_appears_once():
    content = f"<alternatives>{MATH}<tex-math>$L^2$</tex-math></alternatives>"
    text = read_text(element(f"On <inline-formula>{content}</inline-formula>-forms"), "en")
    assert text == Text("On $L^2$-forms", "en", formulas=(Formula("$L^2$", MATH),))


def test_bare_mathml_gets_derived_tex():
    text = read_text(element(f"On {MATH}"))
    assert text == Text("On $L^{2}$", formulas=(Formula("$L^{2}$", MATH, tex_is_derived=True),))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("L<sup>p</sup> and x<sub>α</sub><sup>2</sup>", r"L$^{p}$ and x$_{\alpha}^{2}$"),
        ("2<sup>n<sub>k</sub></sup>", "2$^{n_{k}}$"),
        ("<italic>a</italic><bold>b</bold><break/>c<!-- d -->", "ab c"),
        ("<p>One\n\nline.</p><sec><title>Aim</title><p>Two.</p></sec>", "One line.\n\nAim\n\nTwo."),
        ("One <i>line</i>.\n\nTwo.", "One line.\n\nTwo."),
        ("spin-\n  <italic>s</italic>\n  (\n  <bold>1</bold>\n  )", "spin-s (1)"),
        ('Rings<xref ref-type="fn">*</xref><fn><p>Funded.</p></fn>', "Rings"),
        ('<a href="http://example.org/x">code</a>', "code (http://example.org/x)"),
        ("<disp-formula><label>(1)</label><tex-math>x</tex-math></disp-formula>", "$$x$$ (1)"),
        ("<inline-formula><italic>n</italic> + 1</inline-formula>", "n + 1"),
        ("<tex-math>% MathType!MTEF\nx \\% y</tex-math>", r"$x \% y$"),
        (
            r"<inline-formula><tex-math>\documentclass{minimal}\usepackage{amsmath}"
            r"\begin{document}$$ \sqrt{s} $$\end{document}</tex-math></inline-formula>",
            r"$\sqrt{s}$",
        ),
    ],
)
def test_markup_becomes_readable_text(content, expected):
    assert read_text(element(content)).value == expected


def test_entities_of_an_unloaded_dtd_are_resolved():
    source = '<!DOCTYPE e SYSTEM "e.dtd"><e>Poincar&eacute; <math><mi>&alpha;</mi></math></e>'
    root = etree.fromstring(source, etree.XMLParser(resolve_entities=False))
    assert read_text(root).value == r"Poincaré $\alpha$"


def test_unpunctuated_fields_are_parted():
    content = "<source>Math. Z.</source> <year>1995</year><fpage>3</fpage><lpage>9</lpage>"
    assert read_fields(element(content)).value == "Math. Z., 1995, 3-9"
