"""Reads an upload: its pages, its articles, and a picture of each page.

The pictures are made now, so that no web request has to open the file.
"""

from collections.abc import Iterator, Sequence
from itertools import count

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.limits import LimitError
from curation.uploads import state
from curation.uploads.jobs import Work
from curation.uploads.state import Proof, Step
from extraction.articles import Article, Issue
from extraction.document import Document
from extraction.pages import Page
from publishing.reading import finished

_PIXELS = 1200
_MOST_FAILED_PICTURES = 3


def read(work: Work, languages: str) -> None:
    work.report(Step.PAGES)
    with work.file() as path, Document(path) as document:
        pages = document.pages(languages, lambda n: work.report(Step.PAGES, n, document.count))
        articles = Issue(pages, document.bookmarks).articles()
        _make_pictures(work, document, pages)
    upload = replace(
        work.upload,
        job=None,
        pages=len(pages),
        needing_ocr=tuple(page.number for page in pages if page.problem and page.width),
        damaged=tuple(page.number for page in pages if page.problem and not page.width),
        revision=work.upload.revision + bool(work.upload.pages),
    )
    with work.writing() as transaction:
        proofs = list(_renewed(state.proofs_of(transaction, upload.digest), articles))
        transaction.key_values.put(state.PAGES, {upload.digest: pages})
        transaction.key_values.put(state.PROOFS, {upload.digest: proofs})
        state.save(transaction, upload)


def _make_pictures(work: Work, document: Document, pages: Sequence[Page]) -> None:
    """Drawing may run into the limits where reading did not. Then the rest goes without."""
    failed = 0
    for page in pages:
        work.report(Step.PICTURES, page.number - 1, len(pages))
        if not page.width or failed >= _MOST_FAILED_PICTURES:
            continue
        try:
            picture = document.picture(page.number, _PIXELS)
        except UnreadableError as error:
            failed += isinstance(error, LimitError)
            continue
        with work.writing() as transaction:
            name = state.picture_id(work.upload.digest, page.number)
            transaction.key_values.put(state.PICTURES, {name: picture})


def _renewed(earlier: Sequence[Proof], articles: Sequence[Article]) -> Iterator[Proof]:
    """What a curator has worked on outlasts a second reading, and is not found again."""
    touched = [each for each in earlier if each.revision]
    others = {(e.first_page, e.last_page, e.extracted.title) for e in earlier if not e.revision}
    taken = {page for e in touched for page in (e.first_page, *range(e.first_page, e.last_page))}
    numbers = count(max((each.number for each in earlier), default=0) + 1)
    yield from touched
    for each in articles:
        first, last, record = each.first_page, each.last_page, finished(each.record)
        if first not in taken or (first, last, record.title) in others:
            yield Proof(next(numbers), first, last, record, each.doubts)
