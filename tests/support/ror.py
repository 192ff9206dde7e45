"""Small records and dumps in ROR's schema 2."""

import json
import zipfile

KAZAN = "05256ym39"
MEMBER = "v2.0-2025-12-16-ror-data.json"


def ror_id(number):
    """A made-up id with the right check digits."""
    digits = ("0123456789abcdefghjkmnpqrstvwxyz"[number >> 5 * n & 31] for n in range(6, -1, -1))
    return f"{''.join(digits)}{98 - number * 100 % 97:02}"


def name(value, *types, lang=None):
    return {"value": value, "types": list(types), "lang": lang}


def record(
    ror=KAZAN,
    display="Kazan Federal University",
    *,
    labels=None,
    aliases=(),
    acronyms=(),
    city="Kazan’",
    country=("RU", "Russia"),
    wikidata=None,
    website=None,
    relationships=(),
    **fields,
):
    """`labels` maps languages to names, and `relationships` holds pairs of a type and an id."""
    place = {"name": city, "country_code": country[0], "country_name": country[1]}
    items = {"type": "wikidata", "all": [wikidata], "preferred": None}
    return {
        "id": f"https://ror.org/{ror}",
        "names": [
            *(name(text, "acronym") for text in acronyms),
            *(name(text, "alias") for text in aliases),
            name(display, "ror_display", "label", lang="en"),
            *(name(text, "label", lang=lang) for lang, text in (labels or {}).items()),
        ],
        "locations": [{"geonames_id": 1, "geonames_details": place}],
        "external_ids": [items] if wikidata else [],
        "links": [{"type": "website", "value": website}] if website else [],
        "relationships": [
            {"type": kind, "id": f"https://ror.org/{other}", "label": "Another body"}
            for kind, other in relationships
        ],
        "status": "active",
        "types": ["education"],
        **fields,
    }


def as_json(records):
    return json.dumps(list(records), ensure_ascii=False).encode()


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, data in members.items():
            archive.writestr(member, data)
    return path


def write_dump(path, records):
    """Writes a zip like a release if the path ends in .zip, and else plain JSON."""
    if path.suffix == ".zip":
        return write_zip(path, {MEMBER: as_json(records)})
    path.write_bytes(as_json(records))
    return path
