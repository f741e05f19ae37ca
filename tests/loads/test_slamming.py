"""Slams against von Karman's conservation of momentum, the similarity solution, and free fall."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from support import G, check_transforms

from jaxmarine.hull import OffsetsHull
from jaxmarine.loads import Wedge
from jaxmarine.loads.slamming import Relative, RigidBody, deck_strips, follow_slams, hull_strips, spreading_factor

RHO, SPEED = 1025.0, 5.0


def dropped(mass, deadrise=10.0, step=5e-4, samples=400, length=100.0):
    """A wet deck 10 m long and 4 m wide, in water that rises steadily."""
    sizes = {"start": -5.0, "end": 5.0, "clearance": 0.2, "half_breadth": 2.0, "depth": 9.0, "hull_length": length}
    strips = deck_strips(count=2, deadrise=jnp.radians(deadrise), density=RHO, **sizes)
    rise = jnp.outer(SPEED * step * jnp.arange(samples), jnp.ones(2))
    relative = Relative(rise, SPEED + 0.0 * rise, 0.0 * rise, 0.0 * rise)
    body = RigidBody.of(strips, mass * jnp.ones(3), 0.0)
    # With no density here, the water has no weight.
    return strips, follow_slams(strips, body, relative, step=jnp.asarray(step), speed=jnp.zeros(()), density=0.0)


@pytest.mark.parametrize(("mass", "deadrise", "step"), [(5e4, 10.0, 5e-4), (5e3, 10.0, 2e-3), (2e4, 0.1, 4e-3)])
def test_the_craft_and_the_water_that_it_wets_share_their_momentum(mass, deadrise, step):
    strips, slams = jax.jit(dropped)(mass, deadrise, step)
    water = float(strips.mass.gain.sum())
    assert step * slams.force.sum() == pytest.approx(SPEED * mass * water / (mass + water), rel=0.04)


def test_a_heavy_craft_has_the_force_of_the_wedge():
    _, slams = jax.jit(dropped)(1e12, 20.0)
    steps = np.arange(120, 240)  # The five layers make the force ripple, so it is averaged over two of them and more.
    depth = jnp.asarray(SPEED * 5e-4 * steps - 0.2)
    wedge = Wedge(deadrise=np.radians(20.0), half_beam=2.0).force(depth=depth, velocity=SPEED, density=RHO)
    expected = float(10.0 * wedge.sum() * spreading_factor(25.0 / 2.2))
    assert slams.force[steps].sum() == pytest.approx(expected, rel=0.03)
    assert slams.contact_speed.max() == pytest.approx(SPEED, rel=1e-3)


def test_a_square_has_the_added_mass_that_pabst_measured():
    assert spreading_factor(1.0) == pytest.approx(0.557, abs=1e-3)
    assert spreading_factor(1e4) == pytest.approx(1.0, abs=1e-3)


def test_a_barge_that_the_water_leaves_falls_freely_and_one_in_calm_water_stays():
    z, y = jnp.tile(jnp.array([0.0, 0.0, 4.0]), (2, 1)), jnp.tile(jnp.array([0.0, 2.0, 2.0]), (2, 1))
    hull = OffsetsHull(x=[0.0, 40.0], z=z, half_breadth=y, draught=1.0)
    strips, mass = hull_strips(hull, count=4, deck=4.0, density=RHO), RHO * 160.0

    @jax.jit
    def force(fall):
        rise = jnp.full((2, 4), -fall)
        relative = Relative(rise, *[0.0 * rise] * 3)
        body = RigidBody.of(strips, mass * jnp.array([1.0, 1.0, 100.0]), 20.0)
        return (
            follow_slams(strips, body, relative, step=jnp.asarray(0.01), speed=jnp.zeros(()), density=RHO)
            .force[0]
            .sum()
        )

    linear = -RHO * G * 160.0 * 3.0
    assert linear + force(3.0) == pytest.approx(-mass * G, rel=0.06)
    assert force(0.0) == 0.0


def test_the_derivative_is_that_of_differences():
    check_transforms(lambda at: jnp.sum(dropped(at[0], at[1], 2e-3, 60)[1].force ** 2), [3e4, 12.0], rtol=1e-4)
