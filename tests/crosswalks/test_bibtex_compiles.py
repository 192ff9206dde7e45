"""Written BibTeX is set by pdfLaTeX with amsmath and amssymb. The last tests need that program."""

import contextlib
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import ldml
from catalog.errors import LdmlError
from catalog.record import Contributor, Identifier, Kind, Name, Record, Text, Venue
from catalog.text.tex_source import escaped, ungrouped
from catalog.vocabulary import data_file
from crosswalks import bibtex
from tests.support.shared import CORPUS, needs_shared

SPELLINGS = {
    r"$\R^4\to\Z_\Q$": r"$\mathbb{R}^4\to\mathbb{Z}_{\mathbb{Q}}$",
    r"$\bar\C$ and $\tg\eps$": r"$\bar{\mathbb{C}}$ and $\operatorname{tg}\varepsilon$",
    "$α≤x_{кр}$": r"$\alpha\leq x_{\text{кр}}$",
}
CHARACTERS = {
    "α-stable, n ≤ 2, ℝ⁴": r"\ensuremath{\alpha}-stable, n \ensuremath{\leq} 2, "
    r"\ensuremath{\mathbb{R}}\ensuremath{^4}",
    "Gelʹfand, Nguyễn, Việt": r"Gel\ensuremath{{}'}fand, Nguy{\~{\^{e}}}n, Vi{\d{\^{e}}}t",
    "Erdős, Чеботарёв — “so”": "Erdős, Чеботарёв — “so”",
}
FAULTY = r"""$\E$ $\H$ $\own$ $x^1^2$ $x'_a'$ $x^$ $\frac{1}$ $x_\max$ $\left(x$ $x\right)$ $a\\b$
    $\text{a_b}$ $\text{\alpha}$ $x\limits_a$ $\begin{cases}a&b&c\end{cases}$
    $\begin{array}a\end{array}$ $1\over2\over3$"""
TOKENS = r"""x 2 ^ _ ' { } {x} [ ] | * & \\ ~ é α \left( \right. \middle| \sqrt \frac \hat \mathbb
    \text{ $ \rm \limits \sum \over \big \substack{ \begin{cases} \end{cases} \hline \R \tr"""
DOCUMENT = r"""\documentclass{article}\usepackage[T1,T2A]{fontenc}\usepackage{amsmath,amssymb}
\begin{document}\input{all.bbl}\end{document}"""


def entry(title, key="k", **fields):
    return bibtex.write(Record(Kind.ARTICLE, titles=(Text(title),), **fields), key)


@pytest.mark.parametrize(("text", "source"), SPELLINGS.items())
def test_customary_macros_and_typed_signs_are_written_in_standard_tex(text, source):
    assert escaped(text) == source


@pytest.mark.parametrize(("text", "source"), CHARACTERS.items())
def test_characters_that_latex_lacks_are_spelt_and_come_back(text, source):
    assert escaped(text) == source
    assert ungrouped(escaped(text, keep_case=True)) == text


@pytest.mark.parametrize("formula", FAULTY.split())
def test_a_formula_that_tex_would_stop_at_is_printed_as_its_source(formula):
    assert escaped(formula).startswith(r"\$")
    assert ungrouped(escaped(formula)) == formula


def test_a_preprint_is_no_article():
    preprint = entry("T", identifiers=(Identifier("arxiv", "1501.03850"),))
    assert preprint.startswith("@misc{")
    assert "howpublished = {arXiv:1501.03850}" in preprint
    assert entry("T").startswith("@misc{")
    assert entry("T", venue=Venue((Text("Acta"),))).startswith("@article{")


def test_an_accented_initial_is_one_letter_to_a_style():
    person = Contributor((Name("Émile-Łuc Bézout", "Bézout", "Émile-Łuc"),))
    written = entry("T", contributors=(person,))
    assert r"author = {Bézout, {\'{E}}mile-{\L}uc}" in written
    assert bibtex.read(written).contributors[0].names[0].given == "Émile-Łuc"


@pytest.fixture
def errors_of(folder):
    """What BibTeX and then pdfLaTeX find wrong with some entries."""
    if not shutil.which("pdflatex") or not run("kpsewhich", "t2aenc.def").stdout:
        pytest.skip("no pdfLaTeX with Cyrillic")

    def errors(entries, style="plain"):
        Path("all.bib").write_text("".join(entries), "utf-8")
        Path("all.aux").write_text(f"\\citation{{*}}\n\\bibstyle{{{style}}}\n\\bibdata{{all}}\n")
        Path("paper.tex").write_text(DOCUMENT)
        bibliography = run("bibtex", "all")
        assert bibliography.returncode == 0, bibliography.stdout
        assert "empty journal" not in bibliography.stdout
        assert Path("all.bbl").read_bytes().count(b"\\bibitem") == len(entries)
        paper = run("pdflatex", "-draftmode", "-interaction=nonstopmode", "paper")
        return re.findall(r"^! .*", paper.stdout, re.MULTILINE)

    return errors


def run(*command):
    return subprocess.run(command, capture_output=True, errors="replace", check=False)


def test_tex_sets_every_macro_of_the_tables_and_any_jumble_of_tokens(errors_of):
    tables = data_file("catalog.text.tex_source", "grammar.toml")
    customary = data_file("catalog.text", "tex_macros.toml")
    lists = [each for each in (*tables.values(), *customary.values()) if isinstance(each, str)]
    macros = [*(f"\\{name}" for name in " ".join(lists).split()), *customary["synonyms"]]
    titles = [f"${macro}{{a}}{{b}}$, $x^{macro}_a$, ${macro}($" for macro in macros]
    chance = random.Random(1)
    jumbles = (chance.choices(TOKENS.split(), k=1 + n % 6) for n in range(2000))
    titles += (rf"\({' '.join(tokens)}\)" for tokens in jumbles)
    titles += (*SPELLINGS, *CHARACTERS, *FAULTY.split())
    person = Contributor((Name("Émile Borel", "Borel", "Émile"),))
    entries = [entry(title, f"k{n}", contributors=(person,)) for n, title in enumerate(titles)]
    assert errors_of(entries, "abbrv") == []


@needs_shared
def test_tex_sets_the_real_corpus(errors_of):
    entries = []
    for path in sorted(CORPUS.glob("*/*")):
        with contextlib.suppress(LdmlError):
            entries += ldml.convert(path, "bibtex")
    # pdfLaTeX has no Chinese.
    entries = [each for each in entries if not re.search("[\u4e00-\u9fff]", each)]
    assert len(entries) > 2500
    assert errors_of([each.replace("{record/", f"{{{n}/") for n, each in enumerate(entries)]) == []
