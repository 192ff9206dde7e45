"""`ldml split`: an issue's articles in a folder, and the report of it."""

import shlex
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from catalog.errors import SettingsError, UnreadableError
from catalog.files import new_folder
from crosswalks import tables
from crosswalks.rows import proofs
from exports.output import check_folder
from extraction.articles import Article
from extraction.document import Document
from extraction.offprints import write_offprints
from extraction.pages import unread_in
from harvester.importing.pdfs import PdfOptions, read_issue
from harvester.importing.trees import legible
from publishing.reading import finished

TABLE = "articles.csv"


class Split(NamedTuple):
    """`articles` are by the names of their files."""

    articles: dict[str, Article]
    unread: list[str]


def split(path: Path, out: Path, options: PdfOptions) -> Split:
    if not path.exists():
        raise SettingsError(f"There is no file or folder {path}.")
    check_folder(out)
    try:
        with Document(path) as document, new_folder(out) as folder:
            pages, found = read_issue(document, options)
            found = [msgspec.structs.replace(each, record=finished(each.record)) for each in found]
            names = write_offprints(document, pages, found, legible(path.resolve().stem), folder)
            articles = dict(zip(names, found, strict=True))
            rows = [
                proofs.row_of(each.record, name, _pages(each), each.doubts)
                for name, each in articles.items()
            ]
            tables.write_table(folder / TABLE, proofs.HEADER, rows)
    except UnreadableError as error:
        raise UnreadableError(f"Cannot read {path}: {error}. {out} was not written.") from error
    return Split(articles, unread_in(pages))


def as_json(done: Split) -> dict[str, Any]:
    listed = [
        {"first_page": each.first_page, "last_page": each.last_page, "file": name}
        | {"record": msgspec.to_builtins(each.record), "doubts": each.doubts}
        for name, each in done.articles.items()
    ]
    return {"articles": listed}


def as_lines(done: Split, out: Path) -> Iterator[str]:
    for each in done.articles.values():
        authors = ", ".join(person.names[0].surname for person in each.record.contributors)
        shown = textwrap.shorten(
            f"{authors}. {each.record.title}".lstrip(". "), 76, placeholder=" …"
        )
        yield f"{_pages(each):>9}  {shown}" + f"  (check: {', '.join(each.doubts)})" * bool(
            each.doubts
        )
    count = len(done.articles)
    yield f"{out}: {count:,} article{'s' * (count > 1)}. Check {out / TABLE}, and then run:"
    yield f"  ldml import {shlex.quote(str(out))} --name NAME"


def _pages(article: Article) -> str:
    return f"{article.first_page}-{article.last_page}"
