import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.text import tex
from catalog.text.tex_prose import decode_text


def formulas(text):
    return [span.text for span in tex.split(text) if span.is_formula]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"On $L^p$, $$x=1$$, \(a\) and \[b\]", ["$L^p$", "$$x=1$$", r"\(a\)", r"\[b\]"]),
        ("$a$$b$", ["$a$", "$b$"]),
        ("$ x $ and $2$-groups of order $2n$ 3 times", ["$ x $", "$2$", "$2n$"]),
        (r"$a \text{ if $b$}$", [r"$a \text{ if $b$}$"]),
        (r"\[a \\[2pt] b\]", [r"\[a \\[2pt] b\]"]),
        (r"$\$$ costs \$5", [r"$\$$"]),
        ("A prize of $100 for $x$", ["$x$"]),
    ],
)
def test_formulas_are_found_with_their_delimiters(text, expected):
    assert formulas(text) == expected


@pytest.mark.parametrize(
    "text",
    ["$5 and $10", "$5-$10", "5$ or 10$", "US$ 5 or US$ 7", "a $ b", r"\$a\$", "$a\n\nb$", r"\(a"],
)
def test_prices_and_unpaired_delimiters_are_prose(text):
    assert formulas(text) == []


@given(st.text("$\\()[]{} a5\n"))
def test_splitting_loses_nothing(text):
    assert "".join(span.text for span in tex.split(text)) == text


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"Erd\H{o}s--R\'enyi", "Erdős–Rényi"),
        (r"M{\"o}bius, Gau\ss, \v Cech, Mart\'{\i}n, {\L}o\'s", "Möbius, Gauß, Čech, Martín, Łoś"),
        (r"Г.~Г.~Магарил-Ильяев, А.\,Б. --- 73--106", "Г. Г. Магарил-Ильяев, А. Б. — 73–106"),
        (r"``A \& B'' is \emph{na\"ive}\ldots", "“A & B” is naïve…"),
    ],
)
def test_tex_prose_becomes_unicode(source, expected):
    assert decode_text(source) == expected


@pytest.mark.parametrize(
    "text",
    [
        r"$a~b--\'c$",
        r"\mathbb{R} and \unknown{a--b} and \lambda",
        r"\begin{equation}a--b\end{equation}",
        "http://example.org/~a--b and 10.1000/a--b",
        r"about ~5, f'' and \$5",
    ],
)
def test_formulas_addresses_and_unknown_macros_stay_whole(text):
    assert decode_text(text) == text


@pytest.mark.parametrize("piece", ["\\(", "\\[", "$5 ", "\\text{$5 $6}", "``", "{\\it ", "\\a{"])
def test_hostile_text_is_read_to_its_end(piece):
    assert decode_text(f"{piece * 1000}~end").endswith("end")
