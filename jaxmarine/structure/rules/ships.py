"""The wave bending moments of IACS Unified Requirement S11, as recalled and not checked against its text."""

IACS_LEAST_LENGTH = 90.0
_LEAST_BLOCK = 0.6


def iacs_wave_moments(*, length: float, beam: float, block: float) -> tuple[float, float]:
    """The sagging and the hogging moment amidships in N m, for 20 years in the North Atlantic.

    sagging = 110 C L^2 B (Cb + 0.7),    hogging = 190 C L^2 B Cb,    C = 10.75 - ((300 - L) / 100)^1.5
    """
    shorter, longer = max(300.0 - length, 0.0) / 100.0, max(length - 350.0, 0.0) / 150.0
    size, block = (10.75 - shorter**1.5 - longer**1.5) * length**2 * beam, max(block, _LEAST_BLOCK)
    return 110.0 * size * (block + 0.7), 190.0 * size * block
