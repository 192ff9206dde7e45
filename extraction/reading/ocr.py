"""A picture of a page as lines, by Tesseract."""

import functools
import io
import os
import re
import shutil
import subprocess
from typing import TYPE_CHECKING

from lxml import etree

from catalog.errors import SettingsError, UnreadableError
from catalog.text.languages import script_of
from catalog.text.russian.lookalikes import without_lookalikes
from catalog.xml.documents import Element
from extraction import limits
from extraction.pages import Line
from extraction.reading.glyphs import tidied

if TYPE_CHECKING:
    from PIL.Image import Image

DOTS_PER_INCH = 300
USUAL_LANGUAGES = ("rus", "eng")
_KINDS_OF_LINE = ("ocr_line", "ocr_header", "ocr_caption", "ocr_textfloat")
_LATIN_WORD = re.compile(r"\b[A-Z]{3,}\b")
_BORDER = 8
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")


def models(languages: str) -> str:
    """Tesseract's argument for the languages, or nothing if it is not installed.

    With none named, it is those of Russian and English that are installed.
    """
    if not shutil.which("tesseract"):
        return ""
    wanted = [each for each in re.split(r"[+, ]", languages) if each]
    if missing := [each for each in wanted if each not in _installed()]:
        raise SettingsError(
            f'Tesseract has no model "{missing[0][:50]}". It has: {", ".join(_installed())}. '
            "Install the model, or name others."
        )
    return "+".join(wanted or (each for each in USUAL_LANGUAGES if each in _installed()))


@functools.cache
def _installed() -> list[str]:
    listed = subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True)
    return [each for each in listed.stdout.splitlines()[1:] if each != "osd"]


def recognised(picture: "Image", scale: float, languages: str, number: int) -> list[Line]:
    """`scale` is the picture's pixels to a point."""
    found = []
    for element in _lines_in(picture, scale, languages):
        facts = _facts(element)
        left, top, right, bottom = facts["bbox"]
        baseline = bottom + facts.get("baseline", [0, 0])[1]
        size = facts.get("x_size", [bottom - top])[0]
        text = without_lookalikes(tidied(_reread(element, picture, scale, languages)))
        if text and "textangle" not in facts:
            place = [round(each / scale, 1) for each in (left, right, baseline, size)]
            found.append(Line(text, place[0], place[1], place[2], place[3], page=number))
    return found


def _reread(line: Element, picture: "Image", scale: float, languages: str) -> str:
    """With two alphabets at hand, Tesseract may read БУЛЕВОЙ in a title as BYJIEBOH."""
    text, others = _text(line), [each for each in languages.split("+") if each != "eng"]
    if not (others and text.isupper() and _LATIN_WORD.search(text) and script_of(text) == "Cyrl"):
        return text
    left, top, right, bottom = _facts(line)["bbox"]
    cutting = picture.crop((left - _BORDER, top - _BORDER, right + _BORDER, bottom + _BORDER))
    again = _lines_in(cutting, scale, "+".join(others), "--psm", "7")
    return _text(max([line, *again[:1]], key=_confidence))


def _lines_in(picture: "Image", scale: float, languages: str, *options: str) -> list[Element]:
    picture.save(data := io.BytesIO(), "PPM")
    options += ("-l", languages, "--dpi", str(max(round(72 * scale), 70)))
    try:
        done = subprocess.run(
            ["tesseract", "-", "-", *options, "-c", "tessedit_create_hocr=1"],
            input=data.getvalue(),
            capture_output=True,
            # Each core has its own page.
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            timeout=limits.SECONDS_FOR_OCR,
            check=True,
        )
    except subprocess.TimeoutExpired as error:
        raise UnreadableError(f"Tesseract took over {limits.SECONDS_FOR_OCR} s on it") from error
    except subprocess.CalledProcessError as error:
        said = error.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise UnreadableError(f"Tesseract failed on it ({said[:200]})") from error
    page = etree.fromstring(done.stdout, etree.XMLParser(recover=True, resolve_entities=False))
    return [each for each in page.iter() if each.get("class") in _KINDS_OF_LINE]


def _facts(element: Element) -> dict[str, list[float]]:
    """hOCR keeps them in the title, as "bbox 1 2 3 4; x_size 30"."""
    facts = (each.partition(" ") for each in element.get("title", "").split("; "))
    return {name: list(map(float, _NUMBER.findall(values))) for name, _, values in facts}


def _text(line: Element) -> str:
    return " ".join("".join(map(str, word.itertext())) for word in line)


def _confidence(line: Element) -> float:
    return min((_facts(word).get("x_wconf", [0])[0] for word in line), default=0)
