"""A name as words in their natural order, and the keys under which the index files it."""

import functools
import re
from dataclasses import dataclass, replace

import msgspec

from catalog.caches import remembered
from catalog.record import Name
from catalog.text.folding import plain
from catalog.text.name_words import PARTICLES, is_bare_initials, is_initial, is_patronymic_marker
from catalog.text.names import parse_name
from catalog.text.russian import modern_letters, without_lookalikes
from catalog.text.sounds import sounds
from enrichment.authorities.wikidata.entity import Entity

_BETWEEN_WORDS = re.compile(r"[\s\-‐–,]+|(?<=\.)")
_JUNIOR = ("jr", "jun", "jnr", "junior", "fils", "мл", "младший", "ii")
_SENIOR = ("sr", "sen", "snr", "senior", "pere", "ст", "старший")
# What is printed with a name and is no part of it: "(младший)", "Par M.", "v. d.".
_BESIDE = re.compile(
    r"[-(] ?(?P<generation>младш[иі]й|старш[иі]й|[Jj]unior|[Ss]enior|Sr\.?|ст\.)\)?"
    r"|^[Pp]ar |(?<= )[vd]\."
)
_WIFE_OR_DAUGHTER = re.compile(r"(?:Mrs|Miss|Mme|Mlle|Frau|г-жа)\b", re.IGNORECASE)
_SOFT_SOUNDS = str.maketrans("čšžczhgdbv", "ssssskktpf", "aeiou")
# Ben, Al, Du and Le are names too.
_CAPITAL_PARTICLES = ("van", "von", "de", "der", "den", "ван", "фон", "де", "дер")
_LONGEST_WORD = 60
_CACHED_NAMES = 1 << 14


@dataclass(frozen=True, slots=True)
class Form:
    """An initial ends in a full stop. Particles are left out, as bylines often leave them out."""

    given: tuple[str, ...]
    surname: tuple[str, ...]
    generation: str = ""
    share: float = 1
    """How likely this reading of the name is."""

    @property
    def words(self) -> tuple[str, ...]:
        return (*self.given, *self.surname)

    @property
    def heads(self) -> tuple[str, ...]:
        """The words that a byline may give as the surname, as González of González Domínguez."""
        inner = self.given[-1:] if len(self.given) > 1 else ()
        found = (*reversed(self.surname), *inner)
        return tuple(word for word in found if not word.endswith("."))


def readings_of(name: Name, lang: str) -> list[Form]:
    """None for bare initials, or whatever else has no surname. In French, M. may be Monsieur."""
    is_plain = name.printed == without_lookalikes(name.printed) and not _BESIDE.search(name.printed)
    form = _form(name) if name.surname and is_plain else form_of_text(name.printed)
    if not form:
        return []
    if _WIFE_OR_DAUGHTER.match(name.printed):
        # "Mrs. W. H. Young" bears her husband's initials.
        return [replace(form, share=0.005)]
    is_monsieur = lang == "fr" and form.given[:1] == ("M.",)
    return [form, *[replace(form, given=form.given[1:], share=0.5)] * is_monsieur]


@functools.lru_cache(1 << 16)
def form_of_text(text: str) -> Form | None:
    text = modern_letters(without_lookalikes(text))
    beside = [each["generation"] for each in _BESIDE.finditer(text) if each["generation"]]
    name = parse_name(_BESIDE.sub(" ", text).strip(" ,"))
    return _form(msgspec.structs.replace(name, suffix=beside[0]) if beside else name)


def forms_of(person: Entity) -> tuple[Form, ...]:
    texts = [label.text for label in (*person.labels, *person.aliases)]
    texts += [statement.text for statement in person.all("P1559", "P1477")]
    return tuple(dict.fromkeys(filter(None, map(form_of_text, texts))))


def family_of(form: Form) -> str:
    """One word for the bearers of a surname, in any script. Unrelated surnames may share it."""
    # "ch" and "c" may be read as either.
    return min((bones.replace("s", "k") for bones in _skeletons(form.surname[-1])), default="")


@remembered(_CACHED_NAMES)
def _skeletons(surname: str) -> tuple[str, ...]:
    return tuple({sound.translate(_SOFT_SOUNDS) for sound in sounds(surname)})


def _loose_keys(form: Form) -> set[str]:
    """Consonants alone find a misspelt or a foreign name. An initial keeps them from being many."""
    if not form.given:
        return set()
    initials = {sound[0].translate(_SOFT_SOUNDS) for sound in sounds(form.given[0].rstrip("."))}
    skeletons = _skeletons(form.surname[-1])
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
    return Form(tuple(given), surname, generation)


@remembered(_CACHED_NAMES)
def _words(text: str) -> tuple[str, ...]:
    words = [word[:_LONGEST_WORD] for word in _BETWEEN_WORDS.split(text) if plain(word)]
    kept = [
        word
        for word in words
        if word not in PARTICLES and word.lower() not in _CAPITAL_PARTICLES
        if not is_patronymic_marker(word)
    ]
    return tuple(f"{word.rstrip('.')}." if is_initial(word) else word for word in kept or words)
