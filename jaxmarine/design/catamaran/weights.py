"""The mass of a catamaran's structure, and the draught at which it floats."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jaxtyping import Array

from jaxmarine._numerics.arrays import Scalar, trapezoid_weights
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.hull.offsets import immersed_areas

_NEWTON_STEPS = 8


class Masses(NamedTuple):
    """Of both `hulls`; of the cross-beams, or the cross-deck's top and webs; of the wet deck; and of the `joints`, in
    which the cross-deck's flanges and webs run on through the hulls."""

    hulls: Scalar
    cross_beams: Scalar
    wet_deck: Scalar
    joints: Scalar

    @property
    def total(self) -> Scalar:
        return self.hulls + self.cross_beams + self.wet_deck + self.joints


def structure_masses(craft: Catamaran, draught: Scalar) -> Masses:
    """Without framing, the bulkheads and the joints count as carried."""
    hulls, deck, beams, framing = craft.hulls, craft.wet_deck, craft.cross_beams, craft.framing
    depth, density, deck_length = craft.depth(draught), craft.metal.density, deck.end - deck.start
    around = hulls.beam * (craft.field("deck").areal_mass() + craft.field("bottom").areal_mass())
    of_hulls = 2.0 * hulls.length * (around + 2.0 * depth * craft.field("side").areal_mass())
    wet_deck = deck_length * deck.mass_per_area
    if framing is not None:
        of_hulls += 2.0 * density * craft.plating.bulkheads * hulls.beam * depth
        wet_deck += deck_length * craft.field("wet_deck").areal_mass(with_frames=beams is not None)
    if beams is None:
        assert framing is not None and craft.plating.web is not None
        # A web has a flat bar of its own thickness at each of the wet deck's longitudinals, as high as they are.
        stiffeners = framing.longitudinals["wet_deck"]
        web = craft.plating.web * (1.0 + stiffeners.section.height / stiffeners.spacing)
        webs = density * web * hulls.deck_height * (deck_length / framing.frame_spacing + 1.0)
        across = webs + deck_length * craft.field("deck").areal_mass(with_frames=False)
        in_joints = webs + deck_length * craft.field("wet_deck").areal_mass(with_frames=False)
    else:
        across = 2.0 * density * jnp.sum(beams.width * beams.flange + beams.depth * beams.web)
        in_joints = (framing is not None) * 2.0 * density * jnp.sum(beams.width * beams.flange + depth * beams.web)
    return Masses(of_hulls, hulls.span * across, hulls.span * wet_deck, 2.0 * hulls.beam * in_joints)


def draught_afloat(craft: Catamaran) -> Scalar:
    """On an even keel. The deck stays as high above the water, so a deeper draught also weighs more."""
    hulls = craft.hulls

    def excess_buoyancy(draught: Scalar) -> Scalar:
        hull = hulls.floating(draught, craft.water_density).hull
        displaced = 2.0 * craft.water_density * trapezoid_weights(hull.x) @ immersed_areas(hull, hull.x)
        return displaced - craft.carried_mass - structure_masses(craft, draught).total

    def newton(_: int, draught: Array) -> Array:
        excess, slope = jax.jvp(excess_buoyancy, (draught,), (jnp.ones(()),))
        return draught - excess / slope

    # With lines that stretch to the draught, both masses are linear in it.
    return jax.lax.fori_loop(0, _NEWTON_STEPS if hulls.to_scale else 1, newton, hulls.lines.draught)
