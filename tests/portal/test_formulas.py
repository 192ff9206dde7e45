import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.record import Formula, Text
from portal import formulas
from portal.formulas import rich
from portal.formulas.core import TOKENS, vocabulary


def with_mathml(markup):
    """Its TeX cannot be set, so only the MathML can give a formula."""
    return rich(Text(r"$\own$", formulas=(Formula(r"$\own$", markup),)))


def assert_inert(html):
    html.encode()
    for element in lxml.html.fragment_fromstring(html, create_parent="p").iterdescendants():
        assert element.tag in {"math", "span", "code", *TOKENS, *vocabulary()["children"]}
        allowed = {
            "class",
            "display",
            "mathvariant",
            *vocabulary()["attributes"].get(element.tag, ()),
        }
        assert set(element.attrib) <= allowed
        assert not (element.tag in TOKENS and len(element))


@pytest.mark.parametrize(
    ("tex", "mathml"),
    [
        (r"\frac{a}{b}", "<mfrac><mi>a</mi><mi>b</mi></mfrac>"),
        (r"\mathbb{R}^n", "<msup><mi>ℝ</mi><mi>n</mi></msup>"),
        (r"\goth g", "<mi>𝔤</mi>"),
        (r"\mathrm{d}", '<mi mathvariant="normal">d</mi>'),
        (r"\Gamma", '<mi mathvariant="normal">Γ</mi>'),
        ("a<b", "<mrow><mi>a</mi><mo>&lt;</mo><mi>b</mi></mrow>"),
        (r"\text{при}", "<mtext>при</mtext>"),
        (r"\overline{x}", '<mover accent="true"><mi>x</mi><mo>‾</mo></mover>'),
    ],
)
def test_tex_is_set_as_mathml_core(tex, mathml):
    assert rich(f"a < ${tex}$") == f"a &lt; <math>{mathml}</math>"


def test_a_displayed_formula_is_a_block_and_a_price_is_no_formula():
    assert '<math display="block"><mi>x</mi></math>' in rich("$$x$$")
    assert rich("From $5 to $10") == "From $5 to $10"


@pytest.mark.parametrize(
    "tex",
    [
        *(r"\own x", r"\frac{a}", "{a", r"\begin{tikzcd}a\end{tikzcd}", r"\cancel{x}"),
        *(r"\def\a{\a\a}\a", r"\newcommand{\a}{\a\a}\a", "{" * 900 + "x" + "}" * 900),
        "x" * formulas.LONGEST_TEX,
    ],
    ids=lambda tex: tex[:20],
)
def test_tex_that_is_not_understood_in_full_is_shown_as_typed(tex):
    assert rich(f"${tex}$") == f'<code class="tex">${tex}$</code>'


@pytest.mark.parametrize(
    "tex",
    [
        *(r"\href{javascript:alert(1)}{x}", r"\style{color:red}{x}", r"\class{skip}{x}"),
        *(r"\text{<script>alert(1)</script>}", r"\text{&#x3C;b&#x3E;}", r"\text{&#xD800;}"),
        *(r"\unicode{x3C}b", r'\color{" onclick="x}y', r"\own<img src=x>", r"\hspace{999em}x"),
    ],
)
def test_hostile_tex_gives_no_markup_of_its_own(tex):
    html = rich(f"${tex}$")
    assert_inert(html)
    assert not any(each in html for each in ("999", "skip", "javascript"))


PIECES = [
    *(r"\frac", r"\sqrt", r"\left", r"\right", r"\text", r"\begin{matrix}", r"\end{matrix}"),
    *(r"\\", r"\not", r"\big", r"\mathbf", r"\over", r"\hspace", r"\color", r"\limits"),
    *("&#x0;", "&#xD800;", *"{}{}()[^_&'\"<>$x1я"),
]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_tex_gives_inert_html(tex):
    assert_inert(rich(f"${tex}$"))


def test_a_sources_mathml_is_put_into_core():
    given = (
        '<m:math xmlns:m="http://www.w3.org/1998/Math/MathML"><m:semantics><m:mfenced>'
        '<m:mi mathvariant="double-struck">Z</m:mi><m:mn>2</m:mn></m:mfenced>'
        "<m:annotation>TeX</m:annotation></m:semantics></m:math>"
    )
    row = "<mo>(</mo><mi>ℤ</mi><mo>,</mo><mn>2</mn><mo>)</mo>"
    assert with_mathml(given) == f"<math><mrow>{row}</mrow></math>"


@pytest.mark.parametrize(
    "markup",
    [
        '<math href="javascript:x"><mi onclick="x" style="x" id="content">x</mi></math>',
        '<math><maction actiontype="statusline"><mi>x</mi><mtext>y</mtext></maction></math>',
        "<math><semantics><mi>x</mi><annotation-xml><script/></annotation-xml></semantics></math>",
        "<math><mi>x<!-- --><?a b?></mi></math>",
    ],
)
def test_what_is_active_in_mathml_is_dropped(markup):
    assert with_mathml(markup) == "<math><mi>x</mi></math>"


@pytest.mark.parametrize(
    "markup",
    [
        "<math><script>alert(1)</script></math>",
        "<math><mtext><table><mglyph><style><img src='x'/></style></mglyph></table></mtext></math>",
        '<!DOCTYPE math [<!ENTITY a "b">]><math><mi>&a;</mi></math>',
        "<math><mfrac><mi>x</mi></mfrac></math>",
        "<math><mi>x</math>",
        "<math>" + "<msqrt>" * 200 + "<mi>x</mi>" + "</msqrt>" * 200 + "</math>",
    ],
    ids=lambda markup: markup[:30],
)
def test_mathml_that_core_cannot_say_yields_to_its_tex(markup):
    assert with_mathml(markup) == r'<code class="tex">$\own$</code>'


def test_markup_in_the_text_of_mathml_stays_text():
    html = with_mathml("<math><mfenced open='&lt;b>'><mi><![CDATA[<b>]]></mi></mfenced></math>")
    assert html.count("&lt;b&gt;") == 2
    assert_inert(html)


def test_a_text_of_endless_formulas_is_set_only_in_part():
    html = rich("$x$ " * 5000)
    assert 1000 < html.count("<math>") < 2000
    assert html.count("<math>") + html.count("<code") == 5000


def test_customary_macros_are_set_as_their_standard_twins():
    assert rich(r"$\R^4\to\Z$") == rich(r"$\mathbb{R}^4\to\mathbb{Z}$")
    assert "ℝ" in rich(r"$\R$")
