import pytest
from lxml import etree

from catalog.errors import UnreadableError
from catalog.record import Date, Extra, Identifier, Kind, Role, Text
from crosswalks import zbmath

WITHHELD = "zbMATH Open Web Interface contents unavailable due to conflicting licenses."


def markup(content):
    if isinstance(content, str):
        return content
    pairs = content.items() if isinstance(content, dict) else content
    return "".join(f"<{name}>{markup(value)}</{name}>" for name, value in pairs)


def read(**content):
    root = etree.fromstring(f'<zbmath xmlns="{zbmath.NAMESPACE}">{markup(content)}</zbmath>')
    assert zbmath.recognises(root)
    return zbmath.read(root)


def test_article_has_its_journal_numbers_and_references():
    record = read(
        document_type="j",
        source="Math. Ann. 83, 24-66 (1921).",
        serial={"serial_title": "Mathematische Annalen"},
        zbl_id="48.0121.03",
        references={"reference": {"text": r"J. K\"onig, 1--5.", "ref_id": "2549327"}},
    )
    assert (record.kind, record.volume, record.published) == (Kind.ARTICLE, "83", Date(1921))
    assert record.venue.titles[1] == Text("Math. Ann.", role=Role.ABBREVIATION)
    assert (record.identifiers, record.extras) == ((Identifier("jfm", "48.0121.03"),), ())
    assert record.references[0].printed == Text("J. König, 1–5.")
    assert record.references[0].identifiers == (Identifier("zbl", "02549327"),)


def test_author_ids_are_paired_with_names_only_when_none_is_missing():
    byline = "Noether, E.; Artin, E."
    gap = read(author=byline, author_ids=[("author_id", "None"), ("author_id", "artin.emil")])
    assert [len(person.identifiers) for person in gap.contributors] == [0, 1]
    short = read(author=byline, author_ids={"author_id": "artin.emil"})
    assert not any(person.identifiers for person in short.contributors)
    assert short.extras == (Extra("zbmath:author_id", "artin.emil"),)


def test_summary_is_an_abstract_and_a_review_is_not():
    summary = read(review={"review_text": "Summary: We prove it.", "review_type": "summary"})
    review = read(review={"review_text": "They prove it.", "review_type": "review"})
    assert (summary.abstracts, review.abstracts) == ((Text("We prove it."),), ())
    assert Extra("zbmath:review_text", "They prove it.") in review.extras


def test_placeholders_are_no_values():
    with pytest.raises(UnreadableError):
        read(doi="None", author="None", review={"review_text": WITHHELD})


def test_chapter_is_in_its_book_and_not_in_the_series():
    source = "Lee, Ann (ed.), Flat tori. Berlin: Springer. Lect. Notes Phys. 775, 2-9 (2009)."
    record = read(document_type="a", source=source, serial={"serial_title": "Lecture Notes"})
    assert record.venue.titles == (Text("Flat tori"),)
    assert (record.series, record.volume, record.pages) == ("Lect. Notes Phys.", "775", "2-9")
