"""An identifier stays with its work through corrections, and never passes to another."""

import random
from pathlib import Path

import pytest

from tests.support.importing import counts, load, records, table, write

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)

MINUTES = "Протоколы заседаний Казанского физико-математического общества"
REPORT = "Отчет о деятельности Казанского физико-математического общества"
FIELDS = ("id", "author", "title", "volume", "issue", "year", "pages", "doi", "publisher")
PAPER = {
    "id": "gagaev-on-symmetric-kernels",
    "author": "Гагаев, Б. М.",
    "title": "К теории симметрического ядра",
    "volume": 14,
    "year": 1904,
    "pages": "33-40",
}
CHRONICLE = {"id": "c", "title": "Хроника", "volume": 14, "year": 1904, "pages": "90-95"}
OTHERS = [
    PAPER | {"id": "a", "title": "Об устойчивых фигурах равновесия", "pages": "1-9"},
    PAPER | {"id": "b", "title": "О параллельном переносе векторов", "pages": "10-19"},
]


def as_csv(works):
    rows = ([work.get(name, "") for name in FIELDS] for work in works)
    return write("list.csv", table(*rows, header=";".join(FIELDS)))


def as_bibtex(works):
    def entry(number, work):
        named = {"number" if k == "issue" else k: v for k, v in work.items() if v and k != "id"}
        fields = ", ".join(f"{name} = {{{value}}}" for name, value in named.items())
        return f"@article{{{work.get('id', number)}, {fields}}}\n"

    return write("list.bib", "".join(entry(*each) for each in enumerate(works)))


def as_jats(works):
    def article(work):
        first, _, last = work.get("pages", "").partition("-")
        return (
            '<article><front><article-meta><article-id pub-id-type="doi">{doi}</article-id>'
            "<title-group><article-title>{title}</article-title></title-group><contrib-group>"
            '<contrib contrib-type="author"><string-name>{author}</string-name></contrib>'
            "</contrib-group><pub-date><year>{year}</year></pub-date><volume>{volume}</volume>"
            "<issue>{issue}</issue><fpage>{0}</fpage><lpage>{1}</lpage>"
            "</article-meta></front></article>"
        ).format(first, last, **dict.fromkeys(FIELDS, "") | work)

    return write("list.xml", f"<articles>{''.join(map(article, works))}</articles>")


in_each_format = pytest.mark.parametrize("saved", [as_csv, as_bibtex, as_jats])


def yearbook(volume, minutes, report):
    common = {"volume": volume, "year": 1890 + volume}
    return [
        common | {"id": 1, "title": MINUTES, "pages": minutes},
        common | {"id": 2, "title": REPORT, "pages": report},
    ]


def codes(report):
    return [each.code for each in report.findings]


@in_each_format
@pytest.mark.parametrize("pages", [("5-30", "31-44"), ("1-20", "21-28")])
def test_next_volume_under_the_same_name_is_added_and_never_prunes_the_first(library, saved, pages):
    load(saved(yearbook(14, "1-20", "21-28")))
    before, file = records(library), saved(yearbook(15, *pages))
    foretold, report = load(file, prune=True, dry_run=True), load(file, prune=True)
    assert (foretold.changes, foretold.findings) == (report.changes, report.findings)
    assert counts(report) == {"new": 2}
    assert codes(report) == ["another file", "added in doubt", "added in doubt"]
    again = load(file, prune=True)
    assert (counts(again), codes(again)) == ({"unchanged": 2}, [])
    assert counts(load(saved(yearbook(15, *pages)[:1]), prune=True))["deleted"] == 1
    assert before.items() < records(library).items()
    assert counts(load(saved(yearbook(14, "1-20", "21-28")), prune=True)) == {"unchanged": 2}


@in_each_format
@pytest.mark.parametrize("others", [[], OTHERS], ids=["alone", "among others"])
@pytest.mark.parametrize(
    ("work", "change"),
    [
        (PAPER, {"title": "К теории симетрического ядра"}),
        (PAPER, {"year": 1940}),
        (PAPER, {"pages": "34-41"}),
        (PAPER, {"author": "Гагаев, Б. М. and Четаев, Н. Г."}),
        (PAPER | {"pages": ""}, {"title": "К теории симетрического ядра"}),
        (PAPER | {"pages": "", "volume": ""}, {"year": 1905}),
        (PAPER | {"doi": "10.1000/a"}, {"title": "О ядрах"}),
        (CHRONICLE, {"title": "Хроиика"}),
        (CHRONICLE, {"year": 1940}),
        (CHRONICLE, {"pages": "91-95"}),
    ],
)
def test_corrected_record_keeps_its_identifier(library, saved, others, work, change):
    load(saved([work, *others]))
    report = load(saved([*others[::-1], work | change]), prune=True)
    assert counts(report).items() <= {"changed": 1, "unchanged": 2}.items()
    assert report.counts["changed"] == 1


@in_each_format
@pytest.mark.parametrize("others", [[], OTHERS], ids=["alone", "among others"])
@pytest.mark.parametrize(
    ("work", "change"),
    [
        (PAPER, {"volume": 15, "pages": "7-20"}),
        (PAPER, {"title": "Обобщение формулы Фурье", "pages": "50-60"}),
        (PAPER, {"author": "Четаев, Н. Г.", "pages": "50-60"}),
        (PAPER | {"pages": ""}, {"title": "Обобщение формулы Фурье"}),
        (PAPER | {"pages": ""}, {"author": "Четаев, Н. Г."}),
        (PAPER | {"pages": "", "doi": "10.1000/a"}, {"doi": "10.1000/b"}),
        (PAPER | {"pages": "", "title": "О корнях. I"}, {"title": "О корнях. II"}),
        (CHRONICLE, {"title": "Некролог"}),
        (CHRONICLE, {"volume": 15, "year": 1905}),
        (CHRONICLE | {"pages": "", "issue": 1}, {"issue": 2}),
        (CHRONICLE | {"pages": "", "volume": "", "title": REPORT}, {"year": 1905}),
    ],
)
def test_another_work_in_the_same_row_is_added_and_reported(library, saved, others, work, change):
    load(saved([work, *others]))
    before, report = records(library), load(saved([work | change, *others]))
    assert report.counts["new"] == 1
    assert before.items() < records(library).items()
    assert report.findings or report.vanished


@pytest.mark.parametrize("pages", ["", "30-32"])
@pytest.mark.parametrize("renamed", [False, True])
def test_sixty_chronicles_survive_a_new_publisher_and_an_inserted_row(library, pages, renamed):
    works = [{"title": "Хроника", "volume": 1, "issue": n, "pages": pages} for n in range(1, 62)]
    load(as_csv(work | {"publisher": "Казнь"} for work in works[:60]))
    before = {key: each.issue for key, each in records(library).items()}
    file = as_csv(work | {"publisher": "Казань"} for work in [works[60], *works[1:60]])
    report = load(file.rename("new.csv") if renamed else file)
    assert (counts(report), report.vanished) == ({"new": 1, "changed": 59}, 1)
    assert before.items() < {key: each.issue for key, each in records(library).items()}.items()


def test_volume_mistyped_in_every_row_is_corrected(library):
    load(as_csv(work | {"volume": 41} for work in [PAPER, CHRONICLE, *OTHERS]))
    assert counts(load(as_csv([PAPER, CHRONICLE, *OTHERS]))) == {"changed": 4}


def test_row_that_could_be_either_of_two_records_replaces_neither(library):
    load(as_csv([CHRONICLE | {"pages": "30-31"}, CHRONICLE, *OTHERS]))
    report = load(as_csv([CHRONICLE | {"pages": ""}, *OTHERS]))
    assert (counts(report), codes(report)) == ({"new": 1, "unchanged": 2}, ["added in doubt"])


def test_saf_item_saved_over_another_is_added(library):
    def item(year):
        values = [("title", "none", MINUTES), ("date", "issued", year)]
        fields = (f'<dcvalue element="{e}" qualifier="{q}">{v}</dcvalue>' for e, q, v in values)
        write("saf/item_1/dublin_core.xml", f"<dublin_core>{''.join(fields)}</dublin_core>")
        return load("saf", prune=True)

    assert [counts(item(year)) for year in (1904, 1905)] == [{"new": 1}] * 2


@pytest.mark.parametrize("seed", range(8))
def test_identifier_follows_its_work_through_random_edits(library, seed):
    """A work's number is hidden in its publisher, which plays no part in recognising it."""
    chance = random.Random(seed)
    words = ["ядрах", "рядах", "группах", "кривых", "телах", "корнях", "числах", "волнах"]
    numbers = iter(range(1, 10_000))

    def issue(volume, number):
        for at, title in enumerate(["Хроника", MINUTES, *["О {}, {} и {}"] * 2]):
            page = 100 * at + chance.randint(1, 2)
            yield {
                "title": title.format(*chance.sample(words, 3)),
                "author": chance.choice(["Гагаев, Б.", "Четаев, Н."]) * (at > 1),
                "volume": volume,
                "issue": number,
                "year": 1890 + volume,
                "pages": f"{page}-{100 * at + 50}",
                "work": next(numbers),
            }

    def with_typo(work):
        first, last = map(int, work["pages"].split("-"))
        title = work["title"]
        typos = {"title": title[:3] + title[4:], "year": 1800, "pages": f"{first + 3}-{last}"}
        return work | dict([chance.choice(list(typos.items()))])

    works, owners, volume, name = [*issue(1, 1), *issue(1, 2)], {}, 1, "list.csv"
    typed = works
    for step in range(3, 11):
        # A typo is made or mended in one step, and another is not made in the same.
        is_clean = typed == works
        match chance.choice(["next volume", "next issue", "rename", "typos"]):
            case "next volume":
                volume += 1
                works = [*issue(volume, 1), *issue(volume, 2)]
            case "next issue":
                works = [*works[1:], *issue(volume, step)]
            case "rename":
                Path(name).unlink(missing_ok=True)
                name = f"list{step}.csv"
        typed = [with_typo(w) if is_clean and chance.random() < 0.2 else w for w in works]
        rows = [
            work | {"id": row, "publisher": f"Press {step} no {work['work']}"}
            for row, work in enumerate(chance.sample(typed, len(typed)))
        ]
        Path("list.csv").unlink(missing_ok=True)
        load(as_csv(rows).rename(name), prune=chance.random() < 0.5)
        held = {k: int(r.publishers[0].value.split()[-1]) for k, r in records(library).items()}
        assert all(owners.setdefault(key, work) == work for key, work in held.items())
        assert len(set(owners.values())) == len(owners)
        assert {work["work"] for work in works} <= set(held.values())
