"""How well bylines are divided, on DBLP-ACM's lists of authors, and bodies told, on ROR's names."""

import gzip
import json
import zlib

from benchmarks.labelled import SHARED
from catalog.text.names import is_organisation, parse_name, read_byline


def lists_of_authors() -> set[tuple[str, ...]]:
    """Those of two or more, less the few with an HTML entity or a comma inside a name."""
    with gzip.open(SHARED / "labelled" / "duplicates.jsonl.gz") as lines:
        lists = {tuple(json.loads(line)["authors"]) for line in lines}
    return {each for each in lists if len(each) > 1 and set("&,").isdisjoint("".join(each))}


def names_of_bodies() -> list[str]:
    """The half that the word lists were not drawn from, less companies and acronyms."""
    with gzip.open(SHARED / "affiliations" / "ror.json.gz") as stream:
        bodies = [each for each in json.load(stream) if zlib.crc32(each["id"].encode()) % 2]
    names = (name for each in bodies if "company" not in each["types"] for name in each["names"])
    return [name["value"] for name in names if "acronym" not in name["types"]]


def report(what: str, outcomes: list[bool]) -> None:
    print(f"{what}: {sum(outcomes) / len(outcomes):.3f} of {len(outcomes):,}")


def is_divided(authors: tuple[str, ...], last_mark: str) -> bool:
    byline = ", ".join(authors[:-1]) + last_mark + authors[-1]
    return tuple(person.names[0].printed for person in read_byline(byline)) == authors


def main() -> None:
    lists, bodies = lists_of_authors(), names_of_bodies()
    report("A, B and C", [is_divided(each, " and ") for each in lists])
    report("A, B, C", [is_divided(each, ", ") for each in lists if len(each) > 2])
    report("A, B", [is_divided(each, ", ") for each in lists if len(each) == 2])
    report("bodies that are known as such", list(map(is_organisation, bodies)))
    report("bodies that are inverted", [bool(parse_name(name).given) for name in bodies])


if __name__ == "__main__":
    main()
