"""Harvests a journal from the pages of Math-Net.Ru: its issues, then each issue's articles."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.store.originals import Known
from catalog.store.set_aside import Rejected
from catalog.text.decoding import decode
from catalog.times import now
from crosswalks.mathnet import PREFIX
from crosswalks.mathnet.contents import Issue, issue_links, paper_ids
from harvester.checkpoint import Checkpoint
from harvester.errors import HarvestError, MissingPageError, PageError
from harvester.pages import fetch_page
from harvester.progress import ListProgress, Reading, Sweep
from harvester.source import Source
from harvester.transport import Transport
from publishing.reading import pack_pages

T = TypeVar("T")

# The pages carry no date of change, and the newest issues still gain articles.
_ISSUES_READ_AGAIN = 2
_MOST_FAILURES_IN_A_ROW = 5
_MOST_RETRIED = 1000


class MathNetHarvest:
    def __init__(self, source: Source, checkpoint: Checkpoint, transport: Transport) -> None:
        self._source = source
        self._checkpoint = checkpoint
        self._transport = transport
        self._failures = 0

    def run(self) -> None:
        journal, progress = self._source.journal, self._checkpoint.progress
        if progress.sweep_is_due(self._source.sweep_days, now()):
            progress.sweep = progress.sweep or Sweep()
        path = f"/php/archive.phtml?jrnid={journal}&wshow=contents&option_lang=rus"
        issues = self._list("the list of issues", path, issue_links)
        state = progress.lists.setdefault(journal, ListProgress())
        if not state.reading or state.reading.for_sweep != bool(progress.sweep):
            state.reading = progress.new_reading(for_sweep=bool(progress.sweep))
        if not progress.sweep:
            self._retry_set_aside(state.reading)
        failures = self._read_issues(issues, state.reading)
        if failures:
            more = f" (and {len(failures) - 1} more issues failed)" * (len(failures) > 1)
            raise HarvestError(failures[0] + more)
        state.reading = None

    def recover(self, missed: Known) -> None:
        """The issues' pages are the whole truth: an article that none lists is gone."""

    def _read_issues(self, issues: list[Issue], reading: Reading) -> list[str]:
        progress = self._checkpoint.progress
        done = progress.sweep.lists_done if progress.sweep else progress.issues_done
        newest = [issue for issue in issues if issue.key in done][-_ISSUES_READ_AGAIN:]
        failures = []
        for issue in issues:
            if issue.key in done and issue not in newest:
                continue
            try:
                papers = self._list(f"the issue {issue.key}", issue.path, paper_ids)
            except PageError as error:
                failures.append(str(error))
                self._count_failure(error)
                continue
            self._read_papers(papers, reading)
            done.add(issue.key)
            progress.issues_done.add(issue.key)
            self._checkpoint.commit()
        return failures

    def _read_papers(self, papers: list[str], reading: Reading) -> None:
        met = self._checkpoint.met(reading, [Original(paper) for paper in papers])
        known = {} if reading.for_sweep else self._checkpoint.known(papers)
        for paper in papers:
            if paper not in met and (paper not in known or known[paper].deleted):
                self._read_paper(paper, reading)

    def _retry_set_aside(self, reading: Reading) -> None:
        with self._checkpoint.store.reading() as transaction:
            reasons = transaction.set_aside.reasons(self._checkpoint.source.id, _MOST_RETRIED)
        for paper, _ in reasons:
            self._read_paper(paper, reading)
            self._failures = 0

    def _read_paper(self, paper: str, reading: Reading) -> None:
        url = self._source.public_url
        header = Original(paper, prefix=PREFIX, base_url=url, harvested=now())
        try:
            original = replace(header, content=pack_pages(*self._article_pages(paper)))
        except PageError as error:
            self._checkpoint.commit((), [Rejected(header, str(error))], reading, [header])
            self._count_failure(error)
        else:
            self._checkpoint.commit([original], (), reading, [header])

    def _article_pages(self, paper: str) -> list[bytes]:
        russian = self._page("the Russian page", f"/rus/{paper}", bytes)
        if not self._transport.may_fetch(self._url(f"/eng/{paper}")):
            return [russian]
        try:
            return [russian, self._page("the English page", f"/eng/{paper}", bytes)]
        except MissingPageError:
            return [russian]

    def _list(self, what: str, path: str, read: Callable[[str, str], T]) -> T:
        def listed(page: bytes) -> T:
            try:
                return read(decode(page, "windows-1251").text, self._source.journal)
            except UnreadableError as error:
                raise UnreadableError(f"unreadable: {error}") from error

        return self._page(what, path, listed)

    def _page(self, what: str, path: str, read: Callable[[bytes], T]) -> T:
        page = fetch_page(self._transport, what, self._url(path), read)
        self._failures = 0
        return page

    def _url(self, path: str) -> str:
        return self._source.url.rstrip("/") + path

    def _count_failure(self, error: PageError) -> None:
        self._failures += 1
        if self._failures >= _MOST_FAILURES_IN_A_ROW:
            raise HarvestError(f"the site keeps failing: {error}") from error
