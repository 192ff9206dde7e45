import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from catalog.text.names import (
    as_bylines,
    contributor_named,
    is_incomplete,
    parse_name,
    read_byline,
    split_names,
    with_authors_above,
)

PIECES = [
    *("John", "Smith", "J.", "J.-P.", "van", "de", "y", "Jr.", "III", "Filho", "Neto", "Prof."),
    *(
        "Иванова",
        "Иван",
        "И.",
        "Петрович",
        "оглы",
        "мл.",
        "Его же",
        "Society",
        "The",
        "Press",
        "李",
    ),
    *(" and ", " и ", " & ", " / ", "et al.", "и др.", "пер. ", "подъ ред. ", "by ", "eds."),
    *("Traducteur", "1850-1910", "ORCID 0000-0002-1825-0097", "\u0301", "——", "::", "\n"),
    *" " * 12,
    *",,,;..()[]-\"'*",
]


def read(byline):
    """Each person as `Surname/Given/Suffix`, and a role other than author after a colon."""
    return [
        "/".join(filter(None, (name.surname or name.printed, name.given, name.suffix)))
        + ("" if person.role == "author" else f": {person.role}")
        for person in read_byline(byline)
        for name in person.names
    ]


@pytest.mark.parametrize(
    "byline",
    [
        "John Smith, Xiaoming Li and Mark Thomas",
        "John Smith, Xiaoming Li, and Mark Thomas",
        "John Smith, Xiaoming Li & Mark Thomas",
        "John Smith, Xiaoming Li et Mark Thomas",
        "John Smith, Xiaoming Li y Mark Thomas",
        "John Smith / Xiaoming Li / Mark Thomas",
        "Smith, John; Xiaoming Li; Thomas, Mark",
        "Xiaoming Li, Mark Thomas and John Smith",
        "John Smith1, Xiaoming Li2 and Mark Thomas1,2",
        "John Smith (Oxford, UK), Xiaoming Li (Wuhan) and Mark Thomas (Yale)",
        "John Smith, Xiaoming Li, Mark Thomas et al.",
    ],
)
def test_a_byline_of_three_has_three_people(byline):
    assert sorted(read(byline)) == ["Li/Xiaoming", "Smith/John", "Thomas/Mark"]


@pytest.mark.parametrize(
    ("byline", "people"),
    [
        ("García Márquez, Gabriel José and Ann Lee", ["García Márquez/Gabriel José", "Lee/Ann"]),
        ("Smith, John, Mary Jones, and Ann Lee", ["Smith/John", "Jones/Mary", "Lee/Ann"]),
        ("Amit P. Sheth, Yannis Klas", ["Sheth/Amit P.", "Klas/Yannis"]),
        ("de Almeida, A. M. Ozorio", ["de Almeida/A. M. Ozorio"]),
        ("Marco Buzunáriz, Miguel Ángel", ["Marco Buzunáriz/Miguel Ángel"]),
        ("J. Smith and the ATLAS Collaboration", ["Smith/J.", "the ATLAS Collaboration"]),
        ("Université Pierre et Marie Curie", ["Université Pierre et Marie Curie"]),
    ],
)
def test_a_comma_parts_two_people_or_one_name(byline, people):
    assert read(byline) == people


def test_places_in_brackets_are_affiliations():
    people = read_byline("John Smith (Oxford, UK), Mary Jones (Paris) and Ann Lee")
    places = [[each.printed[0].value for each in person.affiliations] for person in people]
    assert places == [["Oxford, UK"], ["Paris"], []]
    assert not read_byline("Carrel, H. A. (Hyman Andrew)")[0].affiliations


@pytest.mark.parametrize(
    ("byline", "people"),
    [
        ("Dupont, Jean (1850-1910). Auteur du texte", ["Dupont/Jean"]),
        ("Dupont, Jean. Auteur présumé du texte", ["Dupont/Jean"]),
        ("Dupont, Jean (18..-19..). Éditeur scientifique", ["Dupont/Jean: editor"]),
        ("Dupont, J.-P. Traducteur", ["Dupont/J.-P.: translator"]),
        ("Dupont, Jean. Cartographe", ["Dupont/Jean: contributor"]),
        ("Kowalski, Jan (1880-1950). Red.", ["Kowalski/Jan: editor"]),
        ("Kowalski, Jan. Tł.", ["Kowalski/Jan: translator"]),
        ("Kowalski, Jan. Redakcja", ["Kowalski/Jan: editor"]),
        ("Müller, Hans (HerausgeberIn)", ["Müller/Hans: editor"]),
        ("Smith, John, 1900-1980, editor.", ["Smith/John: editor"]),
        ("Ann Lee and Bob Kent (eds.)", ["Lee/Ann: editor", "Kent/Bob: editor"]),
        ("Ф. Лосевъ (пер. Д. Зайцева)", ["Лосевъ/Ф.", "Зайцев/Д.: translator"]),
        ("Ф. Лосев / пер. с нем. М. Орловой", ["Лосев/Ф.", "Орлова/М.: translator"]),
        ("Ф. Лосев; под ред. А. Невского", ["Лосев/Ф.", "Невский/А.: editor"]),
        ("F. Klein (translated by G. Morrice)", ["Klein/F.", "Morrice/G.: translator"]),
        ("David H. Autor", ["Autor/David H."]),
        ("Müller, Friedr. Wilhelm", ["Müller/Friedr. Wilhelm"]),
        ("Пер Энфло", ["Энфло/Пер"]),
    ],
)
def test_role_words_give_the_role_and_leave_the_name(byline, people):
    assert read(byline) == people


@pytest.mark.parametrize(
    ("printed", "person"),
    [
        ("João Souza Filho", "Souza Filho/João"),
        ("Rui Alves Júnior", "Alves Júnior/Rui"),
        ("Carlos Alberto Junior", "Alberto Junior/Carlos"),
        ("J. A. Pereira Neto", "Pereira Neto/J. A."),
        ("Souza Filho J.", "Souza Filho/J."),
        ("Filho, L. G. Ferreira", "Ferreira Filho/L. G."),
        ("Souza, João, Filho", "Souza/João/Filho"),
        ("Agostinho Neto", "Neto/Agostinho"),
        ("Junior Barrera", "Barrera/Junior"),
        ("Lee, A. B. 3rd", "Lee/A. B./3rd"),
        ("Иванов, И. И. [и др.]", "Иванов/И. И."),
        ("The Anh Bui", "Bui/The Anh"),
        ("William H. Press", "Press/William H."),
    ],
)
def test_the_end_of_a_name_is_not_taken_for_the_surname(printed, person):
    assert read(printed) == [person]


@pytest.mark.parametrize(
    "printed",
    [
        "Polskie Towarzystwo Matematyczne",
        "Instytut Matematyczny PAN",
        "Magyar Tudományos Akadémia",
        "Eötvös Loránd Tudományegyetem",
        "Türk Matematik Derneği",
        "Ελληνική Μαθηματική Εταιρεία",
        "日本数学会",
        "The Sage Developers",
        "The Stacks project authors",
        "Clarendon Press",
    ],
)
def test_a_body_stays_as_printed(printed):
    (body,) = read_byline(printed)
    assert (body.is_organisation, read(printed)) == (True, [printed])


@pytest.mark.parametrize(
    ("byline", "named"),
    [
        ("Его же", "Ф. Лосевъ"),
        ("Онъ-же (пер. А. Орлова)", "Ф. Лосевъ (пер. А. Орлова)"),
        ("Idem and P. Dupont", "Ф. Лосевъ; P. Dupont"),
        ("»", "Ф. Лосевъ"),
        ("—", "—"),
    ],
)
def test_a_ditto_is_the_author_above_and_not_the_translator(byline, named):
    assert with_authors_above(byline, "Ф. Лосевъ (пер. Д. Зайцева)") == named


@seed(1)
@settings(max_examples=600, deadline=None)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_no_text_makes_the_parsers_raise(text):
    people = [*read_byline(text), *read_byline(text, places=True)]
    assert all(person.names[0].printed for person in people)
    assert all(split_names(text))
    assert as_bylines([contributor_named(parse_name(text))])
    assert is_incomplete(text) or with_authors_above(text, text) == text
