"""Authors, each of whom has an `individInfo` for each language."""

from msgspec.structs import replace

from catalog.record import Affiliation, Contributor, Identifier, Name, Text
from catalog.text.names import as_bylines, is_body, parse_name
from crosswalks.coded_fields import identifiers
from crosswalks.parallel_texts import listed, paired_affiliations
from crosswalks.xml_fields import Element, Fields, attribute, find, language_of, value_in

_ROLES = ("author", "editor", "translator", "reviewer", "compiler")


def contributors(fields: Fields, article: Element, lang: str) -> tuple[Contributor, ...]:
    authors = find(article, "authors/author")
    return as_bylines(_contributor(fields, author, lang) for author in authors)


def _contributor(fields: Fields, author: Element, lang: str) -> Contributor:
    forms = sorted(find(author, "individInfo"), key=lambda form: language_of(form) != lang)
    names = tuple(name for form in forms if (name := _name(fields, form)).printed)
    fields.attribute_to(author, names[0].printed if names else "")
    codes = identifiers(fields, author, "authorCodes/orcid|spin|scopusid|researcherid")
    number = attribute(author, "id")
    return Contributor(
        names=names,
        role=_role(fields, author),
        is_organisation=bool(names) and is_body(names[0]),
        identifiers=(*codes, Identifier("elibrary-author", number)) if number else codes,
        affiliations=_affiliations(fields, forms, lang),
        email=fields.value(forms, "email"),
    )


def _name(fields: Fields, form: Element) -> Name:
    """`initials` may hold the given names in full."""
    surname, given = fields.value(form, "surname"), fields.value(form, "initials")
    if not (surname and given):
        return parse_name(surname or given, language_of(form))
    return Name(f"{given} {surname}", surname, given, lang=language_of(form))


def _role(fields: Fields, author: Element) -> str:
    """A numbered role stays among the extras, and its holder is not called an author."""
    stated = next(map(value_in, find(author, "role")), "").lower()
    if stated in _ROLES:
        return fields.value(author, "role").lower()
    return "contributor" if stated else "author"


def _affiliations(fields: Fields, forms: list[Element], lang: str) -> tuple[Affiliation, ...]:
    lists = [_printed(fields, form) for form in forms]
    found = paired_affiliations(lists, lang)
    if len(found) != 1:
        return found
    form = next(form for form, lines in zip(forms, lists, strict=True) if lines)
    name, city, country = (fields.value(form, part) for part in ("orgName", "town", "country"))
    # With a comma, the name holds a department or a town as well.
    name, city, country = ("" if {",", ";"} & set(part) else part for part in (name, city, country))
    parts_lang = language_of(form) if name or city or country else ""
    return (replace(found[0], organisation=name, city=city, country=country, lang=parts_lang),)


def _printed(fields: Fields, form: Element) -> list[Text]:
    """A line for each organisation. An address that cannot be shared out ends the last line."""
    lines = [[name.value] for text in fields.texts(form, "orgName") for name in listed(text)]
    for part in ("address", "town", "country"):
        values = [value.value for text in fields.texts(form, part) for value in listed(text)]
        if len(values) != len(lines):
            values = ["; ".join(values)] if values else []
        lines = lines or [[] for _ in values]
        for line, value in zip(reversed(lines), reversed(values), strict=False):
            if not any(value in said.split(", ") for said in line):
                line.append(value)
    return [Text(", ".join(line), language_of(form)) for line in lines]
