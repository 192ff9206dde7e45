"""Stand-ins for the fields that DSpace 6 and 7.0 lack: `dc.identifier.doi` and `oaire.*`."""

from collections.abc import Iterator

from crosswalks.saf import profile
from crosswalks.saf.profile import Statement

SIGNATURE = profile.SIGNATURE._replace(value="Exported by ldml for DSpace 6.")

# The field that takes the value, and the label that tells it from others there.
_STAND_INS = {
    "dc.identifier.doi": ("dc.identifier.other", "doi:"),
    "oaire.citation.title": ("dc.relation.ispartof", ""),
    "oaire.citation.volume": ("dcterms.bibliographicCitation", "Vol. "),
    "oaire.citation.issue": ("dcterms.bibliographicCitation", "No. "),
}
_PAGES = ("oaire.citation.startPage", "oaire.citation.endPage")


def with_stand_ins(statements: list[Statement]) -> Iterator[Statement]:
    for each in statements:
        if each == profile.SIGNATURE:
            yield SIGNATURE
        elif each.field not in _PAGES:
            field, label = _STAND_INS.get(each.field, (each.field, ""))
            yield Statement(field, label + each.value, each.lang)
    if pages := [each.value for each in statements if each.field in _PAGES]:
        yield Statement("dcterms.extent", "-".join(pages))


def without_stand_ins(statements: list[Statement]) -> list[Statement]:
    """An item that we wrote for DSpace 6, in the usual fields. Any other stays as it is."""
    return list(map(_restored, statements)) if SIGNATURE in statements else statements


def _restored(statement: Statement) -> Statement:
    for usual, (field, label) in _STAND_INS.items():
        if statement.field == field and statement.value.startswith(label):
            return Statement(usual, statement.value.removeprefix(label), statement.lang)
    return profile.SIGNATURE if statement == SIGNATURE else statement
