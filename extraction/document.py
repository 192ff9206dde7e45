"""A PDF, or a folder of page images, which is opened only in processes that can be ended."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Self, TypeVar

import msgspec

from catalog.children import Child, processors
from catalog.errors import UnreadableError
from catalog.limits import LimitError, check_size
from extraction import limits
from extraction.pages import Bookmark, Origin, Page
from extraction.reading import ocr

T = TypeVar("T")

# Text is read so quickly that more would only take memory.
_MOST_READERS_OF_TEXT = 4
_PAGES_WORTH_A_READER = 30
_MOST_FAILED_PAGES = 3
_WORKER = "extraction.reading.worker"
_ANSWER = msgspec.msgpack.Decoder(tuple[str, msgspec.Raw])


class Document:
    """Pages are counted from 1. An UnreadableError's text follows "Cannot read FILE: "."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self._idle: list[Child] = []
        self._busy: set[Child] = set()
        self._lock = threading.Lock()
        try:
            check_size(self._size(), limits.FILE_BYTES, "it is")
            outline = self._ask(tuple[int, list[Bookmark]], limits.SECONDS_FOR_A_PAGE, "outline")
            self.count, self.bookmarks = outline
            if self.count > limits.PAGES:
                raise LimitError(f"it has more than the limit of {limits.PAGES:,} pages")
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()

    def pages(
        self, languages: str | None = "", watch: Callable[[int], None] = lambda count: None
    ) -> list[Page]:
        """Every page. `languages` are Tesseract's, and None means no OCR at all.

        `watch` is told how many are done. One that cannot be read comes with its problem.
        """
        models = "" if languages is None else ocr.models(languages)
        readers = min(processors(), _MOST_READERS_OF_TEXT, self.count // _PAGES_WORTH_A_READER + 1)
        pages, unread = {}, list[int]()
        for page in self._each(self._text, list(range(1, self.count + 1)), readers):
            pages[page.number] = page
            # A page with no size could not even be opened.
            unread += [page.number] * bool(models and page.problem and page.width)
            watch(len(pages) - len(unread))
        for done, page in enumerate(self._each(self._recogniser(models), unread, processors()), 1):
            pages[page.number] = page
            watch(self.count - len(unread) + done)
        return list(pages.values())

    def cut(self, first: int, last: int, out: Path) -> None:
        """Writes these pages as a PDF."""
        self._ask(type(None), limits.SECONDS_FOR_A_FILE, "cut", first, last, str(out.absolute()))

    def picture(self, number: int, pixels: int = 1400) -> bytes:
        """A JPEG of the page, whose longer side has so many pixels."""
        return self._ask(bytes, limits.SECONDS_FOR_A_PAGE, "picture", number, pixels)

    def _size(self) -> int:
        try:
            size = self.path.stat().st_size
        except OSError as error:
            raise UnreadableError(error.strerror) from error
        if not (self.path.is_dir() or self.path.is_file()):
            raise UnreadableError("it is not an ordinary file")
        return size

    def _text(self, number: int) -> Page:
        return self._ask(Page, limits.SECONDS_FOR_A_PAGE, "page", number)

    def _recogniser(self, models: str) -> Callable[[int], Page]:
        seconds = limits.SECONDS_FOR_A_PAGE + limits.SECONDS_FOR_OCR
        return lambda number: self._ask(Page, seconds, "recognised", number, models)

    def _each(self, read: Callable[[int], Page], numbers: list[int], width: int) -> Iterator[Page]:
        """A file that keeps running into the limits is given up, as it might take days."""
        threads, failed = ThreadPoolExecutor(width), 0
        try:
            for number, reading in [(each, threads.submit(read, each)) for each in numbers]:
                try:
                    yield reading.result()
                except UnreadableError as error:
                    if (failed := failed + isinstance(error, LimitError)) >= _MOST_FAILED_PAGES:
                        message = f"{failed} pages are past a limit. As to page {number}, {error}"
                        raise LimitError(message) from error
                    yield Page(number, origin=Origin.NONE, problem=str(error))
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            with self._lock:
                for child in self._busy:
                    child.kill()
            threads.shutdown()

    def _ask(self, kind: type[T], seconds: float, method: str, *arguments: Any) -> T:
        with self._lock:
            child = self._idle.pop() if self._idle else Child(_WORKER, str(self.path))
            self._busy.add(child)
        is_alive = False
        try:
            problem, answer = _ANSWER.decode(
                child.ask(msgspec.msgpack.encode((method, arguments)), seconds)
            )
            is_alive = True
        except TimeoutError as error:
            raise LimitError(f"it took longer than the limit of {seconds:g} s") from error
        except (OSError, EOFError) as error:
            raise LimitError("it is damaged, or needs more memory than the limit") from error
        finally:
            with self._lock:
                self._busy.remove(child)
                self._idle.append(child) if is_alive else child.close()
        if problem:
            raise UnreadableError(problem)
        return msgspec.msgpack.decode(answer, type=kind)
