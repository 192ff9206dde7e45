"""A dblp submission for each journal."""

from collections import defaultdict
from pathlib import Path

from catalog.errors import SettingsError, UnreadableError
from catalog.files import new_file
from crosswalks import dblp
from exports import output
from exports.job import Job, Omission, Order
from exports.names import name_for

_NAMED = 3


def check(order: Order) -> None:
    (output.check_file if _is_one_file(order.out) else output.check_archive)(order.out)


def write(job: Job) -> None:
    journals, out = _journals(job), job.order.out
    if not journals:
        return
    if not _is_one_file(out):
        with output.new_archive(out) as add:
            for journal, entries in sorted(journals.items()):
                add(f"{name_for(journal)}.xml", _submission(entries))
    elif len(journals) == 1:
        with new_file(out) as file:
            file.write(_submission(*journals.values()))
    else:
        names = [entries[0].name[:80] for entries in journals.values()]
        raise SettingsError(
            f"A submission holds one journal, and these records are from {len(names):,}: "
            f"{'; '.join(names[:_NAMED])}{' and others' * (len(names) > _NAMED)}. "
            "Name a folder with --out, or one journal's set with --set."
        )
    job.outcome.records = sum(map(len, journals.values()))


def _is_one_file(path: Path) -> bool:
    return path.suffix.lower() == ".xml"


def _journals(job: Job) -> dict[str, list[dblp.Entry]]:
    journals = defaultdict(list)
    for count, (key, source, record) in enumerate(job.served.publications(), 1):
        try:
            entry = dblp.entry_of(record, source)
        except UnreadableError as error:
            job.outcome.left_out.append(Omission(job.identifier(key), str(error)))
        else:
            journals[entry.journal].append(entry)
        job.watch(count)
    return journals


def _submission(entries: list[dblp.Entry]) -> bytes:
    return "".join(dblp.document(sorted(entries, key=lambda entry: entry.order))).encode()
