"""A PDF for each article of an issue."""

import re
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

from extraction.articles import Article
from extraction.document import Document
from extraction.pages import TEXT_SUFFIX, Origin, Page

_LONGEST_STEM = 60


def write_offprints(
    document: Document, pages: Sequence[Page], articles: Sequence[Article], stem: str, folder: Path
) -> Iterator[str]:
    """Gives each file's name once it is written. Neighbours that share a page both get it."""
    stem = re.sub(r"[^\w.-]+", "-", stem)[:_LONGEST_STEM].strip(".-") or "article"
    for number, article in enumerate(articles, 1):
        name = f"{stem}-{number:03}.pdf" if len(articles) > 1 else f"{stem}.pdf"
        own = pages[article.first_page - 1 : article.last_page]
        if len(own) == document.count and document.path.is_file():
            shutil.copyfile(document.path, folder / name)
        else:
            document.cut(article.first_page, article.last_page, folder / name)
        if any(page.origin is Origin.OCR for page in own):
            (folder / f"{name}{TEXT_SUFFIX}").write_text(text_of(own), "utf-8")
        yield name


def text_of(pages: Sequence[Page]) -> str:
    """For search, so words that a line's end has broken are joined."""
    lines = "\n".join(line.text for page in pages for line in page.lines)
    return re.sub(r"(?<=[^\W\d_])-\n(?=[^\W\d_])", "", lines)
