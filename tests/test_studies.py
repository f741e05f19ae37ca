"""The studies in optimize/, each at a small size."""

import runpy
from types import SimpleNamespace

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from support import ROOT

from jaxmarine.hull import hydrostatics


def study(name):
    return SimpleNamespace(**runpy.run_path(str(ROOT / "optimize" / f"{name}.py")))


def test_optax_follows_the_whole_chains_exact_gradient_which_matches_differences():
    boat = study("size_a_boat")
    space, loss = boat.problem(runs=2, run_length=20.0, strips=16, gradient="exact")
    start = space.to_unit(space.start)
    (before, _), gradient = loss(start)
    differences = [(loss(start + step)[0][0] - loss(start - step)[0][0]) / 2e-6 for step in 1e-6 * jnp.eye(start.size)]
    np.testing.assert_allclose(gradient, differences, rtol=1e-3)
    assert loss(boat.descend(space, loss, steps=10))[0][0] < before - 0.02


def test_a_hull_is_shaped_through_strip_theory_at_its_displacement():
    shape = study("shape_a_hull")
    best = shape.best_shape(frequencies=8)
    before, after = (found.assessment.responses["rms_pitch_deg"] for found in (best.baseline, best.evaluation))
    assert (best.status, best.binding) == ("converged", ["beam_m"])
    assert after < 0.95 * before
    assert jax.jit(lambda at: hydrostatics(shape.hull(at)).volume)(best.design) == pytest.approx(shape.VOLUME)


def test_the_trims_sensitivities_have_the_signs_of_savitskys_equations():
    trim = study("trim_sensitivity")
    found = trim.elasticities(trim.INPUTS)
    assert found["trim"]["lcg"] < 0.0 < found["trim"]["mass"]
    assert 0.0 < found["resistance"]["mass"] < 1.0


def test_a_batch_of_seas_is_linear_in_small_waves_and_harder_in_short_ones():
    found = study("thousand_seas").rms_acceleration_g(jnp.array([0.01, 0.02]), jnp.array([5.0, 10.0]), duration=20.0)
    np.testing.assert_allclose(found[1], 2.0 * found[0], rtol=0.02)
    assert found[0, 0] > 2.0 * found[0, 1]


def test_a_panel_is_sized_to_its_life():
    assert 19.0 < study("size_a_panel").life.min() < 23.0
