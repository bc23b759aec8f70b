"""Saying, in physical terms, how one state differs from another."""

import cmath
import math
from collections.abc import Callable
from fractions import Fraction

from spinbook.model.bits import reverse_bit_order
from spinbook.model.kets import Ket
from spinbook.simulation.operators.spin import spin_squared
from spinbook.simulation.simulate import apply

TOLERANCE = 1e-8
ROUNDED = 1e-3  # for amplitudes typed to three or four decimals
BIT_ORDER = "The bit order is reversed: spin 1 is qubit 0, and comes first in a ket."


def distance(first: Ket, second: Ket) -> float:
    """Return the largest difference between two states' amplitudes.

    Args:
        first: A state.
        second: Another.

    Returns:
        The largest absolute difference, or infinity if one is not a number.
    """
    x, y = dict(first), dict(second)  # a plain dictionary is quicker to search
    gaps = [abs(complex(x.get(bits, 0)) - complex(y.get(bits, 0))) for bits in {*x, *y}]
    return math.inf if any(map(math.isnan, gaps)) else max(gaps, default=0.0)


def with_ancillas(state: Ket, n: int) -> Ket:
    """Add qubits in 0 at the end, until there are n.

    Args:
        state: A state.
        n: The number of qubits wanted.

    Returns:
        The longer state, or an equal one if it is long enough.
    """
    return Ket({bits.ljust(n, "0"): value for bits, value in state.items()})


def without_ancillas(state: Ket, n: int) -> Ket:
    """Keep the terms whose qubits after the first n are 0, and drop those qubits.

    Args:
        state: A state.
        n: The number of qubits to keep.

    Returns:
        The shorter state, not normalised again.
    """
    return Ket({bits[:n]: value for bits, value in state.items() if "1" not in bits[n:]})


def numeric(state: Ket) -> Ket:
    """Turn exact amplitudes into complex numbers, and drop those that are only rounding.

    Args:
        state: A state with no free symbol.

    Returns:
        The state without its amplitudes below 1e-12.
    """
    try:
        terms = {bits: complex(value) for bits, value in state.items()}
    except TypeError:
        raise TypeError("the amplitudes must be numbers; give every symbol a value") from None
    return Ket({bits: value for bits, value in terms.items() if not abs(value) < 1e-12})


def agree(actual: Ket, expected: Ket, phase: bool, tolerance: float) -> bool:
    """Tell whether two states agree, with any ancillas in 0.

    Args:
        actual: The student's state, perhaps with ancillas.
        expected: The right state.
        phase: Whether the global phase counts.
        tolerance: The largest difference allowed in an amplitude.

    Returns:
        True if they agree.
    """
    actual, expected = numeric(actual), with_ancillas(numeric(expected), actual.n)
    if distance(actual, expected) <= tolerance:
        return True
    if phase or actual.n != expected.n or not abs(overlap := expected.inner(actual)) > 0:
        return False
    return distance(actual, expected * (overlap / abs(overlap))) <= tolerance


def shows_bit_order(state: Ket) -> bool:
    """Tell whether a state is rich enough for its reversal to point to the bit order.

    Many mistakes reverse two qubits or a single string, and in some states, such as
    0011 + 0101, exchanging zeros and ones does the same.

    Args:
        state: The right state.

    Returns:
        True if the bit order may be blamed.
    """
    return _is_rich(state) and not agree(_reversed(state), _flipped(state), False, ROUNDED)


def diagnose(
    actual: Ket,
    expected: Ket,
    phase: bool,
    tolerance: float = TOLERANCE,
    cause: Callable[[], str] = str,
) -> str | None:
    """Return what is wrong with ``actual``, or None.

    ``cause`` looks for a mistake in the circuit, if the state as a whole shows none.

    Args:
        actual: The student's state, perhaps with ancillas.
        expected: The right state.
        phase: Whether the global phase counts.
        tolerance: The largest difference allowed in an amplitude.
        cause: Returns a sentence about the circuit, or an empty string.

    Returns:
        A sentence or two for the student, or None if the states agree.
    """
    if agree(actual, expected, phase, tolerance):
        return None
    actual, expected = numeric(actual), numeric(expected)
    if not math.isfinite(_norm(actual)):
        return "Some amplitudes are not finite numbers."
    if not actual:
        return "Your state is the zero vector: it has no terms, or they all cancel."
    if not expected:
        return "The state should be the zero vector, with no terms left."
    if actual.n < expected.n:
        return f"The state has {actual.n} qubits, and should have {expected.n}."
    if dirty := [bits for bits in _terms(actual, tolerance) if "1" in bits[expected.n :]]:
        qubit = dirty[0].index("1", expected.n)
        fault = f"A dirty ancilla: qubit {qubit}, after the {expected.n} spins, does not end in 0."
        return f"{fault} {cause()}".strip()
    actual = without_ancillas(actual, expected.n)
    if overall := _overall_fault(actual, expected, tolerance):
        return overall
    fault = _amplitude_fault(actual, expected, tolerance)
    if found := cause():
        return f"{fault} {found}"
    return (
        _weight_fault(actual, expected, tolerance)
        or f"{fault} {_spin_fault(actual, expected)}".strip()
    )


def _overall_fault(actual: Ket, expected: Ket, tolerance: float) -> str:
    """Name a fault of the state as a whole."""

    def mends(state: Ket) -> bool:
        return agree(state, expected, False, tolerance)

    if mends(actual):
        turn = cmath.phase(expected.inner(actual)) / math.pi
        return f"Only the global phase is off, by {abs(turn):.3g}π.".replace(" 1π", " π")
    if shows_bit_order(expected) and mends(_reversed(actual)):
        return BIT_ORDER
    if _shows_a_flip(expected, tolerance) and mends(_flipped(actual)):
        return "Zeros and ones are exchanged, so Sz has the wrong sign: 0 is spin up."
    got, wanted = _norm(actual), _norm(expected)
    if agree(actual, expected, False, ROUNDED * wanted):
        fault = _amplitude_fault(actual, expected, tolerance)
        return f"{fault} That is close: if you rounded a number, keep all its digits."
    not_normalised = abs(wanted - 1) < TOLERANCE and abs(got - 1) > ROUNDED
    if not_normalised or (got > 0 and mends(actual * (wanted / got))):
        return "The norm is {}, and should be {}.".format(*_distinct_texts(got, wanted, 4))
    return ""


def _weight_fault(actual: Ket, expected: Ket, tolerance: float) -> str:
    got, wanted = _weights(actual, tolerance), _weights(expected, tolerance)
    if len(wanted) != 1 or got in ([], wanted):
        return ""
    listed = " and ".join(map(str, got)) if len(got) < 4 else f"between {got[0]} and {got[-1]}"
    return f"Sz is wrong: the terms have weight {listed}, and should have weight {wanted[0]}."


def _amplitude_fault(actual: Ket, expected: Ket, tolerance: float) -> str:
    strings = sorted({*actual, *expected})
    gap = {bits: abs(abs(actual.get(bits, 0)) - abs(expected.get(bits, 0))) for bits in strings}
    worst = max(strings, key=gap.__getitem__)
    shared = [bits for bits in _terms(expected, tolerance) if bits in actual]
    if gap[worst] > tolerance or len(shared) < 2:
        got, wanted = _distinct_texts(abs(actual.get(worst, 0)), abs(expected.get(worst, 0)), 6)
        return f"The amplitude of {worst} has size {got}, and should have size {wanted}."
    turns = {bits: cmath.exp(1j * cmath.phase(actual[bits] / expected[bits])) for bits in shared}
    first = shared[0]
    odd = max(shared[1:], key=lambda bits: abs(turns[bits] - turns[first]))
    kind = "sign" if abs(turns[odd] + turns[first]) < 1e-6 else "phase"
    return f"The sizes are right, but the relative {kind} of {first} and {odd} is wrong."


def _spin_fault(actual: Ket, expected: Ket) -> str:
    if expected.n > 14 or not actual:
        return ""
    states = [state / _norm(state) for state in (actual, expected)]
    images = [apply(spin_squared(expected.n), state) for state in states]
    got, wanted = (complex(x.inner(y)).real for x, y in zip(states, images, strict=True))
    definite = distance(images[1], states[1] * wanted) < 1e-6
    if not definite or abs(got - wanted) < ROUNDED:
        return ""
    spin = Fraction(round(math.sqrt(1 + 4 * wanted) - 1), 2)  # solves S(S + 1) = wanted
    got, wanted = abs(round(got, 4)), abs(round(wanted, 4))
    return f"So S is wrong: ⟨S²⟩ is {got:g}, and S = {spin} needs {wanted:g}."


def _distinct_texts(first: float, second: float, digits: int) -> tuple[str, str]:
    """Write two numbers with enough digits to tell them apart."""
    while digits < 17 and f"{first:.{digits}g}" == f"{second:.{digits}g}":
        digits += 1
    return f"{first:.{digits}g}", f"{second:.{digits}g}"


def _norm(state: Ket) -> float:
    return math.sqrt(state.inner(state).real)


def _shows_a_flip(state: Ket, tolerance: float) -> bool:
    """Tell whether exchanging zeros and ones changes Sz, and not as a miscount by one would."""
    pairs = zip(_weights(state, tolerance), _weights(_flipped(state), tolerance), strict=True)
    shift = max((abs(before - after) for before, after in pairs), default=0)
    symmetric = agree(_reversed(state), state, False, ROUNDED)
    return _is_rich(state) and shift > (1 if symmetric else 0)


def _is_rich(state: Ket) -> bool:
    return state.n > 2 and len(numeric(state)) > 1


def _reversed(state: Ket) -> Ket:
    return Ket({reverse_bit_order(bits): value for bits, value in state.items()})


def _flipped(state: Ket) -> Ket:
    flip = str.maketrans("01", "10")
    return Ket({bits.translate(flip): value for bits, value in state.items()})


def _terms(state: Ket, tolerance: float) -> list[str]:
    return sorted(bits for bits, value in state.items() if abs(value) > tolerance)


def _weights(state: Ket, tolerance: float) -> list[int]:
    return sorted({bits.count("1") for bits in _terms(state, tolerance)})
