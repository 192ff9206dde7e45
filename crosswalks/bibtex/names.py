"""Lists of names: `von Last, Jr, First and {A Body} and others`."""

import re

from catalog.record import Contributor, Name
from catalog.text.characters import clean
from catalog.text.name_words import is_suffix
from catalog.text.names import contributor_named, parse_name, split_names
from catalog.text.tex_prose import with_accent_macros
from catalog.text.tex_source import escaped, ungrouped

_AND = re.compile(r"[{}]|(?<![^ ])and(?![^ ])", re.IGNORECASE)
_COMMA = re.compile(r"[{}]|(?<!\\),")
_SPACE = re.compile(r"[{}]|(?<!\\)[ ~]")
_DIVIDING = re.compile(r"[,;=]|(?<![^ ])and(?![^ ])|^others$", re.IGNORECASE)
_INITIAL = re.compile(r"(?<![^ .-])[À-ž]")
_LABELLED_PART = re.compile(r"(family|given|prefix|suffix|useprefix) ?= ?(.*)")
_OTHERS = {"others", "et al.", "et al", "и др."}


def read_names(source: str, role: str) -> tuple[list[Contributor], bool]:
    """The people, and whether the list says that there are others."""
    listed = _divided(clean(source), _AND)
    named = [each for each in listed if each.lower() not in _OTHERS]
    people = [person for each in named for person in _people(each, role)]
    return [person for person in people if person.names[0].printed], len(named) < len(listed)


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


def _people(source: str, role: str) -> list[Contributor]:
    printed = ungrouped(source)
    if _is_group(source):
        return [Contributor((Name(printed),), role, is_organisation=True)]
    # Lists that are typed by hand often have commas in place of `and`.
    is_guarded = any(" " in word for word in _divided(source, _SPACE))
    if not is_guarded and len(several := split_names(printed)) > 1:
        return [contributor_named(parse_name(each), role) for each in several]
    parts = _divided(source, _COMMA)
    name = _inverted(parts) if len(parts) > 1 else _in_natural_order(source, is_guarded)
    return [contributor_named(name, role)]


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


def _in_natural_order(source: str, is_guarded: bool) -> Name:
    """BibTeX's own rule takes an initial for the surname in `Иванов И. И.`, so it comes second."""
    printed, sources = ungrouped(source), _divided(source, _SPACE)
    if not is_guarded or len(sources) < 2:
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
