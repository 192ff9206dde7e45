"""Readers take linear time over input that invites backtracking or deep nesting.

Each reader gets a value made of one piece repeated, and then one four times as long. Linear work
takes four times the CPU time, and quadratic work sixteen. Each reader's worst piece is reported.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial

from lxml import etree

from benchmarks.speed.figures import Figure, at_most, expect, medians
from catalog.text.tex_prose import decode_text
from catalog.xml.markup import escape
from crosswalks import amsbib, mathnet, oai_dc
from tests.support.mathnet_pages import Both, Paper, article_page

_REPEATS = 20_000
# Below this, a ratio of two times shows only the noise of the clock.
_LEAST_SECONDS = 0.005
_ELEMENTS = "title creator subject description date identifier source relation"


def _tex(filler: str) -> bool:
    return decode_text(f"{filler}~end").endswith("end")


def _amsbib(filler: str) -> bool:
    (piece,) = amsbib.split(rf"\Bibitem{{a}} \by E.~Noether \pages {filler} x")
    return amsbib.read(piece.content.decode()).contributors[0].names[0].surname == "Noether"


def _mathnet(filler: str) -> bool:
    value = Both(f"я{filler}я", "")
    page = article_page(Paper(abstract=value, keywords=value, title=value))
    return mathnet.recognises_page(page) and mathnet.read_article(page).title.startswith("я")


def _oai_dc(filler: str) -> bool:
    value = escape(f"x {filler} x</i>")
    body = "".join(f"<dc:{name}>{value}</dc:{name}>" for name in _ELEMENTS.split())
    namespaces = f'xmlns="{oai_dc.NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/"'
    return oai_dc.read(etree.fromstring(f"<dc {namespaces}>{body}</dc>")).title.startswith("x")


_READERS = {
    "TeX": (_tex, ["\\(", "\\[", "$5 ", "\\text{$5 $6}", "``", "{\\it ", "\\a{"]),
    "AMSBIB": (_amsbib, ["{", "$", " ", "\\", "\n", "[", "-", "\\pages 1 "]),
    "Math-Net": (_mathnet, ["<", "<a ", "<br>", "$", "(", " ", "Библ", "<b>x:</b>", ", "]),
    "oai_dc": (
        _oai_dc,
        ["a", "1", "1 ", "A. ", "(", "<b ", "<math>", "<i>", "$", "; ", ", ", "-", "Vol. 1 "],
    ),
}


def measure(rounds: int) -> Iterator[Figure]:
    for name, (read, pieces) in _READERS.items():
        read("")
        ratio, seconds, piece = max((*_growth(read, piece, rounds), piece) for piece in pieces)
        work = f"Hostile {name}, {_REPEATS:,} of `{piece!r}`"
        yield at_most(work, f"{seconds * 1000:,.0f} ms", "a quarter as many", ratio, 8)


def _growth(read: Callable[[str], bool], piece: str, rounds: int) -> tuple[float, float]:
    # Each value has a length of its own, so that no cache answers for the reader.
    extras = iter(range(2 * rounds))

    def seconds(repeats: int) -> float:
        filler = piece * (repeats + next(extras))
        start = time.process_time()
        expect(f"Reading past {piece!r}", read(filler), True)
        return time.process_time() - start

    rivals = {"short": partial(seconds, _REPEATS // 4), "long": partial(seconds, _REPEATS)}
    short, long = medians(rounds, rivals).values()
    return long / max(short, _LEAST_SECONDS), long
