"""The text that a PDF page holds, gathered into lines."""

import ctypes
import math
import re
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from extraction import limits
from extraction.pages import LEVEL, RAISED, WIDE, Line
from extraction.reading import glyphs

_BOLD = re.compile(
    r"bold|black|demi|heavy|medi|-bd|[.-]b$|cmb|(?:cm|sf|la|ec|lh|tc)(?:ss)?(?:bx|bi|bl|rb|sx|xc)"
    r"|wncyb|lbx|TB$",
    re.IGNORECASE,
)
_ITALIC = re.compile(
    r"ital|obli|slant|[.-]i$|-it|(?:cm|sf|la|ec|lh)(?:bx)?(?:ti|sl|bi|bl)|wncyi", re.IGNORECASE
)
_ITALIC_FLAG = 64
_STROKED = 2
# In ems. A wider gap parts two columns or cells.
_GAP = 2.5
_ACCENT_REACH = 30
_ACCENTS = frozenset(map(ord, glyphs.ACCENTS))


class Type(NamedTuple):
    font: str
    size: float
    is_bold: bool
    is_italic: bool


@dataclass(slots=True)
class Span:
    """A run of characters in one type, on one baseline."""

    text: str
    type: Type
    left: float
    right: float
    baseline: float


def lines_of(page: pypdfium2.PdfPage, number: int) -> list[Line] | None:
    """In the order of the file. None if its text is garbage."""
    text = page.get_textpage()
    try:
        spans = list(_Characters(page, text.raw).spans())
    finally:
        text.close()
    mended = glyphs.recoded([(span.type.font, span.text) for span in spans])
    if glyphs.is_garbage(" ".join(mended)):
        return None
    for span, spelt in zip(spans, mended, strict=True):
        span.text = glyphs.CONTROL.sub("", spelt)
    return [line for row in _rows(_with_accents(spans)) if (line := _line(row, number)).marked]


class _Characters:
    """PDFium is asked two things of each character, and the rest once for each piece of text."""

    def __init__(self, page: pypdfium2.PdfPage, text: Any) -> None:
        self._text = text
        self._turn = math.radians(page.get_rotation())
        left, bottom, right, top = page.get_bbox()
        corners = [self._upright(x, y) for x in (left, right) for y in (bottom, top)]
        self._left, self._top = min(x for x, _ in corners), max(y for _, y in corners)
        self._fonts: dict[int, tuple[str, bool, bool]] = {}

    def spans(self) -> Iterator[Span]:
        letters: list[str] = []
        current, first, last = 0, 0, 0
        for index in range(min(raw.FPDFText_CountChars(self._text), limits.CHARACTERS_ON_A_PAGE)):
            code = raw.FPDFText_GetUnicode(self._text, index)
            if code in (10, 13, 32) and raw.FPDFText_IsGenerated(self._text, index):
                letters.append(" " * (code == 32))
                continue
            if code in _ACCENTS and letters[-1:] == [" "] and self._touch(last, index + 1):
                letters.pop()
            piece = _address(raw.FPDFText_GetTextObject(self._text, index))
            if piece != current:
                yield from self._span("".join(letters), first, last) if current else ()
                letters, current, first = [], piece, index
            is_hyphen = code == 2 and raw.FPDFText_IsHyphen(self._text, index)
            letters.append("-" if is_hyphen else chr(min(code, 0x10FFFF)))
            last = index
        yield from self._span("".join(letters), first, last) if current else ()

    def _touch(self, one: int, other: int) -> bool:
        """PDFium takes the kern before an accent for a space."""
        first, second = raw.FS_RECTF(), raw.FS_RECTF()
        raw.FPDFText_GetLooseCharBox(self._text, one, first)
        raw.FPDFText_GetLooseCharBox(self._text, other, second)
        return bool(second.left - first.right < (first.top - first.bottom) / 8)

    def _span(self, letters: str, first: int, last: int) -> Iterator[Span]:
        """Text that is not level, such as a stamp in the margin, is left out."""
        matrix, box, x, y = raw.FS_MATRIX(), raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
        raw.FPDFText_GetMatrix(self._text, first, matrix)
        along, across = self._upright(matrix.a, matrix.b)
        if along <= 0 or abs(across) > along / 5:
            return
        raw.FPDFText_GetCharOrigin(self._text, first, x, y)
        raw.FPDFText_GetLooseCharBox(self._text, last, box)
        left, baseline = self._upright(x.value, y.value)
        right = max(self._upright(box.right, box.top)[0], self._upright(box.left, box.bottom)[0])
        piece = raw.FPDFText_GetTextObject(self._text, first)
        font, is_bold, is_italic = self._font(raw.FPDFTextObj_GetFont(piece))
        is_bold |= raw.FPDFTextObj_GetTextRenderMode(piece) == _STROKED
        height = abs(self._upright(matrix.c, matrix.d)[1])
        size = abs(raw.FPDFText_GetFontSize(self._text, first)) * height
        if size < 2:
            # A font of bitmaps has a scale of its own.
            size = 2.1 * (right - left) / max(len(letters.strip()), 1)
        kind = Type(font, round(size, 1), is_bold, is_italic)
        yield Span(letters, kind, left - self._left, right - self._left, self._top - baseline)

    def _font(self, font: Any) -> tuple[str, bool, bool]:
        if (key := _address(font)) not in self._fonts:
            buffer = ctypes.create_string_buffer(200)
            raw.FPDFFont_GetBaseFontName(font, buffer, len(buffer))
            name = buffer.value.decode("latin-1").rpartition("+")[2]
            is_italic = _ITALIC.search(name) or max(raw.FPDFFont_GetFlags(font), 0) & _ITALIC_FLAG
            self._fonts[key] = (
                name or f"#{len(self._fonts)}",
                bool(_BOLD.search(name)),
                bool(is_italic),
            )
        return self._fonts[key]

    def _upright(self, x: float, y: float) -> tuple[float, float]:
        if not self._turn:
            return x, y
        cosine, sine = math.cos(self._turn), math.sin(self._turn)
        return x * cosine + y * sine, y * cosine - x * sine


def _address(pointer: Any) -> int:
    return ctypes.addressof(pointer.contents) if pointer else 0


def _with_accents(spans: list[Span]) -> list[Span]:
    """An accent that is drawn apart goes before the letter that it stands over."""
    kept: list[Span] = []
    for span in spans:
        middle, accent = (span.left + span.right) / 2, span.text.strip()
        under = (
            each
            for each in (reversed(kept[-_ACCENT_REACH:]) if accent in glyphs.ACCENTS else ())
            if each.left < middle < each.right
            and abs(each.baseline - span.baseline) < span.type.size
        )
        if base := next(under, None):
            at = int(len(base.text.rstrip()) * (middle - base.left) / (base.right - base.left))
            at = glyphs.nearest_base(base.text, at, accent)
            base.text = base.text[:at] + accent + base.text[at:]
        else:
            kept.append(span)
    return kept


def _rows(spans: list[Span]) -> Iterator[list[Span]]:
    row: list[Span] = []
    largest = None
    for span in spans:
        if largest and row:
            size = max(largest.type.size, span.type.size)
            is_level = abs(span.baseline - largest.baseline) < 0.6 * size
            if not (is_level and -size * 1.5 < span.left - row[-1].right < size * _GAP):
                yield row
                row, largest = [], None
        row.append(span)
        if not largest or span.type.size > largest.type.size:
            largest = span
    yield from [row] * bool(row)


def _line(row: list[Span], number: int) -> Line:
    letters = Counter[Type]()
    for span in row:
        letters[span.type] += sum(map(str.isalpha, span.text)) + 0.01  # type: ignore[assignment]
    main = letters.most_common(1)[0][0]
    baseline = statistics.median(span.baseline for span in row if span.type == main)
    pieces, end = [], row[0].left
    for span in row:
        is_raised = baseline - span.baseline > main.size / 6 and span.type.size < main.size * 0.92
        gap = (span.left - end) / main.size
        pieces.append(WIDE if gap > 0.9 else " " * (gap > 0.25))
        core = span.text.strip()
        pieces.append(
            span.text.replace(core, f"{RAISED}{core}{LEVEL}") if is_raised and core else span.text
        )
        end = span.right
    text = glyphs.tidied("".join(pieces).replace(LEVEL + RAISED, ""))
    left, right = round(row[0].left, 1), round(max(span.right for span in row), 1)
    return Line(text, left, right, round(baseline, 1), main.size, main.font, *main[2:], number)
