"""A folder of page images, each shown to the rest of the package as a PDF of one page."""

import io
import re
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

from catalog.errors import UnreadableError
from extraction.pages import IMAGE_SUFFIXES

_FAULTS = (OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError)
_INCHES_HIGH = 10


def frames_in(folder: Path) -> list[tuple[Path, int]]:
    """Each page's file, and its frame there. Page 9 comes before page 10."""
    files = [p for p in folder.iterdir() if p.suffix.lower() in IMAGE_SUFFIXES and p.name[0] != "."]
    files.sort(key=lambda path: re.sub("[0-9]+", lambda n: n[0].zfill(12), path.name.casefold()))
    if not files:
        raise UnreadableError(f"the folder has no page images ({', '.join(IMAGE_SUFFIXES)})")
    return [(path, frame) for path in files for frame in range(_count(path))]


def _count(path: Path) -> int:
    try:
        with Image.open(path) as image:
            return getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
    except _FAULTS:
        # It is reported when it is read, as any bad page is.
        return 1


def as_pdf(path: Path, frame: int) -> pypdfium2.PdfDocument:
    try:
        with Image.open(path) as image:
            image.seek(frame)
            # A camera says 72 dots an inch, whatever it has taken.
            stated = float(image.info.get("dpi", (0,))[0])
            page = _flattened(ImageOps.exif_transpose(image) or image)
            dots = stated if stated > 100 else max(page.height / _INCHES_HIGH, 1)
            options = {} if page.mode == "1" else {"quality": 90}
            page.save(data := io.BytesIO(), "PDF", resolution=dots, **options)
    except _FAULTS as error:
        raise UnreadableError(f"{path.name} is not a whole image ({error})") from error
    return pypdfium2.PdfDocument(data.getvalue())


def _flattened(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        return image.point(lambda value: value / 256).convert("L")
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image if image.mode in ("1", "L") else image.convert("RGB")
