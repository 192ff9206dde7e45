"""Constructed Math-Net.Ru pages with invented content. None of them is a capture.

The markup follows the site's Russian pages, loose attributes included. The English page is the
same markup with English labels. Every page can be encoded as Windows-1251.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape


@dataclass(frozen=True)
class Both:
    """A text as the Russian page and as the English page print it."""

    rus: str
    eng: str

    def of(self, lang):
        return getattr(self, lang)


@dataclass(frozen=True)
class Organisation:
    name: Both
    id: int | None = None


@dataclass(frozen=True)
class Author:
    name: Both
    full_name: Both = Both("", "")
    id: int | None = None
    organisations: tuple[Organisation, ...] = ()


@dataclass(frozen=True)
class Translation:
    journal: str = "Invented Math."
    pages: str = "41-49"
    doi: str = ""


UNIVERSITY = Organisation(Both("Приречный университет, г. Приречье", "Riverside University"), 901)
INSTITUTE = Organisation(Both("Институт луговых исследований", "Institute of Meadow Studies"), 902)
LUGOVAYA = Author(
    Both("А. Б. Луговая", "A. B. Lugovaya"),
    Both("Луговая Анна Борисовна", "Lugovaya Anna Borisovna"),
    7001,
    (UNIVERSITY, INSTITUTE),
)
RECHNOI = Author(
    Both("В. Г. Речной", "V. G. Rechnoi"),
    Both("Речной Виктор Глебович", "Rechnoi Viktor Glebovich"),
    7002,
    (INSTITUTE,),
)


@dataclass(frozen=True)
class Paper:
    """An article. An empty value is left off its pages; `doi` is made from the id unless given."""

    number: int = 101
    journal: str = "ivm"
    year: int = 2019
    volume: str = ""
    issue: str = "3"
    pages: str = "45-54"
    title: Both = Both("О спектре лугового оператора", "On the spectrum of a meadow operator")
    authors: tuple[Author, ...] = (LUGOVAYA, RECHNOI)
    abstract: Both = Both("Найден спектр при $0<p<1$.", "We find the spectrum for $0<p<1$.")
    keywords: Both = Both("спектр, класс $L(p,q)$", "spectrum, class $L(p,q)$")
    udc: str = "517.984"
    msc: str = "47A10, 47B38"
    received: str = "14.02.2018"
    language: Both = Both("", "Russian")
    journal_name: Both = Both("Приречные известия. Математика", "Prirechnye Izvestiya. Matematika")
    journal_abbreviation: Both = Both("Приреч. изв. Матем.", "Prirech. Izv. Mat.")
    doi: str | None = None
    translation: Translation | None = Translation()
    more: Both = Both("", "")
    """HTML to put among the labelled boxes."""

    @property
    def id(self):
        return f"{self.journal}{self.number}"

    @property
    def own_doi(self):
        return f"10.5555/{self.id}" if self.doi is None else self.doi

    @property
    def translation_doi(self):
        return self.translation.doi or f"10.5555/{self.id}e"


def article_page(paper, lang="rus", *, boxed=True):
    """An article's page in `rus` or `eng`. Without `boxed` it has the labels but no divs."""
    frame = "<div class='around-button'>{}</div>\r\n" if boxed else "{}<br><br>\r\n"
    sections = "".join(
        frame.format(f"<b>{label.of(lang).replace(' ', '&nbsp;')}:</b>\n{value}")
        for label, value in _sections(paper, lang)
        if value
    )
    pdf = f"/php/getFT.phtml?jrnid={paper.journal}&paperid={paper.number}&what=fullt"
    button = f"<a class='button_green' href=\"{pdf}&option_lang={lang}\">PDF (120&nbsp;kB)</a>"
    cite = Both("Цитирование в формате", "Citation in format").of(lang)
    amsbib = "".join(f"{line}<br />\r\n" for line in _amsbib(paper, lang))
    body = f"""<table width=100%><tr><td width=70%>
<i>{_imprint(paper, lang)}</i> <span class=red><nobr>(Mi {paper.id})</nobr></span></td>
<td><a href=/{lang}/{paper.journal}{paper.number + 1}><img src=/images/next2.gif></a></td>
</tr></table><hr>
<span class=red><font size=+1>{paper.title.of(lang)}</font></span><br/><br>
{_byline(paper.authors, lang)}
{frame.format(button)}{sections}{paper.more.of(lang)}
<div class='around-button'>
<b>{cite} <a href=/poffice/a><b>AMSBIB</b></a></b>
<div class=showamsbib><code>{amsbib}</code></div>
</div>"""
    return _page(paper.title.of(lang), body, lang, paper.journal)


def issue_path(paper):
    """The address at which `archive_page` links to the paper's issue."""
    return (
        f"/php/archive.phtml?jrnid={paper.journal}&wshow=issue&year={paper.year}"
        f"&volume={paper.volume}&issue={paper.issue.partition('-')[0]}&option_lang=rus"
    )


def archive_page(papers: Iterable[Paper]):
    """The list of the issues that hold the papers, newest year first as on the site."""
    papers = sorted(papers, key=lambda paper: -paper.year)
    cells = "".join(
        f"<tr><td onClick=\"self.location.href='{path}'\" class=issue_with_corner>"
        f"<a class=SLink href={path}><nobr>{number}</nobr></a></td></tr>\n"
        for path, number in {issue_path(paper): paper.issue for paper in papers}.items()
    )
    return _page("Архив", f"<table>{cells}</table>", "rus", papers[0].journal if papers else "")


def issue_page(papers: Iterable[Paper]):
    """The table of contents of one issue."""
    papers = list(papers)
    rows = "".join(
        f'<tr><td><img src=/gifs/wvolsa.gif></td><td><a class=SLink href="/rus/{paper.id}">'
        f"{paper.title.rus}</a><br>{', '.join(author.name.rus for author in paper.authors)}</td>"
        f"<td align=right><nobr>{paper.pages.replace('-', '&ndash;')}</nobr></td></tr>\n"
        for paper in papers
    )
    table = f"<table cellpadding=5><tr><td colspan=3><b>Статьи</b></td></tr>{rows}</table>"
    return _page("Содержание", table, "rus", papers[0].journal if papers else "")


def portal_page():
    """What the site answers for an id that it does not know."""
    body = "<a class=SLink href=/php/journal.phtml?jrnid=ivm&option_lang=rus>Журналы</a>"
    return _page("Math-Net.Ru", body, "rus", "")


def _page(title, body, lang, journal):
    page = f"""<!DOCTYPE html>
<head><meta http-equiv='Content-Type' content='text/html; charset=Windows-1251'>
<!-- A constructed page with invented content. -->
<title>{escape(title)}</title><link href='/css/mathnet.css' rel='stylesheet'></head>
<body class='mainInfo'><table cellpadding=10 width=100%><tr><td valign=top class=leftcol>
<a class=r1 href=/php/person.phtml?option_lang={lang}>&raquo;</a>
<a class=ry href="/php/archive.phtml?jrnid={journal}&wshow=contents&option_lang={lang}">&raquo;</a>
</td><td valign=top>
{body}
</td></tr></table></body></html>
"""
    return page.encode("cp1251", "xmlcharrefreplace").decode("cp1251")


def _imprint(paper, lang):
    labels = Both("том номер страницы", "Volume Number Pages").of(lang).split()
    values = (paper.volume, paper.issue, paper.pages.replace("-", "&ndash;"))
    place = "".join(f", {a}&nbsp;{b}" for a, b in zip(labels, values, strict=True) if b)
    return f"{paper.journal_name.of(lang)}, {paper.year}{place}{_doi_line(paper.own_doi)}"


def _doi_line(doi):
    return (
        f"<br/>DOI:&nbsp;<a href='https://doi.org/{doi}'>https://doi.org/{doi}</a>" if doi else ""
    )


def _byline(authors, lang):
    places = list(dict.fromkeys(place for author in authors for place in author.organisations))
    is_shared = len(places) == 1 and all(author.organisations for author in authors)
    marks = {place: "" if is_shared else chr(ord("a") + n) for n, place in enumerate(places)}
    names = ", \t".join(
        _link("person", "personid", author.id, author.name.of(lang), author.full_name.of(lang))
        + f"<sup><i>{''.join(marks[place] for place in author.organisations)}</i></sup>"
        for author in authors
    )
    return f"{names}<br>" + "".join(
        f"<br><sup><i>{mark}</i></sup> "
        + _link("organisation", "orgid", place.id, f"<i>{place.name.of(lang)}</i>")
        for place, mark in marks.items()
    )


def _link(script, parameter, number, text, tooltip=""):
    text = text.replace(". ", ".&nbsp;")
    address = f"/php/{script}.phtml?{parameter}={number}"
    return f'<a title="{tooltip}" class=SLink href={address}>{text}</a>' if number else text


def _sections(paper, lang):
    yield Both("Аннотация", "Abstract"), paper.abstract.of(lang)
    keywords = paper.keywords.of(lang)
    yield Both("Ключевые слова", "Keywords"), keywords and f"<i>{keywords}.</i>"
    yield Both("Поступила в редакцию", "Received"), paper.received
    if other := paper.translation:
        line = f"{other.journal}, {paper.year}, Issue&nbsp;{paper.issue}, Pages&nbsp;{other.pages}"
        yield (
            Both("Англоязычная версия", "English version"),
            f"<br/><i>{line}{_doi_line(paper.translation_doi)}</i>",
        )
    yield Both("УДК", "UDC"), paper.udc and f"<span class=showUDC>{paper.udc}</span>"
    yield Both("MSC", "MSC"), paper.msc
    yield Both("Язык публикации", "Language"), paper.language.of(lang)


def _amsbib(paper, lang):
    opener = "RBibitem" if lang == "rus" and not paper.language.rus else "Bibitem"
    yield f"\\{opener}{{Key{paper.year % 100}}}"
    yield from _commands(paper, lang, paper.journal_abbreviation.of(lang), paper.pages)
    yield f"\\mathnet{{http://mi.mathnet.ru/{paper.id}}}"
    if paper.own_doi:
        yield f"\\crossref{{https://doi.org/{paper.own_doi}}}"
    if other := paper.translation:
        yield "\\transl"
        yield from _commands(paper, "eng", other.journal, other.pages)
        yield f"\\crossref{{https://doi.org/{paper.translation_doi}}}"


def _commands(paper, lang, journal, pages):
    values = {
        "by": ", ".join(author.name.of(lang).replace(" ", "~") for author in paper.authors),
        "paper": paper.title.of(lang),
        "jour": journal,
        "yr": paper.year,
        "vol": paper.volume,
        "issue": paper.issue,
        "pages": pages.replace("-", "--"),
    }
    return (f"\\{command} {value}" for command, value in values.items() if value)
