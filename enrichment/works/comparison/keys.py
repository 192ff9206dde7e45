"""Blocking keys: works are compared only if they have one in common."""

from base64 import urlsafe_b64encode
from collections.abc import Iterator
from hashlib import blake2b
from itertools import product

from enrichment.works.comparison.people import surname_key
from enrichment.works.comparison.titles import significant, weight
from enrichment.works.comparison.work import Printing, Work

DISTINCTIVE = 4
_END = 14


def keys_of(work: Work) -> set[str]:
    """Keys of 12 characters. Each joins enough facts that few works have it by chance."""
    # A source may list the authors in its own order.
    leaders = [surname_key(person.surnames[0]) for person in work.authors]
    authors = {leaders[0], min(leaders)} if leaders else set()
    keys = {*_title_keys(work, authors, leaders[:1]), *_translation_keys(work.own, leaders)}
    for printing in work.printings:
        keys.update(printing.identifiers, _place_keys(printing, leaders[:1]))
    return set(map(_shortened, keys))


def _shortened(key: str) -> str:
    return urlsafe_b64encode(blake2b(key.encode(errors="replace"), digest_size=9).digest()).decode()


def _title_keys(work: Work, authors: set[str], first: list[str]) -> Iterator[str]:
    for words in {work.part.stem, *(title.words for title in work.titles)} - {""}:
        letters = "".join(significant(words))
        words_that_tell = weight(words)
        if words_that_tell >= DISTINCTIVE:
            yield f"title {letters}"
        elif authors:
            yield from (f"title {letters} by {author}" for author in authors)
        if words_that_tell and not authors:
            yield from (f"title {letters} in {venue}" for venue in _journals(work.own))
        # A slip spoils one end of a title at most.
        end = _END if len(letters) >= 2 * _END else _END // 2
        for author in first if words_that_tell else ():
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
