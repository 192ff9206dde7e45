"""Reads a name or an affiliation as a list of words that matter."""

import html
import re
from collections.abc import Sequence
from functools import cache

import msgspec

from catalog.text.folding import CYRILLIC
from enrichment.steps.affiliations.matching import vocabulary
from enrichment.steps.affiliations.matching.spelling import generic_keys, key_of, spellings

_LONGEST_DEDICATION = 8

_LETTERS = r"(?:[^\W\d_]+|[\u0300-\u036f]+|\b['’ʼ]\b)++"
_TOKEN = re.compile(rf"{_LETTERS}|\d+|[-,;:()\[\]/|«»\"“”&\n]")
_JOINTS = {"&": "and", "-": "-"}
_ELISION = re.compile(r"\b(?:[dl]|dell|all)['’](?=\w\w)", re.IGNORECASE)
_CONTRACTION = re.compile(r"\b([уи]н|фак)-т[аеу]?\b|\bф-т[аеу]?\b", re.IGNORECASE)
_LETTER_PAIR = re.compile(r"\b([A-Z]) ?& ?([A-Z])\b")
_BREAK = re.compile(r"\.(?<=[a-zа-я]{8}\.)(?= )| [-–—]+ ")
# Markup that is stripped carelessly leaves "University of ReadingReading".
_GLUED = re.compile(r"[A-ZÉР](?:(?<=[a-z]{3}[A-ZÉ])|(?<=\w\wР)(?=АН\b))")
# The I of "Université Lyon I" is no initial.
_NUMERAL = re.compile(r" (?<=[a-z] )(I|V|X|1er)(?=,|$| Univ)")
_NUMERALS = {"I": " 1", "1er": " 1", "V": " 5", "X": " 10"}
_DOTTED = re.compile(r"U(?<!\wU)\. ?(S\. ?A|S|K)\b")


class Word(msgspec.Struct, gc=False):
    """`phrase` counts the punctuation before the word, and `clause` the semicolons.

    `after` is the small word or the hyphen that was dropped before it.
    """

    text: str
    latin: str
    key: str
    phrase: int
    clause: int
    after: str = ""
    follows_initial: bool = False

    @property
    def is_acronym(self) -> bool:
        rest = self.text[1:]
        return rest != rest.lower()


class Wording(msgspec.Struct, gc=False):
    """`honoured` has the keys of each «имени N», by the position of the word before it."""

    words: list[Word]
    honoured: dict[int, list[str]]


def read(text: str) -> Wording:
    words = _shortened(_words(text))
    if vocabulary.NAMED_AFTER.isdisjoint([word.after for word in words]):
        return Wording(words, {})
    return _without_dedications(words)


def keys_of(text: str) -> list[str]:
    return [word.key for word in read(text).words]


def _words(text: str) -> list[Word]:
    words = []
    phrase = clause = 0
    after, initial = "", False
    for token in _tokens(text):
        plain, latin, key = spellings(token)
        if len(plain) > 1 and key and (plain not in vocabulary.DROPPED or token == "ИМ"):
            words.append(Word(token, latin, key, phrase, clause, after, initial))
            after, initial = "", False
        elif token in _JOINTS:
            after = after or _JOINTS[token]
        elif not token[0].isalnum():
            phrase, clause = phrase + 1, clause + (token in ";\n")
            after, initial = "", False
        elif plain in vocabulary.DROPPED or not key:
            after = after if after in vocabulary.LEADING else plain
        elif not plain.isdigit():
            initial = token.isupper()
            after = after or ("" if initial else plain)
        else:
            words.append(Word(token, latin, key, phrase, clause, after, initial))
            after, initial = "", False
    return words


def _tokens(text: str) -> list[str]:
    text = _tidied(text)
    # Most names are nothing but letters and spaces, and the pattern is slow.
    return text.split() if text.replace(" ", "").isalpha() else _TOKEN.findall(text)


def _tidied(text: str) -> str:
    if "&" in text:
        text = _LETTER_PAIR.sub(r"\1n\2", html.unescape(html.unescape(text)))
    if "'" in text or "’" in text:
        text = _ELISION.sub("de ", text)
    is_cyrillic = not text.isascii() and CYRILLIC.search(text)
    if is_cyrillic:
        text = _CONTRACTION.sub(lambda found: found[1] or "фак", text).replace("ИМ.", "им.")
    if is_cyrillic or "nstitution" in text:
        text = vocabulary.LEGAL_FORM.sub(",", text)
    if "Univ" in text:
        text = _NUMERAL.sub(lambda found: _NUMERALS[found[1]], text)
    if "U." in text:
        text = _DOTTED.sub(lambda found: "U" + re.sub("[. ]", "", found[1]), text)
    if "." in text or "- " in text or not text.isascii():
        text = _BREAK.sub(",", text)
    return _GLUED.sub(lambda capital: f" {capital[0]}", text)


def _shortened(words: list[Word]) -> list[Word]:
    """Replaces the vocabulary's phrases, from the end, since one may end in another."""
    phrases = _phrases()
    for start in [at for at, word in enumerate(words) if word.key in phrases][::-1]:
        first = words[start]
        for long, short in phrases[first.key]:
            run = words[start : start + len(long)]
            if run[-1].key == long[-1] and [word.key for word in run] == long:
                words[start : start + len(long)] = [
                    msgspec.structs.replace(first, text=_written(key), latin=key, key=key)
                    for key in short
                ]
                break
    return words


def _written(key: str) -> str:
    """РАН and НИУ are parts of acronyms."""
    return key.upper() if key in vocabulary.TRIMMINGS else key.capitalize()


@cache
def _phrases() -> dict[str, list[tuple[list[str], list[str]]]]:
    phrases: dict[str, list[tuple[list[str], list[str]]]] = {}
    for short, longs in vocabulary.PHRASES.items():
        for long in longs:
            keys = [word.key for word in _words(long)]
            phrases.setdefault(keys[0], []).append((keys, [key_of(part) for part in short.split()]))
    return phrases


def _without_dedications(words: list[Word]) -> Wording:
    wording = Wording([], {})
    position = 0
    while position < len(words):
        if wording.words and words[position].after in vocabulary.NAMED_AFTER:
            person = _person(words[position : position + _LONGEST_DEDICATION])
            wording.honoured[len(wording.words) - 1] = [word.key for word in person]
            position += len(person)
        else:
            wording.words.append(words[position])
            position += 1
    return wording


def _person(words: Sequence[Word]) -> Sequence[Word]:
    """The titles and the name that follow «имени»: up to the surname after initials, if any."""
    words = [word for word in words if word.phrase == words[0].phrase]
    surname = next((at for at, word in enumerate(words) if word.follows_initial), None)
    for at in range((surname or 0) + 1, len(words)):
        word = words[at]
        if surname is not None and word.after != "-" and not word.follows_initial:
            return words[:at]
        if word.key in vocabulary.TRIMMINGS or word.key in generic_keys():
            return words[:at]
    return words
