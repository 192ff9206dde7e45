"""Promises that BibTeX and AMSBIB both keep."""

import re
from itertools import accumulate

import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from catalog.normalise import normalise
from catalog.record import Contributor, Date, Identifier, Kind, Link, Name, Record, Text, Venue
from crosswalks import amsbib, bibtex
from tests.support.records import records

pytestmark = pytest.mark.parametrize("module", [bibtex, amsbib], ids=["bibtex", "amsbib"])

ARTICLE = Record(
    kind=Kind.ARTICLE,
    titles=(Text(r"When ||x|| < 1 & $\|y\|_{p}<5\%$: 50% of a_b, {c} -- #1 for $5"),),
    contributors=(
        Contributor(
            (Name("Ana van Berg", "van Berg", "Ana"), Name("Анна Берг", origin="wikidata"))
        ),
        Contributor((Name("Orrin Brook", "Brook", "Orrin"),)),
        Contributor((Name("Речной В. Г.", "Речной", "В. Г."),)),
        Contributor((Name("Institute of Hill & Dale"),), is_organisation=True),
    ),
    venue=Venue((Text("Streams & Rivers"),)),
    volume="24(66)",
    issue="5-6",
    pages="45-54",
    published=Date(2019),
    identifiers=(
        Identifier("doi", "10.5555/(sici)1<2::a_b>3.0.co;2-#"),
        *(Identifier("mr", "0012345"), Identifier("zbl", "0893.60047")),
        *(Identifier("mathnet", "ivm101"), Identifier("numdam", "RIV_2019__24_5_45_0")),
        *(Identifier("arxiv", "2001.00001"), Identifier("jfm", "35.0123.01")),
    ),
)


def read_back(module, record):
    text = module.write(record, "river/A_1")
    (piece,) = module.split(text)
    assert module.recognises_text(text)
    assert (piece.own_id, piece.problem) == ("river/A_1", "")
    return normalise(module.read(piece.content.decode()))


def citation(record):
    names = [(each.names[0], each.is_organisation) for each in record.contributors]
    return (
        (record.kind, record.title, record.venue.titles[0].value, record.published),
        [name.printed if is_body else (name.surname, name.given) for name, is_body in names],
        (record.volume, record.issue, record.pages, set(record.identifiers)),
    )


@pytest.mark.parametrize("kind", [Kind.ARTICLE, Kind.CHAPTER])
def test_citation_survives_a_round_trip(module, kind):
    record = replace(ARTICLE, kind=kind)
    assert citation(read_back(module, record)) == citation(record)


@pytest.mark.parametrize("kind", [Kind.BOOK, Kind.THESIS, Kind.REPORT])
def test_kind_survives_a_round_trip(module, kind):
    assert read_back(module, Record(kind, titles=(Text("T"),))).kind is kind


def test_no_field_carries_a_command(module):
    harm = r"\input{secret}"
    record = replace(
        ARTICLE,
        titles=(Text(f"${harm}$"),),
        contributors=(Contributor((Name(harm, harm, harm),)),),
        identifiers=(Identifier("doi", f"10.5555/{harm}"), Identifier("mr", harm)),
        links=(Link(f"https://example.org/{harm}"),),
        pages=harm,
    )
    assert r"\input" not in module.write(record, harm)
    again = read_back(module, record)
    assert (again.title, again.identifiers) == (record.title, record.identifiers[:1])


@settings(max_examples=30)
@given(record=records)
def test_any_record_is_one_entry_with_balanced_braces(module, record):
    text = module.write(replace(record, volume="1"), "a")
    depths = list(accumulate(1 if sign == "{" else -1 for sign in re.findall("[{}]", text)))
    assert min(depths) == depths[-1] == 0
    first, second = module.split(text + module.write(ARTICLE, "b"))
    assert module.read(first.content.decode()).volume == "1"
    assert module.read(second.content.decode()).title == ARTICLE.title
    assert text.encode().decode() == text
