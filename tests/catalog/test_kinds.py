import pytest

from catalog.kinds import kind_of_title
from catalog.record import Kind

TITLES = {
    Kind.LETTER: [
        "Письмо къ А. В. Васильеву",
        "Письмо проф. Эрмита къ редактору",
        "ПИСЬМО В РЕДАКЦИЮ",
        "ПИСЬМО К А. А. МАРКОВУ",
        "Извлеченіе изъ письма г. Миттагъ-Леффлера",
        "Извлечение из письма",
        "Letter to the Editor",
        "A letter from Gauss to Bessel",
        "Extrait d’une lettre adressée à M. Hermite",
        "Lettre à M. Liouville",
        "Auszug aus einem Briefe an den Herausgeber",
        "Brief an Herrn Klein",
    ],
    Kind.MINUTES: [
        "Протоколъ засѣданія",
        "Протоколъ 112-го засѣданія Физико-математическаго Общества",
        "Протоколы Казанского математического общества",
        "Minutes of the annual general meeting",
        "Procès-verbal de la séance du 5 mai",
        "Protokoll der ersten Sitzung",
    ],
    Kind.REPORT: [
        "Отчетъ о дѣятельности Общества за 1903 годъ",
        "Отчёт о командировке",
        "Отзывъ о работахъ Софуса Ли",
        "Rapport sur les travaux de M. Hilbert",
        "Report of the Treasurer",
        "Bericht über die Jahresversammlung in Kassel",
    ],
    Kind.NOTICE: [
        "Некрологъ",
        "Ѳ. М. Суворовъ (некрологъ)",
        "Памяти Н. И. Лобачевскаго",
        "Памяти профессора Порецкого",
        "Памяти Петра Алексеевича Широкова",
        "Obituary: Arthur Cayley",
        "Arthur Cayley. Obituary",
        "Nachruf auf Hermann Minkowski",
        "Nécrologie",
        "Объявленія",
        "Книги, поступившія въ редакцію",
        "Books received",
    ],
    Kind.OTHER: ["Оглавленіе", "Содержаніе XII тома", "Author index", "Table des matières"],
    None: [
        "",
        "Letter frequencies in random words",
        "Letter graphs and modular decomposition",
        "Letters of a word and their order",
        "Letter To Letter Transducers",
        "Lettres de Christoffel et mots sturmiens",
        "Brief introduction to schemes",
        "Brief an introduction",
        "Письмо и счёт в древнем Египте",
        "Протокол обмена ключами",
        "Протокол Диффи — Хеллмана",
        "Памяти с эффектом гистерезиса",
        "ПАМЯТИ С ЭФФЕКТОМ ГИСТЕРЕЗИСА",
        "Report Noisy Max",
        "Index of elliptic operators",
        "Смесь двух газов",
        "Содержание курса алгебры",
        "Rapport anharmonique de quatre droites",
        "Minutes and seconds of arc in Ptolemy",
        "Obituary data and mortality tables",
        "О письме Эйлера к Гольдбаху",
    ],
}


@pytest.mark.parametrize(
    ("kind", "title"), [(k, t) for k, titles in TITLES.items() for t in titles]
)
def test_only_a_title_that_plainly_says_so_has_a_kind(kind, title):
    assert kind_of_title(title) == kind
