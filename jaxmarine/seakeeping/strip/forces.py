"""The forces of an ideal fluid along the port half of a hull.

A force per length has the axes `station, mode, cause`. Its six modes are about the centre of gravity (CG), in axes
fixed in the hull. Its eight causes are a unit motion in each mode, and the even and the odd part of a unit wave;
so the causes are even and odd about the centre plane in turn, as the modes are.

With `S(x)` the sway, heave and roll of a section for each mode, the hull's surface moves into the water at
`n . (i we - U d/dx) S`. The pressure is `-rho (i we - U d/dx) phi`. By parts, the force ahead of a cut is

    integral of (i we S + U dS/dx)' P dx  +  U S' P at the cut,      P = rho integral of phi n dl

which holds the speed terms of Salvesen, Tuck and Faltinsen (1970), and their transom terms when the cut is aft.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import equinox as eqx
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Complex, Float, Inexact

from jaxmarine._numerics.arrays import Scalar, trapezoid_weights
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.hull.offsets import OffsetsHull
from jaxmarine.seakeeping.strip.loading import Loading
from jaxmarine.seakeeping.strip.panels import Panels, cut_strips

LineForce: TypeAlias = Inexact[Array, "station 6 8"]

# A section's sway, heave and roll for each mode: at the CG, and their rate along the hull.
_AT_CENTRE = np.eye(6)[1:4]
_SLOPE = np.stack([np.eye(6)[5], -np.eye(6)[4], np.zeros(6)])


class Wave(NamedTuple):
    """One condition. `encounter` is the frequency at which the equation is solved."""

    speed: Scalar
    heading: Scalar
    frequency: Scalar
    encounter: Scalar

    @property
    def number(self) -> Array:
        return self.frequency**2 / GRAVITY


class Disturbance(NamedTuple):
    """What each cause does to the water at each section.

    `inflow` is the speed of each panel into it, and `immersion` how far the undisturbed surface rises up the hull.
    `carrier` is the cause's frequency in a plane fixed in the water.
    """

    inflow: Complex[Array, "station panel 4 parity"]
    immersion: Complex[Array, "station 4 parity"]
    carrier: Float[Array, " 4"]
    encounter: Scalar


# A theory's answer, over the density: the integral of `phi n dl` in sway, heave and roll, and a further upward force.
Reaction: TypeAlias = Callable[[Disturbance], Complex[Array, "station 4 4 parity"]]


class HalfHull(eqx.Module):
    """The strips of the port half, at `x` ahead of the CG. A hull's centreline is `offset` from the centre plane.

    `surge_added_mass` is a share of the displaced mass.
    """

    x: Float[Array, " station"]
    strips: Panels
    offset: Scalar
    density: Scalar
    surge_added_mass: Scalar
    hull_count: int = eqx.field(static=True)

    @property
    def shapes(self) -> Float[Array, "station 3 6"]:
        return self.x[:, None, None] * _SLOPE[None] + _AT_CENTRE[None]

    @property
    def rise(self) -> Float[Array, "station 6"]:
        """How far a hull's centreline rises in each mode."""
        return self.shapes[:, 1] + self.offset * self.shapes[:, 2]

    @property
    def columns(self) -> Float[Array, "station panel"]:
        """The area between each panel and the surface, which is negative above a bulb."""
        return -self.strips.middle.imag * self.strips.edge.real

    @property
    def axial_levers(self) -> Float[Array, "station panel 6"]:
        """How far the middle of each column moves forward in each mode."""
        middle = self.strips.middle
        zero = jnp.zeros_like(middle.real)
        return jnp.stack([zero + 1.0, zero, zero, zero, 0.5 * middle.imag - self.strips.axis, -middle.real], axis=-1)

    def elevation(self, wave: Wave, y: Float[Array, "station point"]) -> Complex[Array, "station point parity"]:
        """The even and odd parts of the unit wave, as each strip feels it.

        A strip takes the wave's mean between its neighbours, with the weights of linear interpolation. Otherwise a
        wave as long as the strips' spacing would push them all in step.
        """
        along, across = wave.number * jnp.cos(wave.heading), wave.number * jnp.sin(wave.heading) * y
        felt = jnp.sinc(along * (self.x[1] - self.x[0]) / (2.0 * jnp.pi)) ** 2 * jnp.exp(-1j * along * self.x)
        return felt[:, None, None] * jnp.stack([jnp.cos(across), -1j * jnp.sin(across)], axis=-1)

    def centreline_elevation(self, wave: Wave) -> Complex[Array, "station parity"]:
        return self.elevation(wave, jnp.full((self.x.size, 1), self.offset))[:, 0]

    def whole(self, line: LineForce) -> Inexact[Array, "6 8"]:
        """The force on both halves."""
        return both_halves(jnp.einsum("x,xic->ic", trapezoid_weights(self.x), line))


def both_halves(force: Inexact[Array, "6 8"]) -> Inexact[Array, "6 8"]:
    """The halves add where mode and cause have the same parity, and cancel elsewhere."""
    return force * np.tile(2.0 * np.eye(2), (3, 4))


def half_hull(hull: OffsetsHull, loading: Loading, density: Scalar, *, stations: int, panels: int) -> HalfHull:
    x = jnp.linspace(hull.x[0], hull.x[-1], stations)
    strips = cut_strips(hull, x, panels=panels, axis=loading.vcg - hull.waterline(loading.lcg))
    # Lamb's coefficient, for the spheroid with the length and volume of one hull and its image in the surface.
    volume = 2.0 / hull.hull_count * trapezoid_weights(x) @ jnp.sum(-strips.middle.imag * strips.edge.real, axis=1)
    eccentricity = jnp.sqrt(1.0 - jnp.minimum(12.0 * volume / (jnp.pi * hull.length**3), 0.9))
    alpha = 2.0 * (1.0 - eccentricity**2) / eccentricity**3 * (jnp.arctanh(eccentricity) - eccentricity)
    offset = jnp.zeros(()) if hull.spacing is None else 0.5 * hull.spacing
    return HalfHull(x - loading.lcg, strips, offset, density, alpha / (2.0 - alpha), hull.hull_count)


def buoyancy(half: HalfHull) -> LineForce:
    """The change of the still water's pressure as the hull moves."""
    strips, (_, heave, roll) = half.strips, jnp.moveaxis(half.shapes[:, None], 2, 0)
    rise = heave + strips.middle.real[..., None] * roll
    force = _pressure_force(
        half, -rise, -strips.edge.real[..., None] * roll, -half.columns[..., None] * _SLOPE[None, 1:2]
    )
    return with_causes(force)


def wave_forces(half: HalfHull, wave: Wave, react: Reaction) -> tuple[LineForce, LineForce]:
    """The radiation, Froude-Krylov and diffraction force per length, and the term that a cut at each station adds."""
    strips, k, sine, cosine = half.strips, wave.number, jnp.sin(wave.heading), jnp.cos(wave.heading)
    normals, depth = strips.normals, strips.middle.imag[..., None]
    surface = half.elevation(wave, strips.middle.real)
    head = surface * jnp.exp(k * depth)
    up, across = k * head, -1j * k * sine * head[..., ::-1]
    along = -1j * cosine * surface * -jnp.expm1(k * depth) * strips.edge.real[..., None]
    change = across * strips.edge.real[..., None] + up * strips.edge.imag[..., None]
    incident = _pressure_force(half, head, change, along)

    rates = 1j * wave.encounter * half.shapes - wave.speed * _SLOPE[None]
    orbital = 1j * GRAVITY / wave.frequency * (across * normals[..., :1] + up * normals[..., 1:2])
    inflow = jnp.concatenate([jnp.einsum("xpi,xij->xpj", normals, rates), -orbital], axis=-1)
    immersion = jnp.concatenate([-half.rise, half.centreline_elevation(wave)], axis=-1)
    carrier = jnp.stack([wave.encounter] * 3 + [wave.frequency])
    causes = Disturbance(inflow.reshape(*inflow.shape[:2], 4, 2), immersion.reshape(-1, 4, 2), carrier, wave.encounter)
    momentum, lift = jnp.split(half.density * react(causes).reshape(-1, 4, 8), [3], axis=1)
    disturbed = jnp.einsum("xij,xic->xjc", -rates.conj(), momentum) + half.rise[:, :, None] * lift

    levers = half.axial_levers
    inertia = wave.encounter**2 * jnp.einsum("xp,xpi,xpj->xij", half.columns, levers, levers)
    pushed = -GRAVITY * wave.encounter / wave.frequency * jnp.einsum("xpi,xpq->xiq", levers, along)
    surging = half.surge_added_mass * half.density * jnp.concatenate([inertia, pushed], axis=-1)
    line = disturbed + surging + jnp.pad(incident, [(0, 0), (0, 0), (6, 0)])
    return line, wave.speed * jnp.einsum("xij,xic->xjc", half.shapes, momentum)


def with_causes(force: Inexact[Array, "station 6 6"]) -> LineForce:
    """A force that motions cause, and waves do not."""
    return jnp.pad(force, [(0, 0), (0, 0), (0, 2)])


def _pressure_force(half: HalfHull, head: Array, change: Array, along: Array) -> Array:
    """The force of a pressure that is known inside the hull too, for each cause on the last axis.

    `head` is the pressure head at each panel's middle and `change` its rise from end to end. `along` is the
    integral over each column of its gradient in x, which gives the axial force by Gauss's theorem.
    """
    width = half.strips.width
    section = -jnp.einsum("xp,xpi,xpc->xic", width, half.strips.normals, head)
    section = section.at[:, 2].add(jnp.einsum("xp,xpc->xc", width**2 / 12.0, change))
    axial = jnp.einsum("xpi,xpc->xic", half.axial_levers, along)
    return half.density * GRAVITY * (jnp.einsum("xij,xic->xjc", half.shapes, section) - axial)
