"""Trains the model anew, and the same each time: python -m training.references"""

import gzip
import random
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory

from pycrfsuite import Trainer

from catalog.text.references.features import TOKEN, features
from catalog.text.references.tagging import MODEL
from training.references.examples import Example, labels
from training.references.generator import generated
from training.references.grobid import Row, aligned, fifths

GENERATED = 16_000
SETTINGS = {"c1": 0.15, "c2": 0.7, "max_iterations": 90, "feature.minfreq": 2}


def trained(rows: list[Row]) -> bytes:
    trainer, chance = Trainer("lbfgs", SETTINGS, verbose=False), random.Random(0)
    for example in filter(None, map(aligned, rows)):
        trainer.append(_seen(example, chance.random() < 0.3), labels(example))
    for example in generated(rows, GENERATED):
        trainer.append(_seen(example, chance.random() < 0.7), labels(example))
    with TemporaryDirectory() as folder:
        trainer.train(f"{folder}/model")
        return Path(folder, "model").read_bytes()


def _seen(example: Example, hides_spelling: bool) -> list[list[str]]:
    """Most words of a real reference are new to the model, so it must learn to do without."""
    seen = features(TOKEN.split(example.text))
    if not hides_spelling:
        return seen
    return [[f for f in word if f[0] not in "wx" or len(f) < 4] for word in seen]


def main() -> None:
    _, *parts = fifths()
    rows = [row for part in parts for row in part]
    path = Path(str(resources.files("catalog.text.references")), MODEL)
    path.write_bytes(gzip.compress(trained(rows), mtime=0))
    print(f"{path}: {len(rows):,} of GROBID's rows and {GENERATED:,} generated references.")


if __name__ == "__main__":
    main()
