"""A Wikidata on loopback: a real SPARQL engine, and a search API over the same graph.

`python -m tests.support.wikidata PORT` serves the shared graph.
"""

import functools
import gzip
import itertools
import json
import re
import sys
import threading
from collections import defaultdict
from contextlib import contextmanager, suppress
from pathlib import Path

from pyoxigraph import Literal, QueryResultsFormat, RdfFormat, Store

from tests.support.loopback import Reply, serving
from tests.support.shared import SHARED

PREFIXES = """\
PREFIX wd: <http://www.wikidata.org/entity/>
PREFIX wds: <http://www.wikidata.org/entity/statement/>
PREFIX wdv: <http://www.wikidata.org/value/>
PREFIX wdt: <http://www.wikidata.org/prop/direct/>
PREFIX wdno: <http://www.wikidata.org/prop/novalue/>
PREFIX p: <http://www.wikidata.org/prop/>
PREFIX ps: <http://www.wikidata.org/prop/statement/>
PREFIX psv: <http://www.wikidata.org/prop/statement/value/>
PREFIX pq: <http://www.wikidata.org/prop/qualifier/>
PREFIX pqv: <http://www.wikidata.org/prop/qualifier/value/>
PREFIX wikibase: <http://wikiba.se/ontology#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
PREFIX schema: <http://schema.org/>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
"""
MATHEMATICIAN = "Q170790"
UNKNOWN = "<http://www.wikidata.org/.well-known/genid/0a1b>"
NO_VALUE = "no value"
CUT_OFF = Reply(
    b'{"head": {"vars": ["item"]}, "results": {"bindings": [{"item": {"ty'
    b"SPARQL-QUERY: queryStr=SELECT\njava.util.concurrent.TimeoutException\n"
)
"""What a time-out leaves of an answer that had begun."""

THROTTLED = Reply(
    b"<!DOCTYPE html><html><style>p { color: red }</style><h1>Error</h1>\n"
    b"<p>Aggressively rate-limiting to 1&nbsp;req / min</p></html>",
    429,
    {"Retry-After": 1000},
)

_nodes = itertools.count(1)


class Wikidata:
    """Each source is Turtle, which needs no prefixes, or the Path of a .ttl or .ttl.gz file.

    A request is answered by the first of `faults` if any is left; else by `intercept(request)`;
    and as usual where that gives None.
    """

    def __init__(self, *sources):
        self.endpoint = self.api = ""
        self.requests = []
        self.faults = []
        self.intercept = lambda request: None
        self.has_full_text_search = True
        self._store = Store()
        self._names = None
        self.add(*sources)

    def add(self, *sources):
        for source in sources:
            data = source.read_bytes() if isinstance(source, Path) else (PREFIXES + source).encode()
            is_packed = data.startswith(b"\x1f\x8b")
            self._store.load(gzip.decompress(data) if is_packed else data, RdfFormat.TURTLE)
        self._names = None

    def update(self, sparql_update):
        self._store.update(PREFIXES + sparql_update)
        self._names = None

    def select(self, query):
        return self._store.query(query)

    @property
    def queries(self):
        return [request.args["query"] for request in self.requests if "query" in request.args]

    def throttle(self, answers=1):
        """So many more requests are answered, and the rest are told to wait."""
        turns = iter([None] * answers)
        self.intercept = lambda request: next(turns, THROTTLED)

    def __call__(self, request):
        self.requests.append(request)
        fault = self.faults.pop(0) if self.faults else self.intercept(request)
        return fault or self.answer(request)

    def answer(self, request):
        if request.path == "/sparql":
            return self._select(request.args.get("query", ""))
        if request.path == "/w/api.php":
            return json_reply(self._act(request.args))
        return Reply(status=404)

    def _select(self, query):
        try:
            body = self._store.query(query).serialize(format=QueryResultsFormat.JSON)
        except SyntaxError as error:
            return Reply(str(error).encode(), 400)
        return Reply(body, headers={"Content-Type": "application/sparql-results+json"})

    def _act(self, args):
        if args.get("action") == "wbsearchentities":
            return self._search_by_prefix(args)
        if args.get("list") == "search" and self.has_full_text_search:
            return self._search_by_words(args)
        return {"error": {"code": "badvalue", "info": "Unrecognized value for a parameter."}}

    def _search_by_words(self, args):
        text, _, statement = args["srsearch"].partition("haswbstatement:")
        matches = [self._index()[1].get(word, set()) for word in _words(text)]
        hits = sorted(set.intersection(*matches)) if matches else []
        if statement:
            property, value = statement.strip().split("=")
            ask = f"{PREFIXES} ASK {{ wd:%s wdt:{property} wd:{value} }}"
            hits = [id for id in hits if self._store.query(ask % id)]
        start = int(args.get("sroffset", 0))
        end = start + int(args.get("srlimit", 10))
        page = [{"ns": 0, "title": id} for id in hits[start:end]]
        more = {"continue": {"sroffset": end, "continue": "-||"}} if end < len(hits) else {}
        return {"query": {"searchinfo": {"totalhits": len(hits)}, "search": page}, **more}

    def _search_by_prefix(self, args):
        prefix = _folded(args["search"])
        hits = sorted({id for name, id in self._index()[0] if name.startswith(prefix)})
        start = int(args.get("continue", 0))
        end = start + min(int(args.get("limit", 7)), 50)
        # Wikibase offers no continuation past 50, though there may be more.
        more = {"search-continue": end} if end < len(hits) and end <= 50 else {}
        return {"search": [{"id": id} for id in hits[start:end]], "success": 1, **more}

    def _index(self):
        """Each name with its item, and the items of each word."""
        if self._names is None:
            query = "SELECT ?item ?name { ?item rdfs:label|skos:altLabel ?name }"
            rows = self._store.query(PREFIXES + query)
            names = [(_folded(name.value), item.value.rpartition("/")[2]) for item, name in rows]
            items = defaultdict(set)
            for name, id in names:
                for word in _words(name):
                    items[word].add(id)
            self._names = names, items
        return self._names


def _folded(text):
    return text.casefold().replace("ё", "е")


def _words(text):
    return re.findall(r"\w+", _folded(text))


def json_reply(document, **headers):
    return Reply(json.dumps(document).encode(), 200, {"Content-Type": "application/json"} | headers)


@contextmanager
def serving_wikidata(*sources, port=0):
    """Serves a Wikidata, or a new one made of the sources."""
    is_made = sources and isinstance(sources[0], Wikidata)
    wikidata = sources[0] if is_made else Wikidata(*sources)
    with serving(wikidata, port) as address:
        wikidata.endpoint, wikidata.api = f"{address}/sparql", f"{address}/w/api.php"
        yield wikidata


@functools.cache
def shared_graph():
    """Loaded once, so a test must not change it."""
    return Wikidata(SHARED / "wikidata" / "people.ttl.gz", SHARED / "wikidata" / "papers.ttl")


class Date:
    """`1894`, `"1894-06"` or `"1894-06-15"`, as precise as it is written unless told."""

    def __init__(self, text, precision=None, julian=False):
        sign, year, rest = re.fullmatch(r"(-?)(\d+)(.*)", str(text)).groups()
        day = (rest + "-01-01")[:6]
        self.literal = f'"{sign}{year:0>4}{day}T00:00:00Z"^^xsd:dateTime'
        self.node = (
            f"[ a wikibase:TimeValue ; wikibase:timeValue {self.literal} ;"
            f" wikibase:timePrecision {precision or 9 + rest.count('-')} ;"
            f" wikibase:timeCalendarModel wd:{'Q1985786' if julian else 'Q1985727'} ]"
        )


class Claim:
    """A value with a rank, years, or other qualifiers such as `P281="420008"`.

    A value is a QID, a text, a `(text, lang)`, an `<IRI>`, a Date, UNKNOWN or NO_VALUE.
    """

    def __init__(self, value, start=None, end=None, rank="Normal", **qualifiers):
        self.value, self.rank = value, rank.title()
        years = {"P580": _dated(start), "P582": _dated(end)}
        self.qualifiers = {key: x for key, x in (years | qualifiers).items() if x is not None}


def item(id, labels=None, aliases=None, descriptions=None, wikipedia=None, **properties):
    """Turtle. Terms map a language to a text or a list; `wikipedia` maps it to a title.

    A property, such as `P496=`, takes a value, a Claim, or a list of them.
    """
    terms = {"rdfs:label": labels, "skos:altLabel": aliases, "schema:description": descriptions}
    lines = [
        f"wd:{id} {predicate} {_term((text, lang))} ."
        for predicate, texts in terms.items()
        for lang in texts or {}
        for text in _listed(texts[lang])
    ]
    for lang, title in (wikipedia or {}).items():
        site = f"https://{lang}.wikipedia.org/"
        lines.append(
            f"<{site}wiki/{title.replace(' ', '_')}> a schema:Article ; schema:about wd:{id} ;"
            f' schema:inLanguage "{lang}" ; schema:isPartOf <{site}> .'
        )
    for property, values in properties.items():
        lines += _statements(id, property, [_claim(value) for value in _listed(values)])
    return "\n".join(lines) + "\n"


def person(id, labels=None, *, born=None, died=None, occupations=MATHEMATICIAN, **more):
    """An `item` that is a human. `employers=` is P108, as in `Claim("Q9", 1927, 1947)`."""
    births, deaths = ([_dated(date) for date in _listed(dates)] for dates in (born, died))
    facts = {"P31": "Q5", "P569": births, "P570": deaths, "P106": occupations}
    facts["P108"] = more.pop("employers", None)
    return item(id, labels, **facts | more)


def organisation(id, labels=None, *, ror=None, **more):
    return item(id, labels, **{"P31": "Q43229", "P6782": ror} | more)


def redirect(old, new):
    return f"wd:{old} owl:sameAs wd:{new} .\n"


def _statements(id, property, claims):
    best = "Preferred" if any(claim.rank == "Preferred" for claim in claims) else "Normal"
    for claim in claims:
        facts = [f"wikibase:rank wikibase:{claim.rank}Rank"]
        facts += ["a wikibase:BestRank"] * (claim.rank == best)
        facts += _snak("ps", property, claim.value)
        for qualifier, value in claim.qualifiers.items():
            facts += _snak("pq", qualifier, value)
        node = f"wds:{id}-{next(_nodes)}"
        yield f"wd:{id} p:{property} {node} . {node} {' ; '.join(facts)} ."
        if claim.rank == best and claim.value != NO_VALUE:
            yield f"wd:{id} wdt:{property} {_term(claim.value)} ."


def _snak(prefix, property, value):
    if value == NO_VALUE:
        return [f"a wdno:{property}"]
    full = [f"{prefix}v:{property} {value.node}"] if isinstance(value, Date) else []
    return [f"{prefix}:{property} {_term(value)}", *full]


def _term(value):
    if isinstance(value, Date):
        return value.literal
    if isinstance(value, tuple):
        return str(Literal(value[0], language=value[1]))
    if re.fullmatch(r"Q\d+", value):
        return f"wd:{value}"
    return value if value.startswith("<http") else str(Literal(value))


def _listed(values):
    return [] if values is None else values if isinstance(values, list) else [values]


def _claim(value):
    return value if isinstance(value, Claim) else Claim(value)


def _dated(value):
    return (
        Date(value) if isinstance(value, int | str) and value not in (UNKNOWN, NO_VALUE) else value
    )


if __name__ == "__main__":
    with serving_wikidata(shared_graph(), port=int(sys.argv[1])) as served:
        print(served.endpoint, served.api, sep="\n", flush=True)
        with suppress(KeyboardInterrupt):
            threading.Event().wait()
