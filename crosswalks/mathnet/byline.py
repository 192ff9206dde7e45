"""Reads the authors under an article's title, and the affiliations that their letters point to."""

import re
from collections.abc import Iterator
from itertools import groupby, takewhile
from typing import NamedTuple

from msgspec.structs import replace

from catalog.record import Affiliation, Contributor, Identifier, Name, Text
from catalog.text.names import is_organisation, parse_name, split_names
from crosswalks.amsbib.reading import russian
from crosswalks.mathnet.markup import Run, lines_of, query_of, squeezed, text_of


class Byline(NamedTuple):
    """The authors, and the lines around them that are neither names nor their affiliations."""

    authors: tuple[Contributor, ...]
    notes: tuple[str, ...]


def read_byline(runs: list[Run], cited: tuple[Contributor, ...], lang: str) -> Byline:
    """`cited` are the authors in the AMSBIB block, which tells a name without a link from prose."""
    printed = {_compact(author.names[0].printed) for author in cited}
    signed: list[tuple[Contributor, set[str]]] = []
    places: list[tuple[str, Affiliation]] = []
    notes: list[str] = []
    for line in lines_of(runs):
        if _names_authors(line, printed):
            signed += _signatures(line, printed, lang, notes)
        elif (signed or cited) and _is_affiliation(line):
            places.append(_affiliation(line, lang))
        else:
            notes.append(text_of(line))
    signed = signed or [(author, set()) for author in cited]
    marks = {mark for _, own in signed for mark in own}
    # When all the authors share their affiliation, the site prints no letters.
    authors = tuple(
        replace(author, affiliations=tuple(p for m, p in places if m in own or not (m or marks)))
        for author, own in signed
    )
    unclaimed = [p.printed[0].value for m, p in places if m not in marks and (m or marks)]
    return Byline(authors, (*notes, *unclaimed))


def _names_authors(line: list[Run], printed: set[str]) -> bool:
    first = next(run.text for run in line if run.text.strip()).partition(",")[0]
    return any("personid=" in run.href for run in line) or _compact(first) in printed


def _signatures(
    line: list[Run], printed: set[str], lang: str, notes: list[str]
) -> list[tuple[Contributor, set[str]]]:
    signed: list[tuple[Contributor, set[str]]] = []
    for (is_mark, href), group in groupby(line, lambda run: ("sup" in run.tags, run.href)):
        runs = list(group)
        text = squeezed("".join(run.text for run in runs)).strip(",; ")
        if is_mark and signed:
            signed[-1][1].update(re.findall(r"\d+|[^\s,]", text))
        elif text and "personid=" in href:
            signed.append((_author(text, lang, runs[0]), set()))
        elif text:
            for name in split_names(text):
                if _compact(name) in printed:
                    signed.append((_author(name, lang, Run()), set()))
                else:
                    notes.append(name)
    return signed


def _author(printed: str, lang: str, link: Run) -> Contributor:
    name = parse_name(printed, _script(printed, lang))
    return Contributor(
        names=(name, *_full_name(squeezed(link.tooltip), name, lang)),
        is_organisation=is_organisation(printed),
        identifiers=_identifiers(link.href, "personid", "mathnet-person"),
    )


def _full_name(full: str, short: Name, lang: str) -> Iterator[Name]:
    """The link's tooltip puts the surname first, with no comma after it."""
    if not full or full == short.printed:
        return
    if short.surname and full.startswith((f"{short.surname} ", f"{short.surname},")):
        given = full.removeprefix(short.surname).strip(", ")
        yield Name(full, short.surname, given, lang=_script(full, lang))
    else:
        yield parse_name(full, _script(full, lang))


def _is_affiliation(line: list[Run]) -> bool:
    """An organisation that has no page on the site is in italics too, without the link."""
    seen = [run for run in line if run.text.strip()]
    is_linked = any("orgid=" in run.href for run in seen)
    is_set_off = "sup" in seen[0].tags or all("i" in run.tags for run in seen)
    return (is_linked or is_set_off) and not all("sup" in run.tags for run in seen)


def _affiliation(line: list[Run], lang: str) -> tuple[str, Affiliation]:
    lead = list(takewhile(lambda run: "sup" in run.tags or not run.text.strip(), line))
    name = text_of(line[len(lead) :])
    ids = (i for run in line for i in _identifiers(run.href, "orgid", "mathnet-organisation"))
    place = Affiliation((Text(name, _script(name, lang)),), identifiers=tuple(dict.fromkeys(ids)))
    return squeezed("".join(run.text for run in lead)), place


def _identifiers(href: str, parameter: str, scheme: str) -> tuple[Identifier, ...]:
    number = query_of(href).get(parameter, "")
    return (Identifier(scheme, number),) if re.fullmatch("[1-9][0-9]*", number) else ()


def _script(text: str, lang: str) -> str:
    """A page falls back on the other language for what it lacks, so the letters decide."""
    return russian(text) or ("en" if lang == "en" else "")


def _compact(name: str) -> str:
    """A name by its letters alone, since TeX and HTML space and quote it differently."""
    return "".join(filter(str.isalpha, name))
