"""A file for each record, holding the XML that OAI-PMH serves."""

from exports import output
from exports.job import Job, Order
from exports.names import name_for

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'


def check(order: Order) -> None:
    output.check_archive(order.out)


def write(job: Job) -> None:
    with output.new_archive(job.order.out) as add:
        for key, xml in job.counted(job.served.payloads(job.order.format)):
            add(f"{name_for(key)}.xml", _DECLARATION + xml + b"\n")
