"""One article with its issue, field by field."""

from collections.abc import Iterator

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.record import Citation, Date, Event, Identifier, Kind, Link, Record, Role, Text, Venue
from catalog.text.citations import page_range
from catalog.text.lists import keywords_in
from catalog.uris import as_url
from crosswalks.coded_fields import codes_apart, file_link, identifier, unpacked
from crosswalks.ojs_native import galleys
from crosswalks.ojs_native.authors import contributors
from crosswalks.ojs_native.versions import current, problem_of
from crosswalks.parallel_texts import original_first
from crosswalks.printed_references import reference
from crosswalks.xml_fields import (
    Element,
    Fields,
    attribute,
    find,
    language_of,
    tag_of,
    text_in,
    value_in,
)


def read(root: Element) -> Record:
    """The record in an `issue` that holds one article in one section."""
    articles = find(root, "section/article")
    if len(articles) != 1:
        raise UnreadableError(f"it holds {len(articles)} OJS articles, and not one")
    article, version = articles[0], current(articles[0])
    if problem := problem_of(article, is_in_issue=len(root) > 1):
        raise UnreadableError(problem)
    fields = Fields("ojs")
    record = _placed(fields, root, article, _described(fields, article, version))
    fields.take([article, version], f"{galleys.FILES}|{galleys.GALLEYS}|covers|cover")
    return replace(record, extras=fields.extras(root, article, version))


def _described(fields: Fields, article: Element, version: Element) -> Record:
    locale = tag_of(attribute(version, "locale") or attribute(article, "locale"))
    lang = tag_of(attribute(article, "language")) or locale
    keywords, codes = codes_apart(_keywords(fields, version))
    return Record(
        kind=Kind.ARTICLE,
        languages=(lang,) if lang else (),
        titles=_titles(fields, version, lang),
        contributors=contributors(fields, version, lang),
        abstracts=original_first(fields.texts(version, "abstract"), lang),
        keywords=keywords,
        classifications=codes,
        pages=page_range(fields.value(version, "pages")),
        identifiers=tuple(dict.fromkeys(_identifiers(fields, [version, article]))),
        links=tuple(_links(article)),
        rights=tuple(_rights(fields, version, lang)),
        references=tuple(_references(fields, version)),
    )


def _placed(fields: Fields, root: Element, article: Element, record: Record) -> Record:
    version = current(article)
    issue = [*find([version, root], "issue_identification"), root]
    short = fields.texts(version, "contextAbbreviation")
    names = original_first(fields.texts(version, "contextName"), "".join(record.languages))
    published, online = _dates(fields, issue, version)
    received = fields.date("date_submitted", attribute(article, "date_submitted"))
    # A back issue is "submitted" on the day when it is uploaded.
    is_upload = received and published and str(received)[: len(str(published))] > str(published)
    events = {"deposited" if is_upload else "received": received, "epub": online}
    return replace(
        record,
        venue=Venue((*names, *(replace(text, role=Role.ABBREVIATION) for text in short))),
        place=fields.value(version, "publisherLocation"),
        volume=fields.value(issue, "volume"),
        issue=fields.value(issue, "number"),
        published=published,
        history=tuple(Event(kind, date) for kind, date in events.items() if date),
    )


def _dates(
    fields: Fields, issue: list[Element], version: Element
) -> tuple[Date | None, Date | None]:
    """The date to cite, and the day of going online if that fell outside the issue's year."""
    own = attribute(version, "date_published") or fields.value(version, "date_published")
    of_issue = fields.value(issue, "date_published")
    day = fields.date("date_published", own or of_issue)
    year = fields.date("year", fields.value(issue, "year"))
    if year and day and day.year != year.year:
        return year, day
    return day or year, None


def _titles(fields: Fields, version: Element, lang: str) -> tuple[Text, ...]:
    prefixes = {text.lang: text.value for text in fields.texts(version, "prefix")}
    titles = [_prefixed(t, prefixes.get(t.lang, "")) for t in fields.texts(version, "title")]
    subtitles = original_first(fields.texts(version, "subtitle"), lang)
    return (*original_first(titles, lang), *(replace(t, role=Role.SUBTITLE) for t in subtitles))


def _prefixed(title: Text, prefix: str) -> Text:
    """Some versions export the title with its prefix already in place."""
    lead = prefix if prefix.endswith(("'", "’")) else f"{prefix} "
    is_whole = not prefix or title.value.startswith(lead)
    return title if is_whole else replace(title, value=lead + title.value)


def _keywords(fields: Fields, version: Element) -> list[Text]:
    texts = []
    for entry in find(version, "keywords|subjects/keyword|subject"):
        # Since OJS 3.5 an entry has its words in `name`, and its locale is still the list's.
        holder = next(iter(find(entry, "name")), entry)
        fields.mark(holder)
        texts.append(replace(text_in(holder), lang=language_of(entry)))
    lines = fields.texts(version, "indexing/subject|subject_class")
    return [*unpacked(texts), *(keyword for line in lines for keyword in keywords_in(line))]


def _identifiers(fields: Fields, holders: list[Element]) -> Iterator[Identifier]:
    for element in fields.take(holders, "id"):
        scheme = attribute(element, "type").removeprefix("other::")
        if scheme != "internal" and (value := value_in(element)):
            yield identifier(scheme, value)


def _links(article: Element) -> Iterator[Link]:
    for source in galleys.sources(article):
        if as_url(address := attribute(source, "src")):
            yield file_link(address, galleys.media_type(source))


def _rights(fields: Fields, version: Element, lang: str) -> Iterator[Text]:
    holders = [version, *find(version, "permissions")]
    owners = fields.texts(holders, "copyrightHolder")
    year = fields.value(holders, "copyrightYear") if owners else ""
    for owner in original_first(owners, lang):
        yield replace(owner, value=" ".join(filter(None, ("©", year, owner.value))))
    yield from fields.texts(holders, "rights|licenseUrl")


def _references(fields: Fields, version: Element) -> Iterator[Citation]:
    """Before OJS 3.2 the references are one text, with a line for each."""
    for listing in fields.take(version, "citations"):
        lines = [Text(line.strip()) for line in (listing.text or "").splitlines()]
        texts = [*lines, *map(text_in, find(listing, "citation"))]
        yield from (reference(text) for text in texts if text.value)
