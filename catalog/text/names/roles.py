"""The words of a byline that name nobody: roles, "et al." and "idem"."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from catalog.caches import remembered
from catalog.text.folding import caseless
from catalog.text.name_words import is_forename, is_given_name, is_initial, is_suffix, names_a_body
from catalog.vocabulary import data_file

_VOCABULARY = data_file("catalog.text.names", "roles.toml")
_PLURAL, _UNCOUNTED, _ALSO_INITIALS = (set(each.split()) for each in _VOCABULARY["words"].values())
_NOMINATIVE: dict[str, str] = _VOCABULARY["nominative"]
_LONGEST_LABEL = 40
_MOST_LABELS = 6

_OTHERS = re.compile(
    r"(?:^|[,;]? |(?<=[.,;]))(?:\.\.\. ?|… ?)?[(\[]?"
    rf"(?:{'|'.join(_VOCABULARY['phrases']['others'])})\b\.?[)\]]?(?= ?$|[,;.]| [(\[/])"
)
_DITTO = re.compile(
    rf"[(\[]?(?:{'|'.join(_VOCABULARY['phrases']['ditto'])})\.?[)\]]?"
    r"|[-–—_ ,]*+(?:[\"«»„“”〃″]|''|//|(?<=,,))[-–—_ ,\"«»„“”〃″'/]*+|(?:[—_] ?){2,}+\.?|[⸺⸻]\.?"
)
_LABEL_START = re.compile(r"[(\[]|(?<=[ ,.])[^\W\d_]")
# French catalogues have hundreds of roles, which show by their place and their ending.
_UNLISTED_LABEL = re.compile(
    r"(?:(?<=[\d.?]\))|(?<=[^\W\d_]{3})(?=\. \w*?(?:eur|rice|graphe|aire|iste|cien|cienne)\b))"
    r"\. ([A-ZÉ][^\W\d_]{2,20}+)(?:[ '’.-]++[^\W\d_]++){0,8}+\.?$"
)
_BETWEEN_LABELS = re.compile(r", | ?/ ?| (?:and|&|et|und|и|i) ")
_RUSSIAN_WORD = re.compile(r"[А-ЯЁІѲ][а-яёіѣѳъ]{2,}+")
_OLD_SPELLING = re.compile(r"[ѣіѳ].*[бвгджзклмнпрстфхцчшщ]$")


class Label(NamedTuple):
    """The role that follows a name. `key` is its last word, as the vocabulary spells it."""

    role: str = ""
    key: str = ""

    @property
    def is_plural(self) -> bool:
        return self.key in _PLURAL

    @property
    def is_shared(self) -> bool:
        return self.is_plural or self.key in _UNCOUNTED


def _key(label: str) -> str:
    """German catalogues write "HerausgeberIn" and "Herausgeber*in" for either sex."""
    return " ".join(
        caseless(re.sub(r"(?<=r)(?:In|[*:/_]in)$", "", label)).replace(".", " ").split()
    )


_LABELS = {
    _key(label): (role, label.endswith("."))
    for role, labels in _VOCABULARY["labels"].items()
    for label in labels.split(",")
}
_LAST_WORDS = {key.rpartition(" ")[2] for key in _LABELS}


def without_others(text: str) -> str:
    """The text less "et al." and its like."""
    return _OTHERS.sub("", text)


def is_ditto(printed: str) -> bool:
    """Whether it stands for the author above: «Его же», Idem, a ditto mark or a rule."""
    return len(printed) < _LONGEST_LABEL and bool(_DITTO.fullmatch(caseless(printed)))


def may_state_role(name: str) -> bool:
    """A cheap test, for a few capitalised words."""
    return _may_end_label(name.rpartition(" ")[2]) or bool(_leads().match(name))


@remembered(4096)
def _may_end_label(word: str) -> bool:
    return _key(word.strip("()[].").lstrip(",")).rpartition(" ")[2] in _LAST_WORDS or "(" in word


def without_label(text: str) -> tuple[str, Label]:
    """The name before "(ed.)" or ". Traducteur", and the first of such labels."""
    label = Label()
    for _ in range(_MOST_LABELS):
        if not (_may_end_label(text.rpartition(" ")[2]) and (found := _last_label(text))):
            break
        text, label = found
    unlisted = _UNLISTED_LABEL.search(text) if ". " in text else None
    if unlisted and not (is_forename(unlisted[1]) or is_suffix(unlisted[1])):
        name, role = text[: unlisted.start()], _LABELS.get(_key(unlisted[1]), ("contributor",))[0]
        if name.endswith(")") or ("," in name and not names_a_body(name)):
            return name, Label(role)
    return text, label


def _last_label(text: str) -> tuple[str, Label] | None:
    for start in _LABEL_START.finditer(text, max(len(text) - _LONGEST_LABEL, 0)):
        before, printed = text[: start.start()].rstrip(), text[start.start() :]
        is_bracketed = printed[0] in "([" and printed.rstrip(".")[-1] in ")]"
        keys = list(map(_key, _BETWEEN_LABELS.split(printed.strip("()[]. "))))
        if all(key in _LABELS for key in keys) and (
            is_bracketed or _is_set_off(before, printed, keys[0])
        ):
            label = Label(_LABELS[keys[0]][0], keys[0].rpartition(" ")[2])
            return without_closing_marks(before), label
    return None


def _is_set_off(before: str, printed: str, key: str) -> bool:
    """Ed in "Weyr, Ed." is a name, and so is Autor in "David H. Autor"."""
    if printed[0] in "([" or not before or before.count("(") > before.count(")"):
        return False
    if printed[0].islower() or " " in key:
        return not (before[-1].isalpha() and names_a_body(before))
    is_whole_name = len(before.replace(",", " ").split()) > 1
    is_cut_short = _LABELS[key][1]
    if is_cut_short and not printed.partition(" ")[0].rstrip(",").endswith("."):
        return False
    if before[-1] in ",)]-–—" or (before[-1] == "." and not is_initial(before.split()[-1])):
        return is_whole_name
    return is_whole_name and key not in _ALSO_INITIALS and (is_cut_short or "," in before)


def without_closing_marks(name: str) -> str:
    """A full stop goes too, unless it may be that of an abbreviation."""
    name = name.rstrip(" ,;:/–—")
    name = name.removesuffix(" -")
    return name[:-1] if re.search(r"(?:[^\W\d_]{4}|[)\]\d])\.$", name[-5:]) else name


def credited(text: str) -> Iterator[tuple[str, str]]:
    """Each run of names, after the role that "пер." or "edited by" gives it. The first has none."""
    start, group = 0, ""
    for lead in (*_leads().finditer(text), None):
        names = text[start : lead.start()] if lead else text[start:]
        names = without_closing_marks(names) if lead else names
        role, _, case = group.partition("_")
        yield role, _in_nominative(names) if case else names
        start, group = (lead.end(), str(lead.lastgroup)) if lead else (0, "")


@cache
def _leads() -> re.Pattern[str]:
    groups = "|".join(
        f"(?P<{role}{case}>{'|'.join(patterns)})"
        for table, case in (("leads", ""), ("genitive_leads", "_genitive"))
        for role, patterns in _VOCABULARY[table].items()
    )
    more = r"(?-i: (?!под|фон|ван|де )[а-яѣі]++\.?){0,6}"
    groups = groups.replace("{more}", more).replace("{from}", r"(?: [\w'’]++\.?){0,6}?")
    # "By" leads only a whole byline, and a bare word only after a mark: Пер is a given name.
    before = r"(?:^|(?<=[,.:/–—)] )(?!by )|(?<= )(?=(?-i:[a-zа-яéü]))(?!by ))"
    name = r"(?=(?-i:[^\W\d_a-zа-я]|(?:van|von|de|фон|ван|де|проф|акад|prof)\b)|под)"
    return re.compile(rf"{before}(?:{groups})(?::? |(?<=\.)){name}", re.IGNORECASE)


def _in_nominative(names: str) -> str:
    """Cataloguers write «пер. Мария Зайцева» too, and then nothing is to be changed."""
    words = _RUSSIAN_WORD.findall(names)
    for word in words:
        is_given = is_given_name(word) and not is_given_name(_nominative(word))
        if is_given or word.endswith(("ов", "ев", "ин", "ий", "кая")):
            return names
    return _RUSSIAN_WORD.sub(lambda word: _nominative(word[0]), names)


def _nominative(word: str) -> str:
    small = word.lower()
    for genitive, ending in _NOMINATIVE.items():
        if small.endswith(genitive):
            small = small.removesuffix(genitive) + ending
            return (small + "ъ" if _OLD_SPELLING.search(small) else small).capitalize()
    return word
