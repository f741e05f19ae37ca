"""Half of a free box girder against Timoshenko's beam and Bredt's torsion."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from support import check_transforms

from jaxmarine.structure.girder.membranes import FIRST, SHEAR, Membranes, Mesh

LENGTH, BAYS, E, SHEAR_MODULUS, LINE_MASS = 60.0, 20, 2e11, 8e10, 500.0


def box(depth=1.5, wall=0.01):
    """It is 1 m wide. Each station has a diaphragm, and nodes on the centre plane and the side, at both levels."""
    node = np.arange(4 * (BAYS + 1)).reshape(-1, 2, 2)
    aft, fore = node[:-1], node[1:]
    levels = [np.stack([aft[:, 0, z], fore[:, 0, z], fore[:, 1, z], aft[:, 1, z]], 1) for z in (0, 1)]
    side = np.stack([aft[:, 1, 0], fore[:, 1, 0], fore[:, 1, 1], aft[:, 1, 1]], 1)
    across = np.stack([node[:, 0, 0], node[:, 1, 0], node[:, 1, 1], node[:, 0, 1]], 1)
    axes = np.repeat([(0, 1), (0, 2), (1, 2)], [2 * BAYS, BAYS, BAYS + 1], axis=0)
    grid = np.indices(node.shape).reshape(3, -1).T
    mesh = Mesh(np.concatenate([*levels, side, across]), axes, grid[:, 1] == 0)
    points = grid * jnp.array([[LENGTH / BAYS, 0.5, depth]])
    moduli = {"youngs_modulus": jnp.asarray(E), "shear_modulus": jnp.asarray(SHEAR_MODULUS)}
    membranes = Membranes.of(mesh, points, jnp.full((len(axes), 3), wall), **moduli)
    ends = np.isin(grid[:, 0], [0, BAYS])
    return membranes, grid, jnp.asarray(np.where(ends, 0.5, 1.0) * LINE_MASS * LENGTH / BAYS / 8.0)


def first_mode(sizes):
    membranes, _, mass = box(*sizes)
    return membranes.modes(jnp.tile(mass[:, None], 3), even=True, count=1).frequencies[0]


SECOND_MOMENT = 0.01 * (2.0 * 0.75**2 + 2.0 * 1.5**3 / 12.0)


def test_the_first_mode_is_a_free_beams():
    expected = 22.373 * np.sqrt(E * SECOND_MOMENT / LINE_MASS) / LENGTH**2
    assert jax.jit(first_mode)(jnp.array([1.5, 0.01])) == pytest.approx(expected, rel=0.025)


def strains(sizes, *, even):
    """Under end couples, or under end torques."""
    membranes, grid, mass = box(*sizes)
    x, y, z = grid.T
    sense = ((x == BAYS) * 1.0 - (x == 0)) * (y == 1)
    loads = np.outer(sense * (1 - 2 * z), [1.0, 0.0, 0.0]) if even else np.outer(sense, [0.0, 0.0, 1.0])
    modes = membranes.modes(jnp.tile(mass[:, None], 3), even=even, count=1)
    balanced = membranes.balanced(jnp.asarray(loads).reshape(-1, 1), mass, even=even)
    return membranes.strains(membranes.deflection(modes, balanced))[BAYS // 2, :, 0]


def test_bending_is_a_beams_and_torsion_is_bredts():
    sizes, found = jnp.array([1.5, 0.01]), jax.jit(strains, static_argnames="even")
    assert E * found(sizes, even=True)[FIRST] == pytest.approx(2.0 * 1.5 * 0.75 / SECOND_MOMENT, rel=1e-3)
    assert SHEAR_MODULUS * abs(found(sizes, even=False)[SHEAR]) == pytest.approx(2.0 / (2.0 * 1.5 * 0.01), rel=1e-3)


def test_the_derivatives_are_those_of_differences():
    check_transforms(
        lambda sizes: first_mode(sizes) * strains(sizes, even=True)[FIRST], [1.5, 0.01], step=1e-4, rtol=1e-4
    )
