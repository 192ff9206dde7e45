import pytest

from harvester import upkeep
from tests.support.pdfs import Typesetter, small_issue
from tests.support.proofreading import (
    article,
    listed,
    opened,
    press,
    text_of,
    upload,
    without_processes,
)
from tests.support.visitor import Visitor

pytestmark = pytest.mark.one_engine
PRIMES = "On the density of primes in a class of substitutions"
MOTION, TENSORS = "Об устойчивости движения", "A remark on tensor spaces"


@pytest.fixture(autouse=True)
def _at_once(monkeypatch):
    without_processes(monkeypatch)


@pytest.fixture
def issue(folder):
    return small_issue(folder / "notes.pdf").read_bytes()


@pytest.fixture
def address(curator, issue):
    return upload(curator, issue, journal="Notes on Analysis", year="1926", volume="7")


def published(library, curator, address):
    press(curator, address, "Publish")
    assert "Published on" in curator.text(address)
    return {record.title: record for _, record in library.records()}


def pages(curator, address):
    return [each[:2] for each in listed(curator, address) if "dropped" not in each[2]]


def origins(record):
    return {each.field: each.origin for each in record.derivations}


def test_what_is_in_doubt_comes_first_until_it_is_corrected_or_checked(curator, folder):
    issue = Typesetter().header("On chords of a circle", "P. A. Shirokov", above="UDC 514").text()
    issue.new_page().header("On the equation x = y", "D. A. Grave", above="UDC 512").text()
    issue.new_page().header("On the sum of angles", "N. G. Chetaev", above="UDC 513")
    address = upload(curator, issue.text().save(folder / "a.pdf").read_bytes())
    assert listed(curator, address)[0] == ("On the equation x = y", "2", "Title")
    [first] = curator.page(address).xpath("//a[@aria-keyshortcuts='N']/@href")
    page = curator.page(first)
    assert page.xpath("//div[contains(@class, 'doubtful')]/textarea/@name") == ["title"]
    assert page.xpath("//img/@src") == [f"{address}/pages/2.jpg"]

    press(curator, first, "Save", title="On the equation $x = y$")
    assert "In doubt: 0. Checked: 0." in curator.text(address)
    press(curator, first, "Save", withdraw="title")
    assert "In doubt: 1." in curator.text(address)
    visited = [first]
    while visited[-1] != address:
        visited.append(press(curator, visited[-1], "Checked, go on").location)
    assert len(visited) == 4
    assert "In doubt: 0. Checked: 3." in curator.text(address)


def test_a_correction_is_the_curators_and_outlasts_a_moved_boundary(library, curator, address):
    primes = article(curator, address, PRIMES)
    press(curator, primes, "Ends here", page="2", authors="N. G. Chebotarev")
    assert "Corrected by curator" in curator.text(primes)
    assert curator.page(primes).forms[-1].fields["references"] == ""
    press(curator, primes, "Ends here", page="3")
    record = published(library, curator, address)[PRIMES]
    assert [each.names[0].surname for each in record.contributors] == ["Chebotarev"]
    assert (record.pages, record.volume, len(record.references)) == ("11-12", "7", 2)
    assert (origins(record)["contributors"], origins(record)["titles"]) == ("curator", "extracted")


def test_all_that_a_pdf_gives_can_be_corrected(library, curator, address):
    typed = {
        "translated_title": "On the stability of motion",
        "authors_in_translation": "N. G. Chetaev",
        "abstract": "Рассмотрена устойчивость.",
        "translated_abstract": "Stability is considered.",
        "received": "1926-05-31",
        "references": "[1] Ляпунов А. М. Общая задача.\r\n[2] Пуанкаре А. Новые методы.",
    }
    motion, primes = (article(curator, address, each) for each in (MOTION, PRIMES))
    press(curator, motion, "Save", **typed)
    shown = curator.page(motion).forms[-1].fields
    assert {name: shown[name].replace("\n", "\r\n") for name in typed} == typed
    as_one = curator.page(primes).forms[-1].fields["references"].replace("\n", " ")
    press(curator, primes, "Save", references=as_one)
    records = published(library, curator, address)
    assert [each.lang for each in records[MOTION].titles] == ["ru", "en"]
    assert [each.label for each in records[MOTION].references] == ["1", "2"]
    assert origins(records[MOTION])["history"] == "curator"
    assert len(records[PRIMES].references) == 1


def test_refused_values_are_all_marked_and_nothing_is_saved(curator, address):
    wrong = {"doi": "none", "received": "spring", "authors_in_translation": "A. Li", "title": ""}
    refused = press(curator, article(curator, address, PRIMES), "Drop", udc="511.2", **wrong)
    assert refused.status_code == 422
    assert refused.text.count('aria-invalid="true"') == len(wrong)
    assert 'value="511.2"' in refused.text
    assert pages(curator, address)[0] == (PRIMES, "2–3")


def test_articles_are_joined_and_parted_again(curator, address):
    whole = [(PRIMES, "2–3"), (MOTION, "3–4"), (TENSORS, "5")]
    assert pages(curator, address) == whole
    primes, tensors = (article(curator, address, each) for each in (PRIMES, TENSORS))
    press(curator, primes, "Join the next")
    press(curator, primes, "Join the next")
    assert pages(curator, address) == [(PRIMES, "2–5")]
    press(curator, tensors, "Bring back")
    press(curator, tensors, "Begins here", page="4")
    assert "It overlaps the article on pages 2–5." in curator.text(tensors)
    press(curator, tensors, "Drop")
    motion = press(curator, primes, "New article here", page="3").location
    press(curator, motion, "New article here", page="5")
    assert pages(curator, address) == whole
    assert "Pages in no article: 1." in curator.text(address)


def test_of_two_articles_on_a_page_each_keeps_its_title(curator, folder):
    issue = Typesetter()
    for title, author in [
        ("On chords of a circle", "P. A. Shirokov"),
        ("On angles", "D. A. Grave"),
    ]:
        issue.header(title, author, above="UDC 514").text(1)
    address = upload(curator, issue.text(12).save(folder / "a.pdf").read_bytes())
    for title, _ in pages(curator, address):
        press(curator, article(curator, address, title), "Ends here", page="2")
    assert pages(curator, address) == [("On chords of a circle", "1–2"), ("On angles", "1–2")]


def test_a_boundary_stays_within_the_file_and_the_article(curator, address):
    motion, before = article(curator, address, MOTION), pages(curator, address)
    impossible = [("Ends here", "2"), ("Ends here", "6"), ("Begins here", "5"), ("Begins here", "")]
    for button, page in [*impossible, ("New article here", "3"), ("New article here", "9" * 18)]:
        refused = press(curator, motion, button, page=page)
        assert (refused.status_code, "cannot begin or end" in refused.text) == (422, True)
    assert pages(curator, address) == before
    turned = press(curator, motion, "Back", udc="531").location
    assert "This page is not in the article" in curator.text(turned)
    assert curator.page(turned).forms[-1].fields["udc"] == "531"


def test_a_stale_form_overwrites_nothing(library, app, curator, address):
    other, primes = Visitor(app).log_in("boris"), article(curator, address, PRIMES)
    stale, stale_list = opened(other, primes), opened(other, address)
    press(curator, primes, "Save", title="On primes")
    refused = press(other, stale, "Save", title="On density")
    assert refused.status_code == 409
    assert "It now reads “On primes”" in text_of(refused)
    for button in ("Drop", "Checked, go on", "Join the next", "Ends here"):
        assert press(other, stale, button).status_code == 409
    for button in ("Publish", "Discard the upload", "Save"):
        press(other, stale_list, button)
        assert "The upload has changed since you opened it" in other.text(address)
    assert press(other, stale, "Save", udc="511.2").status_code == 303
    assert published(library, curator, address)["On primes"].classifications[0].value == "511.2"


def test_publishing_or_uploading_again_duplicates_nothing(library, curator, address, issue):
    published(library, curator, address)
    keys = sorted(dict(library.records()))
    published(library, curator, address)
    assert "0 new, 0 changed, 3 unchanged" in curator.text(address)
    assert upload(curator, issue, "copy.pdf", "other") == address
    assert "has been uploaded before" in curator.text(address)
    press(curator, address, "Discard the upload")
    published(library, curator, upload(curator, issue, "copy.pdf"))
    assert sorted(dict(library.records())) == keys


def test_publishing_again_leaves_just_the_articles_as_they_stand(library, curator, address):
    published(library, curator, address)
    keys = {record.title: key for key, record in library.records()}
    press(curator, article(curator, address, PRIMES), "Save", udc="511.2")
    press(curator, article(curator, address, TENSORS), "Drop")
    anew = {"title": "Quite another work", "authors": "D. A. Grave", "first_page": "90"}
    press(curator, article(curator, address, MOTION), "Ends here", page="3", **anew)
    assert "changed since it was published" in curator.text(address)
    assert published(library, curator, address).keys() == {PRIMES, "Quite another work"}
    assert dict(library.records())[keys[PRIMES]].classifications[0].value == "511.2"
    links = curator.page(address).xpath("//a[. = 'Its record']/@href")
    assert [curator.get(each).status_code for each in links] == [200, 200]

    press(curator, article(curator, address, TENSORS), "Bring back")
    published(library, curator, address)
    assert dict(library.records())[keys[TENSORS]].title == TENSORS


def test_what_all_articles_share_can_be_changed(library, curator, address):
    press(curator, address, "Save", collection="analysis", year="1927")
    assert {each.published.year for each in published(library, curator, address).values()} == {1927}
    press(curator, address, "Save", collection="third")
    published(library, curator, address)
    assert {key.split(":")[-1].split("/")[0] for key, _ in library.records()} == {"analysis"}


def test_publishing_into_a_busy_collection_can_be_tried_again(library, curator, store, address):
    with upkeep.exclusively(store, "notes"):
        press(curator, address, "Publish")
    assert "Publishing did not finish: notes: another run is working" in curator.text(address)
    press(curator, address, "Try again")
    assert len(list(library.records())) == 3


def test_the_page_says_while_the_files_are_not_served(library, curator, reader, address, folder):
    assert "[sources.notes] serve_files = true" in curator.text(address)
    (folder / "ldml.toml").write_text("[sources.notes]\nserve_files = true")
    assert "serve_files" not in curator.text(address)
    published(library, curator, address)
    record = curator.page(address).xpath("//a[. = 'Its record']/@href")[0]
    link = reader.page(record).xpath("//meta[@name='citation_pdf_url']/@content")[0]
    assert reader.get(link).data.startswith(b"%PDF")


def test_the_pages_are_in_russian_too(curator, address):
    assert "Статей: 3." in curator.text(address, lang="ru")
    assert "Статья 1 из 3" in curator.text(article(curator, address, PRIMES), lang="ru")
