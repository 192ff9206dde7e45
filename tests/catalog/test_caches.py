from catalog.caches import remembered


def asked_for(texts: list[str], most: int) -> list[str]:
    """The texts that reach the function itself."""
    asked: list[str] = []

    @remembered(most)
    def length(text: str) -> int:
        asked.append(text)
        return len(text)

    assert list(map(length, texts)) == list(map(len, texts))
    return asked


def test_a_short_text_is_worked_out_once() -> None:
    assert asked_for(["Euler", "Gauss", "Euler"], most=2) == ["Euler", "Gauss"]


def test_no_more_is_kept_than_was_allowed() -> None:
    texts = ["Euler", "Gauss", "Abel", "Euler"]
    assert asked_for(texts, most=2) == texts


def test_a_long_text_is_not_kept() -> None:
    texts = ["word " * 1000] * 2
    assert asked_for(texts, most=2) == texts
