"""Where a girder or its loads are outside the range of their models, and what those models assume."""

import numpy as np

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._vessels.metal import seakeeping
from jaxmarine._vessels.ship.schema.case import ShipSchema
from jaxmarine.design.ship.waves import Lines
from jaxmarine.loads.bubble import Bubble, BubbleHistory
from jaxmarine.structure.girder.floating import FloatingGirder

NO_SHOCK_WAVE = (
    "The shock wave is not modelled, nor the bubble's jet, cavitation or local damage: only the slow flow that whips "
    "the girder. Assess those separately."
)
GIRDER = "The hull is a linear Timoshenko beam in vertical bending, with no rotary inertia and constant added mass."
WAVES = (
    "Motions and wave loads are those of strip theory, as `jaxmarine rao` gives them. The girder bends vertically "
    "alone, and the crew holds its speed and heading."
)
FAIR_HULL = "The hull is an assumed fair form through the stations' breadths and areas, with its bow at the last."
BUBBLES = {
    "incompressible": "The bubble pulses for ever at its first depth, with no loss, which overstates later pulses.",
    "decaying": "The bubble is a sphere that rises against drag, feels the surface, and radiates sound.",
}
_BLUNT_BOW = 2.0
_LEAST_GAP = 0.1  # Of the bubble's largest radius.


def deepest_draught(girder: FloatingGirder) -> float:
    springs, displaced = np.asarray(girder.buoyancy_stiffness), np.asarray(girder.displaced_mass)
    broad = springs > 0.25 * springs.max()
    return float(GRAVITY * (displaced[broad] / springs[broad]).max())


def wave_assumptions(tables: ShipSchema) -> list[str]:
    return [*([] if tables.girder.offsets else [FAIR_HULL]), WAVES, seakeeping.SLAMS]


def wave_warnings(lines: Lines, girder: FloatingGirder, speeds: list[float]) -> list[str]:
    """Where strip theory is out of its range, and whether the table seems to run from bow to stern."""
    warnings = seakeeping.hull_warnings(quick_jit(Lines.floating)(lines, girder), speeds)
    springs = np.asarray(girder.buoyancy_stiffness) / np.gradient(np.asarray(girder.dry.x))
    if max(speeds) > 0.0 and springs[-1] > _BLUNT_BOW * springs[0] and springs[-1] > 0.3 * springs.max():
        warnings.append(
            "The last station is over twice as broad as the first, so the ship may be going stern first, which changes "
            "its slams. List the stations from aft to forward."
        )
    return warnings


def balance_warnings(girder: FloatingGirder, given_displacement: float) -> list[str]:
    mass = float(np.sum(girder.dry.mass))
    if abs(mass - given_displacement) <= 0.1 * given_displacement:
        return []
    return [
        f"The ship weighs {1e-3 * mass:.4g} t but its stations displace {1e-3 * given_displacement:.4g} t, more than "
        "10 % apart. Check the masses, or give the stations for the true waterline."
    ]


def bubble_warnings(
    key: str,
    bubble: Bubble,
    history: BubbleHistory,
    girder: FloatingGirder,
    *,
    step: float,
    draught: float,
    density: float,
) -> list[str]:
    """Whether the bubble of this key in the case vents, or reaches the hull's enclosing box."""
    x, radius, depth = (np.asarray(values) for values in (girder.dry.x, history.radius, history.depth))
    half_breadth = 0.5 * np.max(np.asarray(girder.buoyancy_stiffness) / np.gradient(x)) / (density * GRAVITY)
    place, side = float(bubble.x), abs(float(bubble.y))
    aside = np.hypot(max(x[0] - place, place - x[-1], 0.0), max(side - half_breadth, 0.0))
    gap = np.hypot(np.maximum(depth - draught, 0.0), aside) - radius
    warnings = []
    if (vents := radius >= depth).any():
        first = np.argmax(vents)
        after = "Its load is taken to die away" if bubble.model == "decaying" else "This model pulses on regardless"
        warnings.append(
            f"{key}: it would vent after {step * first:.2g} s, when it reaches the surface from {depth[first]:.3g} m. "
            f"{after}, so the response from then on is not reliable."
        )
    least = _LEAST_GAP * float(history.max_radius)
    if (near := gap < least).any():
        how = "touch the hull" if gap.min() <= 0.0 else f"come within {gap.min():.2g} m of touching the hull"
        warnings.append(
            f"{key}: it would {how}, whose draught is taken as {draught:.3g} m, from {step * np.argmax(near):.2g} s. "
            f"The model needs a gap of {least:.2g} m; check this load by a coupled fluid and structure analysis."
        )
    if place < x[0] - 0.5 * np.ptp(x) or place > x[-1] + 0.5 * np.ptp(x):
        warnings.append(f"{key}.x_m is {place:g}, far from the hull between {x[0]:g} and {x[-1]:g}. Check its origin.")
    return warnings
