"""Commands that run until they are stopped."""

from typing import Annotated

import typer

from ldml import console
from ldml.commands.options import Config, open_instance

Port = Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")]


def serve(
    host: Annotated[str, typer.Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
    port: Port = 8000,
    workers: Annotated[int, typer.Option(min=1, metavar="N", help="Web processes.")] = 2,
    no_jobs: Annotated[
        bool, typer.Option("--no-jobs", help='Leave the schedules to "ldml worker".')
    ] = False,
    config: Config = None,
) -> None:
    """Serve the portal, /oai, /healthz and /metrics, and run the scheduled jobs."""
    from ldml import server, web

    console.has_times = True
    with open_instance() as instance, server.listen(host, port) as listener:
        app = web.create_app(instance)
        if unset := " and ".join(instance.placeholders()):
            console.say(
                f"Warning: placeholders stand in for {unset}. Set them in ldml.toml "
                '("ldml init" writes one) before an aggregator harvests this library.'
            )
        address = server.address_of(listener)
        console.say(f"Serving the portal at {address}/ and OAI-PMH at {address}/oai")
        server.serve(instance, app, listener, workers=workers, jobs=not no_jobs)


def worker(config: Config = None) -> None:
    """Run the scheduled jobs alone. Any number of workers may share a library."""
    from ldml import health, jobs

    console.has_times = True
    with open_instance() as instance:
        instance.claim_identifier()
        names = ", ".join(health.scheduled(instance.settings))
        console.say(f"Scheduled: {names}." if names else "Nothing has a schedule yet.")
        jobs.work(instance, jobs.stop_event())


def demo(port: Port = 8000) -> None:
    """Harvest, enrich and serve the bundled sample: offline, in a scratch folder."""
    from ldml.demo import run

    run(port)
