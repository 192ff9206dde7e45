"""Against a constructed site: no real issue page or English page was ever captured."""

from dataclasses import dataclass, field, replace
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.support import mathnet_pages as pages
from tests.support.aggregator import Aggregator
from tests.support.loopback import Reply, serving

pytestmark = pytest.mark.one_engine


@dataclass
class Site:
    papers: list
    url: str = ""
    replies: dict = field(default_factory=lambda: {"/robots.txt": Reply(status=404)})
    paths: list = field(default_factory=list)

    def __call__(self, request):
        self.paths.append(request.path)
        return self.replies.get(request.path) or Reply(self._page(request).encode("cp1251"))

    def _page(self, request):
        if request.args.get("wshow") == "contents":
            return pages.archive_page(self.papers)
        if request.args:
            return pages.issue_page([p for p in self.papers if self._is_in(p, request.args)])
        _, language, name = request.path.split("/")
        return pages.article_page(next(p for p in self.papers if p.id == name), language)

    def _is_in(self, paper, args):
        query = dict(parse_qsl(urlsplit(pages.issue_path(paper)).query))
        return all(query.get(name) == args.get(name) for name in ("year", "issue"))

    def articles_asked(self):
        return [path.removeprefix("/rus/") for path in self.paths if path.startswith("/rus/")]


@pytest.fixture
def site():
    site = Site([pages.Paper(number=n, issue=str(n // 2)) for n in range(2, 10)])
    with serving(site) as site.url:
        yield site


@pytest.fixture
def library(site, open_library):
    return open_library(
        f'[sources.ivm]\npreset = "mathnet"\njournal = "ivm"\nurl = "{site.url}"\npace = 0'
    )


def held(library):
    return sorted(identifier.partition("/")[2] for identifier, _ in library.records())


def test_journal_becomes_bilingual_records_that_are_not_published(site, library):
    assert library.harvest("ivm").new == 8
    assert held(library) == [paper.id for paper in site.papers]
    _, record = next(library.records())
    assert [title.lang for title in record.titles] == ["ru", "en"]
    assert Aggregator(library).titles() == {}


def test_second_run_reads_only_new_articles(site, library):
    library.harvest("ivm")
    site.papers += [pages.Paper(number=20, issue="4"), pages.Paper(number=21, issue="5")]
    site.paths.clear()
    assert library.harvest("ivm").new == 2
    assert site.articles_asked() == ["ivm20", "ivm21"]


def test_stopped_run_goes_on_from_its_article(site, library):
    site.replies["/rus/ivm5"] = Reply(status=503, headers={"Retry-After": "9000"})
    assert not library.harvest("ivm").complete
    del site.replies["/rus/ivm5"]
    site.paths.clear()
    assert library.harvest("ivm").complete
    assert site.articles_asked() == ["ivm5", "ivm6", "ivm7", "ivm8", "ivm9"]


def test_full_run_finds_corrected_and_vanished_articles(site, library):
    library.harvest("ivm")
    site.papers[1:3] = [replace(site.papers[1], title=pages.Both("Новое имя", "A new name"))]
    run = library.harvest("ivm", full=True)
    assert (run.changed, run.deleted, run.unchanged) == (1, 1, 6)


@pytest.mark.parametrize(
    "reply",
    [
        Reply(pages.portal_page().encode("cp1251")),
        Reply(pages.article_page(pages.Paper(number=77), "rus").encode("cp1251")),
        Reply(status=500),
    ],
    ids=["portal", "another article", "500"],
)
def test_unreadable_page_is_reported_and_asked_for_again(site, library, reply):
    site.replies["/rus/ivm3"] = reply
    run = library.harvest("ivm")
    assert (run.new, run.set_aside) == (7, 1)
    del site.replies["/rus/ivm3"]
    assert library.harvest("ivm").new == 1


@pytest.mark.parametrize("reply", [Reply(status=404), Reply(pages.portal_page().encode("cp1251"))])
def test_article_with_no_english_page_is_kept(site, library, reply):
    site.replies["/eng/ivm3"] = reply
    assert library.harvest("ivm").new == 8


def test_robots_txt_is_obeyed(site, library):
    site.replies["/robots.txt"] = Reply(b"User-agent: *\nDisallow: /php/*wshow=contents\n")
    assert "robots.txt forbids" in library.harvest("ivm").cause
    assert site.paths == ["/robots.txt"]


def test_forbidden_english_pages_are_done_without(site, library):
    site.replies["/robots.txt"] = Reply(b"User-agent: lobachevskii-dml\nDisallow: /eng/\n")
    assert library.harvest("ivm").new == 8
    assert not [path for path in site.paths if path.startswith("/eng/")]


def test_robots_txt_that_fails_allows_nothing(site, library):
    site.replies["/robots.txt"] = Reply(status=500)
    assert not library.harvest("ivm").complete
    assert set(site.paths) == {"/robots.txt"}
