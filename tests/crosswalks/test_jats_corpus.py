"""Real publishers' files, and the markup samples that come with the schemas."""

import functools

import pytest
from lxml import etree

from catalog.normalise import normalise
from catalog.record import Date, Identifier
from crosswalks import eudml, jats
from tests.support.shared import SHARED, needs_shared, schema_errors

pytestmark = needs_shared

FOLDERS = ("corpus/jats", "corpus/numdam-eudml", "schemas/examples")
FILES = {path.stem: path for folder in FOLDERS for path in sorted(SHARED.glob(f"{folder}/*.xml"))}


@functools.cache
def record_in(name):
    return normalise(jats.read(etree.parse(FILES[name]).getroot()))


@pytest.mark.parametrize("name", FILES)
def test_a_real_article_is_served_valid_and_whole(name):
    record = record_in(name)
    assert schema_errors(eudml.write(record, name).encode()) == []
    assert schema_errors((payload := jats.write(record, name)).encode()) == []
    assert normalise(jats.read(etree.fromstring(payload))) == record
    assert record.title
    assert record.published
    assert "documentclass" not in payload


def test_numdam_is_dated_by_publication_and_not_by_digitisation():
    record = record_in("numdam-AIHPB_1997__33_5_591_0.nlm")
    assert (record.published, record.volume, record.pages) == (Date(1997), "33", "591-618")
    assert [identifier.scheme for identifier in record.identifiers] == ["numdam", "mr", "zbl"]
    assert len(record.references) == 17


def test_eudml_keeps_translations_codes_and_both_forms_of_a_formula():
    record = record_in("eudml-10238.nlm")
    assert [title.lang for title in record.titles] == ["en", "fr"]
    assert record.classifications == (Identifier("msc", "32A99"), Identifier("msc", "32Q99"))
    assert [formula.tex for formula in record.abstracts[0].formulas] == ["$L^2$"]


def test_a_pretty_printed_file_gains_no_false_spaces():
    record = record_in("aps_native_authors_1")
    assert record.title.endswith(r"spin-$\frac{1}{2}$ Heisenberg chain")
    assert " ," not in record.contributors[0].affiliations[0].printed[0].value


def test_both_dialects_of_the_sample_give_the_same_people():
    ours, theirs = record_in("enriched-article-jats13"), record_in("enriched-article-eudml")
    assert ours.contributors == theirs.contributors
    assert len(ours.contributors[0].names) == 3
    assert len(ours.contributors[0].facts) == 15
