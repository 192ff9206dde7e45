"""The document that an editor sends to dblp, as dblpsubmission.dtd describes it."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby

from catalog.xml.markup import escape
from crosswalks.dblp.entry import Entry, element

_PROLOG = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<!DOCTYPE dblpsubmission SYSTEM "dblpsubmission.dtd">\n'
)


def document(entries: Iterable[Entry]) -> Iterator[str]:
    """The chunks of one submission, from one journal's entries in the order of `Entry.order`."""
    rest = iter(entries)
    yield f"{_PROLOG}<dblpsubmission>\n"
    if first := next(rest, None):
        issns = "".join(element("issn", issn) for issn in first.issns)
        yield f"<journal><title>{escape(first.name)}</title>{issns}\n"
        for (number, _), volume in groupby(chain([first], rest), _volume):
            # The DTD demands the element, and a journal without volumes has no number for it.
            yield f"  <volume><number>{escape(number)}</number>\n"
            yield from _issues(volume)
            yield "  </volume>\n"
        yield "</journal>\n"
    yield "</dblpsubmission>\n"


def _volume(entry: Entry) -> tuple[str, int]:
    return entry.volume, 0 if entry.volume else entry.year


def _issues(entries: Iterable[Entry]) -> Iterator[str]:
    for (number, year), issue in groupby(entries, lambda entry: (entry.issue, entry.year)):
        yield f"    <issue>{element('number', number)}<year>{year}</year><toc>\n"
        yield from (f"      {entry.publ}\n" for entry in issue)
        yield "    </toc></issue>\n"
