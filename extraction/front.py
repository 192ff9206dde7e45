"""An article's abstracts, keywords, codes and dates, from its two ends."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from catalog.classifications import CODE_READERS
from catalog.record import Event, Identifier, Text
from catalog.text.dates import parse_date
from catalog.text.languages import detect_language, script_of
from catalog.text.lists import keywords_in
from catalog.text.printed_identifiers import dois_in
from extraction import labels
from extraction.bylines import byline_of
from extraction.layout import Body, Flow
from extraction.pages import Line
from extraction.paragraphs import Paragraph

_SHORTEST_ABSTRACT = 100
_LONGEST_ABSTRACT = 4000
_LONGEST_KEYWORD = 120
_DATE = re.compile(
    r"[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4}|[0-9]{4}-[0-9]{2}-[0-9]{2}"
    r"|(?:[0-9]{1,2}(?:st|nd|th|er|\.)? )?[^\W\d_]{3,}\.? (?:[0-9]{1,2}(?:st|nd|th)?,? )?[0-9]{4}"
)


@dataclass(slots=True)
class Front:
    abstracts: list[Text] = field(default_factory=list)
    keywords: list[Text] = field(default_factory=list)
    classifications: list[Identifier] = field(default_factory=list)
    is_abstract_labelled: bool = True


def front_of(flow: Flow, after_headers: Sequence[Sequence[Paragraph]], body: Body) -> Front:
    """Each sequence is what follows one of the article's headers. The last is the article's end."""
    front = Front()
    for found in after_headers:
        labelled = [_abstract(found[at:]) for at, p in enumerate(found) if p.label == "abstract"]
        guessed = (
            []
            if any(labelled) or found is after_headers[-1]
            else list(_unlabelled(flow, found, body))
        )
        front.is_abstract_labelled &= not guessed
        for text in filter(None, (*labelled, *guessed)):
            if detect_language(text) not in (each.lang for each in front.abstracts):
                front.abstracts.append(Text(text, detect_language(text)))
        for at, paragraph in enumerate(found):
            text = paragraph.text or "".join(each.text for each in found[at + 1 : at + 2])
            if paragraph.label == "keywords":
                front.keywords += _keywords(text)
            elif read := CODE_READERS.get(paragraph.label):
                codes = read(re.split(r"DOI|doi|MSC|ББК|УДК|EDN", text)[0])
                front.classifications += (Identifier(paragraph.label, code) for code in codes)
    return front


def _abstract(found: Sequence[Paragraph]) -> str:
    """From its label to the next label, heading or change of type."""
    taken = [found[0]] if found[0].text else []
    for paragraph in found[1:]:
        if paragraph.label or paragraph.is_heading or (taken and not _continues(taken, paragraph)):
            break
        taken.append(paragraph)
    return "\n\n".join(each.text for each in taken)[:_LONGEST_ABSTRACT]


def _continues(taken: Sequence[Paragraph], paragraph: Paragraph) -> bool:
    last, line = taken[-1].lines[-1], paragraph.lines[0]
    is_alike = abs(last.size - line.size) < 0.3 and last.is_italic == line.is_italic
    is_one_language = script_of(taken[0].text) == script_of(paragraph.text)
    is_within = sum(len(each.text) for each in (*taken, paragraph)) < _LONGEST_ABSTRACT
    return is_alike and is_one_language and is_within and paragraph.gap < 1.2


def _unlabelled(flow: Flow, found: Sequence[Paragraph], body: Body) -> Iterator[str]:
    """Before the text proper, in smaller, narrower or slanted type, or just before the keywords."""
    keywords = max(
        (at for at, each in enumerate(found[:12]) if each.label == "keywords"), default=0
    )
    runs: list[list[Paragraph]] = [[]]
    for at, paragraph in enumerate(found):
        if paragraph.label or _is_of_header(flow, paragraph, runs[-1]):
            runs.append([])
        elif paragraph.is_heading or not (at < keywords or _is_set_apart(paragraph, body)):
            break
        elif runs[-1] and not _continues(runs[-1], paragraph):
            runs.append([paragraph])
        else:
            runs[-1].append(paragraph)
    texts = ("\n\n".join(each.text for each in run) for run in runs)
    long = [text for text in texts if len(text) >= _SHORTEST_ABSTRACT]
    for at, text in enumerate(long):
        if script_of(text) not in map(script_of, long[:at]):
            yield text


def _is_of_header(flow: Flow, paragraph: Paragraph, run: Sequence[Paragraph]) -> bool:
    """An address, a date or the like."""
    text, words = paragraph.text, paragraph.text.split()
    is_prose = sum(map(str.islower, words)) * 2 > len(words) and text.endswith(".")
    is_short = len(text) < _SHORTEST_ABSTRACT and not (run and is_prose)
    is_address = "@" in text or (labels.is_workplace(text) and not is_prose)
    return not paragraph.is_heading and bool(is_short or is_address or byline_of(text, flow.common))


def _is_set_apart(paragraph: Paragraph, body: Body) -> bool:
    lines = paragraph.lines
    is_narrow = min(each.left for each in lines) > body.left + body.size and (
        body.right - 10 * body.size < max(each.right for each in lines) < body.right - body.size
    )
    is_slanted = sum(each.is_italic for each in lines) * 2 > len(lines)
    return lines[0].size < body.size * (0.96 if lines[0].font else 0.85) or is_narrow or is_slanted


def _keywords(text: str) -> list[Text]:
    listed = re.sub(r" [·•|] ", "; ", text).rstrip(". ")
    return [each for each in keywords_in(Text(listed)) if len(each.value) <= _LONGEST_KEYWORD]


def doi_in(lines: Sequence[Line]) -> list[Identifier]:
    """Of the lines around a header. Of two, either may be the journal's or a data set's."""
    found = {doi for line in lines for doi in dois_in(re.sub(r"(?<=/) ", "", line.text))}
    return list(found) if len(found) == 1 else []


def events_in(found: Sequence[Paragraph]) -> Iterator[Event]:
    """When it was received, revised and accepted."""
    for at, paragraph in enumerate(found):
        text = " ".join(line.text for each in found[at : at + 2] for line in each.lines)[:400]
        own = sum(len(line.text) + 1 for line in paragraph.lines)
        for word in labels.EVENT.finditer(text, 0, own) if len(paragraph.text) < 400 else ():
            printed = _DATE.match(text[word.end() :].lstrip(" :").removeprefix("on "))
            if word.lastgroup and printed and (date := parse_date(printed[0])):
                yield Event(word.lastgroup, date)
