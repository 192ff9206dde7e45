"""Many aggregators at once, each keeping its own copy of a library by incremental harvests."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from itertools import cycle
from urllib.parse import urlencode, urlsplit

from lxml import etree

from tests.support.aggregator import error_of, name_of


class Follower:
    """Asks the servers in turn, so every token goes to another server than the one that gave it."""

    def __init__(self, addresses):
        self.copy = {}
        self.answers = Counter()
        """By status and Retry-After."""
        self.rounds = 0
        self._since = {}
        self._lines = [HTTPConnection(urlsplit(each).netloc, timeout=120) for each in addresses]
        self._next_line = cycle(self._lines).__next__
        self._is_last_round = threading.Event()

    def close(self):
        for line in self._lines:
            line.close()

    def follow(self):
        """Its last round begins after `finish`."""
        while not self._is_last_round.wait(0.2):
            self.catch_up()
        self.catch_up()

    def finish(self):
        self._is_last_round.set()

    def catch_up(self):
        root = self._ask(metadataPrefix="jats", **self._since)
        self._since = {"from": root.findtext("{*}responseDate")}
        while True:
            assert error_of(root) in (None, "noRecordsMatch")
            for record in root.iterfind("*/{*}record"):
                metadata = record.find("{*}metadata")
                content = None if metadata is None else etree.tostring(metadata, encoding=str)
                self.copy[name_of(record.find("{*}header"))] = content
            if not (token := root.findtext("*/{*}resumptionToken")):
                break
            root = self._ask(resumptionToken=token)
        self.rounds += 1
        return self.copy

    def _ask(self, **arguments):
        """Tries again after a refusal, though sooner than it is told to."""
        while True:
            line = self._next_line()
            line.request("GET", "/oai?" + urlencode({"verb": "ListRecords", **arguments}))
            response = line.getresponse()
            body = response.read()
            self.answers[response.status, response.getheader("Retry-After")] += 1
            if response.status == 200:
                return etree.fromstring(body)
            assert not self._is_last_round.wait(0.2), f"{response.status} at the end"


@contextmanager
def crowd(addresses, size):
    """When the block ends, each follower harvests once more."""
    followers = [Follower(addresses) for _ in range(size)]

    def follow(follower):
        with closing(follower):
            follower.follow()

    with ThreadPoolExecutor(size) as pool:
        results = [pool.submit(follow, each) for each in followers]
        try:
            yield followers
        finally:
            for follower in followers:
                follower.finish()
            for result in results:
                result.result()
