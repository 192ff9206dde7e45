"""Seeded oai_dc records of about 2 kB, as a bilingual journal on OJS sends them.

A record depends on its number and the seed alone. It has Russian and English titles, abstracts and
keywords, one to three authors, a citation, MSC codes and a DOI. Words follow Zipf's law over about
100,000 forms, so that a cache meets as many new ones as in real text. A third of the records have
formulas, and one in twenty is in pre-1918 spelling. `without_language_tags` makes it a record of a
source that names no text's language.
"""

import random
import re
from xml.sax.saxutils import escape

from benchmarks.speed import vocabulary
from benchmarks.speed.vocabulary import Zipf

SEED = 1
JOURNALS = 20
DATESTAMP = "2020-01-15T12:00:00Z"
_DC = (
    '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"'
    ' xmlns:dc="http://purl.org/dc/elements/1.1/">'
)
_MSC = Zipf(vocabulary.listed("msc"), flatness=10)
_OLD_SPELLING = (
    (re.compile(r"и(?=[аеиоуыэюяй])"), "і"),
    (re.compile(r"(?<=[бвгджзклмнпрстфхцчшщ])\b"), "ъ"),
    (re.compile(r"ого\b"), "аго"),
    (re.compile(r"(?<=\bр)е(?=ш)|(?<=\bм)е(?=р)"), "ѣ"),
)

# An element's name, its language, and its text.
Field = tuple[str, str, str]


def identifier(number: int) -> str:
    return f"oai:journals.example.org:article/{number}"


def set_spec(number: int) -> str:
    """The journals take turns, so each set is spread over the whole list."""
    return f"journal{number % JOURNALS}"


def record(number: int, seed: int = SEED) -> bytes:
    """The whole `record` element of OAI-PMH."""
    elements = "".join(_element(*field) for field in fields(number, seed))
    return (
        f"<record><header><identifier>{identifier(number)}</identifier>"
        f"<datestamp>{DATESTAMP}</datestamp><setSpec>{set_spec(number)}</setSpec></header>"
        f"<metadata>{_DC}{elements}</oai_dc:dc></metadata></record>"
    ).encode()


def without_language_tags(records: bytes) -> bytes:
    return re.sub(rb' xml:lang="\w+"', b"", records)


def fields(number: int, seed: int = SEED) -> list[Field]:
    chance = random.Random(seed << 40 | number)
    is_old, has_formulas = chance.random() < 0.05, chance.random() < 0.33
    year = chance.randint(1865, 1917) if is_old else chance.randint(1950, 2019)
    russian = _texts(chance, vocabulary.russian(), "ru", has_formulas)
    if is_old:
        russian = [(name, language, _old(text)) for name, language, text in russian]
    authors = vocabulary.authors().draw(chance, chance.randint(1, 3))
    return [
        *russian,
        *_texts(chance, vocabulary.english(), "en", has_formulas),
        *(("creator", "", name) for name in authors),
        *(("subject", "", f"MSC {code}") for code in _MSC.draw(chance, chance.randint(1, 2))),
        ("date", "", str(year)),
        ("type", "", "article"),
        ("identifier", "", f"https://journals.example.org/article/view/{number}"),
        ("identifier", "", f"10.5555/{set_spec(number)}.{year}.{number}"),
        ("source", "ru", _citation(chance, number, year)),
        ("language", "", "rus" if is_old or chance.random() < 0.8 else "eng"),
    ]


def _element(name: str, language: str, text: str) -> str:
    attribute = f' xml:lang="{language}"' if language else ""
    return f"<dc:{name}{attribute}>{escape(text)}</dc:{name}>"


def _texts(chance: random.Random, words: Zipf, language: str, has_formulas: bool) -> list[Field]:
    def sentence(least: int, most: int, formula_share: float) -> str:
        drawn = words.draw(chance, chance.randint(least, most))
        drawn[0] = drawn[0].capitalize()
        if has_formulas and chance.random() < formula_share:
            formula = chance.choice(vocabulary.WORDS["formulas"]) % chance.randint(1, 99)
            drawn.insert(chance.randint(1, len(drawn)), formula)
        return " ".join(drawn)

    abstract = " ".join(f"{sentence(8, 14, 0.6)}." for _ in range(chance.randint(2, 4)))
    keywords = [word for word in words.draw(chance, 12) if len(word) > 4][:3]
    return [
        ("title", language, sentence(4, 9, 0.3)),
        ("description", language, abstract),
        ("subject", language, "; ".join(keywords) or words.values[20]),
    ]


def _citation(chance: random.Random, number: int, year: int) -> str:
    first = chance.randint(1, 300)
    return (
        f"Записки общества «{vocabulary.surnames()[number % JOURNALS]}»; "
        f"Том {year - 1864}, № {chance.randint(1, 6)} ({year}); "
        f"{first}-{first + chance.randint(2, 30)}"
    )


def _old(text: str) -> str:
    for pattern, replacement in _OLD_SPELLING:
        text = pattern.sub(replacement, text)
    return text
