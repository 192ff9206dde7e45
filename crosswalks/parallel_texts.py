"""One value that a file gives in several languages."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from catalog.record import Affiliation, Role, Text


def original_first(texts: Iterable[Text], lang: str) -> tuple[Text, ...]:
    """The text in the work's language is the original. Failing that, the first is."""
    ordered = sorted(texts, key=lambda text: bool(lang) and text.lang != lang)
    if not ordered:
        return ()
    first = ordered[0]
    # Editors fill a form's second language with a copy of the first.
    others = (text for text in ordered[1:] if text.value != first.value)
    return (first, *(replace(text, role=_role(text, first)) for text in others))


def listed(text: Text) -> list[Text]:
    """The members of a list that semicolons separate."""
    values = (value.strip() for value in text.value.split(";"))
    return [Text(value, text.lang) for value in values if value]


def paired_affiliations(lists: Sequence[Sequence[Text]], lang: str) -> tuple[Affiliation, ...]:
    """Pairs each language's organisations by position. Lists of unequal length stay whole."""
    lists = [texts for texts in lists if texts]
    if len(set(map(len, lists))) > 1:
        lists = [[Text("; ".join(t.value for t in texts), texts[0].lang)] for texts in lists]
    return tuple(Affiliation(original_first(forms, lang)) for forms in zip(*lists, strict=True))


def _role(text: Text, original: Text) -> Role:
    return Role.VARIANT if text.lang == original.lang else Role.TRANSLATION
