import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.normalise import normalise
from catalog.record import Contributor, Name, Record, Text
from catalog.text import tex
from catalog.text.prose import plain
from catalog.text.tex_prose import decode_text
from catalog.text.tex_source import escaped, unescaped, ungrouped
from portal.formulas import rich

PIECES = [
    *"\\{}$$^_~&%#<>/; -.`'\"aeOЖé\n\0\udfff\ud800",
    *(r"\'", r"\^", r"\~", r"\d", r"\H", r"\v ", r"\t", r"\i", r"\l", "\\ ", r"\ss", r"\polhk"),
    *(r"\cftil", r"\uhorn", r"\ifmmode", r"\else", r"\fi", r"\emph{", r"{\it ", r"\ensuremath{"),
    *(r"\text{", r"\R", r"\(", r"\)", r"\[", r"\]", r"\begin{array}{c}", r"\end{array}", r"\cyra"),
    *(r"$\less$", r"$\backslash$", r"{\$}", r"\textdollar", r"\left(", r"\right", r"\noopsort{"),
    *("<i>", "</i>", "<sup>", "</sup>", "<p>", "</p>", "<math>", "<mi>", "</mi>", "</math>"),
    *("&amp;", "&lt;", "&#0;", "&#xD800;", "&#36;", "amp;", "--", "``", "''", " of the group "),
]
texts = st.lists(st.sampled_from(PIECES), max_size=25).map("".join) | st.text()


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"Schr\"odinger, Erd{\H{o}}s, {\it ab initio}", "Schrödinger, Erdős, ab initio"),
        (r"G\polhk{a}sior, Zaj\polhk ac, Nguy{\cftil{e}}n", "Gąsior, Zając, Nguyễn"),
        (r"Tr\uhorn\ohorn ng, H\cfgrv{o}, \lfhook{S}t, Ho\soft{d}a", "Trương, Hồ, Șt, Hoďa"),
        (
            r"Nguy\~{\^e}n, Ti\'{\^e}n, H\`{\^a}, Vi\d{\^e}t, Vi\^{\d e}t",
            "Nguyễn, Tiến, Hầ, Việt, Việt",
        ),
        ("Micha\\l\\ Nowak, Rafa\\l Lata\\l a, Bj\\o\\", "Michał Nowak, Rafał Latała, Bjø"),
        (r"\ifmmode \check{Z}\else \v{Z}\fi{}agar", "Žagar"),
        (r"\ensuremath{\alpha}\ifmmode\pm\else\textpm\fi{}1 {\mu}m", "α±1 μm"),
        (r"$2\ifmmode\times\else\texttimes\fi{}2$", r"$2{\times}2$"),
        (r"Poincar\'e--Hopf, Lemma~A, ``so''", "Poincaré–Hopf, Lemma A, “so”"),
        (r"<i>p</i>-adic <scp>L</scp><sup>2</sup> \&amp; &#x3B1;", "p-adic L$^{2}$ & α"),
        (r"&lt;b&gt;K\"ahler&lt;/b&gt; &amp;amp; Co", "Kähler & Co"),
        (r"$\less$i$\greater$p$\less$/i$\greater$ {\&}amp$\mathsemicolon$ q", "p & q"),
        ("<formula><tex>L_2</tex></formula> gain", "$L_2$ gain"),
        ("$$L^p$$ <math><msup><mi>L</mi><mi>p</mi></msup></math> once", "$L^p$ once"),
    ],
)
def test_markup_in_prose_becomes_what_it_prints(source, text):
    assert plain(source) == text


@pytest.mark.parametrize(
    "text",
    [
        r"$\"a~b--\R$ and \(\it x<i>y\)",
        "a<b and c>d, the mean <p> = 0, AT&T, R&D; z~5, --help",
        "The <i> tag",
        r"V\S, G\H of groups, C:\temp\new, O\'Brien",
        r"\mathbb{R} and \cite{a}",
        "http://example.org/~a?b=1&copy=2",
    ],
)
def test_formulas_and_what_only_looks_like_markup_stay(text):
    assert plain(text) == text


@pytest.mark.parametrize(
    ("abstract", "formulas"),
    [
        (r"We study $L^p spaces, which Erd\H{o}s has bounded by $C$ for all $n$.", ["$C$", "$n$"]),
        (r"Let $G be the group that Erd\H{o}s found and $H$ its centre.", ["$H$"]),
        (r"Erd\H{o}s: $x$ is small, $L^p spaces and $H^1$ too", ["$x$", "$H^1$"]),
        (r"So $x$ and $y are small, as Erd\H{o}s says.", ["$x$"]),
    ],
)
def test_an_unclosed_dollar_does_not_swallow_the_prose_after_it(abstract, formulas):
    (found,) = normalise(Record(abstracts=(Text(abstract),))).abstracts
    assert found.value == abstract.replace(r"Erd\H{o}s", "Erdős")
    assert [span.text for span in tex.split(found.value) if span.is_formula] == formulas
    assert rich(found).count("<math>") == len(formulas)


@settings(max_examples=400)
@given(texts)
def test_no_text_makes_a_parser_of_tex_raise(text):
    for parse in (plain, unescaped, ungrouped, escaped, rich):
        assert parse(text).encode().decode() == parse(text)
    assert "".join(span.text for span in tex.split(text)) == text
    assert decode_text(text + ". End").endswith("End")


@settings(max_examples=300)
@given(texts)
def test_cleaning_again_changes_nothing(text):
    people = (Contributor((Name(text, text),)),)
    once = normalise(Record(titles=(Text(text),), abstracts=(Text(text),), contributors=people))
    assert normalise(once) == once
