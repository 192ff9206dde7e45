"""Blocking keys: works are compared only if they have one in common."""

from base64 import urlsafe_b64encode
from collections.abc import Iterator
from hashlib import blake2b
from itertools import product

from enrichment.steps.works.comparison.people import surname_key
from enrichment.steps.works.comparison.titles import DISTINCTIVE, significant, weight
from enrichment.steps.works.comparison.work import Printing, Work

_END = 14
_SLIP = 3


def keys_of(work: Work) -> set[str]:
    """Keys of 12 characters. Each joins enough facts that few works have it by chance."""
    authors = [surname_key(person.surnames[0]) for person in work.authors]
    keys = {*_title_keys(work, authors), *_translation_keys(work.own, authors)}
    for printing in work.printings:
        keys.update(printing.identifiers, _place_keys(printing, authors[:1]))
    return set(map(_shortened, keys))


def _shortened(key: str) -> str:
    return urlsafe_b64encode(blake2b(key.encode(errors="replace"), digest_size=9).digest()).decode()


def _title_keys(work: Work, authors: list[str]) -> Iterator[str]:
    mains = (" ".join(t.words.split()[: t.breaks[0]]) for t in work.titles[:1] if t.breaks)
    for words in {work.part.stem, *mains, *(title.words for title in work.titles)} - {""}:
        # An x is folded to "ks", though it may stand for the Russian "kh".
        letters = "".join(significant(words)).replace("ks", "").replace("h", "")
        words_that_tell = weight(words)
        if words_that_tell >= DISTINCTIVE:
            yield f"title {letters}"
        elif authors:
            # A source may reorder the authors, or take a given name for the surname.
            given = [surname_key(name) for name in work.authors[0].given[:1] if len(name) > 1]
            yield from (f"title {letters} by {key}" for key in (authors[0], min(authors), *given))
        if 0 < words_that_tell < DISTINCTIVE:
            yield from (f"title {letters} in {venue}" for venue in _journals(work.own))
        if authors and words_that_tell:
            yield from _end_keys(letters, {authors[0], min(authors)})


def _end_keys(letters: str, authors: set[str]) -> Iterator[str]:
    """A slip spoils one end of a title at most, and may make a long title a short one."""
    lengths = (len(letters), len(letters) - _SLIP)
    for end, author in product({_END if n >= 2 * _END else _END // 2 for n in lengths}, authors):
        yield f"begins {letters[:end]} by {author}"
        yield f"ends {letters[-end:]} by {author}"


def _place_keys(printing: Printing, first: list[str]) -> Iterator[str]:
    if not printing.first_page:
        return
    for number in printing.volumes[:2] or printing.issues[:1] or ("",):
        place = f"{number} {printing.first_page}"
        if number:
            yield from (f"page {place} by {author}" for author in first)
        if printing.year:
            yield from (f"page {place} {printing.year} in {name}" for name in _journals(printing))


def _journals(printing: Printing) -> set[str]:
    """The initials of a journal's name, which its abbreviation keeps, and its key."""
    initials = {"".join(word[0] for word in name.split()[:3]) for name in printing.venues}
    return (initials | {printing.journal}) - {""}


def _translation_keys(printing: Printing, authors: list[str]) -> Iterator[str]:
    """A translation comes out in the year of its original, or in the next."""
    if authors and printing.year:
        if printing.is_translated:
            yield f"translated {printing.journal} {printing.year} {min(authors)}"
        for journal, delay in product(printing.translates, (0, 1)):
            yield f"translated {journal} {printing.year - delay} {min(authors)}"
