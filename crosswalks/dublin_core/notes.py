"""The notes that arrive in the same element as the abstract: funding, receipt, a cataloguer's."""

import re

from catalog.vocabulary import data_file

_LONGEST_FUNDING = 2000
_NOTE = re.compile(
    r"Comments?: |by [A-Z]|Thesis \(|Thesis--|Includes (?:bibliogr|index|vita)|Vita\b"
    r"|(?:A )?(?:[Tt]hesis|[Dd]issertation) (?:[Ss]ubmitted|[Pp]resented)|Bibliography: "
    r"|This electronic version was|Supervised by|Библиогр[.:]|https?://\S+$"
    # An abstract can open with these words too, so the note must be a single sentence.
    r"|(?:(?:Статья п|П)оступила в редакцию|Received:? [\w ,.]{0,15}\d{4})(?!.*[\w)]{3}\. [A-ZА-Я])"
)
_FUNDING = data_file("crosswalks.dublin_core", "funding.toml")
_FLAGS = re.VERBOSE | re.IGNORECASE
_STATEMENT = re.compile(rf"\W?{_FUNDING['subject']}(?:{_FUNDING['phrases']})(?=\s)", _FLAGS)
_FUNDER, _ASIDE, _FINDING, _FILLER = (
    re.compile(_FUNDING[name], _FLAGS) for name in ("funder", "aside", "finding", "filler")
)
_SENTENCE_END = re.compile(r"(?:(?<=[\w)\]]{3}[.!?])|(?<=\d\.))\s+(?=\W?[A-ZÀ-ÞА-Я])|\n\n")
_NAME = re.compile(r"\W[A-ZÀ-ÞА-Я]")
_WORD = re.compile(r"(?<![\w.'’/-])[^\W\d_]{2,}")


def is_note(text: str) -> bool:
    return bool(_NOTE.match(text))


def is_funding(text: str) -> bool:
    """Whether the text says who paid and nothing else. An abstract may open with its funding."""
    if len(text) > _LONGEST_FUNDING:
        return False
    end = _SENTENCE_END.search(text)
    first = text[: end.start()] if end else text
    if not (_is_statement(first) or _is_names(first)):
        return False
    sentences = _SENTENCE_END.split(text)
    if any(map(_is_statement, sentences)):
        return all(_is_statement(s) or _is_names(s) or _ASIDE.search(s) for s in sentences)
    # DSpace flattens `description.sponsorship`, which often only names the funders.
    return all(map(_is_names, sentences)) and bool(_FUNDER.search(text))


def _is_statement(sentence: str) -> bool:
    """It must name a funder, as "Supported by numerical evidence" does not."""
    opening = _STATEMENT.match(sentence)
    if not opening or _FINDING.search(sentence, opening.end()):
        return False
    return bool(_NAME.search(sentence, opening.end()) or _FUNDER.search(sentence))


def _is_names(sentence: str) -> bool:
    """Whether it holds only names and numbers. Prose in capitals is longer than a name."""
    words = (word[0] for word in _WORD.finditer(sentence))
    plain = (word for word in words if not word[0].isupper() and not _FILLER.fullmatch(word))
    return next(plain, None) is None and not (sentence.isupper() and sentence.count(" ") > 8)
