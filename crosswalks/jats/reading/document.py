"""A document that is being read. It knows what was taken, so that the rest can be kept."""

import functools
from collections.abc import Iterable, Iterator

from lxml import etree

from catalog.record import Extra
from catalog.text.characters import clean
from catalog.text.languages import OLD_RUSSIAN, language_tag
from catalog.text.mixed_text import read_fields, read_text
from catalog.xml.elements import XML_LANG, address_of, local_name
from crosswalks.jats.conventions import ADDED_BY, ITEM, VERBATIM

Element = etree._Element

_PUNCTUATION = frozenset({"", "x", "xref", "label"})
_ANCHORS = ("target", "label", "sup", "institution", "addr-line")
OLD_SPELLING_TAGS = ("ru-o", "ru-old")
_LISTS = frozenset(
    {"front", "front-stub", "article-categories", "subj-group", "author-notes", "counts"}
    | {"funding-group", "permissions", "history", "title-group", "contrib-group", "fn-group"}
    | {"journal-meta", "article-meta", "book-meta", "collection-meta", "book-part-meta"}
)


class Document:
    def __init__(self, root: Element) -> None:
        self.root = root
        self.is_verbatim = root.get("specific-use") == VERBATIM
        self.language = own_language(root)
        self._taken: set[Element] = set()
        self._opened: set[Element] = set()
        self._notes: list[Extra] = []

    @functools.cached_property
    def _by_id(self) -> dict[str, Element]:
        targets = descendants(self.root, "aff", "aff-alternatives", "corresp", "fn")
        inner = [each for aff in targets if len(aff) for each in descendants(aff, *_ANCHORS)]
        return {target.get("id", ""): target for target in inner + targets}

    def targets(self, pointer: Element) -> list[Element]:
        """The affiliations, parts of them and notes that the element's `rid` names."""
        return [self._by_id[rid] for rid in pointer.get("rid", "").split() if rid in self._by_id]

    @functools.cached_property
    def _pointed_to(self) -> set[str]:
        return {rid for element in self.root.iter("*") for rid in element.get("rid", "").split()}

    def item_of(self, element: Element) -> str:
        """The Wikidata item that older files put in `id`. An id that a `rid` names is no item."""
        stated = element.get("id", "")
        return stated if ITEM.fullmatch(stated) and stated not in self._pointed_to else ""

    def take(self, element: Element) -> Element:
        """Marks the element as read."""
        self._taken.add(element)
        parent = element.getparent()
        while parent is not None and parent not in self._opened:
            self._opened.add(parent)
            parent = parent.getparent()
        return element

    def take_all(self, parents: Element | Iterable[Element], *names: str) -> list[Element]:
        return [self.take(element) for element in children(parents, *names)]

    def take_value(self, parents: Element | Iterable[Element], *names: str) -> str:
        """The text of the first such child that has any."""
        for element in children(parents, *names):
            if value := value_of(element):
                self.take(element)
                return value
        return ""

    def language_of(self, element: Element) -> str:
        """The language of the element or of its group. The article's own does not count."""
        holder: Element | None = element
        while holder is not None and holder is not self.root:
            if tag := own_language(holder):
                return tag
            holder = holder.getparent()
        return ""

    def note(self, name: str, value: str) -> None:
        """Keeps a value that no field holds in full."""
        self._notes.append(Extra(f"jats:{name}", value))

    def remainder(self, sections: Iterable[Element]) -> list[Extra]:
        """The notes, and all that was not taken from these sections."""
        return self._notes + [extra for section in sections for extra in self._untaken(section, "")]

    def _untaken(self, element: Element, owner: str) -> Iterator[Extra]:
        name = local_name(element)
        if name in _PUNCTUATION:
            return
        if element not in self._taken and (element in self._opened or name in _LISTS):
            owner = f"{_first_name(element)}: " if name == "contrib" else owner
            for child in element:
                yield from self._untaken(child, owner)
            return
        # Text is read without its footnotes.
        notes = descendants(element, "fn") if len(element) else []
        for unread in notes if element in self._taken else [element]:
            if value := _whole_value(unread):
                yield Extra(_extra_name(unread), owner + value, self.language_of(unread))


def children(parents: Element | Iterable[Element], *names: str) -> list[Element]:
    """The children with these local names, in any namespace."""
    tags = _tags(names)
    if isinstance(parents, Element):
        return list(parents.iterchildren(*tags))
    return [child for parent in parents for child in parent.iterchildren(*tags)]


def descendants(element: Element, *names: str) -> list[Element]:
    return list(element.iterdescendants(*_tags(names)))


def value_of(element: Element) -> str:
    """The element's text on one line."""
    return clean(read_text(element).value if len(element) else element.text or "")


def first_value(elements: list[Element]) -> str:
    return next(filter(None, map(value_of, elements)), "")


def own_language(element: Element) -> str:
    tag = element.get(XML_LANG)
    if not tag:
        return ""
    return OLD_RUSSIAN if tag.lower() in OLD_SPELLING_TAGS else language_tag(tag) or tag


def use_of(element: Element) -> tuple[str, str]:
    """The word and the origin in the element's `specific-use`."""
    word, _, origin = element.get("specific-use", "").partition(ADDED_BY)
    return word.strip(), origin


def origin_of(element: Element) -> str:
    return use_of(element)[1]


def type_of(element: Element) -> str:
    """The element's `pub-id-type`, `content-type` or whichever such attribute it has."""
    return next((str(value) for name, value in element.items() if str(name).endswith("-type")), "")


@functools.cache
def _tags(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"{{*}}{name}" for name in names)


def _first_name(contributor: Element) -> str:
    names = descendants(contributor, "name", "string-name", "collab")
    return first_value(names) or "anonymous"


def _extra_name(element: Element) -> str:
    name, parent = local_name(element), element.getparent()
    kind = type_of(parent if name == "subject" and parent is not None else element)
    return f"jats:{name}[{kind}]" if kind else f"jats:{name}"


def _whole_value(element: Element) -> str:
    """The element's text, with the addresses and the count that only its attributes hold."""
    text = clean(read_fields(element, lambda child: local_name(child) == "label").value)
    addresses = dict.fromkeys(
        address_of(link) or link.get("vocab-term-identifier", "") for link in element.iter("*")
    )
    unsaid = [address for address in addresses if address not in text]
    return clean(" ".join([text, *unsaid])) or element.get("count", "")
