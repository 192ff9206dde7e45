import pytest

from catalog.errors import UnreadableError
from catalog.lockstep import completed, in_lockstep


def work(name, steps, log, fails=False):
    for step in range(steps):
        log.append(f"{name}{step}")
        yield
    if fails:
        raise UnreadableError(f"{name} is broken")
    return name.upper()


def test_every_record_takes_a_step_before_any_takes_the_next():
    log = []
    assert in_lockstep([work("a", 3, log), work("b", 1, log), work("c", 2, log)]) == ["A", "B", "C"]
    assert log == ["a0", "b0", "c0", "a1", "c1", "a2"]


def test_a_failure_is_its_cause_and_harms_no_other():
    works = [work("a", 2, []), work("b", 1, [], fails=True), work("c", 2, [])]
    assert in_lockstep(works) == ["A", "b is broken", "C"]


def test_a_long_batch_is_not_all_in_memory_at_once():
    log, names = [], [f"r{number}-" for number in range(1001)]
    assert in_lockstep([work(name, 2, log) for name in names]) == [name.upper() for name in names]
    assert log.index("r0-1") < log.index("r1000-0")


def test_one_record_alone_gives_its_result_or_raises():
    assert completed(work("a", 3, [])) == "A"
    with pytest.raises(UnreadableError, match="b is broken"):
        completed(work("b", 3, [], fails=True))
