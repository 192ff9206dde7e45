"""Finds the names that a phrase resembles: misspelt, abbreviated, or a word longer or shorter."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from enrichment.steps.affiliations.matching import vocabulary
from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import Clue, Mention
from enrichment.steps.affiliations.matching.index import Body, Index, Name
from enrichment.steps.affiliations.matching.spelling import generic_keys
from enrichment.steps.affiliations.matching.vocabulary import HEADS, TRIMMINGS

_LONGEST_PHRASE = 16
_MOST_COMPARED = 500
_MOST_ALIGNED = 10
_LEAST_SIMILARITY = 65
_SHORTEST_MISSPELT = 5
_SPECIFIC_NAME = 3
_LONGEST_ENDING = 3
_LONG_WORD = 9
_USES_OF_A_KNOWN_WORD = 4

# By whether the word is a common one.
_ADDED = {True: Clue.ADDS_COMMON_WORD, False: Clue.ADDS_RARE_WORD}
_ABSENT = {True: Clue.LACKS_COMMON_WORD, False: Clue.LACKS_RARE_WORD}


class SimilarNames:
    def __init__(self, index: Index) -> None:
        self._index = index

    def mentions(self, affiliation: Affiliation, phrase: range) -> Iterator[Mention]:
        keys = [key for key in affiliation.keys_at(phrase) if key not in TRIMMINGS]
        if not self._is_like_a_name(keys):
            return
        for name in self._nearest(keys):
            clues = self._differences(affiliation, keys, name)
            if clues is not None:
                clues.insert(0, Clue.SIMILAR_NAME)
                yield Mention.of(phrase.start, phrase.stop, name, self._index, clues)

    def _is_like_a_name(self, keys: list[str]) -> bool:
        """Not an address, nor a department such as `School of Medicine`."""
        if not 2 <= len(keys) <= _LONGEST_PHRASE or keys[0] in vocabulary.INNER_UNITS:
            return False
        if keys[0] in vocabulary.UNITS and all(map(self._index.is_common, keys)):
            return False
        return not HEADS.isdisjoint(keys) or any(map(_is_a_misspelt_head, keys))

    def _nearest(self, keys: list[str]) -> list[Name]:
        """Of the names that have one of the rarest words, those most like the phrase."""
        postings, names = self._index.postings, self._index.names
        known = [key if key in postings else self._respelt(key) for key in keys]
        positions: list[int] = []
        for found in sorted((postings[key] for key in known if key in postings), key=len):
            if len(positions) + len(found) <= _MOST_COMPARED:
                positions += found
        nearest = process.extract(
            " ".join(keys),
            [names[position].keys for position in positions],
            scorer=fuzz.token_sort_ratio,
            score_cutoff=_LEAST_SIMILARITY,
            limit=_MOST_ALIGNED,
        )
        return [names[at] for at in dict.fromkeys(positions[at] for _, _, at in nearest)]

    def _respelt(self, key: str) -> str:
        if len(key) < _SHORTEST_MISSPELT:
            return key
        found = process.extractOne(
            key, self._keys.get(key[:2], ()), scorer=OSA.distance, score_cutoff=1
        )
        return found[0] if found else key

    @cached_property
    def _keys(self) -> dict[str, list[str]]:
        by_beginning = defaultdict(list)
        for key in self._index.postings:
            by_beginning[key[:2]].append(key)
        return by_beginning

    def _differences(
        self, affiliation: Affiliation, keys: list[str], name: Name
    ) -> list[Clue] | None:
        """None if the two differ too much, or not at all."""
        own = [key for key in name.keys.split() if key not in TRIMMINGS]
        lacking = [key for key in own if key not in keys]
        added = [key for key in keys if key not in own]
        clues = [Clue.MISSPELT for key in list(added) if self._pair_off(key, added, lacking)]
        differences = len(lacking) + len(added)
        if not (clues or differences):
            return None
        body = self._index.body_of(name)
        optional = _optional_keys(body, own, keys)
        if not affiliation.in_place:
            optional |= _own_city(body, own)
        # A dedication may be printed without its «имени».
        known = " ".join([*body.cities, body.keys if body.is_dedicated else ""]).split()
        unknown = [key for key in added if key not in optional and key not in known]
        absent = [key for key in lacking if not (key in optional or affiliation.has_elsewhere(key))]
        # One word in the place of another, or a word such as "Medical", makes another body.
        if (unknown and absent) or not generic_keys().isdisjoint(unknown):
            return None
        if not (HEADS - vocabulary.PART_WORDS).isdisjoint(absent):
            return None
        clues += [Clue.SCATTERED] * (differences - len(unknown) - len(absent))
        clues += [_ADDED[self._index.is_common(key)] for key in unknown]
        clues += [_ABSENT[self._index.is_common(key)] for key in absent]
        if [key for key in keys if key in own] != [key for key in own if key in keys]:
            clues.append(Clue.REORDERED)
        return clues

    def _pair_off(self, key: str, added: list[str], lacking: list[str]) -> bool:
        """Takes the printed word and the word it stands for out of the lists, if there is one."""
        uses = len(self._index.postings.get(key, ()))
        for other in lacking:
            if _is_variant(key, other, is_known=uses >= _USES_OF_A_KNOWN_WORD):
                added.remove(key)
                lacking.remove(other)
                return True
        return False


def _optional_keys(body: Body, own: list[str], printed: list[str]) -> frozenset[str]:
    """«Тульский педагогический университет» is the state one, but Ohio has two universities."""
    is_specific = len(set(own).intersection(printed) - vocabulary.RANKS) >= _SPECIFIC_NAME
    is_post_soviet = not vocabulary.CYRILLIC_COUNTRIES.isdisjoint(body.countries)
    return vocabulary.RANKS if is_specific and is_post_soviet else frozenset()


def _own_city(body: Body, own: list[str]) -> set[str]:
    """`Friedrich Schiller University` needs no Jena."""
    return set(own[-1:]).intersection(body.cities) if len(own) > _SPECIFIC_NAME else set()


def _is_variant(printed: str, own: str, *, is_known: bool) -> bool:
    """A word that other names have is no slip of the pen: Hubei is not Hebei."""
    shorter, longer = sorted((printed, own), key=len)
    if len(shorter) >= _SHORTEST_MISSPELT and longer.startswith(shorter):
        return len(longer) - len(shorter) <= _LONGEST_ENDING or not is_known
    if is_known or len(longer) < _SHORTEST_MISSPELT:
        return False
    return own.startswith(printed) or OSA.distance(printed, own) <= 1 + (len(longer) >= _LONG_WORD)


def _is_a_misspelt_head(key: str) -> bool:
    """A key lacks its ending, which counts among the edits."""
    heads = ("university", "institute") if len(key) >= _LONG_WORD - 2 else ()
    return any(OSA.distance(key, head) <= _LONGEST_ENDING for head in heads)
