"""XML's comments and processing instructions, which an original keeps and no reader sees."""

import re
from typing import AnyStr

from lxml import etree

from catalog.xml.elements import local_name

# None may hold the start of another of its kind, so one that is left open costs no long search.
_NOT_MARKUP = re.compile(
    r"<(?:!--(?:[^-]++|-(?!-))*+-->"
    r"|\?(?!xml\s)[A-Za-z_](?:[^<?]++|<(?!\?)|\?(?!>))*+\?>"
    r"|!\[CDATA\[(?:[^<\]]++|<(?!!\[CDATA\[)|\](?!\]>))*+\]\]>)"
)
_RECORD_TAG = re.compile(r"<(/?)(?:[\w.-]{1,40}+:)?(?:record|paper)[\s>]")
_TEX_TARGETS = ("cdata", "tex")
# Outside `tex-math`, any other instruction is for the typesetter: <?TeX \break?>.
_FORMULA = re.compile(r"\$.+\$\s*", re.DOTALL)
_FORMS = ("tex-math", "math", "alternatives")


def strip_asides(root: etree._Element) -> etree._Element:
    """Takes them out of the element. Some publishers write `<tex-math><?CDATA $x$?></tex-math>`."""
    formulas: dict[etree._Element, str] = {}
    for instruction in root.iter(etree.ProcessingInstruction):
        holder = instruction.getparent()
        is_tex = str(instruction.target).lower() in _TEX_TARGETS  # type: ignore[attr-defined]
        source = instruction.text or ""
        if not is_tex or holder is None:
            continue
        if local_name(holder) == "tex-math":
            formulas[holder] = formulas.get(holder, "") + source
        elif _FORMULA.fullmatch(source) and not any(local_name(e) in _FORMS for e in holder):
            instruction.tail = source.strip() + (instruction.tail or "")
    etree.strip_tags(root, etree.Comment, etree.ProcessingInstruction)
    for holder, source in formulas.items():
        if not (holder.text or "").strip():
            holder.text = source
    return root


def with_asides(element: etree._Element) -> list[etree._Element]:
    """The element, and if it is a whole document, those that stand before and after it."""
    if element.getparent() is not None:
        return [element]
    before = reversed(list(element.itersiblings(preceding=True)))
    return [*before, element, *element.itersiblings()]


def masked(xml: AnyStr, blank: str = " ") -> AnyStr:
    """XML that cannot be parsed yet, with blanks in place of them and of its CDATA sections.

    A tag that is found in the result is a real one, and is at the same place in `xml`.
    """
    if isinstance(xml, bytes):
        return masked(xml.decode("latin-1"), blank).encode("latin-1")
    return _NOT_MARKUP.sub(lambda aside: _blanked(aside[0], blank), xml)


def _blanked(aside: str, blank: str) -> str:
    # One that runs out of its record was never closed, and must not hide the records after it.
    tag = _RECORD_TAG.search(aside)
    return aside if tag and tag[1] else blank * len(aside)
