"""A catamaran's design: its hulls, its cross-deck, its service and its limits."""

import equinox as eqx
import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, float_field, optional_float_field
from jaxmarine.design.seagoing.framing import Field, Framing, Metal
from jaxmarine.design.seagoing.hydrodynamics import Floating
from jaxmarine.design.seagoing.seas import Courses, Seas, hull_frequencies, wave_amplitudes
from jaxmarine.design.welds import Weld
from jaxmarine.hull import OffsetsHull


class Hulls(eqx.Module):
    """Two like hulls, `spacing` apart between centrelines, with the deck `deck_height` above the wet deck.

    The water meets their `lines`, as `Floating` takes them. The structure of each is a box of its `beam`, from end to
    end. No part of the bottom slams at less than `least_deadrise`.
    """

    lines: OffsetsHull
    to_scale: bool = eqx.field(static=True, kw_only=True)
    beam: Scalar = float_field(kw_only=True)
    spacing: Scalar = float_field(kw_only=True)
    deck_height: Scalar = float_field(kw_only=True)
    least_deadrise: Scalar = float_field(kw_only=True)

    @property
    def length(self) -> Scalar:
        return self.lines.length

    @property
    def span(self) -> Scalar:
        """The cross-deck's clear width."""
        return self.spacing - self.beam

    def floating(self, draught: Scalar, water_density: Scalar) -> Floating:
        return Floating(self.lines, self.to_scale, water_density, draught, beam=self.beam, spacing=self.spacing)


class Plating(eqx.Module):
    """Thicknesses as built. `wet_deck` is that of a framed one, and `web` that of a cross-deck's frames.

    `bulkheads` is the sum of those of one hull's bulkheads.
    """

    deck: Scalar = float_field(kw_only=True)
    bottom: Scalar = float_field(kw_only=True)
    side: Scalar = float_field(kw_only=True)
    bulkheads: Scalar = float_field(kw_only=True)
    wet_deck: Scalar | None = optional_float_field()
    web: Scalar | None = optional_float_field()


class WetDeck(eqx.Module):
    """From `start` to `end`, `clearance` above the water. `mass_per_area` is whatever its scantlings do not give."""

    clearance: Scalar = float_field(kw_only=True)
    start: Scalar = float_field(kw_only=True)
    end: Scalar = float_field(kw_only=True)
    deadrise: Scalar = float_field(kw_only=True)
    mass_per_area: Scalar = float_field(kw_only=True)


class CrossBeams(eqx.Module):
    """Boxes that stand on the wet deck at `x`, and alone join the hulls. `bays` counts those of the hull before each,
    and after the last."""

    x: Float[Array, " beam"] = float_field(kw_only=True)
    width: Float[Array, " beam"] = float_field(kw_only=True)
    depth: Float[Array, " beam"] = float_field(kw_only=True)
    flange: Float[Array, " beam"] = float_field(kw_only=True)
    web: Float[Array, " beam"] = float_field(kw_only=True)
    names: tuple[str, ...] = eqx.field(static=True, kw_only=True)
    bays: tuple[int, ...] = eqx.field(static=True, kw_only=True)


class Profile(eqx.Module):
    """Long-crested seas, with the seconds a year spent in each. They come from either side equally often.

    Where `regular` is 1, `height` and `period` are those of a regular wave; where it is 0, Hs and Tp.
    """

    height: Float[Array, " state"] = float_field(kw_only=True)
    period: Float[Array, " state"] = float_field(kw_only=True)
    gamma: Float[Array, " state"] = float_field(kw_only=True)
    regular: Float[Array, " state"] = float_field(kw_only=True)
    speed: Float[Array, " state"] = float_field(kw_only=True)
    heading: Float[Array, " state"] = float_field(kw_only=True)
    exposure: Float[Array, " state"] = float_field(kw_only=True)

    def courses(self, length: Scalar) -> Courses:
        regular = self.regular[:, None] > 0.5
        frequencies = jnp.where(regular, 2.0 * jnp.pi / self.period[:, None], hull_frequencies(length)[None])
        return Courses(self.speed, self.heading[:, None], frequencies)

    def seas(self, length: Scalar) -> Seas:
        """On each course, and then on its mirror image."""
        frequencies, regular = hull_frequencies(length), self.regular > 0.5
        random = jax.vmap(wave_amplitudes, (None, 0, 0, 0))(frequencies, self.height, self.period, self.gamma)
        amplitude = jnp.where(regular[:, None], jnp.zeros_like(random).at[:, 0].set(0.5 * self.height), random)
        return Seas(*(jnp.repeat(one[:, None], 2, axis=0) for one in (amplitude, regular, 0.5 * self.exposure)))


class Limits(eqx.Module):
    """Allowable stresses in Pa under the loads of `return_period_years`, and any limits on life and on mass."""

    stress: Scalar = float_field(kw_only=True)
    shear_stress: Scalar = float_field(kw_only=True)
    return_period_years: Scalar = float_field(kw_only=True)
    life_years: Scalar | None = optional_float_field()
    structure_mass: Scalar | None = optional_float_field()


class Catamaran(eqx.Module):
    """A design. It carries `carried_mass`, of which `deck_share` is on the cross-deck, spread so that it floats level.

    With no `cross_beams`, the cross-deck is the deck and the wet deck, on a plate web at every frame.
    """

    hulls: Hulls
    plating: Plating
    wet_deck: WetDeck
    cross_beams: CrossBeams | None
    framing: Framing | None
    metal: Metal
    carried_mass: Scalar = float_field(kw_only=True)
    deck_share: Scalar = float_field(kw_only=True)
    water_density: Scalar = float_field(kw_only=True)
    profile: Profile = eqx.field(kw_only=True)
    weld: Weld = eqx.field(kw_only=True)
    limits: Limits = eqx.field(kw_only=True)

    def field(self, name: str) -> Field:
        """One of "deck", "bottom", "side" and "wet_deck"."""
        return Field(name, getattr(self.plating, name), self.metal, self.framing)

    def depth(self, draught: Scalar) -> Scalar:
        return draught + self.wet_deck.clearance + self.hulls.deck_height
