"""Files to import, and `ldml import` in this process."""

from contextlib import closing
from pathlib import Path
from xml.sax.saxutils import escape

from ldml import settings
from ldml.importing import import_paths
from ldml.instance import Instance


def write(name, content, encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
    return path


def volume(*papers):
    """Each paper is its author, its title and its first page."""
    return "<volume>{}</volume>".format(
        "".join(
            f'<paper id="{number}"><author>{author}</author><title-paper>{escape(title)}'
            f"</title-paper><start-page>{page}</start-page></paper>"
            for number, (author, title, page) in enumerate(papers, 1)
        )
    )


def table(*rows, header="автор;название;том;страница"):
    return "\n".join([header, *(";".join(map(str, row)) for row in rows)])


def load(*paths, name="own", volumes=None, dry_run=False, prune=False):
    with closing(Instance(settings.load())) as instance:
        given = [Path(each) for each in paths]
        volumes = volumes and Path(volumes)
        return import_paths(instance, given, name, volumes, print, dry_run=dry_run, prune=prune)


def counts(report):
    return dict(report.counts)


def records(library):
    return {identifier.partition("/")[2]: record for identifier, record in library.records()}
