"""The six verbs, asked of a source."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import cast

import requests
from sickle import Sickle

from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.times import now, parse_instant
from catalog.xml.documents import text_at
from harvester.errors import MissingPageError, OaiError, PageError
from harvester.source import Source
from harvester.sources.oai.response import Response, parse_response
from harvester.transport import Transport, charset_of

_MOST_BARREN_PAGES = 50


@dataclass(frozen=True, slots=True)
class Identity:
    """The defaults are safe for any repository."""

    name: str = ""
    has_seconds: bool = False
    keeps_deletions: bool = False
    clock: int | None = None
    sample_identifier: str = ""
    earliest_datestamp: str = ""


class _PooledSickle(Sickle):  # type: ignore[misc]
    """Sickle's requests over our transport. Its parser is not used: it drops text after a fault."""

    def __init__(self, url: str, transport: Transport) -> None:
        super().__init__(url)
        self._transport = transport

    def _request(self, kwargs: dict[str, str]) -> requests.Response:
        return self._transport.get(self.endpoint, kwargs)

    def send(self, arguments: dict[str, str]) -> requests.Response:
        try:
            answer: requests.Response = self.harvest(**arguments).http_response
        except requests.HTTPError as error:
            # zbMATH and Zenodo send their OAI-PMH errors with HTTP 400, 404 and 422.
            return cast(requests.Response, error.response)
        return answer


class Repository:
    def __init__(self, source: Source, transport: Transport) -> None:
        self._base_url = source.public_url
        self._transport = transport
        self._sickle = _PooledSickle(source.url, transport)

    def ask(self, what: str, arguments: dict[str, str], tries: int | None = None) -> Response:
        """The answer, which may be an OAI-PMH error. `what` names the page in messages."""
        return self._transport.patiently(
            what, lambda: self._sickle.send(arguments), lambda each: _read(each, arguments), tries
        )

    def identify(self) -> Identity:
        root = self.ask("the answer to Identify", {"verb": "Identify"}).root
        return Identity(
            name=text_at(root, "Identify", "repositoryName"),
            has_seconds="hh:mm:ss" in text_at(root, "Identify", "granularity"),
            keeps_deletions=text_at(root, "Identify", "deletedRecord") == "persistent",
            clock=parse_instant(text_at(root, "responseDate")),
            sample_identifier=text_at(root, "Identify", "description", "*", "sampleIdentifier"),
            earliest_datestamp=text_at(root, "Identify", "earliestDatestamp"),
        )

    def is_up(self) -> bool:
        try:
            self.ask("the answer to Identify", {"verb": "Identify"}, tries=1)
        except PageError:
            return False
        return True

    def formats(self) -> dict[str, str]:
        """The namespace of each prefix."""
        response = self._ask_or_raise("the list of formats", {"verb": "ListMetadataFormats"})
        return {
            text_at(each, "metadataPrefix"): text_at(each, "metadataNamespace")
            for each in response.root.iterfind("*/{*}metadataFormat")
        }

    def sets(self) -> dict[str, str]:
        """The name of each setSpec."""
        found: dict[str, str] = {}
        barren = 0
        for response in self._set_pages():
            before = len(found)
            for each in response.root.iterfind("*/{*}set"):
                if spec := text_at(each, "setSpec"):
                    found[spec] = " ".join(text_at(each, "setName").split())
            barren = barren + 1 if len(found) == before else 0
            if barren > _MOST_BARREN_PAGES:
                raise PageError("the list of sets never ends")
        return found

    def record(self, identifier: str, prefix: str, tries: int | None = None) -> Original:
        arguments = {"verb": "GetRecord", "identifier": identifier, "metadataPrefix": prefix}
        response = self._ask_or_raise("the answer to GetRecord", arguments, tries)
        if [each.identifier for each in response.originals] != [identifier]:
            raise MissingPageError("the answer to GetRecord did not hold this record")
        return self.received(response, prefix).originals[0]

    def received(self, response: Response, prefix: str) -> Response:
        """Notes on each record where and when it came from."""
        url, moment = self._base_url, now()
        originals = (
            replace(each, prefix=prefix, base_url=url, harvested=moment)
            for each in response.originals
        )
        return replace(response, originals=list(originals))

    def _set_pages(self) -> Iterator[Response]:
        arguments = {"verb": "ListSets"}
        while True:
            try:
                response = self._ask_or_raise("the list of sets", arguments)
            except OaiError as error:
                if error.code in ("noSetHierarchy", "noRecordsMatch"):
                    return
                raise
            yield response
            if not response.token:
                return
            arguments = {"verb": "ListSets", "resumptionToken": response.token}

    def _ask_or_raise(
        self, what: str, arguments: dict[str, str], tries: int | None = None
    ) -> Response:
        response = self.ask(what, arguments, tries)
        if response.error:
            raise OaiError(what, *response.error)
        return response


def _read(answer: requests.Response, arguments: dict[str, str]) -> Response:
    response = parse_response(answer.content, charset_of(answer))
    verb = arguments["verb"]
    if response.breaks_off:
        raise UnreadableError("broken off by an error")
    if response.error:
        # An overloaded server may wrap its failure in an error of no known kind.
        overloaded = answer.status_code >= 500 or answer.status_code == 429
        if overloaded and not response.has_protocol_error:
            raise UnreadableError("a server's error")
        return response
    if answer.status_code >= 400:
        raise UnreadableError("an error page")
    if verb in ("ListRecords", "ListIdentifiers") and not response.answers(verb):
        raise UnreadableError(f"an OAI-PMH response with no {verb} in it")
    return response
