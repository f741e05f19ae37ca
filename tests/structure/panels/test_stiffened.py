"""Stiffened metal panels against closed forms and the worked example of ISO 12215-5, Annex D."""

import jax.numpy as jnp
import numpy as np
import pytest
from support import check_transforms

from jaxmarine.structure.panels.stiffened import Pressure, StiffenedPanel, Stresses, TeeBar, cushioned

NONE = Stresses(*jnp.zeros(4))


def panel(plate=0.004, height=0.06, width=0.0):
    sizes = map(jnp.asarray, (1.0, 2.0, 70e9, 125e6))
    return StiffenedPanel(
        jnp.asarray(plate), TeeBar(height, width, 0.005), jnp.asarray(0.35), TeeBar(0.2, 0.1, 0.006), *sizes
    )


def test_the_plating_buckles_as_in_the_standards_example():
    assert panel().critical.along == pytest.approx(32.9e6, rel=0.01)
    assert panel().critical.across == pytest.approx(10.4e6, rel=0.01)


def test_a_flat_bar_on_thick_plating_has_the_textbooks_properties():
    bar = TeeBar(0.06, 0.0, 0.005)
    assert bar.second_moment(jnp.asarray(1e9)) == pytest.approx(0.005 * 0.06**3 / 3.0)
    assert bar.plastic_modulus(jnp.asarray(0.0)) == pytest.approx(0.005 * 0.06**2 / 4.0)
    assert bar.plastic_modulus(jnp.asarray(1.0)) == pytest.approx(0.005 * 0.06**2 / 2.0)


def test_a_clamped_longitudinal_collapses_at_sixteen_plastic_moments():
    collapse = 16.0 * 125e6 * 0.005 * 0.06**2 / 2.0 / 0.35
    shear = 0.5 * collapse * 0.35 / (0.06 * 0.005 * 125e6 / 3**0.5)
    assert panel().pressure_usage(Pressure(collapse), NONE)["longitudinal"] == pytest.approx(np.hypot(1.0, shear))


def test_a_gentle_slam_is_a_steady_pressure_and_a_flat_one_goes_as_the_speed():
    def load(slam, speed):
        return cushioned(Pressure(0.0, slam, speed), jnp.asarray(4e5), jnp.asarray(1.0))

    assert load(1e4, 5.0) == pytest.approx(1e4, rel=1e-3)
    assert load(1e9, 10.0) == pytest.approx(2.0 * load(1e9, 5.0))


def test_the_derivatives_are_those_of_differences():
    def usage(sizes):
        one, stress = panel(*sizes), Stresses(*jnp.array([2e7, 3e6, 5e6, 4e7]))
        return jnp.sum(one.buckling_usage(stress)) + sum(one.pressure_usage(Pressure(1e4, 2e5, 5.0), stress).values())

    check_transforms(usage, [0.005, 0.06, 0.03])
