"""An issue or an article in PDF, as an input file whose records are its articles."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from catalog.errors import UnreadableError
from crosswalks.pieces import Piece
from crosswalks.rows.proofs import EXTRACTED
from extraction.imprints import Imprint
from extraction.pages import Page, unread_in
from harvester.importing.detection import Contents
from harvester.importing.trees import Folder, Tree

if TYPE_CHECKING:
    from extraction.articles import Article
    from extraction.document import Document

# Readers of PDF allow this much before its header.
_HEADER_BYTES = 1024


@dataclass(frozen=True, slots=True)
class PdfOptions:
    """`languages` are those of OCR. `watch` is told how many pages have been read."""

    languages: str = ""
    given: Imprint = field(default_factory=Imprint)
    in_folders: bool = False
    with_offprints: bool = True
    watch: Callable[[int], None] = lambda count: None


def is_pdf(name: str, start: bytes) -> bool:
    return name.lower().endswith(".pdf") or start[:_HEADER_BYTES].lstrip().startswith(b"%PDF-")


def read_issue(document: "Document", options: PdfOptions) -> tuple[list[Page], list["Article"]]:
    """Raises UnreadableError if it has no article."""
    from extraction.articles import Issue

    pages = document.pages(options.languages, options.watch)
    articles = Issue(pages, document.bookmarks, options.given).articles()
    if not articles:
        raise UnreadableError("; ".join(unread_in(pages)) or "no article was found in it")
    return pages, articles


@contextmanager
def extracted(path: Path, stem: str, options: PdfOptions) -> Iterator[tuple[Contents, Tree]]:
    """The path may be a folder of page images. The tree holds a PDF for each article."""
    from extraction.document import Document

    with Document(path) as document:
        pages, articles = read_issue(document, options)
        offprinted = document if options.with_offprints else None
        with as_contents(offprinted, pages, articles, stem) as found:
            yield found


@contextmanager
def as_contents(
    document: "Document | None", pages: Sequence[Page], articles: Sequence["Article"], stem: str
) -> Iterator[tuple[Contents, Tree]]:
    """With no document, the records come without their PDFs."""
    from extraction.offprints import write_offprints

    with tempfile.TemporaryDirectory(prefix="ldml-offprints-") as folder:
        files: list[tuple[str, ...]] = [()] * len(articles)
        if document:
            out = Path(folder)
            names = write_offprints(document, pages, articles, stem, out, with_all_texts=True)
            files = [(name,) for name in names]
        pieces = [
            Piece(
                f"page {each.first_page}",
                EXTRACTED,
                msgspec.json.encode(each.record),
                files=own,
                doubts=each.doubts,
            )
            for each, own in zip(articles, files, strict=True)
        ]
        yield Contents(pieces, unread=tuple(unread_in(pages))), Folder(Path(folder))
