"""From the keys of an S-N table to its mean-stress correction."""

from jaxmarine._numerics.arrays import as_float
from jaxmarine.fatigue import CompressionRelief, Goodman
from jaxmarine.fatigue.mean_stress import MeanStress
from jaxmarine.io.case.metal import MeanStressTable


def build_mean_stress(table: MeanStressTable) -> MeanStress | None:
    """The correction for stresses in Pa, if the table asks for one."""
    if table.ultimate_strength_mpa is not None:
        return Goodman(as_float(1e6 * table.ultimate_strength_mpa))
    return None if table.compression_factor is None else CompressionRelief(as_float(table.compression_factor))
