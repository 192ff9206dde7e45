"""Mixed content (inline markup, paragraphs, formulas) as readable text with its TeX in place."""

import html
import re
from collections.abc import Callable

from lxml import etree

from catalog.record import Formula, Text
from catalog.text import mathml, tex
from catalog.text.characters import PARAGRAPH_BREAK, clean, clean_paragraphs
from catalog.text.mathml.spelling import spell_characters, spell_words
from catalog.uris import as_url
from catalog.xml.elements import address_of, local_name

Element = etree._Element

_BLOCKS = frozenset({"p", "license-p", "title", "sec", "def-item", "disp-quote", "tr", "li", "div"})
_SPACED = frozenset({"break", "br", "label", "term", "td", "th"})
_STYLES = frozenset({"italic", "bold", "sc", "underline", "roman", "monospace", "sub", "sup", "x"})
_FORMULAS = frozenset({"inline-formula", "disp-formula", "alternatives", "tex-math", "math"})
_NAMES = frozenset({"name", "string-name"})
_SCRIPT_MARKS = {"sub": "_", "sup": "^"}
# White space to Python, and impossible in XML.
_INDENT = "\x1f"
# A pretty-printer breaks the line inside `(<year>` and `spin-<inline-formula>` too.
_FALSE_SPACE = re.compile(
    rf"(?:(?<=[(\[])|(?<=\w-)){_INDENT}++|(?<!{_INDENT}){_INDENT}++(?=[,.)\]]|\$[_^]\{{)"
)
_TEX_COMMENT = re.compile(r"(?<!\\)%[^\n]*+(?=\n)|(?<!\\)(%[^\n]*+)")


def read_text(
    element: Element, lang: str = "", omit: Callable[[Element], bool] | None = None
) -> Text:
    """The element's content as prose, less the descendants that `omit` picks."""
    if len(element) == 0:
        return Text(clean_paragraphs(element.text or ""), lang)
    return _Flattener(omit, lists_fields=False).read(element, lang)


def read_fields(element: Element, omit: Callable[[Element], bool] | None = None) -> Text:
    """An address or a citation, with commas between the fields that have nothing between them."""
    return _Flattener(omit, lists_fields=True).read(element, "")


def tex_formula(source: str, display: bool) -> str:
    """The content of a `tex-math` element as one formula with its delimiters."""
    if "\n" in source:
        source = _TEX_COMMENT.sub(r"\1", source)
    _, wrapper, document = source.partition("\\begin{document}")
    if not wrapper or tex.is_formula(source):
        return tex.delimit(clean(source), display)
    # Springer wraps each formula in a LaTeX document, and puts inline ones between `$$` too.
    body = clean(document.partition("\\end{document}")[0])
    return tex.delimit(tex.body_of(body).strip() if tex.is_formula(body) else body, display)


class _Flattener:
    def __init__(self, omit: Callable[[Element], bool] | None, lists_fields: bool) -> None:
        self.omit = omit
        self.lists_fields = lists_fields
        self.formulas: dict[str, Formula] = {}

    def read(self, element: Element, lang: str) -> Text:
        # Only bare text, as in Dublin Core, marks its paragraphs with blank lines.
        is_bare = not self.lists_fields and not any(local_name(c) in _BLOCKS for c in element)
        is_formula = local_name(element) in _FORMULAS
        value = self.formula(element) if is_formula else self.content(element, is_bare)
        value = _FALSE_SPACE.sub("", value) if _INDENT in value else value
        return Text(clean_paragraphs(value), lang, formulas=tuple(self.formulas.values()))

    def content(self, parent: Element, keeps_lines: bool = False) -> str:
        pieces = [_run(parent.text, keeps_lines)]
        if len(parent) == 0:
            return pieces[0]
        touching = ""  # The name of the last element, while no text has followed it.
        is_punctuated = self.lists_fields and _has_text(parent)
        for child in parent:
            name = local_name(child)
            if piece := "" if name and self.omit and self.omit(child) else self.piece(child, name):
                self.append(pieces, piece, _joint(local_name(parent), touching, name), name)
                touching = name
            if child.tail:
                pieces.append(_run(child.tail, keeps_lines))
                touching = touching if child.tail.isspace() and not is_punctuated else ""
        return "".join(pieces)

    def append(self, pieces: list[str], piece: str, joint: str, name: str) -> None:
        if joint and (self.lists_fields or joint == " "):
            while not pieces[-1].strip() and len(pieces) > 1:
                pieces.pop()
            last = pieces[-1].rstrip()
            needs_no_comma = last.endswith((",", ";", ":", "(")) or piece.lstrip()[:1] in ",;:.)"
            pieces[-1] = last + (" " if needs_no_comma else joint)
            piece = piece.lstrip()
        elif name in _SCRIPT_MARKS and pieces[-1].startswith(("$_{", "$^{")):
            last = pieces[-1]
            if last.endswith("}$") and piece[0] == "$" and piece[1] != last[1]:
                pieces[-1], piece = last[:-1], piece[1:]
        pieces.append(piece)

    def piece(self, element: Element, name: str) -> str:
        if not name:
            # An entity stays a node when the DTD that defines it was not loaded.
            return html.unescape(element.text or "") if isinstance(element, etree._Entity) else ""
        if name in _FORMULAS:
            return self.formula(element)
        if _is_note(element, name):
            return ""
        content = self.content(element) or ("et al." if name == "etal" else "")
        if name in _SCRIPT_MARKS:
            return _script(_SCRIPT_MARKS[name], clean(content))
        if name in _BLOCKS:
            return PARAGRAPH_BREAK + content + PARAGRAPH_BREAK
        if name in ("ext-link", "uri", "a") and not self.lists_fields:
            return _with_address(content, as_url(address_of(element)))
        return f" {content} " if name in _SPACED else content

    def formula(self, element: Element) -> str:
        """TeX where there is some, else TeX derived from the MathML, else the plain content."""
        forms = _forms(element)
        display = local_name(element) == "disp-formula"
        spelling = ""
        if "tex-math" in forms:
            spelling = tex_formula("".join(map(str, forms["tex-math"].itertext())), display)
        if "math" in forms:
            spelling = self.keep_mathml(forms["math"], spelling)
        if not forms:
            return self.content(element)
        label = f" {self.content(forms['label'])}" if "label" in forms else ""
        return f" {spelling}{label} " if label else spelling

    def keep_mathml(self, math: Element, spelling: str) -> str:
        markup = _markup(math)
        key = spelling or mathml.tex_of(markup)
        if key:
            formula = Formula(key, mathml.canonical(markup) or markup, not spelling)
            self.formulas.setdefault(key, formula)
        return key


def _run(text: str | None, keeps_lines: bool) -> str:
    """Text between tags, with the line breaks that touch a tag marked as indentation."""
    if not text or "\n" not in text:
        return text or ""
    if keeps_lines and PARAGRAPH_BREAK in text.replace(" ", ""):
        return text
    before, words, after = text.partition(text.strip()) if text.strip() else (text, "", "")
    before, after = (_INDENT if "\n" in space else space for space in (before, after))
    return before + words.replace("\n", " ") + after


def _joint(parent: str, before: str, after: str) -> str:
    """What belongs between two elements that have no text between them."""
    if not before or not after or not _STYLES.isdisjoint((before, after)):
        return ""
    if not _FORMULAS.isdisjoint((before, after)):
        return ""
    if parent in _NAMES:
        return " "
    return "-" if (before, after) == ("fpage", "lpage") else ", "


def _is_note(element: Element, name: str) -> bool:
    """A footnote, or its mark, is no part of the title that it hangs on."""
    return name == "fn" or (name == "xref" and element.get("ref-type") in ("fn", "author-notes"))


def _script(mark: str, content: str) -> str:
    if not content or content in ("®", "™", "©"):
        return content
    if content.isalpha() and len(content) > 2:
        return f"${mark}{{{spell_words(content)}}}$"
    spelt = (
        tex.body_of(span.text) if span.is_formula else spell_characters(span.text)
        for span in tex.split(content)
    )
    return f"${mark}{{{''.join(spelt)}}}$"


def _with_address(label: str, url: str) -> str:
    if not label.strip():
        return url
    bare_address = url.partition("://")[2].rstrip("/")
    return label if bare_address in label else f"{label} ({url})"


def _forms(formula: Element) -> dict[str, Element]:
    """The formula's `tex-math`, `math` and `label`, or nothing if it has only ordinary markup."""
    forms: dict[str, Element] = {}
    pending = [formula]
    for element in pending:
        name = local_name(element)
        if name in ("tex-math", "math", "label"):
            forms.setdefault(name, element)
        elif name in _FORMULAS:
            pending.extend(element)
        if element is formula and name in ("inline-formula", "disp-formula") and _has_text(formula):
            return {}
    return forms if forms.keys() - {"label"} else {}


def _has_text(element: Element) -> bool:
    return any((text or "").strip() for text in (element.text, *(c.tail for c in element)))


def _markup(math: Element) -> str:
    markup = etree.tostring(math, encoding="unicode", with_tail=False)
    if next(math.iter(etree.Entity), None) is not None:
        markup = re.sub(r"&\w+;", lambda entity: html.escape(html.unescape(entity[0])), markup)
    # An undeclared `mml` prefix survives a recovering parser, but not a strict one.
    return markup if math.prefix else re.sub(r"(</?)\w+:", r"\1", markup)
