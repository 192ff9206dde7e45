"""A name as words in their natural order, and the keys under which the index files it."""

import functools
import re
from dataclasses import dataclass

from catalog.name_words import PARTICLES, is_bare_initials, is_initial, is_patronymic_marker
from catalog.names import parse_name
from catalog.record import Name
from catalog.russian import modern_letters, without_lookalikes
from catalog.sounds import plain, sounds
from enrichment.wikidata.entity import Entity

_BETWEEN_WORDS = re.compile(r"[\s\-‐–,]+|(?<=\.)")
_JUNIOR = ("jr", "jun", "jnr", "fils", "мл", "младший", "ii")
_SENIOR = ("sr", "sen", "snr", "pere", "ст", "старший")
_SOFT_SOUNDS = str.maketrans("čšžczhgdbv", "ssssskktpf", "aeiou")
# Ben, Al, Du and Le are names too.
_CAPITAL_PARTICLES = ("van", "von", "de", "der", "den", "ван", "фон", "де", "дер")
_LONGEST_WORD = 60


@dataclass(frozen=True, slots=True)
class Form:
    """An initial ends in a full stop. Particles are left out, as bylines often leave them out."""

    given: tuple[str, ...]
    surname: tuple[str, ...]
    generation: str = ""

    @property
    def words(self) -> tuple[str, ...]:
        return (*self.given, *self.surname)

    @property
    def heads(self) -> tuple[str, ...]:
        """The words that a byline may give as the surname, as González of González Domínguez."""
        inner = self.given[-1:] if len(self.given) > 1 else ()
        found = (*reversed(self.surname), *inner)
        return tuple(word for word in found if not word.endswith("."))


def form_of(name: Name) -> Form | None:
    """None for bare initials, and for whatever else has no surname."""
    if name.surname and name.printed == without_lookalikes(name.printed):
        return _form(name)
    return form_of_text(name.printed)


@functools.lru_cache(1 << 16)
def form_of_text(text: str) -> Form | None:
    return _form(parse_name(modern_letters(without_lookalikes(text))))


def forms_of(person: Entity) -> tuple[Form, ...]:
    texts = [label.text for label in (*person.labels, *person.aliases)]
    texts += [statement.text for statement in person.all("P1559", "P1477")]
    return tuple(dict.fromkeys(filter(None, map(form_of_text, texts))))


def family_of(form: Form) -> str:
    """One word for the bearers of a surname, in any script. Unrelated surnames may share it."""
    skeletons = (sound.translate(_SOFT_SOUNDS) for sound in sounds(form.surname[-1]))
    # "ch" and "c" may be read as either.
    return min((bones.replace("s", "k") for bones in skeletons), default="")


def _loose_keys(form: Form) -> set[str]:
    """Consonants alone find a misspelt or a foreign name. An initial keeps them from being many."""
    if not form.given:
        return set()
    initials = {sound[0].translate(_SOFT_SOUNDS) for sound in sounds(form.given[0].rstrip("."))}
    skeletons = {sound.translate(_SOFT_SOUNDS) for sound in sounds(form.surname[-1])}
    return {f"~{bones} {initial}" for bones in skeletons if len(bones) > 2 for initial in initials}


def keys_of(form: Form) -> set[str]:
    joined = ["".join(form.surname)] * (len(form.surname) > 1)
    exact = {key for word in (*form.heads, *joined) for key in sounds(word)}
    return exact | _loose_keys(form)


def _form(name: Name) -> Form | None:
    surname = _words(name.surname)
    if not surname or all(word.endswith(".") for word in surname):
        return None
    given = [
        piece
        for word in _words(name.given)
        # "Greenwood BM"
        for piece in ([f"{letter}." for letter in word] if is_bare_initials(word) else [word])
    ]
    suffix = plain(name.suffix)
    generation = "junior" if suffix in _JUNIOR else "senior" if suffix in _SENIOR else ""
    return Form(tuple(given), tuple(surname), generation)


def _words(text: str) -> list[str]:
    words = [word[:_LONGEST_WORD] for word in _BETWEEN_WORDS.split(text) if plain(word)]
    kept = [
        word
        for word in words
        if word not in PARTICLES and word.lower() not in _CAPITAL_PARTICLES
        if not is_patronymic_marker(word)
    ]
    return [f"{word.rstrip('.')}." if is_initial(word) else word for word in kept or words]
