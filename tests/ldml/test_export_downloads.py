import io

import pytest

from catalog.original import Original
from exports.names import name_for
from harvester import attachments
from publishing import imported
from tests.support.exporting import PDF, export, files, linked, put
from tests.support.loopback import Reply


def test_an_imported_pdf_goes_into_its_item_and_is_not_fetched(instance, site):
    attachment = imported.Attachment(
        "pdf/Статья.pdf", attachments.keep(instance.store, io.BytesIO(PDF))
    )
    content = imported.pack(imported.Envelope("saf", b"", attachments=(attachment,)))
    original = Original("a", content, imported.PREFIX)
    put(instance, {"a": linked(f"{site.url}/a.pdf")}, original=original, url="", kind="files")
    assert not export(instance, "saf", "out.zip", download=True).failed
    item, held = name_for("up/a"), files("out.zip")
    assert held[f"{item}/contents"].decode() == "Статья.pdf\tbundle:ORIGINAL\n"
    assert (held[f"{item}/Статья.pdf"], site.asked) == (PDF, [])


def test_a_pdf_is_fetched_only_when_asked_for(instance, site):
    site.replies["/moved"] = Reply(status=302, headers={"Location": "/a.pdf"})
    site.replies["/article/view/1/2"] = Reply(b"<html>")
    site.replies["/article/download/1/2"] = Reply(PDF)
    paths = {"a": "/a.pdf", "b": "/moved", "c": "/article/view/1/2"}
    put(instance, {own: linked(site.url + path) for own, path in paths.items()}, url=site.url)
    export(instance, "saf", "plain")
    assert site.asked == []
    outcome = export(instance, "saf", "out", download=True)
    assert (outcome.full_texts, outcome.failed) == (3, [])
    assert files("out")[f"{name_for('up/b')}/fulltext.pdf"] == PDF


def test_a_failed_download_costs_only_the_file(instance, site):
    site.replies["/page"] = Reply(
        b"<html>Log in</html>", headers={"Content-Type": "application/pdf"}
    )
    urls = [f"{site.url}/page", f"{site.url}/gone", site.url.replace("http", "ftp") + "/a.pdf"]
    put(instance, {str(n): linked(url) for n, url in enumerate(urls)}, url=site.url)
    outcome = export(instance, "saf", "out", download=True)
    assert [each.reason.rpartition(": ")[2] for each in outcome.failed] == [
        "the answer was not a PDF",
        "it was an error page (HTTP 404)",
        "only http and https addresses are fetched",
    ]
    assert [text for name, text in files("out").items() if "contents" in name] == [b""] * 3


def test_a_private_address_is_fetched_only_on_the_sources_own_host(instance, site):
    alias = site.url.replace("127.0.0.1", "localhost")
    site.replies["/moved"] = Reply(status=302, headers={"Location": f"{alias}/a.pdf"})
    put(instance, {"a": linked(f"{site.url}/a.pdf")}, "public")
    put(instance, {"b": linked(f"{site.url}/moved")}, "local", url=site.url)
    outcome = export(instance, "saf", "out", download=True)
    assert ["private address" in each.reason for each in outcome.failed] == [True, True]
    assert site.asked == ["/moved"]


@pytest.mark.parametrize(
    ("reply", "requests"),
    [
        (Reply(status=500), 15),
        (Reply(status=429), 15),
        (Reply(status=503, headers={"Retry-After": "9000"}), 1),
    ],
)
def test_a_host_that_is_down_or_asks_for_a_pause_is_left_alone(instance, site, reply, requests):
    site.replies["/a.pdf"] = reply
    put(instance, {own: linked(f"{site.url}/a.pdf") for own in "abcdefg"}, url=site.url)
    outcome = export(instance, "saf", "out", download=True)
    assert (len(outcome.failed), len(site.asked)) == (7, requests)
    assert "not tried" in outcome.failed[-1].reason


def test_a_scraped_sites_robots_rules_hold_for_its_files(instance, site):
    site.replies["/robots.txt"] = Reply(b"User-agent: *\nDisallow: /a.pdf")
    put(instance, {"a": linked(f"{site.url}/a.pdf")}, url=site.url, kind="mathnet", journal="ivm")
    assert "robots.txt forbids" in export(instance, "saf", "out", download=True).failed[0].reason
    assert site.asked == ["/robots.txt"]
