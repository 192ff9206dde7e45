import gzip
import json
import re
import tomllib
from importlib import resources

import pytest

from enrichment.authorities.ror.organisation import Address, NameKind
from enrichment.authorities.ror.record import organisation_of
from enrichment.steps.affiliations import table
from tests.support.ror import KAZAN
from tests.support.shared import SHARED, needs_shared


@pytest.fixture(scope="module")
def starter():
    return {organisation.id: organisation for organisation in table.load()}


def names(body, kind):
    return [name.text for name in body.names if name.kind == kind]


def test_kazan_is_described_in_full(starter):
    kazan = starter[KAZAN]
    assert (
        names(kazan, NameKind.RECOMMENDED)[0] == "Казанский (Приволжский) федеральный университет"
    )
    assert names(kazan, NameKind.USUAL) == ["Казанский федеральный университет"]
    assert kazan.wikidata == "Q113788"
    place = {"postcode": "420008", "country": "Российская Федерация", "country_code": "RU"}
    assert kazan.addresses[0] == Address("ru", "ул. Кремлевская, 18", "Казань", **place)
    (itis,) = (each for each in kazan.departments if "ИТИС" in names(each, NameKind.SHORT))
    assert itis.addresses[0] == Address("ru", "ул. Кремлевская, 35", "Казань", **place)


def test_every_entry_has_a_russian_and_an_english_name_and_country(starter):
    for body in starter.values():
        assert {"ru", "en"} <= {name.lang for name in body.names}, body.id
        assert {"ru", "en"} <= {each.lang for each in body.addresses if each.country}, body.id


def test_no_word_mixes_alphabets(starter):
    text = " ".join(repr(body) for body in starter.values())
    assert not re.findall("(?i)[a-z][а-яёії]|[а-яёії][a-z]", text)


def test_no_key_is_used_in_two_files(starter):
    files = (resources.files("enrichment.steps.affiliations") / "starter").iterdir()
    keys = {key for file in files for key in tomllib.loads(file.read_text("utf-8"))}
    assert len(keys) == len(starter)


@pytest.mark.parametrize("acronym", ["КФУ", "МГУ", "НГУ", "ТГУ", "СГУ", "ВГУ", "ЛГУ", "БГУ"])
def test_bodies_that_share_an_acronym_differ_in_city(starter, acronym):
    sharing = [body for body in starter.values() if acronym in names(body, NameKind.SHORT)]
    assert len({body.addresses[0].city for body in sharing}) == len(sharing) > 1


def spellings(body):
    full = (name.text.lower() for name in body.names if name.kind != NameKind.SHORT)
    return {re.sub(r"\W", "", text.replace("ё", "е")) for text in full}


@needs_shared
def test_every_id_agrees_with_the_registry(starter):
    # The copy has a record on each line, so only the wanted ones need parsing.
    with gzip.open(SHARED / "affiliations" / "ror.json.gz") as lines:
        registry = {
            found[1].decode(): organisation_of(json.loads(line.rstrip(b",\n")))
            for line in lines
            if (found := re.search(rb'"id":"https://ror.org/(\w+)","links"', line))
            and found[1].decode() in starter
        }
    assert set(registry) == {key for key in starter if not key.startswith("local:")}
    for theirs in registry.values():
        ours = starter[theirs.id]
        assert theirs.status != "withdrawn", ours.id
        assert ours.wikidata == theirs.wikidata, ours.id
        assert ours.addresses[0].country_code == theirs.addresses[0].country_code, ours.id
        # The registry may wrap a name in its legal form.
        assert any(name in other for name in spellings(ours) for other in spellings(theirs)), (
            ours.id
        )
