"""A catamaran's constraints under the extreme loads: stress, buckling, and the pressure on its plating."""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, largest
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.design.catamaran.craft import Catamaran, CrossBeams
from jaxmarine.design.catamaran.layout import Layout
from jaxmarine.design.catamaran.responses import DECK_STRIPS
from jaxmarine.design.problem import Constraint, at_most
from jaxmarine.design.seagoing.framing import Framing, factor_at_least, panel_constraints, steady_pressures
from jaxmarine.design.seagoing.lifetime import LifetimeLoads
from jaxmarine.structure.panels.stiffened import Pressure, Stresses, TeeBar, wall_buckling_usage

LOWER, UPPER = slice(0, None, 2), slice(1, None, 2)  # Among the gauges of a beam's flanges.


class Extremes(NamedTuple):
    """The lifetime's stresses, with still water's, by the name of their group of gauges."""

    envelope: Float[Array, "2 gauge"]
    rows: dict[str, np.ndarray]

    def largest(self, name: str) -> Array:
        return largest(self.envelope[:, self.rows[name]], axis=0)

    def compression(self, name: str) -> Array:
        return jnp.maximum(self.envelope[1, self.rows[name]], 0.0)

    def across(self, beam: str) -> Array:
        """The most compression across each bay of a beam's flanges."""
        return jnp.maximum(self.compression(f"{beam}_middle"), self.compression(f"{beam}_end"))


def stress_constraints(craft: Catamaran, layout: Layout, stress: Extremes) -> dict[str, Constraint]:
    sheared = ["hull_side", *(f"{name}_{part}" for name in layout.names for part in ("web", "joint", "flange"))]
    limits = {f"{name}_stress_mpa": (name, craft.limits.stress) for name in layout.hot_spots}
    limits |= {f"{name}_shear_stress_mpa": (name, craft.limits.shear_stress) for name in sheared}
    return {key: at_most(stress.largest(name), limit, unit=1e6) for key, (name, limit) in limits.items()}


def framing_constraints(
    craft: Catamaran, framing: Framing, layout: Layout, stress: Extremes, loads: LifetimeLoads, draught: Scalar
) -> dict[str, Constraint]:
    """The largest stresses of every kind are taken to act together."""
    hulls, density, none = craft.hulls, craft.water_density, jnp.zeros(())
    steady = steady_pressures(length=hulls.length, depth=craft.depth(draught), water_density=density)

    of_wet_deck = np.arange(loads.contact_speed.size) < DECK_STRIPS
    on_bottom = loads.pressure(steady["bottom"], slammed=~of_wet_deck, water_density=density)
    on_wet_deck = loads.pressure(density * GRAVITY * hulls.deck_height, slammed=of_wet_deck, water_density=density)

    def along(name: str) -> Stresses:
        return Stresses(stress.compression(name), none, none, stress.largest(name))

    deck, bottom = along("hull_deck"), along("hull_bottom")
    shear = largest(stress.largest("hull_side").reshape(deck.along.size, -1))
    side = Stresses(jnp.maximum(deck.along, bottom.along), none, shear, jnp.maximum(deck.largest, bottom.largest))
    checks = {
        "deck": (craft.field("deck").panel(hulls.beam), deck, Pressure(steady["deck"])),
        "bottom": (craft.field("bottom").panel(hulls.beam), bottom, on_bottom),
        "side": (craft.field("side").panel(draught + craft.wet_deck.clearance), side, Pressure(steady["side"])),
    }
    if craft.cross_beams is None:
        assert craft.plating.web is not None
        # Between the two decks a web works as a tee of its full depth, with about as much plating for a flange.
        web = TeeBar(hulls.deck_height, hulls.span / 6.0, craft.plating.web)
        lower, upper = (in_flange(stress, layout.names[0], level) for level in (LOWER, UPPER))
        checks["wet_deck"] = (craft.field("wet_deck").panel(hulls.span, web), lower, on_wet_deck)
        checks["cross_deck"] = (craft.field("deck").panel(hulls.span, web), upper, Pressure(steady["deck"]))
        constraints = _web_buckling(craft, framing, stress, layout.names[0])
    else:
        checks["wet_deck"] = (craft.field("wet_deck").panel(hulls.span), Stresses(none, none, none, none), on_wet_deck)
        constraints = _box_buckling(craft, craft.cross_beams, framing, stress, layout.names)
    for name, (panel, in_plane, pressure) in checks.items():
        constraints |= panel_constraints(name, panel, framing, in_plane, pressure)
    if craft.cross_beams is not None:
        del constraints["wet_deck_buckling_factor"]  # Between boxes it bears no load in its plane.
    return constraints


def in_flange(stress: Extremes, beam: str, level: slice) -> Stresses:
    along, shear = f"{beam}_along", stress.largest(f"{beam}_flange")
    return Stresses(
        *(one[level] for one in (stress.compression(along), stress.across(beam), shear, stress.largest(along)))
    )


def _web_buckling(craft: Catamaran, framing: Framing, stress: Extremes, name: str) -> dict[str, Constraint]:
    """Between the flat bars that stand on a web, in shear and under the mean of its two edges' compression."""
    assert craft.plating.web is not None
    between_bars, depth = framing.longitudinals["wet_deck"].spacing, craft.hulls.deck_height
    # A plate in pure bending buckles at six times the stress that it does in compression.
    bending = largest(stress.across(name)) / 6.0
    thickness = craft.plating.web - craft.metal.corrosion
    squeezed = bending * (2.0 / (depth / between_bars + between_bars / depth)) ** 2
    return {
        f"{name}_{part}_buckling_factor": factor_at_least(
            _wall(craft, framing, thickness, depth, between_bars, squeezed, stress.largest(f"{name}_{part}")),
            framing.buckling_factor,
        )
        for part in ("web", "joint")
    }


def _box_buckling(
    craft: Catamaran, beams: CrossBeams, framing: Framing, stress: Extremes, names: tuple[str, ...]
) -> dict[str, Constraint]:
    """Every wall of a box is a bare plate."""
    constraints, hulls, loss = {}, craft.hulls, craft.metal.corrosion
    for index, name in enumerate(names):
        flange, web, squeezed = beams.flange[index] - loss, beams.web[index] - loss, stress.across(name)
        walls = {
            "flange": (flange, beams.width[index], hulls.span, squeezed),
            "web": (web, beams.depth[index], hulls.span, largest(squeezed) / 6.0),
            "joint": (web, beams.depth[index], hulls.beam, largest(squeezed) / 6.0),
        }
        for part, wall in walls.items():
            usage = _wall(craft, framing, *wall, stress.largest(f"{name}_{part}"))
            constraints[f"{name}_{part}_buckling_factor"] = factor_at_least(usage, framing.buckling_factor)
    return constraints


def _wall(
    craft: Catamaran, framing: Framing, thickness: Array, breadth: Array, length: Array, squeezed: Array, shear: Array
) -> Array:
    return wall_buckling_usage(
        thickness=thickness,
        breadth=breadth,
        length=length,
        compression=squeezed,
        shear=shear,
        modulus=craft.metal.youngs_modulus,
        limit=framing.yield_stress,
    )
