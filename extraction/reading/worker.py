"""The process that holds a file open. If PDFium crashes, hangs or swells, only this one ends."""

import io
import math
import re
import resource
import sys
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

import msgspec
import pypdfium2
from pypdfium2 import raw

from catalog.errors import UnreadableError
from extraction import limits
from extraction.pages import Bookmark, Line, Origin, Page
from extraction.reading import ocr, scans
from extraction.reading.text_layer import lines_of

# PDFium keeps every object that it has read, until the file is closed.
_PAGES_BEFORE_REOPENING = 25
_MOST_BOOKMARKS = 10_000
_FEWEST_LETTERS = 20
# A scan's only text may be the stamp of the library that made it.
_FEWEST_LETTERS_ON_A_SCAN = 200
_DATED = re.compile(rb"(?<=/CreationDate\(D:)[0-9]{14}|(?<=/ID\[<)[0-9A-F]{32}><[0-9A-F]{32}")


class Reader:
    """Its public methods are what `Document` may ask. Pages are counted from 1."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._frames = scans.frames_in(path) if path.is_dir() else []
        self._pdf: pypdfium2.PdfDocument | None = None
        self._uses = 0

    def outline(self) -> tuple[int, list[Bookmark]]:
        """The number of pages, and the bookmarks."""
        if self._frames:
            return len(self._frames), []
        pdf, _ = self._holder(1)
        marks = []
        for _, mark in zip(range(_MOST_BOOKMARKS), pdf.get_toc(max_depth=3), strict=False):
            target = mark.get_dest()
            with suppress(UnicodeError):
                marks.append(Bookmark(mark.get_title(), ((target and target.get_index()) or 0) + 1))
        return len(pdf), marks

    def page(self, number: int) -> Page:
        """Its own text. One that has none that is fit to read has no origin."""
        pdf, index = self._holder(number)
        page = pdf[index]
        lines, (width, height) = lines_of(page, number), page.get_size()
        if lines is None or _is_picture_of_text(page, lines):
            return Page(number, width, height, tuple(lines or ()), Origin.NONE, "it needs OCR")
        return Page(number, width, height, tuple(lines))

    def recognised(self, number: int, languages: str) -> Page:
        pdf, index = self._holder(number)
        page = pdf[index]
        width, height = page.get_size()
        scale = min(ocr.DOTS_PER_INCH / 72, math.sqrt(limits.PIXELS / max(width * height, 1)))
        picture = page.render(scale, grayscale=True).to_pil()
        lines = ocr.recognised(picture, scale, languages, number)
        return Page(number, width, height, tuple(lines), Origin.OCR)

    def picture(self, number: int, pixels: int) -> bytes:
        """A JPEG whose longer side has so many pixels."""
        pdf, index = self._holder(number)
        page = pdf[index]
        picture = page.render(pixels / max(*page.get_size(), 1)).to_pil()
        picture.convert("RGB").save(data := io.BytesIO(), "JPEG", quality=80)
        return data.getvalue()

    def cut(self, first: int, last: int, out: str) -> None:
        """The same pages always give the same bytes, so that a second import changes nothing."""
        part = pypdfium2.PdfDocument.new()
        if self._frames:
            for number in range(first, last + 1):
                with suppress(UnreadableError):
                    part.import_pages(self._holder(number)[0])
        else:
            self._uses += _PAGES_BEFORE_REOPENING
            part.import_pages(self._holder(first)[0], list(range(first - 1, last)))
        with Path(out).open("w+b") as file:
            part.save(file)
            for start in (0, max(file.tell() - 1024, 0)):
                file.seek(start)
                undated = _DATED.sub(_constant, file.read(1024))
                file.seek(start)
                file.write(undated)
        part.close()

    def _holder(self, number: int) -> tuple[pypdfium2.PdfDocument, int]:
        """A PDF that has the page, and the page's index there."""
        if self._frames:
            return scans.as_pdf(*self._frames[number - 1]), 0
        self._uses += 1
        if self._pdf is None or self._uses > _PAGES_BEFORE_REOPENING:
            if self._pdf is not None:
                self._pdf.close()
            self._pdf, self._uses = None, 0
            self._pdf = pypdfium2.PdfDocument(self._path)
        return self._pdf, number - 1


def _constant(found: re.Match[bytes]) -> bytes:
    return b"19700101000000" if len(found[0]) == 14 else re.sub(rb"\w", b"0", found[0])


def _is_picture_of_text(page: pypdfium2.PdfPage, lines: list[Line]) -> bool:
    """A blank page, or one with a small figure, needs no OCR."""
    letters = sum(len(line.marked) for line in lines)
    if letters >= _FEWEST_LETTERS_ON_A_SCAN:
        return False
    objects = list(page.get_objects(max_depth=3))
    boxes = (each.get_bounds() for each in objects if each.type == raw.FPDF_PAGEOBJ_IMAGE)
    pictured = sum((right - left) * (top - bottom) for left, bottom, right, top in boxes)
    # Letters may also be drawn as outlines.
    is_drawn = letters < _FEWEST_LETTERS and (len(objects) > 200 or pictured > 0)
    return is_drawn or pictured > math.prod(page.get_size()) / 2


def _cause(error: Exception) -> str:
    if getattr(error, "err_code", None) in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
        return "it is encrypted. Save a copy with no password"
    if isinstance(error, pypdfium2.PdfiumError):
        return "it is damaged, or is not a PDF"
    if isinstance(error, MemoryError):
        return f"it needs more than {limits.WORKER_BYTES >> 20:,} MB of memory"
    return (isinstance(error, OSError) and error.strerror) or str(error)


def _serve(parent: Connection, path: Path) -> None:
    reader = None
    while True:
        method, arguments = msgspec.msgpack.decode(parent.recv_bytes())
        try:
            reader = reader or Reader(path)
            answer = "", getattr(reader, method)(*arguments)
        except (pypdfium2.PdfiumError, UnreadableError, MemoryError, OSError) as error:
            answer = _cause(error), None
        parent.send_bytes(msgspec.msgpack.encode(answer))


if __name__ == "__main__":
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_DATA, (limits.WORKER_BYTES, limits.WORKER_BYTES))
    with Connection(sys.stdin.fileno()) as connection, suppress(OSError, EOFError):
        _serve(connection, Path(sys.argv[1]))
