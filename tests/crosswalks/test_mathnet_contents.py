import re

import pytest

from catalog.errors import UnreadableError
from crosswalks.mathnet import recognises_page
from crosswalks.mathnet.contents import issue_links, paper_ids
from tests.support.mathnet_pages import (
    Paper,
    archive_page,
    article_page,
    issue_page,
    issue_path,
    portal_page,
)
from tests.support.shared import CORPUS, needs_shared

PAPER = Paper()
RUSSIAN = article_page(PAPER)
ERROR_PAGE = "<html><head><title>502 Bad Gateway</title></head><body>nginx</body></html>"


def test_issues_come_once_each_oldest_first_and_from_this_journal_only():
    papers = [Paper(issue="10"), Paper(issue="9"), Paper(year=1999), Paper(journal="sm", issue="1")]
    issues = issue_links(archive_page(papers), "ivm")
    assert [issue.key for issue in issues] == ["1999/i3", "2019/i9", "2019/i10"]
    assert (issues[0].year, issues[0].path) == (1999, issue_path(papers[2]))


def test_every_form_of_an_issues_address_gives_one_key_and_a_russian_page_on_the_site():
    query = "wshow=issue&amp;jrnid=sm&year=1997&volume=188&issue=12"
    links = (
        f"<a href='https://example.org/php/contents.phtml?{query}&series=0&option_lang=eng#a'>1</a>"
        f"<a href=/php/archive.phtml?{query}&bshow=contents>1</a>"
        "<a href=/php/contents.phtml?wshow=issue&bookID=5&jrnid=sm&year=1950&volume=31>31</a>"
    )
    volume, issue = issue_links(f"<html><body>{links}</body></html>", "sm")
    assert (volume.key, issue.key) == ("1950/v31/b5", "1997/v188/i12")
    assert re.fullmatch(r"/php/contents\.phtml\?wshow=issue&jrnid=sm.*option_lang=rus", issue.path)


def test_papers_come_once_each_in_page_order_without_the_navigation():
    papers = [Paper(number=9), Paper(number=2), Paper(number=9), Paper(journal="ivmx")]
    page = issue_page(papers).replace("</body>", "<a class=SLink href=/rus/ivm5>Ещё</a></body>")
    assert paper_ids(page, "ivm") == ["ivm9", "ivm2"]


@pytest.mark.parametrize("page", [portal_page(), ERROR_PAGE, "", RUSSIAN], ids=range(4))
@pytest.mark.parametrize("reader", [issue_links, paper_ids])
def test_other_page_is_never_an_empty_list(page, reader):
    with pytest.raises(UnreadableError):
        reader(page, "ivm")


def test_issue_does_not_pass_for_the_list_of_issues():
    page = issue_page([PAPER]).replace("</body>", f"<a href={issue_path(PAPER)}>3</a></body>")
    with pytest.raises(UnreadableError, match="one issue"):
        issue_links(page, "ivm")


@needs_shared
def test_captured_archive_lists_its_issues():
    page = (CORPUS / "mathnet" / "archive-kvant.cp1251.html").read_text("cp1251")
    keys = [issue.key for issue in issue_links(page, "kvant")]
    assert recognises_page(page)
    assert (len(keys), keys[0], keys[9], keys[-1]) == (17, "2024/i1", "2024/i11", "2025/i8")
