import pytest

from jaxmarine.structure.rules.abs_pressures import AbsCraft
from jaxmarine.structure.rules.multihull import abs_acceleration, abs_cross_deck, abs_wet_deck_pressure, gl_cross_deck


def test_gls_own_example():
    loads = gl_cross_deck(mass=6000.0, length=10.0, spacing=4.6, acceleration=1.0)
    assert loads == pytest.approx((54.15e3, 73.575e3, 14.715e3), rel=1e-3)


def test_a_small_slow_catamaran_takes_three_g_by_abs():
    sizes = {"length": 25.0, "beam": 4.0, "draught": 1.2, "depth": 3.0, "deadrise": 0.3}
    craft = AbsCraft(mass=80e3, speed=10 * 1852 / 3600, wave_height=2.5, **sizes)
    loads = abs_cross_deck(mass=80e3, length=25.0, spacing=6.0, acceleration=abs_acceleration(craft))
    assert loads == pytest.approx((3600e3, 7500e3, 600e3))
    assert abs_wet_deck_pressure(craft, 0.8, x=22.0, clearance=1.0) == pytest.approx(3e3 * 0.8 * 10 * 3 * 0.66)
    assert abs_wet_deck_pressure(craft, 0.8, x=22.0, clearance=3.0) == 0.0
