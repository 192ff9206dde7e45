"""The fields of a piece of loose XML. What no reader takes is kept among the extras.

Names match in any namespace and letter case, and `-` and `_` in them do not count.
"""

import copy
import functools
from collections.abc import Iterable, Iterator

from lxml import etree
from msgspec.structs import replace

from catalog.record import Date, Extra, Text
from catalog.text.characters import clean
from catalog.text.dates import parse_date
from catalog.text.languages import language_tag
from catalog.text.prose import text_of
from catalog.xml.asides import strip_asides, with_asides
from catalog.xml.elements import XML_LANG, local_name
from crosswalks.placeholders import is_placeholder

Element = etree._Element
Parents = Element | Iterable[Element]

_INLINE = {name: name for name in ("i", "b", "u", "em", "sub", "sup", "br", "p")} | {
    "tex": "tex-math"
}
# "ANY" is eLibrary's word for no language, and ISO 639's for Anyin.
_NO_LANGUAGE = ("", "any", "unk")


class Fields:
    """`prefix` begins the name of each extra, as in `elibrary:codes/vak`."""

    def __init__(self, prefix: str) -> None:
        self.prefix = prefix
        self._taken: set[Element] = set()
        self._owners: dict[Element, str] = {}
        self._notes: list[Extra] = []

    def take(self, parents: Parents, path: str) -> list[Element]:
        found = find(parents, path)
        self._taken.update(found)
        return found

    def mark(self, element: Element) -> None:
        self._taken.add(element)

    def texts(self, parents: Parents, path: str) -> list[Text]:
        return [text for text in map(text_in, self.take(parents, path)) if text.value]

    def value(self, parents: Parents, path: str) -> str:
        """The first value at the path. Any other that differs is left for the extras."""
        values = {element: value_in(element) for element in find(parents, path)}
        first = next(filter(None, values.values()), "")
        self._taken.update(element for element, value in values.items() if value == first)
        return first

    def date(self, name: str, printed: str) -> Date | None:
        """A value that is no date is kept as an extra."""
        date = parse_date(printed)
        if not date:
            self.note(name, printed)
        return date

    def note(self, name: str, value: str) -> None:
        if value:
            self._notes.append(Extra(f"{self.prefix}:{name}", value))

    def attribute_to(self, element: Element, owner: str) -> None:
        """The extras from this element will say whose they are."""
        self._owners[element] = f"{owner}: " if owner else ""

    def extras(self, root: Element, *records: Element) -> tuple[Extra, ...]:
        """An extra is named with its parent, unless that is one of `records`."""
        return (*self._notes, *self._untaken(root, records, ""))

    def _untaken(
        self, parent: Element, records: tuple[Element, ...], owner: str
    ) -> Iterator[Extra]:
        path = "" if parent in records else f"{local_name(parent)}/"
        for element in parent.iterchildren("*"):
            if element in self._taken:
                continue
            if len(element) and not _is_prose(element):
                yield from self._untaken(element, records, self._owners.get(element, owner))
            elif (text := text_in(element)).value:
                name = f"{self.prefix}:{path}{local_name(element)}"
                yield Extra(name, owner + clean(text.value), text.lang)


def name_of(element: Element) -> str:
    return _folded(local_name(element))


def find(parents: Parents, path: str) -> list[Element]:
    """The elements at a path such as `codes/udk|udc`."""
    found = [parents] if isinstance(parents, Element) else list(parents)
    for step in _folded(path).split("/"):
        names = step.split("|")
        found = [e for parent in found for e in parent.iterchildren("*") if name_of(e) in names]
    return found


def attribute(element: Element, names: str) -> str:
    """The first attribute that has one of the names, which `|` separates."""
    wanted = _folded(names).split("|")
    values = (value for name, value in element.items() if _folded(str(name)) in wanted)
    return clean(str(next(values, "")))


def language_of(element: Element) -> str:
    """The language that the element states, or else the group that holds it."""
    parent = element.getparent()
    is_grouped = parent is not None and name_of(parent) not in ("article", "publication", "paper")
    for holder in (element, parent) if parent is not None and is_grouped else (element,):
        if stated := holder.get(XML_LANG) or attribute(holder, "lang|locale"):
            return tag_of(stated)
    return ""


def tag_of(stated: str) -> str:
    """The tag for a language as a file gives it: `RUS`, `ru_RU`, `sr_RS@latin`."""
    return "" if stated.lower() in _NO_LANGUAGE else language_tag(stated.partition("@")[0])


def text_in(element: Element) -> Text:
    """The element as prose, whether its HTML is markup or escaped. A placeholder is empty."""
    lang = language_of(element)
    if len(element):
        element = strip_asides(detached(element))
        for inner in element.iterdescendants("*"):
            inner.tag = _INLINE.get(name_of(inner), inner.tag)
    text = text_of(element)
    return Text("") if is_placeholder(text.value) else replace(text, lang=lang)


def value_in(element: Element) -> str:
    return clean(text_in(element).value)


def detached(element: Element) -> Element:
    """A copy, without the text that follows the element."""
    duplicate = copy.deepcopy(element)
    duplicate.tail = None
    return duplicate


def holding(name: str, *elements: Element) -> Element:
    """A new element that holds copies of the others."""
    holder = etree.Element(name)
    holder.extend(map(detached, elements))
    return holder


def serialised(element: Element) -> bytes:
    nodes = with_asides(element)
    return b"".join(etree.tostring(node, encoding="utf-8", with_tail=False) for node in nodes)


def place_of(element: Element, label: str) -> str:
    return f"{label}, line {element.sourceline}" if element.sourceline else label


def _is_prose(element: Element) -> bool:
    runs = (element.text, *(child.tail for child in element))
    return any((run or "").strip() for run in runs) or name_of(element[0]) in _INLINE


@functools.lru_cache(maxsize=1024)
def _folded(name: str) -> str:
    return name.lower().replace("-", "").replace("_", "")
