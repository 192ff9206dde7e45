"""A library with a doubt of each kind for its curators, made with no network."""

from enrichment.authorities.wikidata.entity import Entity, Label, Statement, Time
from enrichment.steps.authors import index
from tests.support.enriching import MARKOV, MARKOV_JR, article

BRANCH = "Казанский филиал Межведомственного суперкомпьютерного центра Российской академии наук"
ACADEMY = "05qrfxd25"
TITLE = "Распространение закона больших чисел"


def _markov(item, born, died, employer):
    names = (Label("Andrey Markov", "en"), Label("Андрей Андреевич Марков", "ru"))
    statements = (
        Statement("P106", item="Q170790", labels=(Label("mathematician", "en"),)),
        Statement("P108", item="Q1", labels=(Label(employer, "en"),), start=born + 24, end=died),
        Statement("P569", time=Time(born)),
        Statement("P570", time=Time(died)),
    )
    return Entity(item, names, statements=statements)


def _undated(title):
    return article("А. А. Марков", title=title).replace("<year>1926</year>", "")


def stock(library, upstream):
    """Two bylines that fit father and son alike, an affiliation, and a pair of records."""
    upstream.prefixes = ("jats",)
    upstream.put("law", jats=_undated(TITLE))
    upstream.put("chains", jats=_undated("&lt;script&gt;Исследование зависимых испытаний"))
    upstream.put("branch", jats=article(("П. О. Гафурова", f"<aff>{BRANCH}</aff>"), year=2022))
    for name in ("twin", "twin2"):
        upstream.put(
            name, jats=article("Г. Н. Шебуев", title="О движении твёрдого тела в жидкости")
        )
    library.harvest(upstream.url, name="up")
    people = [_markov(MARKOV, 1856, 1922, "Petersburg"), _markov(MARKOV_JR, 1903, 1979, "Moscow")]
    index.install(library._instance.store, people)
    library.enrich()
