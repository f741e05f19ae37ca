"""Shear and bending, from the balance of the water's forces with weight and inertia on a part of the ship."""

import equinox as eqx
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Complex, Float

from jaxmarine._numerics.arrays import Scalar, trapezoid_weights
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.seakeeping.equation import lever
from jaxmarine.seakeeping.strip.forces import HalfHull, LineForce, with_causes
from jaxmarine.seakeeping.strip.loading import Loading, mass_per_length

# Gravity's share along the axes of a hull that rolls and pitches.
_TILT = GRAVITY * (np.outer(np.eye(6)[0], np.eye(6)[4]) - np.outer(np.eye(6)[1], np.eye(6)[3]))


class HalfMass(eqx.Module):
    """The port half's mass per length: its share of the ship's, and the forces of its inertia and weight."""

    share: Float[Array, " station"]
    inertia: LineForce
    weight: LineForce


def half_mass(half: HalfHull, loading: Loading, buoyancy: LineForce) -> HalfMass:
    """All of the mass lies at the CG's height. Inertia that its spread does not give is spread as the mass is."""
    mass = 0.5 * mass_per_length(loading, half.x + loading.lcg, half.columns.sum(axis=1))
    roll, pitch, yaw = loading.gyradii
    y = jnp.minimum(half.offset, 0.9 * roll) if loading.half_mass_offset is None else loading.half_mass_offset
    moves = lever(jnp.stack([half.x, jnp.full_like(half.x, y), jnp.zeros_like(half.x)], axis=1))
    own = jnp.diag(jnp.array([1.0, 1.0, 1.0, roll**2 - y**2, 0.0, yaw**2 - pitch**2 - y**2]))
    inertia = jnp.einsum("x,xai,ab,xbj->xij", mass, moves, own, moves)
    weight = with_causes(jnp.einsum("x,xai,aj->xij", mass, moves, _TILT))
    # If the loading is not quite the displacement, the excess in surge, sway and yaw is taken off as inertia would be.
    excess = half.whole(weight + buoyancy) * (np.array([1.0, 1.0, 0.0, 0.0, 0.0, 1.0]) / loading.mass)[:, None]
    excess = excess.at[5].divide(yaw**2)
    return HalfMass(mass / loading.mass, with_causes(inertia), weight - jnp.einsum("xij,jc->xic", inertia, excess))


def structural_loads(
    half: HalfHull, line: LineForce, cut: LineForce, response: Complex[Array, " 8"], *, deck: Scalar | None
) -> dict[str, Array]:
    """The loads from the net force `line`, where `response` is the size of each cause.

    Along the hull they are those on the part ahead of each station, about the CG's height. Those of a cross-deck
    `deck` above the CG are on the port half, about a point of the centre plane abreast of the CG.
    """
    line, cut = _by_parity(line, response), _by_parity(cut, response)
    modes = np.arange(6)
    both = 2.0 * line[:, modes, modes % 2]
    slices = 0.5 * jnp.diff(half.x)[:, None] * (both[1:] + both[:-1])
    ahead = jnp.cumsum(jnp.pad(slices, [(0, 1), (0, 0)])[::-1], axis=0)[::-1] + 2.0 * cut[:, modes, modes % 2]
    # No water has been moved ahead of the stem, so a cut there carries nothing.
    _, side, up, roll, pitch, yaw = ahead.at[-1].set(0.0).T
    loads = {
        "vertical_shear_force": up,
        "vertical_bending_moment": -pitch - half.x * up,
        "horizontal_shear_force": side,
        "horizontal_bending_moment": yaw - half.x * side,
        "torsional_moment": roll,
    }
    if deck is None:
        return loads
    _, side, up, roll, pitch, yaw = (jnp.einsum("x,xiq->iq", trapezoid_weights(half.x), line) + cut[0]).sum(axis=1)
    return loads | {
        "cross_deck_side_force": side,
        "cross_deck_shear_force": up,
        "cross_deck_bending_moment": roll + deck * side,
        "cross_deck_torsional_moment": pitch,
        "cross_deck_splitting_moment": yaw,
    }


def on_slices(
    half: HalfHull, line: LineForce, cut: LineForce, response: Complex[Array, " 8"]
) -> Complex[Array, "slice 6 parity"]:
    """The force between each station and the next: what the part ahead of the first bears, less that of the second."""
    line, cut = _by_parity(line, response), _by_parity(cut, response)
    return 0.5 * jnp.diff(half.x)[:, None, None] * (line[1:] + line[:-1]) - jnp.diff(cut.at[-1].set(0.0), axis=0)


def _by_parity(force: LineForce, response: Complex[Array, " 8"]) -> Complex[Array, "station 6 parity"]:
    return (force * response[None, None, :]).reshape(-1, 6, 4, 2).sum(axis=2)
