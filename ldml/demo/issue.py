"""The sample issue in PDF. It goes the way of an upload, so the desk has one to proofread."""

from importlib.resources import files

from catalog.errors import LdmlError
from curation.uploads import jobs, keeping
from curation.uploads.state import Upload
from harvester.source import Source
from ldml.desk_uploads import carry_out
from ldml.instance import Instance

COLLECTION = Source("sample", "", "files", serve_files=True)
_NAME = "issue.pdf"
_GIVEN = {"journal": "Sample Issue", "year": "2026", "volume": "1", "issue": "1"}


def publish(instance: Instance, curator: str) -> str:
    """Gives a summary."""
    store = instance.store
    with files("ldml.demo").joinpath(_NAME).open("rb") as file:
        upload, _ = keeping.receive(store, file, _NAME, COLLECTION.name, _GIVEN, curator)
    upload = _after_its_job(instance, upload)
    upload = _after_its_job(instance, keeping.ask_to_publish(store, upload.digest, upload.revision))
    count = len(upload.publication.records) if upload.publication else 0
    return f"{COLLECTION.name}: {count} articles, split from {_NAME}."


def _after_its_job(instance: Instance, upload: Upload) -> Upload:
    carry_out(instance, upload)
    if (upload := jobs.surveyed(instance.store, upload.digest)).job:
        raise LdmlError(f"Cannot split the demo's {_NAME}: {upload.job.cause}.")
    return upload
