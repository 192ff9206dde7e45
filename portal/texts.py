"""A record's texts, chosen for the visitor's language."""

from collections.abc import Sequence

from catalog.record import Record, Role, Text
from portal.languages import language


def in_visitors_language(texts: Sequence[Text]) -> Text | None:
    """Or else the original. A subtitle or an abbreviation is taken only if there is no other."""
    whole = [each for each in texts if each.role not in (Role.SUBTITLE, Role.ABBREVIATION)]
    own = [each for each in whole if each.lang == language()]
    return next(iter(own or whole or texts), None)


def second_title(record: Record) -> Text | None:
    """The title in the visitor's language, if the original is in another."""
    title = in_visitors_language(record.titles)
    is_other = title and record.titles[0].lang.partition("-")[0] != title.lang.partition("-")[0]
    return title if is_other and title and title.value != record.title else None
