"""The printed labels that tie authors to affiliations, and the bodies that share one `aff`."""

import copy
import re
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from catalog.xml.elements import XML_LANG, local_name
from crosswalks.jats.reading.document import Document, Element, children, descendants

_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹∗", "0123456789*")
_LABEL = re.compile(r"\d{1,3}|[IVX]{2,4}|[^\W\d_]|([*†‡§¶‖#])\1*")
_WORD = re.compile(r"(?![IVX]+\b)[^\W\d_]{2}")
_MARKS = ("label", "sup", "bold", "target")
# A label in bare text: "1 University of Oslo; 2Lund University". "3M Company" has none.
_TYPED = re.compile(
    r"(?:^|(?<=[;,.])|(?<= and ))\s{0,40}"
    r"(\(?\d\d?[).]?|[¹²³⁴⁵⁶⁷⁸⁹]|[*†‡§¶]{1,3}|\(?[a-z]\))(?:\s+(?=\w)|(?=[^\W\d][^\W\dA-ZА-Я]))"
)
_JOINT = re.compile(r"(?:[;,.]|\s(?:and|et|und|и))\s{0,40}$")
_LOOSE_START = re.compile(r"^[\s;,.]*(?:and\s)?")
_LOOSE_END = re.compile(r"(?:[;,]|[;,]?\s{1,40}(?:and|et|und|и))?\s{0,40}$")


class Body(NamedTuple):
    """One affiliation, with the labels and the ids that lead to it."""

    element: Element
    labels: tuple[str, ...] = ()
    ids: tuple[str, ...] = ()


def labels_in(mark: Element) -> tuple[str, ...]:
    """`1,2`, `a, b`, `1*` and `1–3` as single labels. A word holds none."""
    text = _text(mark).translate(_DIGITS).replace(" and ", ",")
    text = re.sub(r"\b(\d\d?)[-–](\d\d?)\b", _spelt_out, text)
    return () if _WORD.search(text) else tuple(label[0] for label in _LABEL.finditer(text))


def opening_labels(place: Element) -> tuple[str, ...]:
    """The labels that an `aff`, or any of its alternatives, has in front."""
    marks = (m for form in [place, *children(place, "aff")] for m in children(form, *_MARKS)[:1])
    return tuple(label for mark in marks if not _before(mark) for label in labels_in(mark))


def bodies_in(document: Document, place: Element, cited: set[str], others: set[str]) -> list[Body]:
    """Authors bear the `cited` labels, and the `others` open other affiliations."""
    forms = children(place, "aff")
    if not forms:
        return _divided(document, place, cited, others)
    versions = [_divided(document, form, cited, others) for form in forms]
    if len({len(bodies) for bodies in versions}) > 1:
        return [Body(place, opening_labels(place))]
    found = []
    for parallel in zip(*versions, strict=True):
        holder = _like(document, place, place.text)
        holder.extend(copy.deepcopy(body.element) for body in parallel)
        labels = tuple(label for body in parallel for label in body.labels)
        ids = tuple(xml_id for body in parallel for xml_id in body.ids)
        found.append(Body(holder, labels or opening_labels(place), ids))
    return found


def _divided(document: Document, aff: Element, cited: set[str], others: set[str]) -> list[Body]:
    if not descendants(aff, *_MARKS) and not (cited and _TYPED.match(aff.text or "")):
        return [Body(aff)]
    form = copy.deepcopy(aff)
    _lift_marks(form)
    _tag_typed_labels(form, cited, others)
    marks = list(_dividing(form, cited, others))
    # Some journals put each label after its body.
    is_closing = len(marks) > 1 and bool(_before(marks[0])) and not _after(marks[-1])
    if not marks or (_before(marks[0]) and not is_closing):
        return [Body(aff, labels_in(marks[0]) if len(marks) == 1 and not _after(marks[0]) else ())]
    pieces = [(_like(document, aff, form.text), list[Element]())]
    for child in list(form):
        if child not in marks:
            pieces[-1][0].append(child)
        elif is_closing:
            pieces[-1][1].append(child)
            pieces.append((_like(document, aff, child.tail), []))
        else:
            # A `target` and its `sup` are one mark.
            waiting = [] if _text(pieces[-1][0]) else pieces.pop()[1]
            pieces.append((_like(document, aff, child.tail), [*waiting, child]))
    return [_body(piece, own) for piece, own in pieces if own]


def _dividing(form: Element, cited: set[str], others: set[str]) -> Iterator[Element]:
    """The marks that are labels. The superscripts of `M²AC` and `³He` are none."""
    last: Element | None = None
    for mark in children(form, *_MARKS):
        name, labels, before = local_name(mark), labels_in(mark), _before(mark, last)
        if name == "label" or (name == "target" and (labels or not _text(mark))):
            is_label = True
        elif not labels or name == "target":
            is_label = False
        elif not before:
            is_label = last is None or not _text(last)
        else:
            previous = mark.getprevious()
            is_after_tag = previous is not None and not (previous.tail or "").strip()
            is_apart = is_after_tag or bool(_JOINT.search(before))
            is_next = _follows(labels[0], labels_in(last) if last is not None else ())
            is_label = labels[0] not in others and is_apart + is_next + (labels[0] in cited) > 1
        if is_label:
            yield (last := mark)


def _follows(label: str, earlier: tuple[str, ...]) -> bool:
    if not earlier:
        return label in ("1", "a")
    if label.isdecimal() and earlier[-1].isdecimal():
        return int(label) == int(earlier[-1]) + 1
    if not (label.isalnum() or earlier[-1].isalnum()):
        return label != earlier[-1]
    return len(label + earlier[-1]) == 2 and ord(label) == ord(earlier[-1]) + 1


def _lift_marks(form: Element) -> None:
    """Takes a label out of the `addr-line` or `institution` that it opens."""
    for holder in children(form, "addr-line", "institution", "institution-wrap", "italic", "p"):
        for mark in children(holder, *_MARKS)[:1]:
            if labels_in(mark) and not _before(mark) and mark is holder[0]:
                holder.text, mark.tail = mark.tail, None
                holder.addprevious(mark)


def _tag_typed_labels(form: Element, cited: set[str], others: set[str]) -> None:
    """A bare number may be a house's, so it must open the text or go on from one that does."""
    earlier: tuple[str, ...] = ()
    for node in [form, *form] if _TYPED.match(form.text or "") else []:
        text, start = (node.text if node is form else node.tail) or "", 0
        for typed in _TYPED.finditer(text):
            mark = etree.Element("label")
            mark.text = typed[1]
            label = labels_in(mark)[0]
            is_due = _follows(label, earlier) if earlier else node is form and not typed.start()
            if not is_due or label not in cited or label in others:
                continue
            mark.tail, earlier = text[typed.end() :], (label,)
            if node is form:
                form.text = text[start : typed.start()]
                form.insert(0, mark)
            else:
                node.tail = text[start : typed.start()]
                form.insert(form.index(node) + 1, mark)
            node, start = mark, typed.end()


def _body(piece: Element, marks: list[Element]) -> Body:
    piece.text = _LOOSE_START.sub("", piece.text or "")
    while len(piece) and local_name(piece[-1]) in ("break", "x") and not _after(piece[-1]):
        piece.remove(piece[-1])
    if len(piece):
        piece[-1].tail = _LOOSE_END.sub("", piece[-1].tail or "")
    else:
        piece.text = _LOOSE_END.sub("", piece.text)
    ids = (each.get("id", "") for part in (*marks, *piece) for each in part.iter("*"))
    labels = tuple(label for mark in marks for label in labels_in(mark))
    return Body(piece, labels, tuple(filter(None, ids)))


def _like(document: Document, element: Element, text: str | None) -> Element:
    """An element with the same attributes and language, outside the source's tree."""
    made = etree.Element(local_name(element))
    made.attrib.update(element.attrib)
    made.text = text
    if lang := document.language_of(element):
        made.set(XML_LANG, lang)
    return made


def _before(mark: Element, last: Element | None = None) -> str:
    """The text between the last mark, or the start, and this one."""
    text, parent = "", mark.getparent()
    for sibling in mark.itersiblings(preceding=True):
        if sibling is last:
            return ((sibling.tail or "") + text).strip()
        text = _text(sibling) + (sibling.tail or "") + text
    return ((parent.text or "" if parent is not None else "") + text).strip()


def _after(mark: Element) -> str:
    rest = "".join(_text(sibling) + (sibling.tail or "") for sibling in mark.itersiblings())
    return ((mark.tail or "") + rest).strip(" \n\t.,;")


def _text(element: Element) -> str:
    return "".join(map(str, element.itertext())).strip() if local_name(element) else ""


def _spelt_out(span: re.Match[str]) -> str:
    return ",".join(map(str, range(int(span[1]), int(span[2]) + 1)))
