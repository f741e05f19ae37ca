"""Metal plating on longitudinals and web frames: when it buckles, and the pressure that it can bear.

The buckling stresses are those of linear theory with simply supported edges, as IACS UR S11 takes them, lowered by
Johnson and Ostenfeld's rule for yield. The pressures are those of plastic collapse.
"""

from typing import NamedTuple

import equinox as eqx
import jax.numpy as jnp
from jaxtyping import Array

from jaxmarine._numerics.arrays import Real, Scalar, float_field
from jaxmarine.structure.panels.buckling import with_shear, with_yield
from jaxmarine.structure.panels.permanent_set import plastic_panel

_PLATE = 0.904  # pi^2 / (12 (1 - 0.3^2))
_SHEAR_MODULUS = 0.385  # Over Young's.
_PLATE_RESTRAINT = 0.1  # Of its stiffness, that plating near its own buckling still has against tripping.
_DENT = 0.01  # Of the spacing of the longitudinals.
_LEAST_PLASTIC_SHARE = 0.05
# A web's height and a flange's width over their thickness, in sqrt(E / yield), up to which a plastic hinge can form.
_STOCKY_WEB, _STOCKY_FRAME_WEB, _STOCKY_FLANGE = 1.4, 2.0, 0.8
_UNEVEN = 1.5  # What a load on the middle half of a span does, over the same load on all of it.
_ADDED_MASS = 0.3  # The depth of water that moves with a clamped span, over its length.
_CLAMPED = 22.4  # A clamped beam's first frequency, over sqrt(EI / (m l^4)).


class TeeBar(eqx.Module):
    """A tee of one thickness. With no `width` it is a flat bar."""

    height: Scalar = float_field()
    width: Scalar = float_field()
    wall: Scalar = float_field()

    @property
    def area(self) -> Scalar:
        return (self.height + self.width) * self.wall

    def thinned(self, loss: Real) -> "TeeBar":
        return TeeBar(self.height, self.width, self.wall - loss)

    def second_moment(self, plate_area: Array) -> Array:
        """With this much plating at its foot."""
        first = self.height * self.wall * (0.5 * self.height + self.width)
        second = self.height**2 * self.wall * (self.height / 3.0 + self.width)
        return second - first**2 / (self.area + plate_area)

    def plastic_modulus(self, plate_area: Array) -> Array:
        """The axis is in the plating, or as far up the web as balances the areas."""
        axis = jnp.clip(0.5 * (self.area - plate_area) / self.wall, 0.0, self.height)
        return self.wall * (self.height * (0.5 * self.height + self.width) - axis**2)


class Critical(NamedTuple):
    """The elastic stresses at which a panel buckles: its plating in three ways, and then its members in three."""

    along: Array
    across: Array
    shear: Array
    column: Array
    tripping: Array
    between_supports: Array


class Stresses(NamedTuple):
    """In the plane of a panel: the most compression along and across its longitudinals, shear, and the most of either
    sign along them."""

    along: Array
    across: Array
    shear: Array
    largest: Array


class Pressure(NamedTuple):
    """A `steady` pressure; and a slam, with its mean pressure on a rigid surface, its speed, and the force on each
    metre of the hull's length. That last is what a frame feels, since the pressure covers only part of its span."""

    steady: Real
    slam: Real = 0.0
    slam_speed: Real = 1.0
    water_density: Real = 1025.0
    line_load: Real = 0.0


class StiffenedPanel(NamedTuple):
    """`plate` on longitudinals `spacing` apart, which span `length` between frames, which span `frame_span`."""

    plate: Array
    longitudinal: TeeBar
    spacing: Array
    frame: TeeBar
    length: Array
    frame_span: Array
    modulus: Scalar
    yield_stress: Scalar

    @property
    def spread_thickness(self) -> Array:
        return self.plate + self.longitudinal.area / self.spacing

    @property
    def critical(self) -> Critical:
        bar, modulus, squareness = self.longitudinal, self.modulus, (self.spacing / self.length) ** 2
        plate = _PLATE * modulus * (self.plate / self.spacing) ** 2
        polar = bar.height**2 * bar.wall * (bar.height / 3.0 + bar.width) + bar.wall * bar.width**3 / 12.0
        warping = bar.height**2 * bar.wall * (bar.width**3 / 12.0 + bar.height * bar.wall**2 / 36.0)
        foot = modulus / (3.0 * self.spacing / (_PLATE_RESTRAINT * self.plate**3) + 4.0 * bar.height / bar.wall**3)
        warped = jnp.maximum(modulus * warping * (jnp.pi / self.length) ** 2, 2.0 * jnp.sqrt(modulus * warping * foot))
        stiffness = modulus * bar.second_moment(self.spacing * self.plate) / self.spacing
        foundation = modulus * self.frame.second_moment(self._frame_flange) * (jnp.pi / self.frame_span) ** 4
        return Critical(
            along=4.0 * plate,
            across=(1.0 + squareness) ** 2 * plate,
            shear=(5.34 + 4.0 * jnp.minimum(squareness, 1.0)) * plate,
            column=stiffness * (jnp.pi / self.length) ** 2 / self.spread_thickness,
            tripping=(_SHEAR_MODULUS * modulus * bar.area * bar.wall**2 / 3.0 + warped) / polar,
            # The frames are springs under the longitudinals, which may buckle over several of them.
            between_supports=2.0 * jnp.sqrt(stiffness * foundation / self.length) / self.spread_thickness,
        )

    def buckling_usage(self, stress: Stresses) -> Array:
        """One over the buckling factor of the plating and of each way for the members, along a new first axis."""
        elastic, limit = self.critical, self.yield_stress
        squeezed = stress.along / with_yield(elastic.along, limit) + stress.across / with_yield(elastic.across, limit)
        plating = with_shear(squeezed, stress.shear / with_yield(elastic.shear, limit / 3.0**0.5))
        members = (elastic.column, elastic.tripping, elastic.between_supports)
        return jnp.stack(jnp.broadcast_arrays(plating, *(stress.along / with_yield(one, limit) for one in members)))

    def pressure_usage(self, pressure: Pressure, stress: Stresses) -> dict[str, Array]:
        """Each member's load over what leaves a dent of 1 % in the plating, or collapses a clamped stiffener.

        A stress s along the longitudinals lowers their plastic moment, and the plating's, by `1 - (s / yield)^2`.
        """
        left = self.yield_stress * jnp.maximum(1.0 - (stress.largest / self.yield_stress) ** 2, _LEAST_PLASTIC_SHARE)
        plating = plastic_panel(yield_stress=left, thickness=self.plate, length=self.length, width=self.spacing)
        on_plating = cushioned(pressure, _PLATE * self.modulus * self.plate**3 / jnp.pi**2, self.spacing)

        on_frame = pressure._replace(slam=jnp.minimum(pressure.slam, _UNEVEN * pressure.line_load / self.frame_span))

        def member(on: Pressure, bar: TeeBar, plate_area: Array, pitch: Array, span: Array, strength: Array) -> Array:
            load = cushioned(on, self.modulus * bar.second_moment(plate_area) / pitch, span) * pitch * span
            bending = load * span / (16.0 * strength * bar.plastic_modulus(plate_area))
            return jnp.hypot(bending, 0.5 * load * 3.0**0.5 / (self.yield_stress * bar.height * bar.wall))

        return {
            "plating": on_plating / plating.pressure(_DENT * self.spacing),
            "longitudinal": member(
                pressure, self.longitudinal, self.spacing * self.plate, self.spacing, self.length, left
            ),
            "frame": member(on_frame, self.frame, self._frame_flange, self.length, self.frame_span, self.yield_stress),
        }

    @property
    def _frame_flange(self) -> Array:
        """The area of plating that works with a frame: over a sixth of its span, or its spacing if that is less."""
        return self.plate * jnp.minimum(self.length, self.frame_span / 6.0)


def slenderness_usage(bar: TeeBar, *, modulus: Scalar, yield_stress: Scalar, frame: bool) -> Array:
    """The web's and the flange's, each over the most at which it yields before it buckles."""
    limits = jnp.array([_STOCKY_FRAME_WEB if frame else _STOCKY_WEB, _STOCKY_FLANGE]) * jnp.sqrt(modulus / yield_stress)
    return jnp.stack([bar.height, bar.width]) / (bar.wall * limits)


def wall_buckling_usage(
    *, thickness: Array, breadth: Array, length: Array, compression: Array, shear: Array, modulus: Scalar, limit: Scalar
) -> Array:
    """One over the buckling factor of a bare plate, which is compressed along its `length`. `limit` is its yield."""
    shorter, longer = jnp.minimum(breadth, length), jnp.maximum(breadth, length)
    in_compression = 4.0 * _PLATE * modulus * (thickness / breadth) ** 2
    in_shear = (5.34 + 4.0 * (shorter / longer) ** 2) * _PLATE * modulus * (thickness / shorter) ** 2
    return with_shear(compression / with_yield(in_compression, limit), shear / with_yield(in_shear, limit / 3.0**0.5))


def cushioned(pressure: Pressure, stiffness: Array, span: Array) -> Array:
    """The steady pressure that loads a clamped span as much as the worse of the two does. `stiffness` is EI per width.

    A slam that is over before the span has moved only gives it and its water the speed of entry (Faltinsen 1997). That
    is worth a pressure of `mass x frequency x speed`, which a slam's tends to as it grows shorter and harder.
    """
    water = _ADDED_MASS * pressure.water_density * span
    hydroelastic = _CLAMPED * jnp.sqrt(stiffness * water) / span**2 * pressure.slam_speed
    return jnp.maximum(pressure.steady, hydroelastic * jnp.tanh(pressure.slam / hydroelastic))
