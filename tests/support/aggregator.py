"""Looks at a library as an aggregator does: only through OAI-PMH."""

from lxml import etree
from werkzeug.test import Client


class Aggregator:
    def __init__(self, library):
        self.client = Client(library.wsgi_app())
        self.copy = {}
        self._since = {}

    def raw(self, verb, **arguments):
        arguments = {name.rstrip("_"): value for name, value in arguments.items()}
        response = self.client.get("/oai", query_string={"verb": verb, **arguments})
        assert response.status_code == 200
        return response.data

    def ask(self, verb, **arguments):
        return etree.fromstring(self.raw(verb, **arguments))

    def pages(self, verb="ListRecords", **arguments):
        if verb != "ListSets":
            arguments.setdefault("metadataPrefix", "oai_dc")
        while True:
            root = self.ask(verb, **arguments)
            assert error_of(root) in (None, "noRecordsMatch")
            yield root
            if not (token := root.findtext("*/{*}resumptionToken")):
                return
            arguments = {"resumptionToken": token}

    def titles(self, **arguments):
        """The title of each record by the last part of its identifier; None for a deletion."""
        return {name: title for root in self.pages(**arguments) for name, title in titles_in(root)}

    def datestamps(self):
        headers = (h for root in self.pages("ListIdentifiers") for h in root.iter("{*}header"))
        return {name_of(header): header.findtext("{*}datestamp") for header in headers}

    def catch_up(self):
        """An incremental harvest into `copy`, from the last one's responseDate."""
        roots = list(self.pages(**self._since))
        self._since = {"from": roots[0].findtext("{*}responseDate")}
        self.copy.update(pair for root in roots for pair in titles_in(root))
        return self.copy


def name_of(header):
    return header.findtext("{*}identifier").partition("/")[2]


def titles_in(root):
    records = root.iterfind("*/{*}record")
    return [
        (name_of(record.find("{*}header")), record.findtext(".//{*}title")) for record in records
    ]


def error_of(root):
    error = root.find("{*}error")
    return None if error is None else error.get("code")
