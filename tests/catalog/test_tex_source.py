import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.text.characters import clean
from catalog.text.tex_source import address, citation_key, escaped, unescaped, ungrouped

DANGEROUS = [
    r"\input{secret}",
    r"$\input{secret}$",
    r"\(\immediate\write18{ls}\)",
    r"$$\def\a{b}$$",
    r"$\csname input\endcsname secret$",
    r"$^^5cinput secret$",
    r"$\begin{input}secret\end{input}$",
    r"$\text{\InputIfFileExists{secret}{}{}}$",
    r"$\catcode`\|=0 |input secret$",
    r"$x\end{matrix}$",
    r"$x}{$",
    r"\(a $ b\)",
]
PIECES = [*"\\{}$%&#_~^\"`'<>|-=,. xЖ", "--", "{}", r"\TeX", r"\'e", "\\textbar", "http://a.b/"]


@pytest.mark.parametrize("text", DANGEROUS)
def test_dangerous_source_is_printed_and_not_run(text):
    source = escaped(text)
    assert not re.search(r"[\\{}$^]", re.sub(r"\\text[a-z]+\{\}|\\\$", "", source))
    assert unescaped(source) == text


@pytest.mark.parametrize(
    "formula",
    [
        r"$\|x\|_{L^p}<\frac12$",
        r"\(\mathbb{R}^n\to\Bbb R\)",
        r"$\{a\}\nleqslant\varnothing$",
        r"$\begin{pmatrix}a&b\\c&d\end{pmatrix}$",
        r"$a\text{ if $b$}$",
    ],
)
def test_ordinary_formula_is_written_as_it_is(formula):
    assert escaped(f"On {formula}") == f"On {formula}"
    assert ungrouped(escaped(f"On {formula}", keep_case=True)) == f"On {formula}"


@pytest.mark.parametrize(
    ("formula", "source"),
    [(r"$\left\{x\right.$", r"$\left\lbrace x\right.$"), (r"$a%b#c&d\%$", r"$a\%b\#c\&d\%$")],
)
def test_formula_cannot_open_a_brace_or_a_comment(formula, source):
    assert escaped(formula) == source


def test_capitals_and_formulas_are_guarded_but_not_the_first_letter():
    assert escaped("On Banach $L^p$ PDEs", keep_case=True) == "On {Banach} {$L^p$} {PDEs}"
    assert escaped(r"KdV in \(R\)", keep_case=True) == r"{KdV} in {{\(R\)}}"


@settings(max_examples=150)
@given(st.lists(st.sampled_from([piece for piece in PIECES if piece != "$"])).map("".join))
def test_any_prose_comes_back(text):
    assert unescaped(escaped(text)) == clean(text)
    assert ungrouped(escaped(text, keep_case=True)).replace("{}", "") == clean(text).replace(
        "{}", ""
    )


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"Erd{\H o}s--R\'{e}nyi, {\v{S}}ilov, Stra{\ss}e", "Erdős–Rényi, Šilov, Straße"),
        (r"Gel{\cprime}fand, Kre\u\i n, Kre\u{\i}n, Mart{\'\i}n", "Gelʹfand, Kreĭn, Kreĭn, Martín"),
        (
            r"{{The} {$L^{p}$}~norm of \emph{f\"ur $x$} {\it all}}",
            "The $L^{p}$ norm of für $x$ all",
        ),
        (r"\foreignlanguage{russian}{Ряды} \CYRF\cyru\cyrr\cyrsftsn\cyre", "Ряды Фурье"),
        (r'\selectlanguage{russian}Коши~"--- <<физ"=мат>> \No~5', "Коши — «физ-мат» № 5"),
        (r"a << b {\textless} c \& 5\% \{d\}", "a << b < c & 5% {d}"),
        (r"The {\TeX}book and \unknown{a}{b}", r"The \TeX{}book and \unknown{a}{b}"),
    ],
)
def test_typed_tex_becomes_what_it_prints(source, text):
    assert ungrouped(source) == text


def test_address_holds_no_command():
    assert address(r"http://a.b/~c?d=%20&e=\input{^^}") == (
        "http://a.b/~c?d=%20&e=%5Cinput%7B%5E%5E%7D"
    )


def test_different_keys_stay_different_and_valid():
    keys = ["numdam/AIF_1", "a b", "a+20b", "a,b", "a}b", "том/1", "", "+"]
    spelt = [citation_key(key) for key in keys]
    assert spelt[0] == keys[0]
    assert len(set(spelt)) == len(keys)
    assert all(re.fullmatch(r"[\w./:+-]+", key, re.ASCII) for key in spelt)
