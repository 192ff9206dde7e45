"""Prints what a program may rely on, a line each. A release saves it in tests/ldml/released."""

import inspect
import re
import tempfile

import msgspec
from typer.main import get_command

import ldml
from ldml.cli import app
from ldml.settings import Settings


def offered(library):
    return {
        *_commands(get_command(app), "ldml"),
        *_fields("setting ", msgspec.inspect.type_info(Settings)),
        *_fields("field Record.", msgspec.inspect.type_info(ldml.Record), depth=2),
        *_python(),
        *_routes(library),
    }


def _commands(command, path):
    yield f"command {path}"
    names = (name for parameter in command.params for name in parameter.opts)
    yield from (f"command {path} {name}" for name in names if name.startswith("-"))
    for name, each in getattr(command, "commands", {}).items():
        yield from _commands(each, f"{path} {name}")


def _fields(prefix, kind, depth=3):
    for inner in ("value_type", "item_type"):
        kind = getattr(kind, inner, kind)
    for field in getattr(kind, "fields", ()) if depth else ():
        yield f"{prefix}{field.name}"
        yield from _fields(f"{prefix}{field.name}.", field.type, depth - 1)


def _python():
    yield from (f"python {name}" for name in ldml.__all__)
    methods = (each for name, each in vars(ldml.Library).items() if not name.startswith("_"))
    for function in (ldml.convert, ldml.Library, *methods):
        yield f"python {function.__qualname__}"
        names = inspect.signature(function).parameters.keys() - {"self"}
        yield from (f"python {function.__qualname__}({name})" for name in names)


def _routes(library):
    for rule in library.wsgi_app().url_map.iter_rules():
        path = re.sub("<[^>]+>", "*", rule.rule)
        yield from (f"route {path} {method}" for method in rule.methods & {"GET", "POST"})


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        ldml.Library(database_url=f"sqlite:///{folder}/ldml.db") as empty,
    ):
        print(*sorted(offered(empty)), sep="\n")
