"""From a table of `[structure.fatigue]` to a member's S-N curve."""

from jaxmarine._numerics.arrays import as_float, optional_array
from jaxmarine._vessels.mean_stress import build_mean_stress
from jaxmarine._vessels.planing.schema.fatigue import SNTable
from jaxmarine.design import Endurance
from jaxmarine.fatigue import SNCurve, aluminium_curve


def build_endurance(table: SNTable) -> Endurance:
    if table.curve is not None:
        curve = aluminium_curve(table.curve)
    else:
        assert table.slope is not None
        reference = 1e6 * table.range_mpa if table.range_mpa else 1e-6 * (table.range_microstrain or 0.0)
        curve = SNCurve(
            slope=as_float(table.slope),
            reference_range=as_float(reference),
            reference_cycles=as_float(table.cycles),
            second_slope=optional_array(table.second_slope),
        )
    return Endurance(
        curve,
        in_strain=table.range_microstrain is not None,
        mean_stress=build_mean_stress(table),
        stress_concentration=as_float(table.stress_concentration),
    )
