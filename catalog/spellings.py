"""Adds other spellings beside those of the source: modern Russian, and Latin letters."""

import re
from collections.abc import Callable
from typing import TypeVar

from msgspec.structs import replace

from catalog.caches import remembered
from catalog.record import Contributor, Derivation, Name, Record, Role, Text
from catalog.text.languages import OLD_RUSSIAN, script_of
from catalog.text.russian import is_old_spelling, modernize, transliterate, without_lookalikes
from catalog.text.russian.letters import is_certainly_old

Form = TypeVar("Form", Text, Name)

MODERNISED = "modernised"
TRANSLITERATED = "transliterated"

_KEPT_ROLES = (Role.SUBTITLE, Role.ABBREVIATION)
_ROLES = tuple(Role)
_INITIAL_I = re.compile(r"\bІ(?=\.)")
# No normalised text holds this character.
_SEPARATOR = "\0"
_in_latin = remembered(1 << 14)(transliterate)


def with_modern_spelling(record: Record) -> Record:
    """The normalised record, with a modern form after each text and name in pre-1918 spelling."""
    return _Moderniser(record).result() if _may_be_old(record) else record


def with_transliteration(person: Contributor) -> Contributor:
    """The person with a name in Latin letters, if the source gave only Cyrillic ones."""
    own = [name for name in person.names if name.origin in ("", MODERNISED)]
    if person.is_organisation or any(name.origin == TRANSLITERATED for name in person.names):
        return person
    if not own or any(script_of(without_lookalikes(name.printed)) != "Cyrl" for name in own):
        return person
    byline = _modern_name(own[0]) if own[0].lang == OLD_RUSSIAN else own[0]
    language = byline.lang.partition("-")[0]
    surname, given, suffix = map(_in_latin, _parts_in_one_alphabet(byline))
    whole = " ".join(filter(None, (given, surname, suffix)))
    printed = whole if surname else transliterate(without_lookalikes(byline.printed))
    lang = f"{language}-Latn" if language else ""
    latin = Name(printed, surname, given, suffix, lang, TRANSLITERATED)
    return replace(person, names=(*person.names, latin))


class _Moderniser:
    """One pass over one record, which notes the tags that it adds."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.derived: list[Derivation] = []
        self.is_old_work = OLD_RUSSIAN in record.languages or any(
            _is_old(title.value, title.lang, is_expected=title.lang == "ru")
            for title in record.titles + record.venue.titles
        )

    def result(self) -> Record:
        record = self.record
        venue_titles = self.texts(record.venue.titles, "venue.titles")
        is_same_venue = venue_titles == record.venue.titles
        return replace(
            record,
            titles=self.texts(record.titles, "titles"),
            contributors=tuple(map(self.contributor, record.contributors)),
            abstracts=self.texts(record.abstracts, "abstracts"),
            keywords=self.texts(record.keywords, "keywords"),
            venue=record.venue if is_same_venue else replace(record.venue, titles=venue_titles),
            publishers=self.texts(record.publishers, "publishers"),
            # This comes last, because the fields above add to it.
            derivations=tuple(dict.fromkeys([*record.derivations, *self.derived])),
        )

    def texts(self, texts: tuple[Text, ...], field: str) -> tuple[Text, ...]:
        old = [
            text
            for text in texts
            if _is_old(text.value, text.lang, self.is_old_work or text.lang == "ru")
        ]
        if not old:
            return texts
        found = self.with_modern(texts, old, field, _modern_text)
        return tuple(sorted(found, key=lambda text: _ROLES.index(text.role)))

    def contributor(self, person: Contributor) -> Contributor:
        # "Юрій" is Ukrainian too, so a Russian tag, which a name inherits, proves nothing.
        old = [name for name in person.names if _is_old(name.printed, name.lang, self.is_old_work)]
        if not old:
            return person
        names = self.with_modern(person.names, old, "contributors", _modern_name)
        return replace(person, names=tuple(names))

    def with_modern(
        self, forms: tuple[Form, ...], old: list[Form], field: str, modern: Callable[[Form], Form]
    ) -> list[Form]:
        """The forms with the old ones tagged, and then each modern form that is new."""
        if any(form.lang != OLD_RUSSIAN for form in old):
            self.derived.append(Derivation(f"{field}.lang", "detected"))
        tagged = {form: replace(form, lang=OLD_RUSSIAN) for form in old}
        found = list(dict.fromkeys(tagged.get(form, form) for form in forms))
        known = set(map(_wording, forms))
        for form in map(modern, old):
            # A text so garbled that it still looks old has no modern form.
            if _wording(form) not in known and not is_old_spelling(_wording(form)):
                known.add(_wording(form))
                found.append(form)
        return found


def _may_be_old(record: Record) -> bool:
    """Normalising has judged the texts that are tagged as Russian, but no others and no names."""
    texts = record.titles + record.abstracts + record.keywords
    for text in texts + record.venue.titles + record.publishers:
        if text.lang == OLD_RUSSIAN or (not text.lang and is_old_spelling(text.value)):
            return True
    names = [name for person in record.contributors for name in person.names]
    return any(name.lang == OLD_RUSSIAN or is_old_spelling(name.printed) for name in names)


def _is_old(value: str, lang: str, is_expected: bool) -> bool:
    if lang not in ("", "ru"):
        return lang == OLD_RUSSIAN
    return is_old_spelling(value) if is_expected else is_certainly_old(value)


def _wording(form: Text | Name) -> str:
    return form.value if isinstance(form, Text) else form.printed


def _modern_text(text: Text) -> Text:
    role = text.role if text.role in _KEPT_ROLES else Role.VARIANT
    return Text(modernize(text.value), "ru", role, text.formulas, MODERNISED)


def _modern_name(name: Name) -> Name:
    """The parts are read together, since one alone may show no sign of its age."""
    parts = _SEPARATOR.join((name.printed, name.surname, name.given, name.suffix))
    if name.given:
        parts = _INITIAL_I.sub("И", parts)
    printed, surname, given, suffix = modernize(parts).split(_SEPARATOR, 3)
    return Name(printed, surname, given, suffix, "ru", MODERNISED)


def _parts_in_one_alphabet(name: Name) -> tuple[str, str, str]:
    """The initials "B. C." are known to be Cyrillic only beside their surname."""
    given, _, surname = without_lookalikes(f"{name.given}\t{name.surname}").partition("\t")
    return surname, given, name.suffix
