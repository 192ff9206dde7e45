"""The identifiers that a citation prints, and the remarks on access that go with them."""

import re

from catalog.identifiers import canonical, recognise
from catalog.record import Identifier

_DOI = re.compile(
    r"(?:https?://|www\.)[^\s<>]{1,300}?\b10\.\d{4,9}(?:/|%2[Ff])\S++|\b10\.\d{4,9}/\S++"
)
_LABELLED_DOI = r"(?i:doi[:.]?\ ?)?(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/\ ?)?10\.\d{4,9}/\S++"
# Half of a DOI that a line break divided names nothing, or another work.
_CUT_DOI = _LABELLED_DOI + r"(?:(?<=[-/_(])\ (?=\w)|(?<=\.)\ (?=\d{3}|[a-z]++\.?\d))\S++"
_IDENTIFIERS = r"""
    (?:URL:?\ ?)?(?P<url>(?:https?://|www\.|mi\.mathnet\.ru/)\S++)
  | MR:?\ ?(?P<mr>\d{5,8})\b(?:\ ?\(\d[^()]{1,14}\))?
  | Zbl\.?:?\ ?(?P<zbl>\d{1,4}\.\d{5}|\d{8})\b | JFM\ ?(?P<jfm>\d\d\.\d{4}\.\d\d)\b
  | (?i:ISBN(?:-1[03])?:?\ ?(?P<isbn>\d[\d–-]{8,15}[\dXХ]))
  | (?i:(?P<issn>(?:e-?)?ISSN:?\ ?\d{4}-?\d{3}[\dXХ]))
"""
# What is in no group is only taken out of the text.
_OF_REFERENCES = r"""
    (?:(?i:arxiv)(?:\ preprint|\ e-prints?)?[:,]?\ ?){1,2}
        (?P<arxiv>(?:\d{4}\.\d{4,5}|[a-z-]{2,10}(?:\.[A-Z]{2})?/\d{7})(?:v\d+)?)(?!\d)
        (?:\ ?\[[a-z-]{2,10}(?:\.[\w-]{2,10})?\])?
  | (?P<old_arxiv>(?:math|[a-z]{1,5}-[a-z]{2,4})(?:\.[A-Z]{2})?/\d{7})(?:v\d+)?\b
  | MR\ ?(?P<review>\d{1,2}\ ?\\?[#№]\ ?\d{1,5}
        | \d{2,4}[a-m]:\ ?\d{5}[a-z]? | \d{1,2},\ ?\d{1,4}[a-m])\b
  | Mi\ (?P<mathnet>[a-z]{2,10}\d{1,6})\b
  | (?<=[\w)]\ )\d{4}-\d{3}[\dX](?=\ 10\.\d{4}) | \[Article\] | EDN:?\ [A-Z]{6}\b
  | \(?(?i:дата\ обращения|accessed)\b[^()]{0,30}+\)?
  | (?i:режим\ доступа|available\ (?:at|from|online)):?
  | \[(?i:электронный\ ресурс|текст|electronic\ resource|online|inspire|crossref)\]
  | [(\[](?:[Ii]n\ )?Russ(?:ian|\.)?[)\]]
"""
_ANY = f"(?P<doi>{_LABELLED_DOI})|{_IDENTIFIERS}"
IN_A_CITATION = re.compile(rf"\b(?=[1DdEehIiJMmUwZ])(?:{_ANY})", re.VERBOSE)
IN_A_REFERENCE = re.compile(
    rf"(?<![\w/.-])(?=[\dAaDdEehIiJMmnqUWwZzcgРрД(\[])(?:{_CUT_DOI}|{_ANY}|{_OF_REFERENCES})",
    re.VERBOSE,
)


def take_identifiers(text: str, marks: re.Pattern[str]) -> tuple[str, list[tuple[int, Identifier]]]:
    """The text with spaces in place of its identifiers, and each of them with its position."""
    found: list[tuple[int, Identifier]] = []

    def blank(match: re.Match[str]) -> str:
        if match.lastgroup and (identifier := _identifier(match, match.lastgroup)):
            found.append((match.start(), identifier))
        return " " * len(match[0])

    return marks.sub(blank, text), found


def dois_in(text: str) -> tuple[Identifier, ...]:
    """Those inside a publisher's address too."""
    return tuple(filter(None, (canonical("doi", doi) for doi in _DOI.findall(text))))


def _identifier(match: re.Match[str], kind: str) -> Identifier | None:
    value = match[kind]
    match kind:
        case "doi":
            is_address = "doi.org/" in value
            value = value[value.index("10.") :]
            return canonical("doi", f"https://doi.org/{value}" if is_address else value)
        case "url" | "issn":
            return recognise(value)
        case "review":
            # "47 #3318" is a volume and a place in it. Only MathSciNet knows its MR number.
            return Identifier("mr-review", re.sub(r"\\?[#№]", " #", value.replace(" ", "")))
        case "zbl":
            return canonical("zbl", value.zfill(10) if "." in value else value)
    return canonical(kind.removeprefix("old_"), value)
