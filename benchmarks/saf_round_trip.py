"""What SAF loses of the reference corpus: python -m benchmarks.saf_round_trip"""

import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from catalog.normalise import normalise
from catalog.record import Contributor, Record, Value
from catalog.xml.documents import load
from crosswalks import saf
from ldml import Library

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"


def wording(value: object) -> object:
    """Without MathML, origins and all but a byline's parts, which SAF has no place for."""
    if isinstance(value, tuple):
        return [wording(each) for each in value]
    if isinstance(value, Contributor):
        byline = [(name.surname or name.printed, name.given, name.suffix) for name in value.names]
        return value.role, value.is_organisation, byline[:1]
    if isinstance(value, Value):
        fields = (name for name in value.__struct_fields__ if name not in ("formulas", "origin"))
        return [wording(getattr(value, name)) for name in fields]
    return value


def corpus(folder: Path) -> list[Record]:
    sources = [str(path) for path in sorted(CORPUS.glob("*/")) if path.name != "broken"]
    url = f"sqlite:///{folder / 'ldml.db'}"
    command = [sys.executable, "-m", "ldml", "import", *sources, "--name", "corpus"]
    # Some files of the corpus hold no records, so the import counts as incomplete.
    environment = os.environ | {"LDML_DATABASE_URL": url}
    subprocess.run(command, env=environment, capture_output=True, check=False)
    with Library(database_url=url) as library:
        return [record for _, record in library.records("corpus")]


def read_back(record: Record) -> Record:
    documents = [load(text.encode()).root for text in saf.documents(record).values()]
    return normalise(saf.read(load(saf.piece_of("item", documents, "").content).root))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        found = [(record, read_back(record)) for record in corpus(Path(folder))]
    for field in Record.__struct_fields__:
        tally: Counter[str] = Counter()
        for before, after in found:
            tally["held"] += getattr(before, field) != getattr(Record(), field)
            tally["changed"] += wording(getattr(before, field)) != wording(getattr(after, field))
        print(f"{field:<16} {tally['changed']:>5,} changed of {tally['held']:>5,}")
    strays = sum(not set(after.extras) <= set(before.extras) for before, after in found)
    print(f"{len(found):,} records, {strays} with a new extra")


if __name__ == "__main__":
    main()
