"""Linear wave loads on a floating girder, from its own table of stations."""

from typing import Any

import jax.numpy as jnp
from jaxtyping import Array

from jaxmarine._numerics.arrays import Real
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.seakeeping import WaveGrid
from jaxmarine.structure.girder.floating import FloatingGirder, GirderResponse, rigid_balance, under_forces


def wave_response(girder: FloatingGirder, grid: WaveGrid, *, density: Real = 1025.0) -> GirderResponse:
    """The rigid hull's complex displacement, moment and shear per metre of wave amplitude, over the grid.

        (k - we^2 (m + mw) + i we b) y = exp(-K T) (k - w^2 mw + i w b) eta + what the girder carries

    Each station is a strip of Jensen, Mansour and Olsen's (2004) kind, with its own mass m, added mass mw, spring k
    and mean draught T; b is the damping of the waves that it makes. Speed enters through the encounter frequency
    alone, so keep the Froude number under 0.3. The wave's phase is zero at x = 0.
    """
    x = girder.dry.x

    def by_station(values: Any) -> Array:
        return jnp.broadcast_to(values, (*grid.shape, x.size))

    spring, added, mass, draught, length, along = map(
        by_station,
        (girder.buoyancy_stiffness, girder.added_mass, girder.wet.mass, girder.mean_draught, jnp.gradient(x), x),
    )
    frequency, encounter = grid.frequency[..., None], grid.solved_frequency[..., None]
    number, radiated = frequency**2 / GRAVITY, encounter**2 / GRAVITY
    breadth = spring / (density * GRAVITY * length)
    wave_ratio = jnp.sinc(radiated * breadth / (2.0 * jnp.pi)) * jnp.exp(-radiated * draught)
    damping = spring * breadth * jnp.abs(encounter) * wave_ratio**2 / GRAVITY
    wave = jnp.exp(-number * (draught + 1j * along * jnp.cos(grid.heading)[..., None]))
    forces = (spring - frequency**2 * added + 1j * frequency * damping) * wave
    # At zero frequency the hull follows the wave on its springs alone.
    rise, left = rigid_balance(girder.dry, forces, spring - encounter**2 * mass + 1j * encounter * damping)
    return under_forces(girder.dry, rise, left)
