"""What the water does to a displacement craft beyond linear theory: slams, emergence and flare.

Each strip has an added mass m and an immersed area A that follow its immersion d. Over the linear force it carries

    F = V^2 dm/dd  +  (m - m0) DV/Dt  +  rho g (A - A0 - B0 r)

where V is the speed at which it enters the water, r the immersion by linear theory, and 0 marks still water. The first
term is the slam, and acts on entry only. The craft answers these forces, and that answer changes d and V. In each step
it shares its momentum with the water that it has newly wetted, so no slam can do more than stop it, however flat the
strip or long the step.
"""

from typing import NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Real, Scalar, largest
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._numerics.linear import inverse_3x3
from jaxmarine._numerics.smoothing import safe_sqrt, smooth_ramp, smooth_step
from jaxmarine._numerics.stepping import WholeSteps, march
from jaxmarine.hull import OffsetsHull
from jaxmarine.loads.wedge import Wedge

# A section is five layers: these shares of its depth, and then of its freeboard.
_BELOW, _ABOVE = np.array([0.0, 0.1, 0.4, 1.0]), np.array([0.4, 1.0])
_SLAM_LENGTH = 0.25  # Assumed: the share of the hull's length that one slam wets.
_DAMPING_RATIO = 0.15  # Assumed, for the craft's departure from its linear motion.
_THINNEST = 5e-4  # In hull lengths: a layer, and the least depth and freeboard of a section over ten.
_CONTACT = 5e-3  # In hull lengths: how near the surface a keel is while its speed counts as that of contact.


class Layers(NamedTuple):
    """A quantity that grows by each `gain` while the water rises past `level`, from `band` under it to as much over."""

    level: Float[Array, "layer strip"]
    band: Float[Array, "layer strip"]
    gain: Float[Array, "layer strip"]

    def at(self, immersion: Float[Array, " strip"]) -> Float[Array, " strip"]:
        return _over_layers(self.gain * smooth_step(immersion[None] - self.level, self.band))

    def integral(self, immersion: Float[Array, " strip"]) -> Float[Array, " strip"]:
        return _over_layers(self.gain * smooth_ramp(immersion[None] - self.level, self.band))


class SlamStrips(eqx.Module):
    """Lengths of hull or of wet deck about the points (`x`, `y`). Heights are above the calm surface.

    `mass` is a strip's added mass in kg, and `waterplane` its area in m2. `pressure_coefficient` is the mean Cp on its
    lowest layer in a slam, and `force_coefficient` the most force on a metre of it over the square of its speed.
    `leading` is 1 for a strip with a blunt forward edge, which sweeps up water at speed.
    """

    x: Float[Array, " strip"]
    y: Float[Array, " strip"]
    length: Float[Array, " strip"]
    keel: Float[Array, " strip"]
    contact_band: Float[Array, " strip"]
    mass: Layers
    waterplane: Layers
    pressure_coefficient: Float[Array, " strip"]
    force_coefficient: Float[Array, " strip"]
    leading: Float[Array, " strip"]

    @staticmethod
    def joined(*parts: "SlamStrips") -> "SlamStrips":
        return jax.tree.map(lambda *leaves: jnp.concatenate(leaves, axis=-1), *parts)


class RigidBody(NamedTuple):
    """A dry craft's mass and its moments of inertia in roll and pitch, and how far each strip rises in those modes."""

    inertia: Float[Array, " 3"]
    rise: Float[Array, "strip 3"]

    @classmethod
    def of(cls, strips: SlamStrips, inertia: Float[Array, " 3"], lcg: Real) -> "RigidBody":
        return cls(inertia, jnp.stack([jnp.ones_like(strips.x), strips.y, lcg - strips.x], axis=1))


class Relative(NamedTuple):
    """By linear theory: how far the water has risen up each strip, and how fast and with what acceleration.

    Both rates are seen from the water that the craft passes through. `slope` is that of the immersion along the hull.
    """

    immersion: Array
    speed: Array
    acceleration: Array
    slope: Array


class Slams(NamedTuple):
    """The upward `force` on each strip beyond linear theory, and the part of it that is `impact`.

    `contact_speed` is the speed of entry while a keel is at the surface. `departure` is the heave, roll and pitch that
    the forces have added.
    """

    force: Float[Array, "time strip"]
    impact: Float[Array, "time strip"]
    contact_speed: Float[Array, "time strip"]
    departure: Float[Array, "time 3"]


def strip_edges(hull: OffsetsHull, count: int) -> Float[Array, " edge"]:
    """The strips are shorter towards the bow."""
    return hull.x[0] + hull.length * (1.0 - np.linspace(1.0, 0.0, count + 1) ** 1.3)


def hull_strips(
    hull: OffsetsHull, *, count: int, deck: Real, density: Real, y: Real = 0.0, least_deadrise: Real = 0.0
) -> SlamStrips:
    """Strips along one hull. `deck` is its height above the baseline."""
    edges = strip_edges(hull, count)
    x, thinnest = 0.5 * (edges[1:] + edges[:-1]), 10.0 * _THINNEST * hull.length

    def section(z: Array, half_breadth: Array, station: Array) -> tuple[Array, Array]:
        waterline = hull.waterline(station)
        foot = jnp.maximum(waterline, z[0] + thinnest)
        heights = jnp.concatenate([z[0] + (foot - z[0]) * _BELOW, foot + jnp.maximum(deck - foot, thinnest) * _ABOVE])
        rising = jax.lax.cummax(z) + 1e-9 * thinnest * jnp.arange(z.size)
        return heights - waterline, jax.lax.cummax(jnp.interp(heights, rising, half_breadth)).at[0].set(0.0)

    at_stations = jax.vmap(section)(hull.z, hull.half_breadth, hull.x)
    heights, half_breadths = (jax.vmap(lambda row: jnp.interp(x, hull.x, row), 1)(one) for one in at_stations)
    strips = _strips(heights, half_breadths, _BELOW.size - 1, least_deadrise, jnp.diff(edges), hull.length, density)
    return eqx.tree_at(lambda one: (one.x, one.y), strips, (x, jnp.full(count, y)))


def deck_strips(
    *,
    count: int,
    start: Real,
    end: Real,
    clearance: Real,
    half_breadth: Real,
    deadrise: Real,
    depth: Real,
    hull_length: Real,
    density: Real,
) -> SlamStrips:
    """Strips along a wet deck on the centreline, each a shallow wedge under a deck of this `depth`."""
    shares = jnp.outer(jnp.linspace(0.0, 1.0, _BELOW.size + _ABOVE.size), jnp.ones(count))
    heights, length = clearance + half_breadth * jnp.tan(deadrise) * shares, jnp.full(count, (end - start) / count)
    strips = _strips(heights, half_breadth * shares, len(shares) - 1, 0.0, length, hull_length, density)
    level = strips.waterplane.level
    return eqx.tree_at(
        lambda one: (one.x, one.leading, one.waterplane.level),
        strips,
        (
            start + length * (np.arange(count) + 0.5),
            jnp.zeros(count).at[-1].set(1.0),
            level.at[-1].set(jnp.maximum(level[-1], clearance + depth)),
        ),
    )


def spreading_factor(aspect_ratio: Real) -> Array:
    """A rectangle's added mass over that of as much of an endless strip (Pabst 1931), for its length over breadth."""
    return aspect_ratio / jnp.sqrt(1.0 + aspect_ratio**2) * (1.0 - 0.425 * aspect_ratio / (1.0 + aspect_ratio**2))


def follow_slams(
    strips: SlamStrips, body: RigidBody, relative: Relative, *, step: Scalar, speed: Scalar, density: Real
) -> Slams:
    """The slams under these histories, which have the axes time and strip. The craft starts on its linear motion."""
    calm = jnp.zeros_like(strips.x)
    still_mass, still_plane = strips.mass.at(calm), strips.waterplane.at(calm)
    still_volume, weight_density = strips.waterplane.integral(calm), density * GRAVITY
    damping = 2.0 * _DAMPING_RATIO * safe_sqrt(2.0 * weight_density * still_plane * still_mass)
    swept = strips.leading * speed * step / strips.length

    def change(sample: Array, state: Float[Array, "2 3"]) -> tuple[Array, Slams]:
        linear = Relative(*(history[sample] for history in relative))
        departure, rate = state
        rising = _weighted(body.rise.T, rate)
        immersion = linear.immersion - _weighted(body.rise.T, departure)
        entering = jnp.maximum(linear.speed - rising - speed * departure[2], 0.0)

        # Water that slopes along a strip wets it by degrees.
        along = 0.5 * strips.length * linear.slope
        mass = strips.mass._replace(band=jnp.sqrt(strips.mass.band**2 + along[None] ** 2))
        before, after = (mass.at(immersion + share * step * entering) for share in (-0.5, 0.5))
        wetted = after - before + swept * after
        buoyancy = strips.waterplane.integral(immersion) - still_volume - still_plane * linear.immersion
        unyielding = wetted * entering / step + (after - still_mass) * linear.acceleration
        unyielding += weight_density * buoyancy - damping * rising

        carried = before + wetted
        inertia = jnp.diag(body.inertia) + body.rise.T @ (carried[:, None] * body.rise)
        acceleration = inverse_3x3(inertia) @ (unyielding @ body.rise)
        yielding = _weighted(body.rise.T, acceleration)
        slams = Slams(
            force=unyielding - carried * yielding,
            impact=wetted * (entering / step - yielding),
            contact_speed=entering * smooth_step(1.0 - ((immersion - strips.keel) / strips.contact_band) ** 2, 1.0),
            departure=departure,
        )
        return step * jnp.stack([rate + step * acceleration, acceleration]), slams

    return march(change, jnp.zeros((2, 3)), samples=len(relative.immersion), solver=WholeSteps(), adjoint=None)


def _strips(
    heights: Float[Array, "layer+1 strip"],
    half_breadths: Float[Array, "layer+1 strip"],
    from_the_air: int,
    least_deadrise: Real,
    length: Float[Array, " strip"],
    hull_length: Real,
    density: Real,
) -> SlamStrips:
    """Each layer is a `Wedge`, with its air cushion. So many layers pile up water from the keel, and the rest from
    the waterline."""
    thinnest = _THINNEST * hull_length
    rise, widening = jnp.diff(heights, axis=0), jnp.diff(half_breadths, axis=0)
    deadrise = jnp.maximum(jnp.arctan2(rise, widening + 0.1 * rise + 1e-6 * thinnest), least_deadrise)
    wedge = Wedge(deadrise=deadrise, half_beam=widening)
    tangent = 0.5 * jnp.pi / wedge.wetted_half_width(1.0)
    # A wedge ends with this share of a flat plate's added mass, and piles up as much water as gives it its true force.
    coefficient = (1.0 - deadrise / (2.0 * jnp.pi)) ** 2
    pile_up = jnp.sqrt(jnp.maximum(0.5 * wedge.mean_coefficient * tangent / coefficient, 1.0))
    wetting = jnp.maximum(rise, widening * tangent) / pile_up
    lower, upper = jnp.split(wetting, [from_the_air])
    wet_at = jnp.concatenate([heights[:1] + jnp.cumsum(lower, 0), heights[from_the_air, None] + jnp.cumsum(upper, 0)])

    spreading = spreading_factor(0.5 * _SLAM_LENGTH * hull_length / (half_breadths[1:] + thinnest))
    gain = 0.5 * jnp.pi * density * coefficient * spreading * jnp.diff(half_breadths**2, axis=0) * length[None]
    # The deck takes the whole waterplane away again.
    waterplane = Layers(
        level=jnp.concatenate([heights[1:] - 0.5 * rise, heights[-1:]]),
        band=thinnest + 0.5 * jnp.concatenate([rise, 0.2 * rise[-1:]]),
        gain=2.0 * length[None] * jnp.concatenate([widening, -half_breadths[-1:]]),
    )
    zero = jnp.zeros_like(length)
    return SlamStrips(
        x=zero,
        y=zero,
        length=length,
        keel=heights[0],
        contact_band=zero + _CONTACT * hull_length,
        mass=Layers(wet_at - 0.5 * wetting, thinnest + wetting, gain),
        waterplane=waterplane,
        pressure_coefficient=wedge.mean_coefficient[0] * spreading[from_the_air - 1],
        force_coefficient=largest((gain / wetting)[:from_the_air], axis=0) / length,
        leading=zero,
    )


def _over_layers(values: Float[Array, "layer strip"]) -> Float[Array, " strip"]:
    """Their sum, written out: XLA's reduction over so short an axis does not vectorise."""
    return sum(values[1:], values[0])


def _weighted(rows: Float[Array, "3 strip"], weights: Float[Array, " 3"]) -> Float[Array, " strip"]:
    return _over_layers(rows * weights[:, None])
