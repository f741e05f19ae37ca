"""What a catamaran's models assume, and where they are out of their range."""

import numpy as np

from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._vessels.catamaran.build.seakeeping import as_floating_body
from jaxmarine._vessels.catamaran.schema.case import CatamaranSchema
from jaxmarine._vessels.metal import seakeeping as shared
from jaxmarine.design import Evaluation
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.design.catamaran.layout import GLOBAL_LOADS
from jaxmarine.design.catamaran.modes import dry_and_wet_modes

_WAVES = (
    "Motions and wave loads are those of strip theory, as `jaxmarine rao` gives them, with no viscous damping in heave "
    "or pitch and no ride control. The crew holds its speed and heading, and meets each sea from either side."
)
_AIRBORNE = 1.5  # In g. The hulls are wet while they fall at 1 g, since the wave falls too.
_FAIR_FORM = "The hulls are an assumed fair form with a transom, of the given length, beam and block coefficient."
_STRUCTURE = (
    "Each hull is a thin-walled box of one section, and the cross-deck's flanges and webs run on through it. Stresses "
    "are nominal, so fatigue.stress_concentration must cover the corners and the brackets. The bulkheads are spread "
    "along the hull, so the shear at a frame in line with one can be twice that given."
)


def assumptions(tables: CatamaranSchema) -> list[str]:
    form = [] if tables.hull.offsets else [_FAIR_FORM]
    return [*form, _WAVES, shared.SLAMS, _STRUCTURE, shared.FRAMED if tables.framing else shared.UNFRAMED]


def range_warnings(craft: Catamaran, *, speeds: list[float], period: float, step: float) -> list[str]:
    """`period` is that of the shortest sea."""
    body, first_mode = as_floating_body(craft)[0], float(dry_and_wet_modes(craft)[1].hertz[0])
    warnings = shared.hull_warnings(body, speeds) + shared.step_warnings(first_mode, step)
    frequency = 2.0 * np.pi / period
    if frequency * (1.0 + frequency * max(speeds) / GRAVITY) > 2.0 * np.pi * first_mode / 3.0:
        warnings.append(
            f"The first mode, at {first_mode:.3g} Hz, is under three times the waves' encounter frequency. Springing "
            "is not modelled, so the wave stress runs low; stiffen the structure."
        )
    if body.draught > 2.0 * craft.hulls.beam:
        warnings.append(
            f"The draught is {float(body.draught):.3g} m, over twice a hull's beam. Check loading.carried_mass_kg."
        )
    return warnings


def flight_warnings(evaluation: Evaluation) -> list[str]:
    at_cg = float(evaluation.assessment.details["linear_extremes"][len(GLOBAL_LOADS)]) / GRAVITY
    message = (
        f"Linear theory gives {at_cg:.2g} g at the CG in the worst seas, so the whole craft leaves the water. Its "
        "landings are rough estimates. Slow down in those seas, or check them in a towing tank."
    )
    return [message] if at_cg > _AIRBORNE else []
