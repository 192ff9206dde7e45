"""The demo, served by the real command, as a person meets it."""

import os
import re
import shutil
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urljoin

import psutil
import pytest
import requests
from lxml import etree
from playwright.sync_api import expect, sync_playwright

from extraction.document import Document
from tests.support.command import announced_address, started
from tests.support.pdfs import small_issue

OFFLINE = [
    "--no-sandbox",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# What Chromium reports for these keys under the layout ЙЦУКЕН.
RUSSIAN = {"KeyQ": "й", "KeyR": "к", "KeyU": "г"}


@pytest.fixture(scope="module")
def demo():
    with started("demo", "--port", 0) as process:
        address, printed = announced_address(process)
        account, password = re.search(r"one-time login +(\S+) / (\S+)", printed).groups()
        with requests.Session() as http:
            http.trust_env = False
            yield SimpleNamespace(
                address=address, account=account, password=password, pid=process.pid, http=http
            )


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        names = ("chromium", "chromium-browser", "google-chrome")
        paths = (*map(shutil.which, names), playwright.chromium.executable_path)
        path = next((each for each in paths if each and Path(each).exists()), None)
        if not path:
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop('There is no Chromium. Install it, or run "playwright install chromium".')
        with playwright.chromium.launch(executable_path=path, args=OFFLINE) as launched:
            yield launched


def log_in(page, demo):
    page.get_by_role("link", name="For staff").click()
    page.get_by_label("Account").fill(demo.account)
    page.get_by_label("Password").fill(demo.password)
    page.get_by_role("button", name="Log in").click()
    page.get_by_role("link", name="Review", exact=True).click()
    page.wait_for_url("**/staff/review")


def press_in_russian(page, code):
    event = {"type": "keyDown", "code": code, "key": RUSSIAN[code], "text": RUSSIAN[code]}
    page.context.new_cdp_session(page).send("Input.dispatchKeyEvent", event)


def oai(demo, verb, **arguments):
    answer = demo.http.get(f"{demo.address}/oai", params={"verb": verb, **arguments}, timeout=30)
    return etree.fromstring(answer.content)


def test_the_demo_listens_on_loopback_and_opens_to_its_password_alone(demo):
    sockets = psutil.Process(demo.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
    login = f"{demo.address}/staff/login"
    token = re.search(r'"csrf_token" value="(.+?)"', demo.http.get(login, timeout=30).text)[1]
    for password, status in [(demo.account, 403), (demo.password, 200)]:
        form = {"name": demo.account, "password": password, "csrf_token": token}
        assert demo.http.post(login, form, timeout=30).status_code == status
    assert len(demo.password) >= 16


def test_a_candidate_accepted_by_its_key_reaches_an_aggregator(browser, demo, next_second):
    with browser.new_page(locale="en") as page:
        complaints = []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.goto(demo.address)
        page.get_by_role("searchbox").first.fill("Chebotarev")
        page.keyboard.press("Enter")
        page.wait_for_url("**/search?*")
        page.get_by_role("link", name="К задаче нахождения алгебраических уравнений").click()
        expect(page.get_by_role("heading", level=1)).to_contain_text("К задаче нахождения")

        log_in(page, demo)
        key = page.locator(".printed .title a").get_attribute("href").removeprefix("/records/")
        candidate = page.locator("[aria-keyshortcuts='1']").get_attribute("value")
        next_second()
        since = {"from": oai(demo, "Identify").findtext("{*}responseDate")}
        with page.expect_navigation():
            page.keyboard.press("1")
        [record] = oai(demo, "ListRecords", metadataPrefix="jats", **since).iter("{*}record")
        assert record.findtext(".//{*}identifier") == f"oai:demo.example.org:{key}"
        assert candidate in etree.tostring(record, encoding="unicode")

        with page.expect_navigation():
            press_in_russian(page, "KeyU")
        expect(page.get_by_text("The decision is withdrawn")).to_be_visible()
        press_in_russian(page, "KeyQ")
        page.keyboard.type("r1")
        page.keyboard.press("Enter")
        expect(page.get_by_role("alert")).to_contain_text("Enter")
        expect(page.locator("#ids")).to_have_value("r1")
        page.wait_for_load_state()
        page.keyboard.press("Escape")
        with page.expect_navigation():
            press_in_russian(page, "KeyR")
        expect(page.locator(".last")).to_contain_text("not linked")
        with page.expect_navigation():
            page.keyboard.press("u")
        page.get_by_role("link", name="Completeness").click()
        expect(page.get_by_role("img").first).to_be_visible()

        page.goto(f"{demo.address}/staff/sources/izvestia")
        page.get_by_role("button", name="Harvest now").click()
        runs = page.locator("tbody tr").filter(has_text=re.compile(r"\bcomplete\b"))
        expect(runs).to_have_count(2, timeout=60_000)
    # Chromium notes the status of the page that refused "r1".
    assert [each for each in complaints if "status of 422" not in each] == []


def test_the_demos_issue_is_split_and_its_articles_can_be_read(browser, demo):
    with browser.new_page(locale="en") as page:
        page.goto(f"{demo.address}/search?q=Sample+Issue")
        expect(page.locator(".entries > li")).to_have_count(3)
        page.goto(f"{demo.address}/search?q=horosphere")
        page.get_by_role("link", name="A memoir on the theory of matrices").click()
        link = page.locator("main a[href$='.pdf']").first.get_attribute("href")
    assert demo.http.get(urljoin(demo.address, link), timeout=30).content.startswith(b"%PDF")


def test_an_upload_proofread_by_keyboard_reaches_an_aggregator(browser, demo, tmp_path):
    def press(*keys):
        for key in keys:
            with page.expect_navigation():
                page.keyboard.press(key)

    def served():
        answer = oai(demo, "ListRecords", metadataPrefix="oai_dc", set="sample")
        return {each.findtext(".//{*}title"): each for each in answer.iter("{*}record")}

    before = served()
    with browser.new_page(locale="en") as page:
        complaints = []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("filechooser", lambda box: box.set_files(small_issue(tmp_path / "notes.pdf")))
        page.goto(demo.address)
        log_in(page, demo)
        page.get_by_role("link", name="Uploads").press("Enter")
        expect(page.get_by_label("PDF")).to_be_focused()
        page.keyboard.press("Space")
        expect(page.get_by_label("PDF")).to_have_value(re.compile("notes.pdf"))
        for typed in ("sample", "Notes on Analysis", "1926", "7"):
            page.keyboard.press("Tab")
            page.keyboard.type(typed)
        press("Enter")
        expect(page.locator(".articles tbody tr")).to_have_count(3, timeout=60_000)
        page.wait_for_load_state()

        press("n")
        assert page.locator(".sheet img").evaluate("picture => picture.naturalWidth") > 500
        page.keyboard.press("f")
        page.keyboard.press("Control+A")
        page.keyboard.type("On the density of prime ideals")
        page.keyboard.press("Escape")
        press("2", "ArrowLeft", "e")
        expect(page.get_by_role("heading", level=1)).to_have_text(re.compile(r"PDF: 2\s*$"))
        press("a", "n", "d", "l")
        assert served().keys() == before.keys()
        page.keyboard.press("p")
        press("Enter")
        expect(page.get_by_role("status")).to_contain_text("2 new", timeout=60_000)
    assert complaints == []

    new = {title: record for title, record in served().items() if title not in before}
    assert new.keys() == {"On the density of prime ideals", "Об устойчивости движения"}
    addresses = new["On the density of prime ideals"].itertext()
    [link] = {each for each in addresses if each.endswith(".pdf")}
    assert link.startswith(f"{demo.address}/")
    (tmp_path / "article.pdf").write_bytes(demo.http.get(link, timeout=30).content)
    with Document(tmp_path / "article.pdf") as article:
        [only] = article.pages(None)
    assert any("Chebotarev" in line.text for line in only.lines)
