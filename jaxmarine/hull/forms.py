"""Fair displacement hulls, for a case that gives no offsets. They are built on the host.

Below the waterline each section is `y = half-breadth (z / depth)^n`, which fills `1 / (1 + n)` of its rectangle.
"""

import numpy as np
from scipy.optimize import brentq

from jaxmarine._numerics.arrays import as_float
from jaxmarine.hull.offsets import OffsetsHull

_BELOW = np.linspace(0.0, 1.0, 13) ** 2  # Shares of a section's depth, crowded towards its keel.
_FULLEST, _FINEST = 0.98, 0.55  # Shares of the rectangle, for a section whose depth is not known.
_STATIONS = 33
_WIDEST_AT = 0.35  # As a share of the length, from the transom.
_TRANSOM_BEAM, _TRANSOM_DEPTH = 0.9, 0.6
_UNIT_FREEBOARD, _UNIT_FLARE = 2.0, 0.15  # In draughts; and in beams over each draught of height.


def unit_hull(*, length: float, block_coefficient: float, bow_length: float) -> OffsetsHull:
    """A hull with a transom, a waterline beam of 1 and a draught of 1, whose keel rises over the last `bow_length`.

    One number makes the waterline, the profile and the sections fuller together, until the hull has this block
    coefficient, or else the nearest that it can have: from about 0.3 to 0.97.
    """
    along = np.linspace(0.0, 1.0, _STATIONS)
    aft = np.maximum(1.0 - along / _WIDEST_AT, 0.0)
    fore = np.maximum(along - _WIDEST_AT, 0.0) / (1.0 - _WIDEST_AT)
    in_bow = np.maximum(1.0 - (1.0 - along) * length / bow_length, 0.0)

    def sections(fullness: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        power = 2.0 * fullness
        half_breadth = 0.5 * (1.0 - (1.0 - _TRANSOM_BEAM) * aft**power) * (1.0 - fore**power)
        depth = (1.0 - (1.0 - _TRANSOM_DEPTH) * aft**power) * (1.0 - in_bow ** (1.0 + power))
        return half_breadth, depth, (0.3 + 0.7 * fore**2) / fullness**2

    def excess(fullness: float) -> float:
        half_breadth, depth, exponent = sections(fullness)
        area = 2.0 * half_breadth * depth * np.trapezoid(_BELOW[None, :] ** exponent[:, None], _BELOW)
        return np.trapezoid(area, along) - block_coefficient

    finest, fullest = 0.5, 40.0
    half_breadth, depth, exponent = sections(fullest if excess(fullest) < 0.0 else brentq(excess, finest, fullest))
    at_deck = np.minimum(half_breadth + _UNIT_FLARE * _UNIT_FREEBOARD * fore, 0.5)
    return _hull(length * along, half_breadth, depth, exponent, at_deck, draught=1.0, freeboard=_UNIT_FREEBOARD)


def hull_of_sections(
    x: np.ndarray, breadth: np.ndarray, area: np.ndarray, *, draught: float, depth: float, flare: float
) -> OffsetsHull:
    """The hull with these waterline breadths and immersed areas. It goes on for half a spacing beyond each end.

    A section too fine for the `draught` is taken as shallower, as under a counter. Above the water the sides are
    upright abaft the middle, and lean out more and more ahead of it, to the angle `flare` at the stem.
    """
    ends = 1.5 * x[[0, -1]] - 0.5 * x[[1, -2]]

    def extended(values: np.ndarray) -> np.ndarray:
        first, last = np.maximum(1.5 * values[[0, -1]] - 0.5 * values[[1, -2]], 0.0)
        return np.concatenate([[first], values, [last]])

    x, breadth, area = np.concatenate([ends[:1], x, ends[1:]]), extended(breadth), extended(area)
    mean_depth = area / np.maximum(breadth, 1e-3 * breadth.max())
    below = np.clip(draught, mean_depth / _FULLEST, mean_depth / _FINEST).clip(max=1.25 * draught)
    exponent = np.clip(below / np.maximum(mean_depth, 1e-9) - 1.0, 0.01, 1.0)
    forward = np.maximum(2.0 * (x - x[0]) / np.ptp(x) - 1.0, 0.0)
    at_deck = 0.5 * np.minimum(breadth + 2.0 * (depth - draught) * np.tan(flare) * forward, breadth.max())
    return _hull(x, 0.5 * breadth, below, exponent, at_deck, draught=draught, freeboard=depth - draught)


def _hull(
    x: np.ndarray,
    half_breadth: np.ndarray,
    depth: np.ndarray,
    exponent: np.ndarray,
    at_deck: np.ndarray,
    *,
    draught: float,
    freeboard: float,
) -> OffsetsHull:
    y = np.column_stack([half_breadth[:, None] * _BELOW[None, :] ** exponent[:, None], at_deck])
    z = np.column_stack([depth[:, None] * (_BELOW[None, :] - 1.0), np.full(x.size, freeboard)])
    return OffsetsHull(x=as_float(x), z=as_float(draught + z), half_breadth=as_float(y), draught=as_float(draught))
