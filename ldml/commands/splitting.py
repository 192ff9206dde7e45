"""The command that cuts an issue into articles, and the options of all that read a PDF."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ldml import console
from ldml.commands.options import AsJson, Config, interruptible

if TYPE_CHECKING:
    from harvester.importing.pdfs import PdfOptions

Journal = Annotated[
    str, typer.Option(metavar="TITLE", help="PDF: the journal, or the volume's title.")
]
Year = Annotated[int | None, typer.Option(min=1000, max=2999, metavar="N", help="PDF: the year.")]
Volume = Annotated[str, typer.Option(metavar="N", help="PDF: the volume.")]
IssueNumber = Annotated[str, typer.Option(metavar="N", help="PDF: the issue.")]
InFolders = Annotated[
    bool, typer.Option("--pdf", help="Also read the PDFs and page images in a folder.")
]


def split(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A PDF, or a folder of page images.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new or empty folder.")],
    journal: Journal = "",
    year: Year = None,
    volume: Volume = "",
    issue: IssueNumber = "",
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Cut an issue into a PDF for each article, with a table of their metadata.

    Check the table in a spreadsheet, and then give the folder to "ldml import".
    """
    from ldml import splitting

    with interruptible(f"{out} was not written."), console.counter(file.name, "pages") as watch:
        done = splitting.split(file, out, pdf_options(journal, year, volume, issue, watch))
    for line in done.unread:
        console.say(f"{file.name}: {line}.")
    if as_json:
        console.report_json(splitting.as_json(done))
    else:
        console.report(*splitting.as_lines(done, out))


def pdf_options(
    journal: str,
    year: int | None,
    volume: str,
    issue: str,
    watch: Callable[[int], None],
    *,
    in_folders: bool = False,
) -> "PdfOptions":
    from extraction.imprints import Imprint
    from harvester.importing.pdfs import PdfOptions
    from ldml import settings

    given = Imprint(journal.strip(), year, volume.strip(), issue.strip())
    return PdfOptions(settings.load().pdf.ocr_languages, given, in_folders, watch=watch)
