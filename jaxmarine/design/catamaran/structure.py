"""A catamaran's port half as membranes, with its masses."""

from typing import NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, trapezoid_weights
from jaxmarine.design.catamaran.craft import Catamaran, CrossBeams, Hulls, WetDeck
from jaxmarine.design.catamaran.layout import INNER, Layout, Wall, layout_of
from jaxmarine.design.catamaran.weights import draught_afloat, structure_masses
from jaxmarine.design.seagoing.framing import Metal
from jaxmarine.design.seagoing.hydrodynamics import SLICES, slice_middles
from jaxmarine.hull.offsets import OffsetsHull, immersed_areas, wetted_contours
from jaxmarine.structure.girder.membranes import Membranes
from jaxmarine.structure.girder.sections import lewis_added_mass, three_dimensional_reduction

_SHORTEST_PART = 0.005  # Of the length.
_LEAST_GAP = 0.02  # Of the deck's height: the least that a box's top is drawn below the deck.
_WIDEST_BOX = 0.9  # Of the room between its neighbours.
_CARRIED_LOW = 0.6  # Assumed: the share of a hull's load that lies on its bottom. The rest is at the wet deck's level.
_BALANCING_STEPS = 8


class Sheet(NamedTuple):
    """A field's thickness along the hull, and that of its bare plate, if that is less."""

    along: Scalar
    plate: Scalar | None

    @property
    def thicknesses(self) -> Float[Array, " 3"]:
        plate = self.along if self.plate is None else self.plate
        return jnp.stack([self.along, plate, plate])


class HalfStructure(NamedTuple):
    """At each node: the structure's `own` mass, what it carries, and the `water` that moves with it along each axis."""

    layout: Layout
    stations: Float[Array, " station"]
    membranes: Membranes
    own: Float[Array, " node"]
    carried: Float[Array, " node"]
    water: Float[Array, "node 3"]

    @property
    def mass(self) -> Float[Array, " node"]:
        return self.own + self.carried

    @property
    def centre(self) -> Float[Array, " 3"]:
        """Of gravity."""
        return (self.mass @ self.membranes.points / jnp.sum(self.mass)).at[1].set(0.0)

    @property
    def gyradii(self) -> Float[Array, " 2"]:
        """In roll and in pitch."""
        x, y, z = self.mass @ (self.membranes.points - self.centre[None]) ** 2 / jnp.sum(self.mass)
        return jnp.sqrt(jnp.stack([y + z, x + z]))

    def along_hull(self, x: Float[Array, " point"]) -> Float[Array, "point node"]:
        """Each node's share of a point, by its station alone."""
        return _shares(x, self.stations)[:, self.layout.nodes[:, 0]]


class Equivalent(eqx.Module):
    """A catamaran with its stiffeners spread out, after corrosion. `webs` and `bulkheads` are thicknesses in a metre
    of its length. `hull_mass` and `deck_mass` are the structure's, of both hulls and of what is between them."""

    hulls: Hulls
    wet_deck: WetDeck
    beams: CrossBeams | None
    sheets: dict[str, Sheet]
    webs: Scalar | None
    bulkheads: Scalar
    metal: Metal
    draught: Scalar
    hull_mass: Scalar
    deck_mass: Scalar
    carried_mass: Scalar
    deck_share: Scalar
    water_density: Scalar

    @classmethod
    def of(cls, craft: Catamaran) -> "Equivalent":
        beams, framing, loss, draught = craft.cross_beams, craft.framing, craft.metal.corrosion, draught_afloat(craft)
        fields = [craft.field(name) for name in ("deck", "bottom", "side", *(["wet_deck"] if beams is None else []))]
        masses, webs = structure_masses(craft, draught), None
        if beams is None:
            assert framing is not None and craft.plating.web is not None
            webs = (craft.plating.web - loss) / framing.frame_spacing
        else:
            beams = eqx.tree_at(lambda one: (one.flange, one.web), beams, (beams.flange - loss, beams.web - loss))
        return cls(
            hulls=craft.hulls,
            wet_deck=craft.wet_deck,
            beams=beams,
            sheets={field.name: Sheet(field.along, None if framing is None else field.plate) for field in fields},
            webs=webs,
            bulkheads=craft.plating.bulkheads / craft.hulls.length,
            metal=craft.metal,
            draught=draught,
            hull_mass=masses.hulls + masses.joints,
            deck_mass=masses.cross_beams + masses.wet_deck,
            carried_mass=craft.carried_mass,
            deck_share=craft.deck_share,
            water_density=craft.water_density,
        )

    @property
    def hull(self) -> OffsetsHull:
        return self.hulls.floating(self.draught, self.water_density).hull

    @property
    def wet_deck_level(self) -> Scalar:
        return self.draught + self.wet_deck.clearance

    @property
    def cross_deck_axis(self) -> Scalar:
        """The height of the middle of the cross-deck."""
        return self.wet_deck_level + 0.5 * (self.hulls.deck_height if self.beams is None else self.beams.depth.mean())

    def half(self) -> HalfStructure:
        layout, edges, metal = layout_of(self.beams), self._edges(), self.metal
        parts = zip(edges[:-1], edges[1:], layout.bays, strict=True)
        stations = jnp.concatenate([*(jnp.linspace(*part, endpoint=False) for part in parts), edges[-1:]])
        thickness = self._thickness(layout, stations, edges)
        membranes = Membranes.of(
            layout.mesh,
            self._points(layout, stations, edges),
            thickness,
            youngs_modulus=metal.youngs_modulus,
            shear_modulus=metal.shear_modulus,
        )
        volume, between = membranes.area * thickness[:, 0], layout.between_hulls
        density = jnp.where(between, self.deck_mass / (volume @ between), self.hull_mass / (volume @ ~between))
        own = membranes.lumped(0.5 * density * volume)
        bare = HalfStructure(layout, stations, membranes, own, jnp.zeros_like(own), jnp.zeros_like(membranes.points))
        return bare._replace(carried=self._carried(bare), water=self._water(bare))

    def _edges(self) -> Float[Array, " edge"]:
        """The hull's aft end, both edges of each beam, and the stem."""
        length, beams = self.hulls.length, self.beams
        ends = jnp.array([_SHORTEST_PART, 1.0 - _SHORTEST_PART]) * length
        if beams is None:
            inside = jnp.clip(jnp.stack([self.wet_deck.start, self.wet_deck.end]), *ends)
        else:
            between, reach = 0.5 * (beams.x[1:] + beams.x[:-1]), 0.5 * _WIDEST_BOX * jnp.diff(beams.x)
            aft = jnp.maximum(beams.x - 0.5 * beams.width, jnp.append(ends[0], beams.x[1:] - reach))
            fore = jnp.minimum(beams.x + 0.5 * beams.width, jnp.append(beams.x[:-1] + reach, ends[1]))
            shortest = jnp.minimum(_SHORTEST_PART * length, 0.2 * jnp.min(between - beams.x[:-1]))
            aft = aft.at[-1].min(fore[-1] - shortest)
            inside = jnp.stack([aft, fore.at[0].max(aft[0] + shortest)], axis=1).ravel()
        return jnp.concatenate([jnp.zeros(1), inside, length[None]])

    def _points(self, layout: Layout, stations: Array, edges: Array) -> Float[Array, "node 3"]:
        hulls, wet_deck, (station, line, level) = self.hulls, self.wet_deck_level, layout.nodes.T
        across = jnp.append(0.25 * hulls.span * np.arange(INNER + 1), 0.5 * hulls.span + hulls.beam)
        if self.beams is None:
            middle: list[Array] = [0.5 * wet_deck, wet_deck]
        else:
            depth = jnp.minimum(self.beams.depth, (1.0 - _LEAST_GAP) * hulls.deck_height)
            middle = [wet_deck, wet_deck + jnp.interp(stations, edges[1:-1], jnp.repeat(depth, 2))]
        levels = jnp.stack(jnp.broadcast_arrays(0.0 * stations, *middle, wet_deck + hulls.deck_height))
        return jnp.stack([stations[station], across[line], levels[level, station]], axis=1)

    def _thickness(self, layout: Layout, stations: Array, edges: Array) -> Float[Array, "membrane 3"]:
        """A diaphragm stands for the bulkheads and the webs near its station."""
        sheets, beams = {name: sheet.thicknesses for name, sheet in self.sheets.items()}, self.beams
        in_beam, bulkheads = layout.beam_of_station >= 0, self.bulkheads * trapezoid_weights(stations)
        if beams is None:
            assert self.webs is not None
            webs = self.webs * trapezoid_weights(jnp.clip(stations, edges[1], edges[2]))
            lower, upper, diaphragms = sheets["wet_deck"], sheets["deck"], bulkheads
        else:
            # A box that had to be drawn narrower keeps the area of its flanges.
            flange = (beams.flange * beams.width / jnp.diff(edges)[1::2])[np.append(layout.beam_of_bay, 0), None]
            lower = upper = flange
            webs = jnp.where(in_beam, beams.web[layout.beam_of_station], 0.0)
            diaphragms = bulkheads + webs
        by_wall = {
            Wall.DECK: sheets["deck"],
            Wall.BOTTOM: sheets["bottom"],
            Wall.SIDE: sheets["side"],
            Wall.LOWER_FLANGE: lower,
            Wall.UPPER_FLANGE: upper,
            Wall.WEB: webs[:, None],
            Wall.JOINT: (bulkheads + webs)[:, None],
            Wall.DIAPHRAGM: diaphragms[:, None],
        }
        table = jnp.stack([jnp.broadcast_to(by_wall[wall], (stations.size, 3)) for wall in Wall])
        return table[layout.wall, layout.place]

    def _carried(self, half: HalfStructure) -> Float[Array, " node"]:
        """In the hulls it follows the buoyancy, and on the cross-deck the wet deck. It is tilted to float level."""
        layout, deck, x = half.layout, self.wet_deck, slice_middles(self.hull)
        (_, line, level), (lower, upper), areas = layout.nodes.T, layout.levels, immersed_areas(self.hull, x)
        in_section = 0.5 * (line >= INNER) * (_CARRIED_LOW * (level == 0) + (1.0 - _CARRIED_LOW) * (level == lower))
        in_hull = in_section * (areas @ half.along_hull(x)) / jnp.sum(areas)
        on_deck = on_cross_deck(half, deck.start + (deck.end - deck.start) * (np.arange(SLICES) + 0.5) / SLICES, upper)
        even = 0.5 * self.carried_mass * ((1.0 - self.deck_share) * in_hull + self.deck_share * on_deck.mean(axis=0))
        arm = (half.membranes.points[:, 0] - areas @ x / jnp.sum(areas)) / self.hulls.length

        def tilted(tilt: Array) -> Array:
            return jnp.sum(even) * even * jnp.exp(tilt * arm) / (even @ jnp.exp(tilt * arm))

        def newton(_: int, tilt: Array) -> Array:
            moment, slope = jax.jvp(lambda one: (half.mass + tilted(one)) @ arm, (tilt,), (jnp.ones(()),))
            return tilt - jnp.clip(moment / slope, -1.0, 1.0)

        return tilted(jax.lax.fori_loop(0, _BALANCING_STEPS, newton, jnp.zeros(())))

    def _water(self, half: HalfStructure) -> Float[Array, "node 3"]:
        """Lewis's added mass upwards, and sideways that of any half ellipse which makes no waves."""
        hull, density, x = self.hull, self.water_density, slice_middles(self.hull)
        keel, waterline = wetted_contours(hull, x, 1).T
        heave = lewis_added_mass(2.0 * waterline.real, -keel.imag, immersed_areas(hull, x), density=density)
        reduction = three_dimensional_reduction(self.hulls.beam, hull.length) * hull.length / SLICES
        by_slice = reduction * jnp.stack([0.0 * heave, 2.0 / jnp.pi * density * keel.imag**2, heave])
        _, line, level = half.layout.nodes.T
        first_level = self.wet_deck_level / half.layout.levels[0]
        higher = jnp.minimum(0.5 * self.draught / first_level, 1.0)
        in_section = 0.5 * (line >= INNER) * ((1.0 - higher) * (level == 0) + higher * (level == 1))
        return in_section[:, None] * (by_slice @ half.along_hull(x)).T


def on_cross_deck(half: HalfStructure, x: Float[Array, " point"], level: int) -> Float[Array, "point node"]:
    """Each node's share of a load that is spread across the half of the cross-deck, at each x."""
    station, line, own_level = half.layout.nodes.T
    held = np.flatnonzero(half.layout.beam_of_station >= 0)
    by_station = jnp.zeros((x.size, half.stations.size)).at[:, held].set(_shares(x, half.stations[held]))
    return by_station[:, station] * (np.array([0.25, 0.5, 0.25, 0.0])[line] * (own_level == level))[None]


def _shares(x: Float[Array, " point"], stations: Float[Array, " station"]) -> Float[Array, "point station"]:
    return jax.vmap(lambda one: jnp.interp(x, stations, one), out_axes=1)(jnp.eye(stations.size))
