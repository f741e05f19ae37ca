"""The S-N curves for steel of DNVGL-RP-C203 (April 2016). The 2024 edition changes the B and C curves."""

from jaxmarine._numerics.arrays import Real, as_float
from jaxmarine.fatigue.curves import SNCurve

# For ranges in MPa: the first slope, log10 a in air and with cathodic protection, and the thickness exponent;
# then log10 a and the thickness exponent in free corrosion.
_DETAILS = {
    "B1": (4.0, 15.117, 14.917, 0.0, 12.436, 0.0),
    "B2": (4.0, 14.885, 14.685, 0.0, 12.262, 0.0),
    "C": (3.0, 12.592, 12.192, 0.05, 12.115, 0.15),
    "C1": (3.0, 12.449, 12.049, 0.1, 11.972, 0.15),
    "C2": (3.0, 12.301, 11.901, 0.15, 11.824, 0.15),
    "D": (3.0, 12.164, 11.764, 0.2, 11.687, 0.2),
    "E": (3.0, 12.010, 11.610, 0.2, 11.533, 0.2),
    "F": (3.0, 11.855, 11.455, 0.25, 11.378, 0.25),
    "F1": (3.0, 11.699, 11.299, 0.25, 11.222, 0.25),
    "F3": (3.0, 11.546, 11.146, 0.25, 11.068, 0.25),
    "G": (3.0, 11.398, 10.998, 0.25, 10.921, 0.25),
    "W1": (3.0, 11.261, 10.861, 0.25, 10.784, 0.25),
    "W2": (3.0, 11.107, 10.707, 0.25, 10.630, 0.25),
    "W3": (3.0, 10.970, 10.570, 0.25, 10.493, 0.25),
}
_ENVIRONMENTS = ("air", "seawater_cathodic", "seawater_free_corrosion")


def dnv_curve(detail: str, *, environment: str = "air", thickness: Real = 0.025) -> SNCurve:
    """The design curve, for ranges in Pa, of a detail category from "B1" to "W3" in a plate of this thickness.

    `environment` is "air", "seawater_cathodic" or "seawater_free_corrosion". In the first two the slope turns to 5
    at 1e7 and 1e6 cycles. In free corrosion it is 3 throughout.
    """
    if detail not in _DETAILS:
        raise ValueError(f"there is no detail category {detail!r}; use one of: {', '.join(_DETAILS)}")
    if environment not in _ENVIRONMENTS:
        raise ValueError(f"there is no environment {environment!r}; use one of: {', '.join(_ENVIRONMENTS)}")
    first, in_air, protected, thick, corroding, thick_corroding = _DETAILS[detail]
    slope, log_a, log_knee, second_slope, exponent = {
        "air": (first, in_air, 7.0, 5.0, thick),
        "seawater_cathodic": (first, protected, 6.0, 5.0, thick),
        "seawater_free_corrosion": (3.0, corroding, 7.0, None, thick_corroding),
    }[environment]
    curve = SNCurve(
        slope=as_float(slope),
        reference_range=1e6 * 10.0 ** ((log_a - log_knee) / slope),
        reference_cycles=10.0**log_knee,
        second_slope=None if second_slope is None else as_float(second_slope),
    )
    return curve.at_thickness(thickness, exponent=exponent)


def thickness_exponent(detail: str, environment: str) -> float:
    """The k by which a plate over 25 mm thick has its ranges count `(thickness / 25 mm)^k` times."""
    return _DETAILS[detail][5 if environment == "seawater_free_corrosion" else 3]
