"""What readers search for, drawn from the corpus's own records so that each query finds some."""

import random
import re
from collections.abc import Callable

import iuliia

from benchmarks.speed import corpus, vocabulary
from benchmarks.speed.libraries import SOURCE

Query = dict[str, str]
_COMMON = {
    language: [word for word in vocabulary.listed(name) if len(word) > 4][:20]
    for language, name in (("ru", "russian"), ("en", "english"))
}
_INFLECTED = "уравнениями задачах функций решению пространствам теоремой системах операторов"
_FORMULA = re.compile(r"\$.*?\$")


class Reader:
    """Each method makes a query of one kind."""

    def __init__(self, records: int) -> None:
        self._records = records
        self._chance = random.Random(corpus.SEED)

    def common_word(self) -> Query:
        return {"q": self._chance.choice(_COMMON[self._language()])}

    def rare_word(self) -> Query:
        """The longest word of an abstract, which is mostly from the vocabulary's tail."""
        return {"q": max(self._words(), key=len)}

    def two_words(self) -> Query:
        return {"q": " ".join(self._chance.sample(self._words(), 2))}

    def inflected_word(self) -> Query:
        return {"q": self._chance.choice(_INFLECTED.split())}

    def surname(self) -> Query:
        return {"q": self._value("creator").partition(",")[0]}

    def latin_surname(self) -> Query:
        return {"q": iuliia.WIKIPEDIA.translate(self.surname()["q"])}

    def facets(self) -> Query:
        choices = {
            "source": SOURCE,
            "year": self._value("date"),
            "language": self._language(),
            "msc": self._value("subject").removeprefix("MSC ")[:2],
        }
        name = self._chance.choice(list(choices))
        words = self.common_word() if self._chance.random() < 0.7 else {"q": ""}
        return {**words, name: choices[name]}

    def deep_page(self) -> Query:
        return {**self.common_word(), "page": str(self._chance.randint(2, self._deepest()))}

    def empty_query(self) -> Query:
        return {"q": "", "page": str(self._chance.randint(1, 3))}

    def _deepest(self) -> int:
        """A page that a common word still fills in a small library."""
        return min(40, max(2, self._records // 1000))

    def _language(self) -> str:
        return self._chance.choice(("ru", "ru", "en"))

    def _words(self) -> list[str]:
        abstract = _FORMULA.sub("", self._value("description", self._language()))
        return sorted(re.findall(r"\w+", abstract), key=len)[-10:]

    def _value(self, name: str, language: str = "") -> str:
        fields = corpus.fields(self._chance.randrange(self._records))
        return next(text for *label, text in fields if label == [name, language])


MIX: dict[Callable[[Reader], Query], int] = {
    Reader.common_word: 15,
    Reader.rare_word: 15,
    Reader.two_words: 20,
    Reader.inflected_word: 10,
    Reader.surname: 10,
    Reader.latin_surname: 10,
    Reader.facets: 10,
    Reader.deep_page: 5,
    Reader.empty_query: 5,
}
"""How many of a hundred searches are of each kind."""
