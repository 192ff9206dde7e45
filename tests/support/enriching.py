"""A small Wikidata, articles to harvest, and a library that enriches them."""

from xml.sax.saxutils import escape

from ldml import settings
from ldml.instance import Instance
from tests.support import reviewing
from tests.support.upstream import NAMESPACES
from tests.support.wikidata import Claim, Date, item, organisation, person

CHEBOTARYOV, MARKOV, MARKOV_JR, MALEEV, KFU = "Q570859", "Q176659", "Q2624201", "Q9001", "Q113788"
GRAPH = (
    person(
        CHEBOTARYOV,
        {"ru": "Чеботарёв, Николай Григорьевич", "mul": "Nikolai Chebotaryov"},
        born=Date("1894-06-15", julian=True),
        died="1947-07-02",
        employers=[Claim("Q9100", 1921, 1927), Claim(KFU, 1927, 1947)],
        wikipedia={"en": "Nikolai Chebotaryov"},
        P4252="23095",
    ),
    person(MARKOV, {"ru": "Андрей Андреевич Марков"}, born=1856, died=1922),
    person(
        MARKOV_JR,
        {"ru": "Марков, Андрей Андреевич"},
        born=1903,
        died=1979,
        P496="0000-0002-1825-0097",
    ),
    person("Q9002", {"ru": "Иванов, Иван Петрович"}, born=1870, employers=KFU),
    person("Q9003", {"ru": "Иванов, Илья Сергеевич"}, born=1872),
    person(MALEEV, {"ru": "Малеев, Всеволод Александрович"}, occupations=None),
    person("Q9004", {"ru": "Малеев, Виктор Андреевич"}, occupations="Q937857"),
    organisation(KFU, {"en": "Kazan Federal University"}, ror="05256ym39"),
    organisation("Q9100", {"en": "Odessa Institute of Public Education"}),
    item("Q170790", {"en": "mathematician"}),
)


def article(*authors, year=1926, title="О корнях"):
    """An author is a name, or a name and further markup."""
    pairs = ((each, "") if isinstance(each, str) else each for each in authors)
    contributors = "".join(
        f'<contrib contrib-type="author"><string-name>{escape(name)}</string-name>{more}</contrib>'
        for name, more in pairs
    )
    return (
        f'<article xmlns="{NAMESPACES["jats"]}" xml:lang="ru"><front><article-meta><title-group>'
        f"<article-title>{title}</article-title></title-group><contrib-group>{contributors}"
        f"</contrib-group><pub-date><year>{year}</year></pub-date></article-meta></front></article>"
    )


class Desk:
    """Harvests `up`, enriches, and decides, each time under the settings as they are then."""

    def __init__(self, library, upstream):
        self.library, self.upstream = library, upstream
        self.instance = Instance(settings.load())
        upstream.prefixes = ("jats",)

    def enricher(self):
        self.instance.adopt(settings.load())
        return self.instance.enricher()

    def harvest(self, **articles):
        for name, xml in articles.items():
            self.upstream.put(name, jats=xml)
        return self.library.harvest(self.upstream.url, name="up")

    def enrich(self, only="", **articles):
        if articles:
            self.harvest(**articles)
        self.enricher()
        return self.instance.enrich(only)

    def author(self, name, position=0):
        [record] = (r for key, r in self.library.records() if key.endswith(f"/{name}"))
        return record.contributors[position]

    def item(self, name, position=0):
        identifiers = self.author(name, position).identifiers
        return next((each.value for each in identifiers if each.scheme == "wikidata"), None)

    def case(self, name, step="authors"):
        entries, _ = reviewing.listing(self.instance, "", f"up/{name}", 10)
        return next((each.case for each in entries if each.case.mention.step == step), None)
