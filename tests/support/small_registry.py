"""A few organisations that are easily taken for one another."""

from enrichment.authorities.ror.organisation import (
    Address,
    Department,
    NameKind,
    Organisation,
    OrganisationName,
)


def organisation(id_, names, city, country, origin="ror", kind="education", **fields):
    """The first of the names is the recommended one, and those in capitals are acronyms."""
    first, *others = names.split("; ")
    listed = [OrganisationName(first, NameKind.RECOMMENDED)] + [
        OrganisationName(name, NameKind.SHORT if name.isupper() else NameKind.OTHER)
        for name in others
    ]
    address = Address(city=city, country_code=country)
    types = (kind,) if origin == "ror" else ()
    return Organisation(id_, origin, tuple(listed), (address,), types=types, **fields)


def institute(id_, names, city, country, **fields):
    return organisation(id_, names, city, country, kind="facility", **fields)


REGISTRY = [
    organisation("kazan", "Kazan Federal University; Казанский университет; KFU", "Kazan’", "RU"),
    organisation("faisal", "King Faisal University; KFU", "Hofuf", "SA"),
    organisation(
        "msu", "Lomonosov Moscow State University; Moscow State University", "Moscow", "RU"
    ),
    organisation("tula", "Тульский государственный педагогический университет", "", "RU"),
    organisation("voronezh", "Voronezh State Technical University", "Voronezh", "RU"),
    organisation("chelyabinsk", "Челябинский государственный университет", "Chelyabinsk", "RU"),
    institute("ras", "Russian Academy of Sciences", "Moscow", "RU"),
    institute("steklov", "Steklov Mathematical Institute", "Moscow", "RU", parents=("ras",)),
    institute(
        "pdmi",
        "St. Petersburg Department of Steklov Mathematical Institute",
        "St Petersburg",
        "RU",
        parents=("ras",),
    ),
    institute("sobolev", "Институт математики им. С. Л. Соболева СО РАН", "Novosibirsk", "RU"),
    institute("pan", "Polish Academy of Sciences", "Warsaw", "PL"),
    institute("impan", "Institute of Mathematics", "", "PL", parents=("pan",)),
    institute("minsk", "Institute of Mathematics", "Minsk", "BY"),
    organisation("geneva", "University of Geneva", "Geneva", "CH"),
    organisation("chicago", "University of Chicago", "Chicago", "US"),
    organisation("northwestern", "Northwestern University", "Evanston", "US"),
    organisation("texas", "University of Texas", "Austin", "US"),
    organisation("davis", "University of California, Davis", "Davis", "US"),
    organisation("irvine", "University of California, Irvine", "Irvine", "US"),
    organisation("hebei", "Hebei University", "Baoding", "CN"),
    organisation("brasilia", "Universidade de Brasília", "Brasília", "BR"),
    organisation("brasil", "Universidade Brasil", "", "BR"),
    organisation("dublin", "Trinity College", "Dublin", "IE"),
    organisation("hartford", "Trinity College", "Hartford", "US"),
    institute("fields", "Quillon Centre for Geometry", "Geneva", "CH", parents=("geneva",)),
    organisation(
        "old", "Lemanic Polytechnic", "", "CH", status="withdrawn", successors=("geneva",)
    ),
    organisation("chile", "Universidad de Chile", "Santiago", "CL"),
    organisation("usach", "Universidad de Santiago de Chile", "Santiago", "CL"),
    organisation("californias", "Universidad de las Californias", "", "MX"),
    organisation("faisalabad", "University of Faisalabad", "Faisalabad", "PK"),
    organisation("jena", "Friedrich Schiller University Jena", "Jena", "DE"),
    organisation("kalmyk", "Калмыцкий государственный университет", "", "RU"),
    organisation("ozark", "University of Ozark System", "", "US"),
    organisation(
        "ozark-troy",
        "University of Ozark at Troy; University of Ozark",
        "Troy",
        "US",
        parents=("ozark",),
    ),
    institute("tours", "Centre Hospitalier Universitaire de Tours", "Tours", "FR"),
    institute("applied", "Institute of Applied Physics", "", "MD"),
    institute("japan", "National Geometry Centre Japan", "Tokyo", "JP"),
    institute("closed", "Quillon Health", "Troy", "US", status="inactive"),
    organisation("orsay", "Université Paris-Sud", "Orsay", "FR", status="inactive"),
    organisation("box", "Box (United States)", "", "US", kind="company"),
    organisation("acme", "Acme (Japan)", "Tokyo", "JP", kind="company"),
    organisation("acme-us", "Acme (United States)", "", "US", kind="company", parents=("acme",)),
    organisation("error", "Phantom University", "", "CH", status="withdrawn"),
]
TABLE = [
    organisation(
        "kazan",
        "Казанский федеральный университет; Казанский государственный университет; КФУ; "
        "Казанский государственный университет имени В. И. Ульянова-Ленина",
        "Казань",
        "RU",
        "library",
        departments=(
            Department((OrganisationName("Институт механики им. Н. Г. Чеботарева"),)),
            Department((OrganisationName("механико-математический факультет"),)),
        ),
    ),
    organisation("crimea", "Крымский федеральный университет; КФУ", "Симферополь", "UA", "library"),
    organisation(
        "steklov", "Математический институт им. В. А. Стеклова РАН; МИАН", "Москва", "RU", "library"
    ),
    organisation(
        "centre", "Казанский научный центр РАН; Казанский филиал АН СССР", "Казань", "RU", "library"
    ),
    organisation(
        "local:society", "Казанское физико-математическое общество", "Казань", "RU", "library"
    ),
]
