"""The corrections at a ship's and a catamaran's welds, and the narrow-band damage that they enter."""

import math
from types import SimpleNamespace

import jax.numpy as jnp
import numpy as np
import pytest

from jaxmarine.design.seagoing.counting import Service
from jaxmarine.design.seagoing.lifetime import linear_damage
from jaxmarine.design.seagoing.peaks import LinearPeaks
from jaxmarine.design.welds import Weld
from jaxmarine.fatigue import CompressionRelief, Goodman, SNCurve

CURVE = SNCurve(slope=3.0, reference_range=90e6)
NARROW_BAND = 1e6 * (2.0 * 2.0**0.5 * 10e6 / 90e6) ** 3 * math.gamma(2.5) / 1e6


def damage(weld, still):
    """In a million cycles of 10 MPa rms, over that with no correction."""
    one = jnp.ones((1, len(still)))
    peaks, service = LinearPeaks(10e6 * one, 1e6 * one, jnp.zeros((1, 1), bool)), Service(None, 1.0, weld, one[0])
    return linear_damage(SimpleNamespace(still=jnp.array(still)), service, peaks)[0] / NARROW_BAND


def test_goodmans_line_scales_a_narrow_band_damage_by_its_closed_form():
    weld = Weld(CURVE, stress_concentration=1.25, mean_stress=Goodman(500e6))
    np.testing.assert_allclose(damage(weld, [80e6, -80e6]), 1.25**3 * np.array([0.8, 1.2]) ** -3, rtol=4e-3)


def test_compression_counts_its_share():
    weld = Weld(CURVE, mean_stress=CompressionRelief(0.6))
    np.testing.assert_allclose(damage(weld, [200e6, 0.0, -200e6]), [1.0, 0.8**3, 0.6**3], rtol=4e-3)


def test_a_stress_beyond_the_strength_still_has_a_number():
    assert np.isfinite(damage(Weld(CURVE, mean_stress=Goodman(50e6)), [30e6])).all()


def test_only_a_plate_over_25_mm_has_its_stress_raised():
    factor = Weld(CURVE, thickness_exponent=0.2).thickness_factor(jnp.array([0.01, 0.05]))
    assert factor.tolist() == pytest.approx([1.0, 2.0**0.2])
