"""The six verbs."""

from collections.abc import Callable

from msgspec.structs import replace

from catalog.caches import remembered
from catalog.own_files import site_of
from catalog.repository import Repository
from catalog.store.feed import Entry, Feed, Selection
from catalog.xml.markup import escape
from crosswalks import formats
from provider import markup, tokens
from provider.arguments import TOKEN, ProtocolError, bounds
from provider.set_names import name_of
from provider.tokens import Position

Arguments = dict[str, str]


class Verbs:
    """Answers one request from one snapshot of the store."""

    def __init__(self, repository: Repository, base_url: str, feed: Feed) -> None:
        self._repository = repository
        self._base_url = base_url
        self._site = _site(base_url)
        self._feed = feed
        self._page_size = repository.page_size

    def answer(self, arguments: Arguments) -> list[bytes]:
        handler = {
            "Identify": self._identify,
            "ListMetadataFormats": self._list_formats,
            "ListSets": self._list_sets,
            "GetRecord": self._get_record,
            "ListIdentifiers": self._list_items,
            "ListRecords": self._list_items,
        }[arguments["verb"]]
        return markup.answer(arguments["verb"], handler(arguments))

    def _identify(self, arguments: Arguments) -> list[bytes]:
        first = self._feed.page(Selection(), None, 1)
        sample = first[0].key if first else "source/1"
        earliest = self._feed.earliest_datestamp()
        return [markup.identity(self._repository, self._base_url, earliest, sample)]

    def _list_formats(self, arguments: Arguments) -> list[bytes]:
        if "identifier" in arguments:
            self._entry(arguments["identifier"], None)
        return [
            markup.group(
                "metadataFormat",
                metadataPrefix=prefix,
                schema=writer.SCHEMA,
                metadataNamespace=writer.NAMESPACE,
            )
            for prefix, writer in formats.served().items()
        ]

    def _list_sets(self, arguments: Arguments) -> list[bytes]:
        token = arguments.get(TOKEN)
        position = tokens.decode(token, "ListSets") if token else Position("ListSets")
        found = self._feed.sets(position.set_spec or "", self._page_size + 1)
        if not found:
            code = "badResumptionToken" if token else "noSetHierarchy"
            raise ProtocolError(code, "The library has no sets to list.")
        page = found[: self._page_size]
        parts = [markup.group("set", setSpec=s, setName=name or name_of(s)) for s, name in page]
        following = replace(position, set_spec=page[-1][0]) if len(found) > len(page) else None
        return [*parts, _resumption(position, following, len(page), self._feed.count_sets)]

    def _get_record(self, arguments: Arguments) -> list[bytes]:
        prefix = _served(arguments["metadataPrefix"])
        return markup.records(self._repository, [self._entry(arguments["identifier"], prefix)])

    def _list_items(self, arguments: Arguments) -> list[bytes]:
        verb, token = arguments["verb"], arguments.get(TOKEN)
        position = tokens.decode(token, verb) if token else self._start(arguments)
        selection = Selection(position.after, position.set_spec, position.until)
        prefix = _served(position.prefix) if verb == "ListRecords" else None
        found = self._feed.page(selection, prefix, self._page_size + 1, self._site)
        if not found:
            raise _no_records()
        page = found[: self._page_size]
        write = markup.records if prefix else markup.headers
        following = replace(position, after=page[-1].serial) if len(found) > len(page) else None
        return [
            *write(self._repository, page),
            _resumption(position, following, len(page), lambda: self._feed.count(selection)),
        ]

    def _start(self, arguments: Arguments) -> Position:
        prefix = _served(arguments["metadataPrefix"])
        since, until = bounds(arguments)
        after = 0 if since is None else self._feed.serial_before(since)
        if after is None:
            raise _no_records()
        return Position(arguments["verb"], prefix, arguments.get("set"), until, after)

    def _entry(self, identifier: str, prefix: str | None) -> Entry:
        key = identifier.removeprefix(self._repository.oai_identifier(""))
        is_ours = key != identifier and key.isprintable()
        entry = self._feed.find(key, prefix, self._site) if is_ours else None
        if entry is None:
            raise ProtocolError("idDoesNotExist", "The library has no record with this identifier.")
        return entry


def _resumption(
    position: Position, following: Position | None, length: int, count: Callable[[], int]
) -> bytes:
    """The list is counted once. Records that change meanwhile come again, so it may grow."""
    sent = position.cursor + length
    if following is None:
        return markup.token("", position.cursor, sent) if position.cursor else b""
    size = max(position.size or count(), sent + 1)
    token = tokens.encode(replace(following, cursor=sent, size=size))
    return markup.token(token, position.cursor, size)


@remembered(64)
def _site(base_url: str) -> str:
    return escape(site_of(base_url))


def _served(prefix: str) -> str:
    if prefix not in (served := formats.served()):
        raise ProtocolError("cannotDisseminateFormat", f"The formats are: {', '.join(served)}.")
    return prefix


def _no_records() -> ProtocolError:
    return ProtocolError("noRecordsMatch", "No record matches these arguments.")
