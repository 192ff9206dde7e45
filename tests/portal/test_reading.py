"""The readers' pages, on one library that no test changes."""

import re

import msgspec
import pytest
from lxml import etree

from catalog.record import (
    Affiliation,
    Citation,
    Contributor,
    Fact,
    Identifier,
    Kind,
    Link,
    LinkKind,
    Name,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
)
from ldml.settings import PLACEHOLDER_IDENTIFIER
from portal.readers import sitemap
from tests.support.storing import ENGINES, shared_app, stock, work

JOURNAL = "Известия"
KAZAN = Affiliation(
    (Text("Казанский университет, e-mail: ngc@example.org"),),
    organisation="Казанский университет",
    city="Казань",
    identifiers=(Identifier("ror", "05256ym39", "ror"),),
    facts=(Fact("P1448", "Kazan Federal University", "en"), Fact("P856", "https://kpfu.ru/")),
)
CHEBOTAREV = Contributor(
    (
        Name("Н. Г. Чеботарев", "Чеботарев", "Н. Г."),
        Name("Nikolai Chebotaryov", lang="en", origin="wikidata"),
        Name("Чеботарёв, Николай", "Чеботарёв", "Николай", lang="ru", origin="wikidata"),
    ),
    identifiers=(Identifier("wikidata", "Q570859", "wikidata"),),
    affiliations=(KAZAN,),
    email="ngc@example.org",
    facts=(
        Fact("P569", "1894-06-15", calendar="gregorian", precision="day", origin="wikidata"),
        Fact("P569", "1894-06-03", calendar="julian", precision="day", origin="wikidata"),
        Fact("P106", "mathematician", "en", "Q170790", origin="wikidata"),
        Fact("P106", "математик", "ru", "Q170790", origin="wikidata"),
    ),
)
SECRET_AUTHOR = Contributor(
    (Name("Secret, A."),),
    identifiers=(Identifier("wikidata", "Q42"),),
    affiliations=(Affiliation((Text("Secret"),), identifiers=(Identifier("wikidata", "Q43"),)),),
)
ODD_ID = "http://example.org/a%20b?c=1&d"


def pointer(key, title):
    own = Identifier("oai", f"oai:{PLACEHOLDER_IDENTIFIER}:{key}")
    return Citation(title=title, identifiers=(own,))


FULL = work(
    "",
    CHEBOTAREV,
    kind=Kind.ARTICLE,
    titles=(Text("О корнях $p^n$", "ru"), Text("On roots", "en", Role.TRANSLATION)),
    abstracts=(Text("Первый.\n\nВторой.", "ru"), Text("Lent.", "en", origin="record:open/v9")),
    year=1926,
    journal=JOURNAL,
    volume="10",
    issue="2",
    pages="26-32",
    identifiers=(Identifier("doi", "10.4213/sm274"),),
    links=(Link("https://example.org/a.pdf", LinkKind.FULL_TEXT, "application/pdf"),),
    references=(pointer("open/v9", "Ninth"), pointer("closed/1", "Elsewhere")),
    relations=(
        Relation(RelationKind.CITED_BY, pointer("open/early", "Early"), "works"),
        Relation(RelationKind.CONTINUES, pointer("open/v9", "Ninth"), "works"),
    ),
)
PLACE = {"year": 1926, "journal": JOURNAL}
OPEN = {
    "full": FULL,
    "early": work("Early", CHEBOTAREV, volume="10", issue="2", pages="3-9", **PLACE),
    "v9": work("Ninth", volume="9", **PLACE),
    ODD_ID: work("Oddly named"),
    "a/../b": work("Dotted"),
}
CLOSED = {
    "1": work("Secret roots", CHEBOTAREV, volume="10", issue="2", **PLACE),
    "2": work("Secret", SECRET_AUTHOR, year=1777, journal="Secret journal"),
}


@pytest.fixture(scope="module", params=ENGINES)
def app(request):
    with shared_app(request, request.param) as (app, store):
        stock(store, "open", OPEN)
        stock(store, "closed", CLOSED, published=False)
        yield app


def words(element):
    return " ".join(element.text_content().split())


def titles(page):
    return [words(each) for each in page.find_class("title")]


def follow(visitor, page, text):
    return visitor.page(next(a.get("href") for a in page.iter("a") if words(a) == text))


def crawl(visitor):
    """Each response that links lead to, with its twin in JSON. Facets are not combined."""
    found, waiting = {}, ["/", "/sitemap.xml", "/robots.txt"]
    while waiting:
        path = waiting.pop().removeprefix("http://localhost").replace("&amp;", "&")
        is_combined = path.startswith("/search") and "&" in path
        if path in found or is_combined or not re.match("/(?!staff)(?!.*lang=)", path):
            continue
        found[path] = visitor.get(path)
        waiting += re.findall(r'(?:href="|<loc>)([^"<]*)', found[path].text)
        waiting += [f"/api{path}"] * (found[path].mimetype == "text/html")
    return found


def test_every_link_works_and_none_leads_to_an_unpublished_source_or_an_email(reader):
    responses = crawl(reader)
    kinds = {re.match(r"/(?:api/)?[a-z]*", path)[0] for path in responses}
    assert {"/oai", "/download", "/sitemap", "/api/organisations", "/api/journals"} <= kinds
    for path, response in responses.items():
        assert response.status_code == 200, path
        assert not re.search("Secret|1777|<error|/closed/", response.text), path
        if not path.startswith("/oai"):
            assert "ngc@" not in response.text, path
            assert "default-src 'none'" in response.headers["Content-Security-Policy"], path


@pytest.mark.parametrize(
    "path",
    [
        *("/records/closed/1", "/api/records/closed/1", "/download/bibtex/closed/1"),
        *("/authors/Q42", "/api/authors/Q42", "/organisations/Q43", "/api/organisations/Q43"),
    ],
)
def test_what_is_unpublished_opens_to_staff_alone(reader, curator, path):
    assert reader.get(path).status_code == 404
    assert "Secret" in curator.get(path).text
    assert curator.get(path).headers["Cache-Control"] == "no-store"


def test_lists_and_counts_take_in_unpublished_records_for_staff_alone(reader, curator):
    def totals(visitor):
        paths = ("", "search?q=secret", "search?source=closed", "journals", "authors/Q570859")
        return [visitor.get(f"/api/{path}").json["total"] for path in paths]

    assert totals(reader) == [5, 0, 0, 1, 2]
    assert totals(curator) == [7, 2, 2, 2, 3]
    hidden = curator.get("/api/search?q=1777").json["facets"]["journal"][0]["value"]
    assert reader.get(f"/journals/{hidden}").status_code == 404
    assert "Secret" not in reader.text("/search", journal=hidden)


def test_staff_alone_get_a_link_to_correct_a_record(reader, curator):
    link = "//a[.='Correct']/@href"
    assert reader.page("/records/open/full").xpath(link) == []
    assert curator.page("/records/open/full").xpath(link) == ["/staff/correct/open/full"]


def test_a_journal_is_browsed_by_volume_and_issue_in_the_order_of_pages(reader):
    journal = follow(reader, reader.page("/journals"), JOURNAL)
    assert journal.xpath("//tbody/tr/td[1]/text()") == ["10", "9"]
    issue = follow(reader, journal, "no. 2")
    assert titles(issue) == ["Early", "О корнях pn"]
    assert titles(follow(reader, issue, "← 1926, vol. 9")) == ["Ninth"]


def test_a_record_shows_every_language_and_sets_its_formulas(reader):
    page = reader.page("/records/open/full")
    assert page.xpath("//h1/span[@lang='ru']/math/msup/mi/text()") == ["p", "n"]
    assert page.xpath("//article//*[@lang='en']/text()[.='On roots']")
    assert page.xpath("//section/p/text()") == ["Первый.", "Второй.", "Lent."]


def test_a_record_links_to_the_works_that_the_library_has(reader):
    page = reader.page("/records/open/full")
    lists = ("related", "references", "cited-by")
    links = [page.xpath(f"//*[@id='{name}']//a/@href") for name in lists]
    assert links == [["/records/open/v9"], ["/records/open/v9"], ["/records/open/early"]]


def test_a_record_says_where_each_added_value_came_from(reader):
    origins = reader.page("/records/open/full").get_element_by_id("origins")
    assert "Taken from another record Abstract" in words(origins)
    assert "Taken from Wikidata Forms of names: Nikolai Chebotaryov;" in words(origins)
    assert "Taken from ROR Identifiers: ROR 05256ym39" in words(origins)
    assert origins.xpath(".//a/@href") == ["/records/open/v9"]


def test_a_record_has_the_tags_that_google_scholar_reads(reader):
    metas = reader.page("/records/open/full").xpath("//meta[starts-with(@name, 'citation_')]")
    tags = {each.get("name").removeprefix("citation_"): each.get("content") for each in metas}
    expected = {
        "title": "О корнях $p^n$",
        "author": "Чеботарев, Н. Г.",
        "publication_date": "1926",
        "journal_title": JOURNAL,
        "firstpage": "26",
        "lastpage": "32",
        "doi": "10.4213/sm274",
        "pdf_url": "https://example.org/a.pdf",
    }
    assert {name: tags[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("name", "start"),
    [("bibtex", "@article"), ("amsbib", r"\RBibitem"), ("jats", "<?"), ("eudml-article2", "<?")],
)
def test_a_download_is_a_file_in_its_format(reader, name, start):
    response = reader.get(f"/download/{name}/open/full")
    assert response.text.startswith(start)
    assert "10.4213/sm274" in response.text
    assert response.headers["Content-Disposition"].startswith('attachment; filename="open-full.')


def test_the_json_of_a_record_is_the_record(reader):
    data = reader.get("/api/records/open/v9").json
    assert msgspec.convert(data.pop("record"), Record) == OPEN["v9"]
    assert data == {
        "key": "open/v9",
        "url": "http://localhost/records/open/v9",
        "identifier": f"oai:{PLACEHOLDER_IDENTIFIER}:open/v9",
    }


def test_a_browser_does_not_take_the_dots_of_a_key_for_folders(reader):
    [link] = reader.page("/search", q="dotted").find_class("title")
    assert "/../" not in link.get("href")
    assert words(reader.page(link.get("href")).find(".//h1")) == "Dotted"


def test_an_author_has_a_page_in_the_visitors_language(reader):
    page = follow(reader, reader.page("/records/open/full"), "Н. Г. Чеботарев")
    assert page.findtext(".//h1") == "Nikolai Chebotaryov"
    assert "Born15 June 1894 (3 June 1894, old style) Occupation mathematician In" in words(page)
    assert page.xpath("//a[@href='https://www.wikidata.org/wiki/Q570859']")
    assert len(titles(page)) == 2
    russian = reader.page("/authors/Q570859", lang="ru")
    assert russian.findtext(".//h1") == "Николай Чеботарёв"
    assert "Род занятий математик В библиотеке: 2 записи" in words(russian)


def test_an_organisation_has_a_page(reader):
    page = follow(reader, reader.page("/records/open/full"), "Казанский университет")
    assert page.findtext(".//h1") == "Kazan Federal University"
    assert page.xpath("//aside//a/@href") == ["https://ror.org/05256ym39", "https://kpfu.ru/"]
    assert len(titles(page)) == 2


def test_the_sitemap_names_each_published_record_once_in_parts(reader, monkeypatch):
    def locations(url):
        return etree.fromstring(reader.get(url).data).xpath("//*[local-name()='loc']/text()")

    monkeypatch.setattr(sitemap, "PART_SIZE", 2)
    index = re.search("Sitemap: (.*)", reader.get("/robots.txt").text)[1]
    parts = [locations(each) for each in locations(index)]
    records = [url for each in parts for url in each if "/records/" in url]
    assert len(parts) == 4
    assert all(parts)
    assert sorted(records) == sorted(e["url"] for e in reader.get("/api/search").json["records"])


def test_the_language_is_the_browsers_until_the_visitor_chooses(reader):
    def shown(path):
        response = reader.client.get(path, headers={"Accept-Language": "de, ru-RU;q=0.8"})
        assert "Accept-Language" in response.vary
        return re.search('<html lang="(.*?)"', response.text)[1]

    assert [shown(path) for path in ("/", "/?lang=xx", "/?lang=en", "/")] == [
        "ru",
        "ru",
        "en",
        "en",
    ]


@pytest.mark.parametrize("part", ["%00", "open/%00", "%ED%A0%80", "9" * 5000, "nothing"])
def test_an_odd_address_is_not_found(reader, part):
    journal = reader.get("/api/journals").json["journals"][0]["id"]
    starts = ["records", "journals", "authors", "organisations"]
    paths = [f"{api}/{start}/{part}" for start in starts for api in ("", "/api")]
    paths += [f"/download/jats/{part}", f"/download/{part}/open/full", f"/sitemap-{part}.xml"]
    for path in (*paths, f"/journals/{journal}/contents?year={part}"):
        response = reader.get(path)
        assert response.status_code == 404, path
        assert response.is_json == path.startswith("/api/")
