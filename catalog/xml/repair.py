"""Mends ill-formed XML without dropping any of its text. Each rule names what it changed."""

import re
from collections.abc import Callable
from html.entities import html5

from catalog.xml.markup import FORBIDDEN, escape

_NAME = r"[A-Za-z_][\w.\-]*+(?::[A-Za-z_][\w.\-]*+)?"
_ATTRIBUTES = rf"""(?:\s++{_NAME}\s*+=\s*+(?:"[^"]{{0,4000}}+"|'[^']{{0,4000}}+'))*+"""
_TAG = re.compile(rf"<(?P<closing>/)?(?P<name>{_NAME}){_ATTRIBUTES}\s*+(?P<empty>/)?>")
_VERBATIM = {"<![CDATA[": "]]>", "<!--": "-->", "<?": "?>"}
_REFERENCE = re.compile(r"&(?:#([0-9]{1,8});|#[xX]([0-9A-Fa-f]{1,8});|([A-Za-z][A-Za-z0-9]*+);)?")
_SURROGATE_PAIR = re.compile("[\ud800-\udbff][\udc00-\udfff]")
_XML_ENTITIES = frozenset({"amp", "lt", "gt", "quot", "apos"})
_HTML_TAGS = frozenset(
    ["br", "hr", "img", "li", "em", "strong", "sub", "sup", "span", "font", "div"]
)
_USUAL_NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "mml": "http://www.w3.org/1998/Math/MathML",
    "oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/",
    "xlink": "http://www.w3.org/1999/xlink",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
}


def mend(text: str) -> tuple[str, list[str]]:
    """The element with its faults mended where that is safe, and the names of those faults."""
    mender = _Mender()
    mended = mender.mend(text)
    return mended, list(mender.faults)


class _Mender:
    def __init__(self) -> None:
        self.faults: dict[str, None] = {}
        self._pieces: list[str] = []
        self._open: list[tuple[str, int, bool]] = []
        self._depths: dict[str, int] = {}
        self._endings = dict(_VERBATIM)
        self._after_text = False

    def mend(self, text: str) -> str:
        position = 0
        while (start := text.find("<", position)) >= 0:
            self._add_text(text[position:start])
            position = self._add_markup(text, start)
        self._add_text(text[position:])
        return self._with_namespaces(self._without_controls("".join(self._pieces)))

    def _add_text(self, text: str) -> None:
        self._after_text = self._after_text or bool(text.strip())
        if "]]>" in text:
            self.faults["a bare ]]>"] = None
        self._pieces.append(self._with_references(text).replace("]]>", "]]&gt;"))

    def _add_markup(self, text: str, start: int) -> int:
        for opening, ending in list(self._endings.items()):
            if text.startswith(opening, start):
                if (end := text.find(ending, start + len(opening))) >= 0:
                    self._pieces.append(text[start : end + len(ending)])
                    return end + len(ending)
                del self._endings[opening]
        if tag := _TAG.match(text, start):
            self._add_tag(tag)
            return tag.end()
        self.faults["a bare <"] = None
        self._pieces.append("&lt;")
        self._after_text = True
        return start + 1

    def _add_tag(self, tag: re.Match[str]) -> None:
        name, index = tag["name"], len(self._pieces)
        self._pieces.append("<" + self._with_references(tag[0][1:]).replace("<", "&lt;"))
        if tag["closing"] and not self._depths.get(name):
            self._demote(name, index, self._after_text)
        elif tag["closing"]:
            self._close(name)
        elif not tag["empty"]:
            self._open.append((name, index, self._after_text))
            self._depths[name] = self._depths.get(name, 0) + 1
        self._after_text = False

    def _close(self, name: str) -> None:
        while True:
            opened, index, after_text = self._open.pop()
            self._depths[opened] -= 1
            if opened == name:
                return
            self._demote(opened, index, after_text)

    def _demote(self, name: str, index: int, after_text: bool) -> None:
        """An unpaired tag in running text is text, as in `$0<p>1$`. Elsewhere it stays a fault."""
        if ":" not in name and (after_text or len(name) == 1 or name.lower() in _HTML_TAGS):
            self.faults["a bare <"] = None
            self._pieces[index] = "&lt;" + self._pieces[index][1:]

    def _with_references(self, text: str) -> str:
        return _REFERENCE.sub(self._reference, text)

    def _reference(self, match: re.Match[str]) -> str:
        decimal, hexadecimal, name = match.groups()
        if name in _XML_ENTITIES:
            return match[0]
        if name and f"{name};" in html5:
            self.faults["an HTML entity"] = None
            return escape(html5[f"{name};"])
        code = int(decimal) if decimal else int(hexadecimal, 16) if hexadecimal else None
        if code is None or code > 0x10FFFF:
            self.faults["a bare &"] = None
            return "&amp;" + match[0][1:]
        return chr(code) if FORBIDDEN.match(chr(code)) else f"&#{code};"

    def _without_controls(self, text: str) -> str:
        # Java writes a mathematical letter such as 𝔸 as two references, one for each UTF-16 half.
        text = self._replace(_SURROGATE_PAIR, _joined, text, "a split character")
        return self._replace(FORBIDDEN, _blank, text, "a control character")

    def _replace(
        self, pattern: re.Pattern[str], by: Callable[[str], str], text: str, fault: str
    ) -> str:
        text, count = pattern.subn(lambda match: by(match[0]), text)
        if count:
            self.faults[fault] = None
        return text

    def _with_namespaces(self, text: str) -> str:
        """Declares on the root each prefix that is declared nowhere."""
        root = _TAG.search(text)
        used = set(re.findall(r"<([A-Za-z_][\w.\-]*+):", text))
        used |= {prefix for prefix in _USUAL_NAMESPACES if f" {prefix}:" in text}
        missing = sorted(used - set(re.findall(r"xmlns:([\w.\-]++)", text)) - {"xml"})
        if not root or not missing:
            return text
        self.faults["an undeclared prefix"] = None
        declarations = "".join(
            f' xmlns:{prefix}="{_USUAL_NAMESPACES.get(prefix, "urn:undeclared")}"'
            for prefix in missing
        )
        return text[: root.end("name")] + declarations + text[root.end("name") :]


def _joined(halves: str) -> str:
    return halves.encode("utf-16", "surrogatepass").decode("utf-16")


def _blank(control: str) -> str:
    # Word's line and page breaks stand between words; other codes stand inside them.
    return " " if control.isspace() else ""
