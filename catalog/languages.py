"""Language tags: one spelling for each language, and a guess for a text that has none."""

import functools
import re
from typing import Any

from catalog.vocabulary import word_lists

OLD_RUSSIAN = "ru-petr1708"

_TAGS = {
    name: tag
    for tag, names in word_lists("catalog", "language_names.toml").items()
    for name in (tag, *names)
}
_NOT_LANGUAGES = frozenset({"und", "mul", "mis", "zxx", "other", "none", "na", "nan", "not", "all"})
_MODERN = str.maketrans("ѣі", "еи")
_TEX = re.compile(r"\$\$?[^$]*\$\$?|\\\((?:[^\\]|\\[^()])*\\\)|\\[A-Za-z]+")
_WORD = re.compile(r"[^\W\d_]+")


@functools.lru_cache(maxsize=1024)
def language_tag(text: str) -> str:
    """The unified tag for a code or a name of a language, or an empty string."""
    text = re.sub(r" ?\([^()]*\)$| язык.?$", "", text.strip().lower()[:60]).rstrip(".")
    first, *subtags = re.split(r"[-_@]", text)
    if not all(re.fullmatch("[a-z0-9]{1,8}", subtag) for subtag in subtags):
        return ""
    tag = _TAGS.get(first) or _TAGS.get(first.translate(_MODERN)) or _iso_639(first)
    if not tag:
        return ""
    scripts = [subtag.title() for subtag in subtags[:1] if re.fullmatch("[a-z]{4}", subtag)]
    is_old = tag == "ru" and "petr1708" in subtags
    return OLD_RUSSIAN if is_old else "-".join([tag, *scripts])


def _iso_639(text: str) -> str:
    if len(text) < 2 or text in _NOT_LANGUAGES:
        return ""
    import pycountry

    keys = {2: ["alpha_2"], 3: ["alpha_3", "bibliographic"]}.get(len(text), ["name"])
    for key in keys:
        if language := pycountry.languages.get(**{key: text}):
            # Thousands of rare languages have names such as "Male" and "Even".
            return str(getattr(language, "alpha_2", "" if key == "name" else language.alpha_3))
    return ""


def detect_language(text: str, hints: tuple[str, ...] = ()) -> str:
    """The language of a title or an abstract, or an empty string when it is in doubt."""
    prose = " ".join(_WORD.findall(_TEX.sub(" ", text[:600]))).lower()
    if re.search(r"[ѣѳѵ]|[бвгджзклмнпрстфхцчшщ]ъ\b", prose):
        return OLD_RUSSIAN
    language, confidence = _model().classify(prose)
    return str(language) if confidence > 0.6 else ""


@functools.cache
def _model() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
