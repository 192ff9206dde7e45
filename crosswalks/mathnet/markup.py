"""The site's loose HTML as a tree, and a part of that tree as a flat run of styled text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import parse_qsl

import lxml.etree
import lxml.html

from catalog.errors import UnreadableError
from catalog.xml.markup import FORBIDDEN

Element = Any  # lxml-stubs do not describe lxml.html.

SITE = "https://www.mathnet.ru"

_OPENING = re.compile(r"<(?:!doctype html|html|head|body)\b", re.IGNORECASE)
# The portal's front page ends with its footer and closes neither body nor html.
_ENDING = re.compile(r"</(?:html|body)>|<div class=[\"']?mian\b", re.IGNORECASE)
_SIGNATURE = re.compile(
    r"<(?:a|div|link)\s[^<>]{0,400}?(?:showamsbib|/css/mathnet\.css|href=[\"']?/php/\w++\.phtml)",
    re.IGNORECASE,
)
# Formulas are not escaped, and a parser takes the rest of `$0<p<1$` for a tag.
_LESS_THAN = re.compile(
    r"<(?![!?]|/?(?:[abipqsu]|[a-z][a-z\d:-]++)(?:\s*+/?>|(?:\s++[a-z:-]++){1,3}\s*+[=>]))",
    re.IGNORECASE,
)
_UNSEEN = {"script", "style", "noscript", "head"}
_BLOCKS = {"br", "div", "hr", "li", "p", "table", "tr"}
_BOX_CLASSES = {"around-button", "msc"}
# Buttons are `button_green` and the like.
_CLASS = re.compile(r"(?<!\S)(around-button|msc|red|showamsbib|button)(?![a-z-])")


@dataclass(frozen=True)
class Run:
    """Text in one style, or a line break.

    `tags` holds the elements around it and their classes, as `b` and `.red`. `box` numbers the
    framed block that holds it, and is 0 outside any.
    """

    text: str = ""
    is_break: bool = False
    tags: frozenset[str] = frozenset()
    href: str = ""
    tooltip: str = ""
    box: int = 0


def recognises_page(text: str) -> bool:
    """Whether this is HTML from Math-Net.Ru, of any kind of page."""
    is_html = _OPENING.search(text, 0, 2000) or text.lstrip().startswith(("<div", "<table"))
    return bool(is_html and _SIGNATURE.search(text))


def parse(page: str) -> Element:
    """The tree of a whole page."""
    if _OPENING.search(page) and not _ENDING.search(page):
        raise UnreadableError("The page is cut off before its end.")
    source = _LESS_THAN.sub("&lt;", FORBIDDEN.sub("", page))
    # The parser would obey the page's own Windows-1251, although the text is decoded already.
    parser = lxml.html.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    try:
        return lxml.html.document_fromstring(source.encode(), parser=parser)
    except lxml.etree.LxmlError as error:
        raise UnreadableError("The page is empty.") from error


def describe(root: Element) -> str:
    """What a page calls itself, for a message."""
    name = squeezed(root.findtext(".//title") or root.text_content())[:80]
    return "the portal's front page" if name == "Math-Net.Ru" else f'a page that reads "{name}"'


def runs_of(root: Element) -> list[Run]:
    """Everything that a reader sees in the element, in order."""
    runs: list[Run] = []
    styles = [Run()]
    for event, element in lxml.etree.iterwalk(root, events=("start", "end")):
        if event == "start":
            styles.append(_style(element, styles[-1], len(runs) + 1))
        else:
            styles.pop()
        text = element.text if event == "start" else element.tail
        if element.tag in _BLOCKS and not (element.tag == "br" and event == "end"):
            runs.append(replace(styles[-1], is_break=True, href=""))
        if element.tag in {"td", "th"}:
            text = f" {text or ''}"
        # A link that is only an icon has no text, but its address counts.
        if (text or element.tag == "a") and not styles[-1].tags & _UNSEEN:
            runs.append(replace(styles[-1], text=text or ""))
    return runs


def lines_of(runs: Iterable[Run]) -> Iterator[list[Run]]:
    """The lines that hold any text."""
    line: list[Run] = []
    for run in (*runs, Run(is_break=True)):
        if not run.is_break:
            line.append(run)
            continue
        if any(part.text.strip() for part in line):
            yield line
        line = []


def text_of(runs: Iterable[Run]) -> str:
    """The runs on one line. Indices are spelled in TeX, so that 10² does not become 102."""
    return squeezed("".join(map(_spelling, runs)))


def squeezed(text: str) -> str:
    return " ".join(text.split())


def query_of(href: str) -> dict[str, str]:
    """The parameters of an address that have a value."""
    return dict(parse_qsl(href.partition("#")[0].partition("?")[2]))


def _spelling(run: Run) -> str:
    if run.is_break:
        return " "
    if run.tags & {"sub", "sup"} and run.text.strip():
        return f"${'_' if 'sub' in run.tags else '^'}{{{run.text.strip()}}}$"
    return run.text


def _style(element: Element, outer: Run, position: int) -> Run:
    classes = set(_CLASS.findall(element.get("class", "")))
    is_link = element.tag == "a"
    return Run(
        tags=outer.tags | {element.tag} | {f".{name}" for name in classes},
        href=element.get("href", "") if is_link else outer.href,
        tooltip=element.get("title", "") if is_link else outer.tooltip,
        box=position if classes & _BOX_CLASSES else outer.box,
    )
