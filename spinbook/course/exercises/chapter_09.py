"""Checks for Chapter 9, "Amplitudes without a circuit"."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import comb
from numbers import Integral
from typing import Any

from scipy.special import bdtr

from spinbook import (
    BranchingPath,
    SpinState,
    amplitudes,
    clebsch_gordan,
    half_integer,
    reverse_bit_order,
)
from spinbook.course.calls import explained
from spinbook.course.expectations import WrongAnswer, difference, expect, expect_equal
from spinbook.course.scratch import from_scratch
from spinbook.model.bits import bitstring
from spinbook.model.spins import can_couple, excerpt

_SMALL = [
    *[("+-", "0"), ("+-+-", "0"), ("++-+-", "1/2"), ("+-+++", "-1/2"), ("+++--+", "1")],
    *[("+", "1/2"), ("+", "-1/2"), ("+++-", "1"), ("+++-", "-1")],
    *[("++-+++-+--+", "-1/2"), ("+++-+--++-++", "1")],
]
# A path, Sz and a number of shots. Two steps down in a row, on an end rung, magnify a small bias.
_MEASURED = [
    *[("++-", "1/2", 1000), ("+", "-1/2", 20), ("+-++", "0", 500), ("++-+-", "-1/2", 1000)],
    *[("+++", "1/2", 3000), ("++++--", "1", 7000), ("++++--", "-1", 7000)],
    ("++-+++-+-", "1/2", 1000),
]
_UNLIKELY = 1e-10  # for each of under 1,000 tails, so a right answer fails under once in 10⁷
_MISREADINGS: dict[str, Callable[[str], str]] = {
    "The strings are backwards: spin 1 comes first.": reverse_bit_order,
    "Zeros and ones are exchanged: 0 is spin up.": (
        lambda bits: bits.translate(str.maketrans("01", "10"))
    ),
}


def exercise_3(count_terms: Callable[[BranchingPath, Fraction], int]) -> None:
    """Check Exercise 9.3.

    Args:
        count_terms: Counts the strings that fit a path and Sz.
    """
    states = [SpinState(steps, sz) for steps, sz in _SMALL]
    answers = [
        from_scratch(count_terms)(BranchingPath(steps), Fraction(sz)) for steps, sz in _SMALL
    ]
    no_walls = difference(answers, [comb(state.n, state.weight) for state in states]) == 0
    for (steps, sz), state, got in zip(_SMALL, states, answers, strict=True):
        wanted, case = len(amplitudes(state)), f"the path {steps} with Sz = {sz}"
        reason = (
            f"Expected {wanted}, but got {got}, the number of all strings of that weight. "
            "Apply the projection rule at each step."
        )
        expect(not no_walls or got == wanted, reason, case)
        expect_equal(got, wanted, case)
    for k in [*range(4, 20), 50]:  # grow slowly, so that listing is caught before it hangs
        case, started = f"{k} steps up and {k} down", time.thread_time()
        got = explained(count_terms)(BranchingPath("+" * k + "-" * k), Fraction(0))
        reason = "That is too slow for 100 spins. Keep a count for each height, not the strings."
        expect(k == 50 or time.thread_time() - started < 1, reason, case)
        wanted = comb(2 * k, k)
        if isinstance(got, Integral) and got != wanted and (wanted - int(got)) % 2**32 == 0:
            reason = f"Expected {wanted}, but got {got}: the count has overflowed."
            raise WrongAnswer(f"{reason} Python's own integers never do, but NumPy's can.", case)
        expect_equal(got, wanted, case, tolerance=1e-12 * wanted)


def exercise_4(measure: Callable[[BranchingPath, Fraction], str]) -> None:
    """Check Exercise 9.4.

    Args:
        measure: Draws one string from the state of a path and Sz.
    """
    draw, samples = explained(measure), {}
    for steps, sz, shots in _MEASURED:
        path, height, case = BranchingPath(steps), Fraction(sz), f"the path {steps} with Sz = {sz}"
        draws = [from_scratch(measure)(path, height)]  # watching every draw would be slow
        draws += [draw(path, height) for _ in range(shots - 1)]
        chances = {bits: value**2 for bits, value in amplitudes(SpinState(path, sz)).items()}
        samples[case] = [_read_bits(bits, path.n, case) for bits in draws], chances
    for case, sample in samples.items():
        if reason := _misfit(*sample):
            raise WrongAnswer(f"{reason} {_cause([*samples.values()])}".strip(), case)


def _read_bits(draw: Any, n: int, case: str) -> str:
    try:
        return bitstring(draw, n)
    except (TypeError, ValueError):
        raise WrongAnswer(f"Expected {n} bits, but got {excerpt(draw)}.", case) from None


def _cause(samples: list[tuple[list[str], dict[str, float]]]) -> str:
    """Name a mistake only if undoing it mends every sample."""
    for reason, undo in _MISREADINGS.items():
        if not any(_misfit([*map(undo, draws)], chances) for draws, chances in samples):
            return reason
    return ""


def _misfit(draws: list[str], chances: Mapping[str, float]) -> str:
    """Name a string, or one spin's 0, that came up too often or too seldom to be chance."""
    counts, shots = Counter(draws), len(draws)
    if strays := sorted(set(counts) - set(chances)):
        return f"You drew {strays[0]}, which is not a term of the state."
    events = {bits: [bits] for bits in chances}
    for i in range(len(draws[0])):
        events[f"A 0 on spin {i + 1}"] = [bits for bits in chances if bits[i] == "0"]
    for event, strings in events.items():
        count = sum(counts[bits] for bits in strings)
        chance = min(1, sum(chances[bits] for bits in strings))
        # The exact binomial chances of so few, and of so many.
        if min(bdtr(count, shots, chance), bdtr(shots - count, shots, 1 - chance)) < _UNLIKELY:
            return (
                f"{event} came up {count} times in {shots}. "
                f"The squared amplitudes predict about {shots * chance:.0f}."
            )
    return ""


def exercise_5(another_zero: Iterable[Any]) -> None:
    """Check Exercise 9.5.

    Args:
        another_zero: The six quantum numbers of an accidental zero.
    """
    numbers = list(another_zero) if isinstance(another_zero, Iterable) else []
    reason = f"Expected six numbers (S_A, m_A, S_B, m_B, S, Sz), but got {excerpt(another_zero)}."
    expect(len(numbers) == 6, reason)
    S_A, m_A, S_B, m_B, S, Sz = map(half_integer, numbers)
    case = f"⟨{S_A} {m_A}; {S_B} {m_B} | {S} {Sz}⟩"
    for spin, rung in [(S_A, m_A), (S_B, m_B), (S, Sz)]:
        on_ladder = abs(rung) <= spin and (spin - rung).denominator == 1
        expect(on_ladder, f"A spin of {spin} has no projection {rung}.", case)
    reason = f"That zero is no accident: m_A + m_B is {m_A + m_B}, and Sz is {Sz}."
    expect(m_A + m_B == Sz, reason, case)
    reason = "That zero is no accident: the triangle rule forbids it."
    expect(can_couple(S_A, S_B, S), reason, case)
    value = clebsch_gordan(S_A, m_A, S_B, m_B, S, Sz, exact=True)
    expect(value == 0, f"That coefficient is {value}, not 0.", case)
    expect(m_A or m_B, "That is a zero, but find one whose projections are not all 0.", case)
