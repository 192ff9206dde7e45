"""Finds where one Russian name ends and the next starts, with no comma between them."""

import re

from enrichment.steps.affiliations.parsing.words import Hint, Word
from enrichment.steps.affiliations.places.spelling import folded

# The endings are folded: «й» is «и», and «-аго» and «-ія» are the pre-1918 spellings.
_AGREEMENT = (
    (re.compile(r"(?:[тлрдв]а|[еи]я(?<!ия)|ища|ения)$"), re.compile(r"[оеая]го$")),
    (re.compile(r"(?:ии|ы)$"), re.compile(r"(?:ои|[шщчн]еи)$")),
    (re.compile(r"(?:ия|ла|ра)$"), re.compile(r"[ая]я$")),
    (re.compile(r"(?:ие|ще|во)$"), re.compile(r"[ое]е$")),
    (re.compile(r"(?:[тлрдж]|еи)$"), re.compile(r"(?:[кчшщ]ии|ыи|[кн]ои)$")),
)
_NAMED_AFTER = frozenset({"им", "имени"})


def russian_starts(words: list[Word]) -> list[int]:
    """The positions at which a second and further names start."""
    starts: list[int] = []
    head: Word | None = None
    has_capitals_only = all(word.text.isupper() for word in words)
    for index, word in enumerate(words):
        is_acronym = word.is_acronym and (not has_capitals_only or _is_short_acronym(word))
        if not (word.is_head or is_acronym):
            continue
        floor = starts[-1] if starts else 0
        if head and (start := _start(words, index, head, floor)):
            starts.append(start)
            head = word
        head = head or word
    return starts


def _is_short_acronym(word: Word) -> bool:
    return len(word.text) <= 5 and word.text.endswith(("ГУ", "ФУ", "ТУ", "НИУ", "ТИ", "АН"))


def _start(words: list[Word], index: int, head: Word, floor: int) -> int | None:
    """Where the name on the word at `index` starts, if it is not part of the name on `head`."""
    word = words[index]
    is_part = bool(head.hints & {Hint.UNIT, Hint.BODY})
    if Hint.OWNER in word.hints and Hint.UNIT not in head.hints:
        return None
    start = _first_adjective(words, index, floor) if word.is_head else index
    before = words[start - 1]
    if before.text == "и" and not words[start].text.islower():
        return start
    if (before.enclosed and word.enclosed) or (before.is_connective and before.text != "при"):
        return None
    if word.enclosed and (Hint.ORGANISATION not in word.hints or words[start].text.islower()):
        return None
    if Hint.LEGAL_FORM in word.hints:
        return start if is_part else None
    if not is_part:
        return start if Hint.UNIT in word.hints or _is_host(word, head) else None
    if Hint.UNIT in head.hints:
        return start if Hint.OWNER not in word.hints or word.is_head else None
    if word.is_head:
        return start if Hint.BODY not in word.hints or before is not head else None
    # «Институт математики УФИЦ РАН» is a legal body, unlike «Институт математики КФУ».
    return None if any(Hint.OWNER in later.hints for later in words[index:]) else start


def _is_host(word: Word, head: Word) -> bool:
    """The university of «Музей истории КФУ» or «Общество при Казанском университете»."""
    is_guest = Hint.ORGANISATION in head.hints and not _is_university(head)
    return is_guest and _is_university(word)


def _is_university(word: Word) -> bool:
    is_spelt_out = folded(word.text).startswith(("унив", "ун-т"))
    return is_spelt_out or (word.is_acronym and word.text.endswith("У"))


def _first_adjective(words: list[Word], noun: int, floor: int) -> int:
    """The first of the adjectives that stand before the noun and agree with it."""
    form = folded(words[noun].text)
    endings = [adjective for ending, adjective in _AGREEMENT if ending.search(form)]
    if "-" in words[noun].text or form in {"каф", "фак", "нии"}:
        endings = [_AGREEMENT[0 if form.endswith("а") else -1][1]]
    start = noun
    while start > floor + 1 and not _is_surname(words, start - 1):
        word = folded(words[start - 1].text)
        if Hint.ADJECTIVE not in words[start - 1].hints and not any(
            ending.search(word) for ending in endings
        ):
            break
        start -= 1
    # «теории вероятностей Московской академии»: a capital shows where the name starts.
    return next((n for n in range(start, noun + 1) if words[n].text[0].isupper()), start)


def _is_surname(words: list[Word], index: int) -> bool:
    """«им. Н.И. Лобачевского» ends like an adjective of the name that follows."""
    before = words[index - 1]
    # In capitals «И» is also "and", but an initial has a stop between it and the next word.
    is_and = (
        before.text == "И" and words[index].start - before.end == 1 and words[index].text.isupper()
    )
    is_initial = len(before.text) == 1 and before.text.isupper() and not is_and
    return is_initial or folded(before.text) in _NAMED_AFTER
