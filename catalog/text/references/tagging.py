"""Finds the parts of a reference with a conditional random field, which `training/` makes.

The model was trained on generated references and on the citation corpus of GROBID
(https://github.com/kermitt2/grobid), which its contributors labelled. That is under Apache-2.0.
"""

import gzip
import re
import threading
from functools import cache
from importlib import resources
from itertools import accumulate, groupby
from typing import Any, NamedTuple

from catalog.text.references.features import TOKEN, features

MODEL = "model.crfsuite.gz"
_UNENCODABLE = re.compile("[\0\ud800-\udfff]")
_LOCK = threading.Lock()


class Span(NamedTuple):
    """From the start of a part's first word to the end of its last."""

    part: str
    start: int
    end: int


def spans(text: str) -> list[Span]:
    """The runs of `authors`, `title`, `venue`, `year`, `volume`, `issue`, `pages` and `other`."""
    pieces = TOKEN.split(_UNENCODABLE.sub(" ", text))
    if len(pieces) == 1:
        return []
    seen = features(pieces)
    # A tagger holds the sequence that it is working on.
    with _LOCK:
        labels = _tagger()[0].tag(seen)
    offsets, found, at = list(accumulate(map(len, pieces))), [], 0
    # A label is a part, and after a colon its place: "title:first".
    for part, run in groupby(label.partition(":")[0] for label in labels):
        start, at = at, at + 2 * len(list(run))
        found.append(Span(part, offsets[start], offsets[at - 1]))
    return found


@cache
def _tagger() -> tuple[Any, bytes]:
    """CRFsuite does not copy the model, so its bytes must live as long as the tagger."""
    from pycrfsuite import Tagger

    model = gzip.decompress(resources.files(__package__).joinpath(MODEL).read_bytes())
    tagger = Tagger()
    tagger.open_inmemory(model)
    return tagger, model
