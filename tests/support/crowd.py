"""Many aggregators at once, each keeping its own copy of a set by incremental harvests."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection
from itertools import cycle
from urllib.parse import urlencode, urlsplit

from lxml import etree

from tests.support.aggregator import error_of, name_of


class Follower:
    """Asks the servers in turn, so every token goes to another server than the one that gave it."""

    def __init__(self, addresses, set_spec, after_refusal=lambda: False):
        """`after_refusal` waits, and says whether to ask again."""
        self.copy = {}
        self.answers = Counter()
        """By status and Retry-After."""
        self._addresses = addresses
        self._selection = {"metadataPrefix": "jats", "set": set_spec}
        self._after_refusal = after_refusal

    def catch_up(self, between_pages=lambda: None):
        with ExitStack() as stack:
            hosts = (urlsplit(each).netloc for each in self._addresses)
            lines = cycle(
                [stack.enter_context(closing(HTTPConnection(h, timeout=120))) for h in hosts]
            )
            root = self._ask(lines, **self._selection)
            self._selection["from"] = root.findtext("{*}responseDate")
            while token := self._take(root):
                between_pages()
                root = self._ask(lines, resumptionToken=token)
        return self.copy

    def _take(self, root):
        assert error_of(root) in (None, "noRecordsMatch")
        for record in root.iterfind("*/{*}record"):
            metadata = record.find("{*}metadata")
            content = None if metadata is None else etree.tostring(metadata, encoding=str)
            self.copy[name_of(record.find("{*}header"))] = content
        return root.findtext("*/{*}resumptionToken")

    def _ask(self, lines, **arguments):
        while True:
            line = next(lines)
            line.request("GET", "/oai?" + urlencode({"verb": "ListRecords", **arguments}))
            response = line.getresponse()
            body = response.read()
            self.answers[response.status, response.getheader("Retry-After")] += 1
            if response.status == 200:
                return etree.fromstring(body)
            # The server would not keep the line open through a long wait.
            line.close()
            assert self._after_refusal(), f"HTTP {response.status}: {body[:200]}"


class Crowd:
    """Its followers harvest in rounds, all at once."""

    def __init__(self, addresses, set_spec, size):
        self._may_ask_again = threading.Event()
        self.followers = [Follower(addresses, set_spec, self._wait) for _ in range(size)]

    def answers(self):
        return sum((each.answers.copy() for each in self.followers), Counter())

    def copies(self):
        return [each.copy for each in self.followers]

    def catch_up(self):
        with self.catching_up():
            pass

    @contextmanager
    def catching_up(self, between_pages=lambda: None):
        """A round that begins with the block. Those refused inside it ask again at its end."""
        self._may_ask_again.clear()
        with ThreadPoolExecutor(len(self.followers)) as pool:
            results = [pool.submit(each.catch_up, between_pages) for each in self.followers]
            try:
                yield
            finally:
                self._may_ask_again.set()
        for result in results:
            result.result()

    def _wait(self):
        return not self._may_ask_again.is_set() and self._may_ask_again.wait()
