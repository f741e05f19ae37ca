"""Strip theory's forces and the slams, as loads on the stations of a ship's girder."""

from typing import NamedTuple

import equinox as eqx
import jax.numpy as jnp
from jaxtyping import Array, Complex, Float

from jaxmarine._numerics.arrays import Scalar
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.design.seagoing.hydrodynamics import Floating, Seakeeping, seakeeping, slice_middles
from jaxmarine.design.seagoing.seas import Courses
from jaxmarine.hull import OffsetsHull
from jaxmarine.loads.slamming import RigidBody, SlamStrips, hull_strips
from jaxmarine.seakeeping.strip.model import Theory
from jaxmarine.structure.girder.beam import balanced_forces
from jaxmarine.structure.girder.floating import FloatingGirder, rigid_balance

STRIPS = 20


class Lines(eqx.Module):
    """A hull up to its deck, at a waterline at which it displaces so much at each station. Its `vcg` may be unknown."""

    hull: OffsetsHull
    displaced_mass: Float[Array, " station"]
    water_density: Scalar
    vcg: Scalar | None

    def floating(self, girder: FloatingGirder) -> Floating:
        """Sunk and trimmed on the girder's springs until it carries the girder's weight."""
        dry, hull = girder.dry, self.hull
        rise, _ = rigid_balance(dry, GRAVITY * (self.displaced_mass - dry.mass), girder.buoyancy_stiffness)
        slope = (rise[-1] - rise[0]) / (dry.x[-1] - dry.x[0])
        arm = dry.x - dry.mass @ dry.x / jnp.sum(dry.mass)
        return Floating(
            hull,
            to_scale=True,
            density=self.water_density,
            draught=hull.draught - rise[0] - slope * (hull.x[0] + 0.5 * hull.length - dry.x[0]),
            trim=hull.trim + slope * hull.length,
            pitch_gyradius=jnp.sqrt(dry.mass @ arm**2 / jnp.sum(dry.mass)),
            vcg=self.vcg,
        )


class InWaves(NamedTuple):
    """Upward forces at the stations, less the rigid girder's inertia: by linear waves, and by a unit on each strip."""

    afloat: Seakeeping
    strips: SlamStrips
    body: RigidBody
    by_waves: Complex[Array, "course frequency station"]
    by_strip: Float[Array, "strip station"]


def in_waves(lines: Lines, girder: FloatingGirder, courses: Courses, theory: Theory) -> InWaves:
    craft, dry = lines.floating(girder), girder.dry
    afloat, hull = seakeeping(craft, courses, theory), craft.hull
    strips = hull_strips(hull, count=STRIPS, deck=jnp.median(hull.z[:, -1]), density=lines.water_density)
    mass, x = jnp.sum(dry.mass), slice_middles(hull)
    assert craft.pitch_gyradius is not None
    body = RigidBody.of(strips, mass * jnp.ones(3).at[2].set(craft.pitch_gyradius**2), dry.mass @ dry.x / mass)

    lift, bow_down = (2.0 * afloat.on_slices[..., mode, 0] for mode in (2, 4))
    couple = -bow_down - (x - afloat.centre[0])[None, None] * lift
    by_force, by_couple = (balanced_forces(dry, one) for one in _on_stations(x, dry.x))
    by_strip = balanced_forces(dry, _on_stations(strips.x, dry.x)[0])
    return InWaves(afloat, strips, body, lift @ by_force + couple @ by_couple, by_strip)


def _on_stations(x: Float[Array, " point"], stations: Float[Array, " station"]) -> tuple[Array, Array]:
    """A unit upward force and a unit bow-up couple at each x, as forces on the two nearest stations."""
    left = jnp.clip(jnp.searchsorted(stations, x) - 1, 0, stations.size - 2)
    aft, fore = jnp.eye(stations.size)[left], jnp.eye(stations.size)[left + 1]
    couple = (fore - aft) / jnp.diff(stations)[left, None]
    return aft + (x - stations[left])[:, None] * couple, couple
