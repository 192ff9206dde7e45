"""`ldml demo`: the bundled sample, harvested over loopback HTTP or split, enriched and served."""

import os
import secrets
import shutil
import tempfile
from contextlib import closing
from pathlib import Path

from enrichment.steps.authors import index
from harvester.harvest import Options
from harvester.source import Source
from ldml import console, enrichment_status, harvesting, server, web
from ldml.demo import issue
from ldml.demo.people import sample_people
from ldml.demo.sample import sample_sources
from ldml.instance import Instance
from ldml.settings import RepositorySettings, Settings
from portal import accounts

_ACCOUNT = "curator"
_IDENTIFIER = "demo.example.org"
_TOUR = """
The demo library is at {site}/

  a search, in any spelling    {site}/search?q=Chebotarev
  articles split from a PDF    {site}/search?q=Sample+Issue
  the staff desk               {site}/staff/
  its one-time login           {account} / {password}

Aggregators harvest it at {oai}

  every record in Dublin Core  {oai}?verb=ListRecords&metadataPrefix=oai_dc
  Kazan's old journal in JATS  {oai}?verb=ListRecords&metadataPrefix=jats&set=izvestia
  an author from Wikidata      {record}izvestia/1-26
  completed affiliations       {record}conference/2022-31
  number theory for EuDML      {oai}?verb=ListRecords&metadataPrefix=eudml-article2&set=msc:11
  the sets                     {oai}?verb=ListSets

Ctrl-C stops it and deletes its scratch folder."""


def run(port: int) -> None:
    with server.listen("127.0.0.1", port) as listener, sample_sources() as sources:
        folder, owner = Path(tempfile.mkdtemp(prefix="ldml-demo-")), os.getpid()
        repository = RepositorySettings("Lobachevskii-DML demo", _IDENTIFIER)
        collections = {issue.COLLECTION.name: issue.COLLECTION}
        settings = Settings(f"sqlite:///{folder / 'ldml.db'}", repository, sources=collections)
        try:
            with closing(Instance(settings)) as instance:
                _stock(instance, sources)
                password = secrets.token_urlsafe(12)
                accounts.set_password(instance.store, _ACCOUNT, password)
                console.report(*_tour(server.address_of(listener), password).splitlines())
                server.serve(instance, web.create_app(instance), listener, workers=1, jobs=False)
        finally:
            # Gunicorn's forked workers leave through here too.
            if os.getpid() == owner:
                shutil.rmtree(folder)


def _stock(instance: Instance, sources: list[Source]) -> None:
    options = Options(instance.contact)
    for result in harvesting.harvest_all(instance, sources, options):
        console.report(f"{console.summary(result)} {result.cause}".rstrip())
    console.report(issue.publish(instance, _ACCOUNT))
    index.install(instance.store, sample_people())
    console.report(enrichment_status.summary(instance.enrich()))


def _tour(site: str, password: str) -> str:
    oai = f"{site}/oai"
    record = f"{oai}?verb=GetRecord&metadataPrefix=jats&identifier=oai:{_IDENTIFIER}:"
    return _TOUR.format(site=site, oai=oai, record=record, account=_ACCOUNT, password=password)
