"""Cuts an article's page into its heading, title, byline, labelled sections and AMSBIB block."""

import re
from dataclasses import dataclass
from itertools import groupby, takewhile

from catalog.errors import UnreadableError
from crosswalks.mathnet.markup import Element, Run, describe, lines_of, parse, runs_of, text_of

# The field, its Russian labels, and its English labels.
_LABELS = (
    ("abstract", "аннотация", "abstract"),
    ("keywords", "ключевые слова|ключевые слова и фразы", "keywords|key words and phrases"),
    ("received", "поступила в редакцию|поступило в редакцию|поступила|поступило", "received"),
    ("revised", "исправленный вариант|после доработки", "revised"),
    ("accepted", "принята в печать|принята к печати|принята к публикации", "accepted"),
    ("translation", "англоязычная версия|английская версия", "english version"),
    ("original", "русскоязычная версия|русская версия", "russian version"),
    ("language", "язык публикации", "language"),
    ("original-language", "язык оригинала", "original paper language"),
    ("type", "тип публикации", "document type"),
    ("udc", "удк", "udc"),
    ("references", "список литературы", "references|references (in russian)"),
    ("databases", "реферативные базы данных", "bibliographic databases"),
    ("full-text", "полный текст", "full text|full text (in russian)"),
    ("citation", "образец цитирования", "citation"),
    ("amsbib", "цитирование в формате amsbib", "citation in format amsbib"),
)
_FIELDS = {"doi": ("doi", ""), "msc": ("msc", "")} | {
    label: (name, lang)
    for name, russian, english in _LABELS
    for lang, labels in (("ru", russian), ("en", english))
    for label in labels.split("|")
}
_SEVERAL_LINES = {"", "abstract", "translation", "original", "references", "databases"}


@dataclass(frozen=True)
class Section:
    """What follows a bold label. `name` is the field, or an unknown label as it is printed."""

    name: str
    lang: str
    runs: list[Run]


@dataclass(frozen=True)
class Layout:
    lang: str
    heading: list[Run]
    title: str
    byline: list[Run]
    sections: list[Section]
    amsbib: str

    def runs(self, name: str) -> list[Run]:
        """The first section of that name."""
        return next((section.runs for section in self.sections if section.name == name), [])

    def text(self, name: str) -> str:
        return text_of(self.runs(name))


def lay_out(page: str) -> Layout:
    """The parts of an article's page. Any other page is unreadable."""
    root = parse(page)
    runs = runs_of(_article_cell(root, page))
    amsbib = [run for run in runs if ".showamsbib" in run.tags]
    # Below the block come only counts of citations, which change from day to day.
    above = list(takewhile(lambda run: ".showamsbib" not in run.tags, runs))
    start = next((position for position, run in enumerate(above) if _is_title(run)), 0)
    title = list(takewhile(_is_title, above[start:]))
    byline, *sections = _sections(above[start + len(title) :])
    return Layout(
        lang=_language(sections, page),
        heading=above[:start] if title else byline.runs,
        title=text_of(title),
        byline=byline.runs if title else [],
        sections=sections,
        amsbib="\n".join("".join(run.text for run in line) for line in lines_of(amsbib)),
    )


def _article_cell(root: Element, page: str) -> Element:
    """The middle column, without the menus and the statistics on either side."""
    blocks = root.find_class("showamsbib")
    if not blocks:
        raise UnreadableError(f"There is no article (no AMSBIB block) in {describe(root)}.")
    if "</div" not in page.rpartition("showamsbib")[2].lower():
        raise UnreadableError("The page is cut off inside its AMSBIB block.")
    cells = blocks[0].xpath("ancestor::td[.//span[@class='red']/font]")
    return cells[-1] if cells else root


def _sections(runs: list[Run]) -> list[Section]:
    """The byline, then each section. An older layout has the labels but no boxes around them."""
    sections = [Section("", "", [])]
    last_box = 0
    for (is_bold, box), group in groupby(runs, lambda run: (_is_bold(run), run.box)):
        styled = list(group)
        if box != last_box:
            sections.append(Section("", "", []))
        last_box = box
        if is_bold and (label := _label(text_of(styled), sections, is_boxed=bool(box))):
            sections.append(label)
        else:
            sections[-1].runs.extend(styled)
    return [part for section in sections for part in _ended(section)]


def _ended(section: Section) -> list[Section]:
    """With no box to end it, a short value ends with its line."""
    runs = section.runs
    if section.name in _SEVERAL_LINES or not runs or runs[0].box:
        return [section]
    start = next((position for position, run in enumerate(runs) if run.text.strip()), 0)
    end = start + len(list(takewhile(lambda run: not run.is_break, runs[start:])))
    return [Section(section.name, section.lang, runs[:end]), Section("", "", runs[end:])]


def _is_title(run: Run) -> bool:
    return {".red", "font"} <= run.tags


def _is_bold(run: Run) -> bool:
    return bool(run.tags & {"b", "strong"}) and not run.is_break


def _label(bold: str, before: list[Section], *, is_boxed: bool) -> Section | None:
    """A bold phrase is a label if we know it, or if it ends in a colon and is no part of prose."""
    label = bold.removesuffix(":").strip()
    name, lang = _FIELDS.get(label.lower(), ("", ""))
    current = before[-1]
    if name == "doi" and current.name in {"translation", "original"}:
        return None  # That DOI is the other version's.
    if name and (bold.endswith(":") or current.name != "abstract" or name == "amsbib"):
        return Section(name, lang, [])
    if not (label and bold.endswith(":")) or current.name == "references":
        return None
    # A structured abstract and a full text have bold headings of their own: "Methods:".
    is_prose = current.name == "abstract" and is_boxed
    if not current.name and len(before) > 1:
        is_prose = any(run.text.strip() for run in current.runs)
    return None if is_prose else Section(label, "", [])


def _language(sections: list[Section], page: str) -> str:
    """The language of the page's labels; with none, that of its links to other pages."""
    said = [section.lang for section in sections if section.lang]
    if not said:
        said = [code[:2] for code in re.findall("option_lang=(rus|eng)", page)]
    if said.count("ru") == said.count("en"):
        return "ru" if re.search("[А-я]", page) else "en"
    return max(("ru", "en"), key=said.count)
