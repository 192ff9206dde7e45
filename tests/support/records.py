"""Hypothesis strategies for any Record, however hostile its values."""

from hypothesis import strategies as st

from catalog.record import (
    Affiliation,
    Citation,
    Contributor,
    Date,
    Derivation,
    Event,
    Extra,
    Fact,
    Formula,
    Identifier,
    Kind,
    Link,
    LinkKind,
    Name,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
    Venue,
)
from catalog.text import mathml

FRAGMENTS = [
    *("Kenyon", "R.", "Чеботарёв", "О корняхъ изъ единицы", "On the roots of unity", "周", "1997"),
    *("12", "3-11", "3 – 11", "e101", "©", "Abstract", "11R18", "added-by:", "primary", "e\u0301"),
    *(" ", " ", ", ", ".", "-", "\n", "\n\n", "\r\n", "\t", "\xa0", "\u2028", "\u0338", "\x85"),
    *("<", ">", "&", '"', "'", "]]>", "&amp;", "<p>", "\x00", "\x0b", "\x1f", "\ufffe", "\ud800"),
    *("$", "$$", "\\", r"\(", r"\]", "%", "{", "}", "$5 and $10", "$x$", "$ x<y $", "$$x^2$$"),
    *(r"\(a\)", r"\[b\]", r"$\begin{document}x$", r"$\text{$a$}$", "$ $", "http://example.org/a"),
]
MATHML = [
    "<math><mi>x</mi></math>",
    '<math display="block"><mfrac><mn>1</mn><mi>ζ</mi></mfrac></math>',
    f'<m:math xmlns:m="{mathml.NAMESPACE}" id="a">\n <m:mi xref="b"> &lt; </m:mi>\n</m:math>',
    "<math><mtext>\xa0$\\</mtext><mo>$</mo><mspace> </mspace></math>",
    '<math><mi dir="rtl">x</mi></math>',  # MathML 3 only.
    "<math><mtable/></math>",  # MathML 3 only.
    '<math><semantics><mi>x</mi><annotation encoding="TeX">x</annotation></semantics></math>',
    "<math><apply><plus/><ci>x</ci><cn>1</cn></apply></math>",
    "<math/>",
    "<math><mfrac><mi>x</mi></mfrac></math>",
    '<math><mi mathvariant="loud">x</mi></math>',
    "<math>x<script/></math>",
    "<math><mi>x</math>",
    '<!DOCTYPE math [<!ENTITY a "b">]><math><mi>&a;</mi></math>',
    "<math>" + "<mrow>" * 250 + "</mrow>" * 250 + "</math>",
    "<mi>x</mi>",
]
IDENTIFIERS = [
    *[("doi", "10.4213/SM274"), ("doi", "10.1002/(SICI)1<2::A>3.0.CO;2-#"), ("zbl", "0893.60047")],
    *[
        ("issn", "0373-0956"),
        ("eissn", "17775310"),
        ("isbn", "978-3-16-148410-0"),
        ("mr", "679091"),
    ],
    *[("eudml", "10238"), ("numdam", "AIF_2007__57_3_703_0"), ("mathnet", "sm274"), ("udc", "511")],
    *[
        ("orcid", "https://orcid.org/0000-0002-1825-0097"),
        ("wikidata", "Q570859"),
        ("msc", "11R18"),
    ],
    *[("ror", "05256ym39"), ("mathnet-person", "17"), ("zbmath-author", "kenyon.richard-w")],
    *[("url", "http://example.org/?a[]=%"), ("numdam-id", "AIF_2007"), ("zbmath", "kenyon")],
    *[("openlibrary", "OL2252285A"), ("mr-author", "189017")],
    *[("oai", "oai:dml.example.org:numdam/AIF_1"), ("mr-review", "47 #3318")],
]
PROPERTIES = ["P1559", "P1477", "P512", "P569", "P108", "P1448", "P17", "P131", "P856", "wikipedia"]
PARTS = ["department", "organisation", "street", "city", "postcode", "country", "country_code"]
CITED_PARTS = ["authors", "title", "venue", "year", "volume", "issue", "pages"]


def some(elements, most=3):
    return st.lists(elements, max_size=most).map(tuple)


def often_empty(values):
    return st.one_of(st.just(""), values)


strings = st.one_of(
    st.sampled_from(FRAGMENTS[:12]),
    st.lists(st.sampled_from(FRAGMENTS), max_size=6).map("".join),
    st.text(max_size=8),
)
optional = often_empty(strings)
languages = often_empty(
    st.sampled_from(["en", "ru", "fr", "rus", "en_US", "ru-petr1708", "zh-hant", "und"]) | strings
)
urls = strings | st.builds(
    "{}{}{}".format,
    st.sampled_from(["http://example.org", "https://u:p@пример.рф:8080/", "ftp://[::1]/"]),
    st.text("/?#%[]:@ aF0|{\\é", max_size=6),
    optional,
)


@st.composite
def texts(draw):
    value, formulas = draw(strings), []
    for markup in draw(some(st.sampled_from(MATHML), 2)):
        spelling = draw(st.sampled_from([mathml.tex_of(markup), "$x$", "$$y$$", r"\(z\)", "x"]))
        formulas.append(Formula(spelling, markup, draw(st.booleans())))
        value += draw(st.sampled_from([f" {spelling}", spelling, ""])) + draw(optional)
    role = draw(st.sampled_from(Role))
    return Text(value, draw(languages), role, tuple(formulas), draw(optional))


@st.composite
def spelt_from(draw, parts):
    """A printed form that holds the parts, as real ones do, or else any string."""
    joint = draw(st.sampled_from([" ", ", ", "", None]))
    return draw(strings) if joint is None else joint.join(draw(st.permutations(parts)))


@st.composite
def names(draw):
    parts = [draw(optional) for _ in range(3)]
    return Name(draw(spelt_from(parts)), *parts, draw(languages), draw(optional))


identifiers = st.one_of(
    st.builds(
        lambda pair, origin: Identifier(*pair, origin), st.sampled_from(IDENTIFIERS), optional
    ),
    st.builds(
        Identifier, st.sampled_from([scheme for scheme, _ in IDENTIFIERS]) | strings, strings
    ),
)
numbers = st.none() | st.integers(-1, 32)
dates = st.builds(Date, st.integers(1800, 2030) | st.integers(-5, 12_000), numbers, numbers)
facts = st.builds(
    lambda fields, qualifiers: Fact(**fields, **dict(qualifiers)),
    st.fixed_dictionaries(
        {
            "property": st.sampled_from([*PROPERTIES, "P9", "wikidata:P9", "start"]) | strings,
            "value": urls,
            "lang": languages,
            "item": often_empty(st.sampled_from(["Q12479", "q3968"]) | strings),
            "origin": optional,
        }
    ),
    some(st.tuples(st.sampled_from(["calendar", "precision", "start", "end"]), strings), 2),
)


@st.composite
def affiliations(draw):
    parts = [draw(optional) for _ in range(6)]
    printed = draw(some(texts() | st.builds(Text, spelt_from(parts)), 2))
    return Affiliation(
        printed,
        *parts,
        country_code=draw(optional),
        identifiers=draw(some(identifiers, 2)),
        origin=draw(optional),
        lang=draw(languages),
        completeness=draw(optional),
        facts=draw(some(facts, 2)),
        derivations=draw(some(st.builds(Derivation, st.sampled_from(PARTS) | strings, strings))),
    )


@st.composite
def citations(draw):
    authors, parts = draw(some(names(), 2)), [draw(optional) for _ in range(6)]
    spelt = spelt_from([*(author.printed for author in authors), *parts])
    printed = draw(st.none() | texts() | st.builds(Text, spelt))
    fields = st.sampled_from(CITED_PARTS) | strings
    origins = st.sampled_from(["parsed", "record:numdam/AIF_1"]) | strings
    derivations = draw(
        some(st.builds(Derivation, fields, origins))
        | st.tuples(*(st.builds(Derivation, st.just(part), origins) for part in CITED_PARTS))
    )
    held = draw(some(identifiers, 2))
    return Citation(printed, draw(optional), authors, *parts, held, derivations)


contributors = st.builds(
    Contributor,
    names=some(names()),
    role=st.sampled_from(["author", "editor"]) | strings,
    is_organisation=st.booleans(),
    identifiers=some(identifiers, 2),
    affiliations=some(affiliations(), 2),
    email=optional,
    facts=some(facts, 4),
)

FIELDS = {
    "kind": st.sampled_from(Kind),
    "languages": some(languages),
    "titles": some(texts(), 4),
    "contributors": some(contributors),
    "abstracts": some(texts()),
    "keywords": some(texts()),
    "classifications": some(identifiers),
    "venue": st.builds(Venue, some(texts()), some(identifiers)),
    "publishers": some(texts(), 2),
    **dict.fromkeys(("place", "series", "volume", "issue", "part", "pages"), strings),
    "published": st.none() | dates,
    "history": some(st.builds(Event, strings, dates)),
    "identifiers": some(identifiers, 4),
    "links": some(
        st.builds(
            Link,
            urls,
            st.sampled_from(LinkKind),
            st.sampled_from(["", "application/pdf", "text/html", "pdf"]) | strings,
        )
    ),
    "rights": some(texts() | st.builds(Text, urls)),
    "references": some(citations()),
    "relations": some(st.builds(Relation, st.sampled_from(RelationKind), citations(), optional), 2),
    "extras": some(st.builds(Extra, strings, strings, languages)),
    "derivations": some(st.builds(Derivation, strings, strings), 2),
}

records = st.fixed_dictionaries({}, optional=FIELDS).map(lambda fields: Record(**fields))
