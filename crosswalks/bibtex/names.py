"""Lists of names: `von Last, Jr, First and {A Body} and others`."""

import re

from catalog.record import Contributor, Name
from catalog.text.characters import clean
from catalog.text.name_words import is_generation, is_suffix
from catalog.text.names import contributor_named, is_ditto, parse_name, read_byline, without_others
from catalog.text.tex_prose import with_accent_macros
from catalog.text.tex_source import escaped, ungrouped

_AND = re.compile(r"[{}]|(?<![^ ])and(?![^ ])", re.IGNORECASE)
_COMMA = re.compile(r"[{}]|(?<!\\),")
_SPACE = re.compile(r"[{}]|(?<!\\)[ ~]")
_DIVIDING = re.compile(r"[,;=]|(?<![^ ])and(?![^ ])|^others$", re.IGNORECASE)
_INITIAL = re.compile(r"(?<![^ .-])[À-ž]")
_GUARDED_OTHERS = re.compile(r"[ ~](?:\\\w++)?(?:\{(?:\\\w++ )?et[ ~]al\.?\}|et~al)\.?$")
_LABELLED_PART = re.compile(r"(family|given|prefix|suffix|useprefix) ?= ?(.*)")


def read_names(source: str, role: str) -> tuple[list[Contributor], str]:
    """The people, and what the list says beside them: `others`, or "idem" as it is printed."""
    listed = _divided(clean(source), _AND)
    named = [name for each in listed if (name := _without_others(each))]
    people = _typed_by_hand(named, role) or [p for each in named for p in _people(each, role)]
    unnamed = "others" if named != listed else next(filter(is_ditto, named), "")
    return [person for person in people if person.names[0].printed], unnamed


def written_name(person: Contributor) -> str:
    """The byline's name, inverted so that BibTeX need not guess its parts."""
    name = person.names[0]
    surname, given, suffix = map(_part, (name.surname, name.given, name.suffix))
    if person.is_organisation:
        return f"{{{escaped(name.printed)}}}" if clean(name.printed) else ""
    if surname and given:
        # A style that shortens a given name would keep only the first byte of its letter.
        given = _INITIAL.sub(lambda letter: with_accent_macros(letter[0]), given)
        return ", ".join(filter(None, (surname, suffix, given)))
    return _part(name.printed) or surname


def _part(text: str) -> str:
    source = escaped(text)
    return f"{{{source}}}" if _DIVIDING.search(source) else source


def _without_others(source: str) -> str:
    """A body in braces stays whole."""
    if source.lower() == "others" or not without_others(ungrouped(source)):
        return ""
    return source if _is_group(source) else without_others(_GUARDED_OTHERS.sub(" et al.", source))


def _typed_by_hand(named: list[str], role: str) -> list[Contributor]:
    """In `A B, C D and E F` the comma parts two people, and is not that of `Last, First`."""
    if len(named) != 2 or "," in named[1] or "," not in named[0] or any(map(_is_guarded, named)):
        return []
    people = read_byline(" and ".join(map(ungrouped, named)), role)
    return people if len(people) > 2 else []


def _is_guarded(source: str) -> bool:
    """Whether braces hold some of its words together."""
    return any(" " in word for word in _divided(source, _SPACE))


def _people(source: str, role: str) -> list[Contributor]:
    printed = ungrouped(source)
    if _is_group(source):
        return [Contributor((Name(printed),), role, is_organisation=True)]
    is_guarded = _is_guarded(source) or bool(_LABELLED_PART.match(source))
    parts = _divided(source, _COMMA)
    if not is_guarded:
        people = read_byline(printed, role)
        is_as_given = [person.names[0].printed for person in people] == [printed]
        if not is_as_given or len(parts) < 2 or _has_tail(people[0].names[0], parts):
            return people
    name = _inverted(parts) if len(parts) > 1 else _in_natural_order(source)
    return [contributor_named(name, role)]


def _has_tail(name: Name, parts: list[str]) -> bool:
    """Whether `Last, First` holds a suffix, dates or the like, which BibTeX has no rule for."""
    if len(parts) == 3 and is_suffix(parts[1]):
        return False
    is_moved = is_generation(parts[0]) and name.surname != parts[0]
    return bool(name.given and (name.suffix or is_moved or re.search(r"\d{3}", parts[-1])))


def _inverted(sources: list[str]) -> Name:
    parts = [ungrouped(source) for source in sources]
    labelled = {match[1]: match[2] for match in map(_LABELLED_PART.fullmatch, parts) if match}
    if "family" in labelled:
        surname = f"{labelled.get('prefix', '')} {labelled['family']}".strip()
        parts = [surname, labelled.get("suffix", ""), labelled.get("given", "")]
    if len(parts) > 3:
        return parse_name(", ".join(parts))
    surname, suffix, given = parts if len(parts) == 3 else (parts[0], "", parts[1])
    if suffix and is_suffix(given) and not is_suffix(suffix):
        given, suffix = suffix, given
    return Name(", ".join(filter(None, (surname, given, suffix))), surname, given, suffix)


def _in_natural_order(source: str) -> Name:
    """BibTeX's own rule, which is only for braces: it misreads `Иванов И. И.`."""
    printed, sources = ungrouped(source), _divided(source, _SPACE)
    if len(sources) < 2:
        return parse_name(printed)
    words = [ungrouped(word) for word in sources]
    cut = next((place for place, word in enumerate(words) if word[:1].islower()), -1)
    return Name(printed, " ".join(words[cut:]), " ".join(words[:cut]))


def _is_group(source: str) -> bool:
    """Whether one pair of braces holds the whole name."""
    depth = 0
    for position, sign in enumerate(source):
        depth += (sign == "{") - (sign == "}")
        if depth == 0:
            return 0 < position == len(source) - 1
    return False


def _divided(source: str, separator: re.Pattern[str]) -> list[str]:
    """The parts between the separators that stand outside braces."""
    parts, start, depth = [], 0, 0
    for token in separator.finditer(source):
        if token[0] in "{}":
            depth += 1 if token[0] == "{" else -1
        elif depth == 0:
            parts.append(source[start : token.start()])
            start = token.end()
    return [part.strip() for part in (*parts, source[start:]) if part.strip()]
