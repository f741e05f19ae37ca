import jax
import jax.numpy as jnp
import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.signal import lsim
from support import G, check_transforms

from jaxmarine.seakeeping import BoxShip, WaveGrid, jensen_rao
from jaxmarine.structure.girder.beam import Girder
from jaxmarine.structure.girder.floating import FloatingGirder, girder_response, still_water, wet_modes
from jaxmarine.structure.girder.sections import BoxSection, bending_stress, lewis_added_mass
from jaxmarine.structure.girder.waves import wave_response

LENGTH, BREADTH, DRAUGHT = 100.0, 12.0, 4.0


def barge(stations, bending=1e12, shear=6e9, loading=1.0):
    """A box whose added mass equals its displacement."""
    piece, each = LENGTH / stations, jnp.ones(stations)
    displaced = 1025.0 * BREADTH * DRAUGHT * piece * each
    dry = Girder(
        x=piece * (np.arange(stations) + 0.5) - 0.5 * LENGTH,
        mass=loading * displaced,
        bending_stiffness=bending * each[1:],
        shear_stiffness=shear * each[1:],
    )
    return FloatingGirder(
        dry, added_mass=displaced, displaced_mass=displaced, buoyancy_stiffness=G * displaced / DRAUGHT
    )


def test_a_barge_has_the_closed_form_wet_frequencies():
    rigid, elastic = jax.jit(lambda: wet_modes(barge(100, shear=1e20), count=3))()
    bobbing = G / (2 * DRAUGHT)
    bending = np.array([22.3733, 61.6728, 120.9034]) ** 2 * 1e12 / (2 * 1025 * BREADTH * DRAUGHT * LENGTH**4)
    np.testing.assert_allclose(rigid.frequencies, np.sqrt(bobbing), rtol=1e-6)
    np.testing.assert_allclose(elastic.frequencies, np.sqrt(bending + bobbing), rtol=2e-3)


def test_a_weight_amidships_sags_the_hull_by_an_eighth_of_weight_times_length():
    loading = jnp.ones(101).at[50].set(11.0)
    weight, calm = (
        10 * 1025 * BREADTH * DRAUGHT * LENGTH / 101 * G,
        jax.jit(lambda: still_water(barge(101, loading=loading)))(),
    )
    assert float(calm.moment[50]) == pytest.approx(weight * LENGTH / 8, rel=1e-3)
    assert float(calm.shear[49]) == pytest.approx(weight / 2, rel=0.011)
    np.testing.assert_allclose(calm.displacement, -10 / 101 * DRAUGHT)


def test_the_response_matches_finite_elements_integrated_by_scipy():
    count, w, step = 8, LENGTH / 8, 0.01
    girder, phi = barge(count, loading=jnp.linspace(0.6, 1.4, count)), 12 * 1e12 / (6e9 * w**2)
    element = np.array(
        [
            [12, 6 * w, -12, 6 * w],
            [6 * w, (4 + phi) * w * w, -6 * w, (2 - phi) * w * w],
            [-12, -6 * w, 12, -6 * w],
            [6 * w, (2 - phi) * w * w, -6 * w, (4 + phi) * w * w],
        ]
    ) * (1e12 / (w**3 * (1 + phi)))
    whole = sum(np.pad(element, (first, 2 * count - 4 - first)) for first in range(0, 2 * count - 2, 2))
    turning = -np.linalg.solve(whole[1::2, 1::2], whole[1::2, ::2])
    stiffness, mass = whole[::2, ::2] + whole[::2, 1::2] @ turning, np.diag(girder.wet.mass)
    squares, shapes = eigh(stiffness, mass)
    damping = shapes[:, 2:] @ np.diag(0.06 * np.sqrt(squares[2:])) @ shapes[:, 2:].T @ mass
    inverse, eye = np.linalg.inv(mass), np.eye(count)
    system = np.block([[0 * eye, eye], [-inverse @ (stiffness + np.diag(girder.buoyancy_stiffness)), -damping]])
    time = step * np.arange(400)
    forces = np.outer(1e6 * np.sin(np.pi * np.minimum(time / 0.1, 1.0)), eye[6])
    expected = lsim((system, np.vstack([0 * eye, inverse]), np.hstack([eye, 0 * eye]), 0 * eye), forces, time)[1]
    ends = np.stack([expected, expected @ turning.T], axis=-1)[:, 3:5].reshape(-1, 4) @ element
    found = jax.jit(girder_response)(girder, forces, step=step, damping_ratio=0.03)
    np.testing.assert_allclose(found.displacement, expected, atol=1e-7 * np.abs(expected).max())
    np.testing.assert_allclose(found.moment[:, 4], ends[:, 3], atol=1e-6 * np.abs(ends[:, 3]).max())
    np.testing.assert_allclose(found.shear[:, 3], ends[:, 0], atol=1e-6 * np.abs(ends[:, 0]).max())


def test_the_response_transforms_although_heave_and_pitch_coincide():
    def response(x):
        forces = jnp.outer(1e6 * jnp.sin(0.3 * jnp.arange(60)), jnp.arange(6) == 4)
        found = girder_response(barge(6, *x[:3]), forces, step=0.02, damping_ratio=x[3])
        return jnp.std(found.moment) * jnp.std(found.displacement)

    check_transforms(response, [1e12, 6e9, 1.0, 0.03])


def test_a_box_in_waves_moves_and_bends_as_jensens_closed_forms_say():
    grid = WaveGrid(speeds=[0.0, 5.0], headings=np.radians([180, 90, 0]), frequencies=[0.05, 0.5, 0.7, 0.9])

    @jax.jit
    def both(girder):
        return wave_response(girder, grid), jensen_rao(BoxShip(LENGTH, BREADTH, DRAUGHT), grid)

    found, closed = both(barge(101))
    np.testing.assert_allclose(found.displacement[..., 50], closed.motion("heave"), atol=2e-3)
    # Jensen's moment leaves out the damping's share of the wave's force, so that is put back.
    k = np.asarray(grid.frequencies) ** 2 / G
    damping = 4 * np.sin(k * BREADTH / 2) ** 2 * np.exp(-2 * k * DRAUGHT) / (k * BREADTH)
    expected = np.abs(closed.loads["vertical_bending_moment"][0, 0]) * np.hypot(1, damping / (1 - k * DRAUGHT))
    np.testing.assert_allclose(np.abs(found.moment[0, 0, :, 50]), expected, rtol=2e-3)
    np.testing.assert_allclose(found.moment[..., -1], 0.0, atol=1e-6 * expected.max())
    slope = jax.jit(jax.grad(lambda girder: jnp.sum(jnp.abs(wave_response(girder, grid).moment) ** 2)))(barge(8))
    assert all(np.isfinite(leaf).all() for leaf in jax.tree.leaves(slope))


def test_a_stiff_girder_follows_a_regular_wave_statically():
    girder, grid, time = barge(8, 1e15, 1e13), WaveGrid(speeds=3.0, frequencies=0.7), 0.05 * np.arange(400)

    @jax.jit
    def moments():
        unit, waves = wave_response(girder, grid), 2.0 * jnp.exp(1j * grid.encounter_frequency[0, 0] * time)
        forces = jnp.outer(waves, jnp.diff(unit.shear[0, 0, 0], prepend=0.0, append=0.0)).real
        steady = unit.moment[0, 0, 0, 4] * waves
        return girder_response(girder, forces, step=0.05, damping_ratio=0.02).moment[:, 4], steady.real

    found, expected = moments()
    np.testing.assert_allclose(found, expected, atol=0.005 * np.abs(expected).max())


def test_lewis_sections_have_the_known_added_masses():
    # Any half ellipse has that of the half circle on its waterline. A half square has 1.51 times as much.
    breadth, draught, fullness = (
        np.array([4.0, 4.0, 4.0, 0.0]),
        np.array([2.0, 0.5, 2.0, 1.0]),
        np.array([1, 1, 4 / np.pi, 1]),
    )
    found = jax.jit(lewis_added_mass)(breadth, draught, np.pi / 4 * fullness * breadth * draught) / (1025 * 2 * np.pi)
    np.testing.assert_allclose(np.asarray(found)[[0, 1, 3]], [1.0, 1.0, 0.0])
    assert float(found[2]) == pytest.approx(1.51, rel=0.06)


def test_a_box_has_the_textbook_properties():
    tube = BoxSection(breadth=2.0, depth=2.0, deck=0.01, bottom=0.01, side=0.01)
    np.testing.assert_allclose([tube.second_moment, tube.lateral_second_moment], 2 / 3 * 2.0**3 * 0.01)
    np.testing.assert_allclose(tube.torsion_constant, 2.0**3 * 0.01)
    flanges = BoxSection(breadth=1.0, depth=3.0, deck=0.01, bottom=0.02, side=1e-12)
    np.testing.assert_allclose([flanges.deck_modulus, flanges.bottom_modulus], [0.03, 0.06])
    np.testing.assert_allclose(bending_stress(jnp.ones(3), jnp.array([2.0, 4.0])), [0.5, 0.5, 0.25])
