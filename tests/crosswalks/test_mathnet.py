import re
from dataclasses import replace

import pytest

from catalog.errors import UnreadableError
from catalog.record import Date, Event, Extra, Identifier, Kind, LinkKind, RelationKind, Role
from crosswalks.mathnet import read_article, recognises_page
from crosswalks.mathnet.contents import issue_links, paper_ids
from tests.support.mathnet_pages import (
    INSTITUTE,
    LUGOVAYA,
    RECHNOI,
    Both,
    Organisation,
    Paper,
    archive_page,
    article_page,
    issue_page,
    portal_page,
)
from tests.support.shared import CORPUS, needs_shared

PAPER = Paper()
RUSSIAN, ENGLISH = article_page(PAPER), article_page(PAPER, "eng")
ERROR_PAGE = "<html><head><title>502 Bad Gateway</title></head><body>nginx</body></html>"
UNLINKED = (replace(LUGOVAYA, id=None), replace(RECHNOI, id=None))


def read(paper, **layout):
    return read_article(article_page(paper, **layout), article_page(paper, "eng", **layout))


def with_boxes(*boxes):
    html = "".join(f"<div class='around-button'>{box}</div>" for box in boxes)
    return read_article(article_page(Paper(more=Both(html, ""))))


def tagged(texts):
    return [(text.value, text.lang, text.role) for text in texts]


def dois(holder):
    return [identifier.value for identifier in holder.identifiers if identifier.scheme == "doi"]


def surnames(record):
    return [list(dict.fromkeys(n.surname for n in person.names)) for person in record.contributors]


def places(person):
    return [[text.value for text in place.printed] for place in person.affiliations]


def captured(name):
    return (CORPUS / "mathnet" / name).read_text("utf-8")


def test_two_pages_make_one_bilingual_record():
    record = read(PAPER)
    for texts, both in ((record.titles, PAPER.title), (record.abstracts, PAPER.abstract)):
        assert tagged(texts) == [
            (both.rus, "ru", Role.ORIGINAL),
            (both.eng, "en", Role.TRANSLATION),
        ]
    keywords = ["спектр", "класс $L(p,q)$", "spectrum", "class $L(p,q)$"]
    assert [keyword.value for keyword in record.keywords] == keywords
    assert [code.value for code in record.classifications] == ["517.984", "47A10", "47B38"]
    assert record.history == (Event("received", Date(2018, 2, 14)),)
    assert (record.languages, record.published, record.pages) == (("ru",), Date(2019), "45-54")
    assert len(record.venue.titles) == 4
    assert [link.kind for link in record.links].count(LinkKind.FULL_TEXT) == 1
    assert record.extras == (Extra("amsbib:key", "Key19"),)


def test_order_of_the_pages_does_not_matter():
    assert read_article(ENGLISH, RUSSIAN) == read_article(RUSSIAN, ENGLISH)


def test_page_served_twice_is_read_once():
    assert read_article(RUSSIAN, RUSSIAN) == read_article(RUSSIAN)


def test_layout_without_boxes_gives_the_same_record():
    assert read(PAPER, boxed=False) == read(PAPER)


def test_unlabelled_line_does_not_join_the_keywords_where_there_are_no_boxes():
    page = article_page(PAPER, boxed=False).replace("$.</i>", "$.</i><br>Грант 1, 2")
    record = read_article(page)
    assert len(record.keywords) == 2
    assert Extra("mathnet:note", "Грант 1, 2", "ru") in record.extras


def test_english_page_alone_gives_a_translated_title():
    record = read_article(ENGLISH)
    assert tagged(record.titles) == [(PAPER.title.eng, "en", Role.TRANSLATION)]
    assert record.languages == ("ru",)


def test_english_title_is_the_original_of_a_paper_in_english():
    record = read(Paper(language=Both("английский", "English"), translation=None))
    assert [(t.lang, t.role) for t in record.titles] == [
        ("en", Role.ORIGINAL),
        ("ru", Role.TRANSLATION),
    ]


def test_title_that_both_pages_print_is_kept_once_in_its_own_language():
    title = "Sur les opérateurs des prés"
    paper = Paper(title=Both(title, title), language=Both("французский", "French"))
    assert tagged(read(paper).titles) == [(title, "fr", Role.ORIGINAL)]


def test_abstract_that_falls_back_on_english_is_not_called_russian():
    record = read(Paper(abstract=Both(PAPER.abstract.eng, PAPER.abstract.eng)))
    assert tagged(record.abstracts) == [(PAPER.abstract.eng, "en", Role.TRANSLATION)]


@pytest.mark.parametrize("boxed", [True, False])
@pytest.mark.parametrize("langs", [["rus"], ["eng"], ["rus", "eng"]])
def test_doi_of_the_translation_never_becomes_that_of_the_article(langs, boxed):
    record = read_article(*(article_page(Paper(doi=""), lang, boxed=boxed) for lang in langs))
    (relation,) = record.relations
    assert relation.kind is RelationKind.HAS_TRANSLATION
    assert (dois(record), dois(relation.target)) == ([], ["10.5555/ivm101e"])


def leading_with_the_translation(more=""):
    name = Both("", "Invented Math.")
    paper = Paper(doi="10.5555/ivm101e", pages="41-49", translation=None, more=Both("", more))
    paper = replace(paper, journal_name=name, journal_abbreviation=name)
    return article_page(replace(paper, language=Both("", "English")), "eng")


@pytest.mark.parametrize("paper", [PAPER, Paper(doi=""), Paper(translation=None)])
def test_english_page_that_cites_the_translation_does_not_displace_the_original(paper):
    record = read_article(leading_with_the_translation(), article_page(paper))
    assert (dois(record), record.pages) == ([paper.own_doi] if paper.own_doi else [], "45-54")
    assert dois(record.relations[0].target) == ["10.5555/ivm101e"]
    assert [title.lang for title in record.venue.titles] == ["ru", "ru"]
    assert record.title == PAPER.title.rus


def test_english_page_that_names_its_russian_version_describes_that_version():
    record = read_article(
        leading_with_the_translation(
            "<div class=around-button><b>Russian version:</b><br><i>Izvestiya, 2018, Volume 7, "
            "Number 3, Pages 45&ndash;54<br>DOI: <a href='https://doi.org/10.5555/a'>a</a></i></div>"
        )
    )
    assert (dois(record), record.pages, record.published) == (["10.5555/a"], "45-54", Date(2018))
    assert dois(record.relations[0].target) == ["10.5555/ivm101e"]


def test_author_has_both_scripts_full_names_and_lettered_affiliations():
    first, second = read(PAPER).contributors
    given = ["А. Б.", "Анна Борисовна", "A. B.", "Anna Borisovna"]
    assert [name.given for name in first.names] == given
    assert first.identifiers == (Identifier("mathnet-person", "7001"),)
    assert len(first.affiliations) == 2
    assert places(second) == [[INSTITUTE.name.rus, INSTITUTE.name.eng]]
    assert second.affiliations[0].identifiers == (Identifier("mathnet-organisation", "902"),)


def test_affiliation_without_a_letter_is_shared_by_all():
    town = (Organisation(Both("г. Приречье", "Prirechye")),)
    authors = tuple(replace(author, organisations=town) for author in PAPER.authors)
    people = read(Paper(authors=authors)).contributors
    assert [places(person) for person in people] == [[["г. Приречье", "Prirechye"]]] * 2


def test_author_without_a_letter_gets_no_affiliation():
    record = read(Paper(authors=(LUGOVAYA, replace(RECHNOI, organisations=()))))
    assert [len(person.affiliations) for person in record.contributors] == [2, 0]


def test_authors_are_paired_by_id_whatever_their_order():
    record = read_article(RUSSIAN, article_page(Paper(authors=(RECHNOI, LUGOVAYA)), "eng"))
    assert surnames(record) == [["Луговая", "Lugovaya"], ["Речной", "Rechnoi"]]


@pytest.mark.parametrize("authors", [UNLINKED, (LUGOVAYA, UNLINKED[1]), (UNLINKED[0], RECHNOI)])
def test_authors_without_ids_are_paired_by_position(authors):
    record = read(Paper(authors=authors))
    assert surnames(record) == [["Луговая", "Lugovaya"], ["Речной", "Rechnoi"]]
    assert [len(person.affiliations) for person in record.contributors] == [2, 1]


def test_author_with_no_certain_twin_is_noted_and_not_paired():
    record = read_article(
        article_page(Paper(authors=UNLINKED)), article_page(Paper(authors=UNLINKED[1:]), "eng")
    )
    assert surnames(record) == [["Луговая"], ["Речной"]]
    assert Extra("mathnet:author", "V. G. Rechnoi", "en") in record.extras


def test_unsigned_notice_has_only_what_its_page_says():
    nothing = Both("", "")
    paper = Paper(authors=(), abstract=nothing, keywords=nothing, udc="", msc="", received="")
    record = read(replace(paper, translation=None))
    assert not any((record.contributors, record.abstracts, record.keywords, record.history))
    assert not any((record.classifications, record.relations))


@pytest.mark.parametrize("formula", ["$a<b$, $c>d$", "$x<y$", r"$i<a \le b>c$", "$<x,y>$"])
def test_unescaped_inequalities_lose_no_text(formula):
    text = f"Если {formula}, то всё верно"
    record = read_article(article_page(Paper(title=Both(text, ""), abstract=Both(text, ""))))
    assert (record.title, record.abstracts[0].value) == (text, text)


def test_abstract_keeps_paragraphs_headings_and_indices_but_not_the_count_of_references():
    html = "Цель:\n10<sup>2</sup>.<br><b>Методы:</b> счёт. Библ. 7 назв."
    record = read_article(article_page(Paper(abstract=Both(html, ""))))
    assert record.abstracts[0].value == "Цель: 10$^{2}$.\n\nМетоды: счёт."
    assert Extra("mathnet:bibliography", "Библ. 7 назв.", "ru") in record.extras


def test_every_date_of_the_history_is_kept():
    dates = "01.02.2018 и 03.04.2018<br><b>Принята в печать:</b> 05.06.2018"
    record = read_article(article_page(Paper(received=dates)))
    assert record.history == (
        Event("received", Date(2018, 2, 1)),
        Event("accepted", Date(2018, 6, 5)),
    )
    assert Extra("mathnet:received", "01.02.2018 и 03.04.2018", "ru") in record.extras


def test_unknown_boxes_are_kept_but_the_full_text_is_not():
    record = with_boxes(
        "<b>PACS:</b> 02.30.Tb",
        "<table><tr><td>Фонд</td><td>18-01</td></tr></table>",
        "Текст статьи. <b>Доказательство:</b> " + "очевидно " * 500,
    )
    assert [(extra.name, extra.value) for extra in record.extras[1:]] == [
        ("mathnet:PACS", "02.30.Tb"),
        ("mathnet:note", "Фонд 18-01"),
    ]


def test_printed_references_keep_their_identifiers_to_themselves():
    record = with_boxes(
        "<b>Список литературы:</b> <a href=/php/getRefFromDB.phtml>HTML</a>",
        "<b>Список литературы</b><table><tr><td>1.</td><td>Д. Полевой, <i>Луга</i>, <b>3</b>"
        "<a href='https://doi.org/10.5555/cited'><img></a></td></tr></table>",
    )
    (reference,) = record.references
    assert (reference.label, reference.printed.value) == ("1", "Д. Полевой, Луга, 3")
    assert (dois(reference), dois(record)) == (["10.5555/cited"], ["10.5555/ivm101"])


def test_paper_in_a_themed_volume_is_an_article_of_its_serial():
    record = read_article(RUSSIAN.replace("\\jour Приреч", "\\inbook Луга<br>\\serial Приреч"))
    assert (record.kind, record.venue.titles[0].value) == (Kind.ARTICLE, PAPER.journal_name.rus)
    assert (record.relations[1].kind, record.relations[1].target.title) == ("part-of", "Луга")


@pytest.mark.parametrize(
    ("pages", "cause"),
    [
        ([portal_page()], "front page"),
        ([RUSSIAN, ERROR_PAGE], "502 Bad Gateway"),
        ([""], "empty"),
        ([], "missing"),
        ([issue_page([PAPER])], "no article"),
        ([RUSSIAN, article_page(Paper(number=7), "eng")], "different articles: ivm101, ivm7"),
        ([RUSSIAN, article_page(Paper(udc="511"))], "same language"),
        ([RUSSIAN.replace("showamsbib", "noshowamsbib")], "no article"),
        ([re.sub("<code>.*</code>", "", RUSSIAN, flags=re.DOTALL)], "AMSBIB block is empty"),
    ],
)
def test_unreadable_page_is_refused_with_its_cause(pages, cause):
    with pytest.raises(UnreadableError, match=cause):
        read_article(*pages)


@pytest.mark.parametrize(
    ("page", "reader"),
    [
        (RUSSIAN, read_article),
        (archive_page([PAPER, Paper(issue="4")]), lambda page: issue_links(page, "ivm")),
        (issue_page([PAPER, Paper(number=7)]), lambda page: paper_ids(page, "ivm")),
    ],
    ids=["article", "archive", "issue"],
)
def test_page_cut_off_anywhere_is_refused(page, reader):
    for length in range(0, page.index("</body>"), 7):
        with pytest.raises(UnreadableError):
            reader(page[:length])


@pytest.mark.parametrize("filler", ["<", "<a ", "<br>", "$", "(", " ", "Библ", "<b>x:</b>", ", "])
def test_hostile_values_are_read(filler):
    value = Both("я" + filler * 300 + "я", "")
    page = article_page(Paper(abstract=value, keywords=value, title=value))
    assert recognises_page(page)
    assert read_article(page).title.startswith("я")


def test_only_pages_of_the_site_are_recognised():
    assert all(map(recognises_page, (RUSSIAN, portal_page(), archive_page([PAPER]))))
    quoted = "<dc><identifier>https://www.mathnet.ru/php/archive.phtml?jrnid=sm</identifier></dc>"
    assert not any(map(recognises_page, ("", ERROR_PAGE, quoted)))


@needs_shared
@pytest.mark.parametrize(
    ("paper", "imprint", "schemes", "authors"),
    [
        ("sm274", (1997, "188", "12", "73-106"), "mathnet doi mr zbl", 2),
        ("sm5974", (1949, "24(66)", "2", "163-188"), "mathnet mr zbl", 1),
        ("tm1095", (1950, "31", "", "3-95"), "mathnet mr zbl", 2),
    ],
)
def test_captured_article_gives_its_record(paper, imprint, schemes, authors):
    page = captured(f"article-{paper}.html")
    record = read_article(page)
    assert recognises_page(page)
    assert (record.published.year, record.volume, record.issue, record.pages) == imprint
    assert [identifier.scheme for identifier in record.identifiers] == schemes.split()
    assert (record.identifiers[0].value, record.languages) == (paper, ("ru",))
    assert [len(person.identifiers) for person in record.contributors] == [1] * authors
    assert "mathnet:note" not in [extra.name for extra in record.extras]


@needs_shared
def test_captured_translated_article_gives_every_field():
    record = read_article(captured("article-sm274.html"))
    translation = record.relations[0].target
    assert (dois(record), translation.pages) == (["10.4213/sm274"], "1799-1832")
    assert dois(translation)[0].startswith("10.1070/")
    assert [title.lang for title in record.titles] == ["ru", "en"]
    assert [p.affiliations[0].identifiers[0].value for p in record.contributors] == ["758", "189"]
    assert [code.scheme for code in record.classifications] == ["udc", "msc", "msc"]
    assert record.history == (Event("received", Date(1997, 6, 5)),)
    assert not re.search(r"\d", record.abstracts[0].value)


@needs_shared
def test_captured_answer_to_an_unknown_id_is_refused():
    page = captured("unknown-id.html")
    assert recognises_page(page)
    for reader in (read_article, lambda p: issue_links(p, "sm"), lambda p: paper_ids(p, "sm")):
        with pytest.raises(UnreadableError, match="front page"):
            reader(page)


@needs_shared
def test_real_titles_survive_a_constructed_page():
    titles = re.findall(r"(?m)^    title: (.*[$<&«].*)$", captured("kvant-listing.yaml"))
    for title in titles[:100]:
        assert read_article(article_page(Paper(title=Both(title, "")))).title == " ".join(
            title.split()
        )
    assert titles
