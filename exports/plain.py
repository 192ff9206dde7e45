"""Records as they are: in a table, in one text file, or as a file of the served XML for each."""

from catalog.errors import SettingsError
from catalog.files import new_file
from crosswalks import formats, rows, tables
from exports import output
from exports.job import Job, Order
from exports.names import name_for

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'


def write_table(job: Job) -> None:
    publications = job.counted(job.served.publications())
    lines = (rows.row_of(job.identifier(key), record) for key, _, record in publications)
    tables.write_table(job.order.out, rows.HEADER, lines)


def check_text(order: Order) -> None:
    if output.is_zip(order.out):
        raise SettingsError(f"{order.out}: {order.format} is one text file. Leave out the .zip.")
    output.check_file(order.out)


def write_text(job: Job) -> None:
    name = job.order.format
    write, separator = formats.writer_of(name), formats.named(name).separator
    with new_file(job.order.out) as file:
        for key, _, record in job.counted(job.served.publications()):
            file.write((write(record, key).rstrip("\n") + separator).encode())


def write_xml(job: Job) -> None:
    with output.new_archive(job.order.out) as add:
        for key, xml in job.counted(job.served.payloads(job.order.format)):
            add(f"{name_for(key)}.xml", _DECLARATION + xml + b"\n")
