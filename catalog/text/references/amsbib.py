"""A reference that was left as AMSBIB commands: `\\by … \\paper … \\jour …`."""

import re

from catalog.identifiers import canonical
from catalog.record import Citation
from catalog.text import tex
from catalog.text.citations import page_range
from catalog.text.names import parse_name, split_names

_SCHEMES = {
    "mathnet": "mathnet",
    "crossref": "doi",
    "doi": "doi",
    "mathscinet": "mr",
    "zmath": "zbl",
    "arxiv": "arxiv",
}
_COMMAND = re.compile(
    rf"\\({'|'.join(_SCHEMES)}|by|eds?|jour|serial|yr|pages?|papernumber|totalpages|inbook|lang"
    r"|(?:paper|vol|issue|book|preprint|thesis)(?:info)?|bookvols?|edition|procinfo|publ|publaddr"
    r"|miscnote|finalinfo|toappear|adsnasa|edn|elib|elink|isi|scopus|endref)(?![A-Za-z])"
)
_NEXT_CITATION = re.compile(r"\\(?:r?transl|morerr?ef|moreref)(?![A-Za-z])")
_SIGN = re.compile(r"\\(?:by|paper|book|jour)(?![A-Za-z])")
_FONT = re.compile(r"\{\\(?:it|bf|rm|sl) ([^{}]*+)\}|\\(?:text(?:it|bf)|emph)\{([^{}]*+)\}")


def is_amsbib(text: str) -> bool:
    return "\\" in text and bool(_SIGN.search(text))


def amsbib_parts(text: str) -> Citation:
    """The parts of the first citation, without those of its translation."""
    _, *pairs = _COMMAND.split(_NEXT_CITATION.split(text)[0])
    raw = dict(zip(pairs[-2::-2], map(_unbraced, pairs[::-2]), strict=True))

    def value(*commands: str) -> str:
        return _readable(next(filter(None, map(raw.get, commands)), ""))

    found = (canonical(scheme, raw[name]) for name, scheme in _SCHEMES.items() if name in raw)
    return Citation(
        authors=tuple(map(parse_name, split_names(value("by")))),
        title=value("paper", "book", "thesis", "preprint"),
        venue=value("jour", "inbook", "book", "serial") if "paper" in raw else value("jour"),
        year=value("yr"),
        volume=value("vol"),
        issue=page_range(value("issue")),
        pages=page_range(value("pages", "page")),
        identifiers=tuple(filter(None, found)),
    )


def _unbraced(value: str) -> str:
    value = value.strip()
    is_group = value.startswith("{") and value.find("}") == len(value) - 1
    return value[1:-1] if is_group else value


def _readable(value: str) -> str:
    value = "".join(
        span.text if span.is_formula else _FONT.sub(r"\1\2", span.text).replace("\\,", " ")
        for span in tex.split(value)
    )
    return " ".join(tex.decode_text(value).split())
