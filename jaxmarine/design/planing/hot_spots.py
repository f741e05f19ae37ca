"""The fatigue damage of each member of a planing craft, at the worst station of each zone."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import largest
from jaxmarine.design.chain import YEARLY_CYCLES
from jaxmarine.design.planing.channels import Order
from jaxmarine.design.planing.craft import PlaningCraft
from jaxmarine.design.planing.endurance import Endurance
from jaxmarine.design.planing.influence import Influence
from jaxmarine.design.planing.lifetime import FatigueLoads, Load, LongTermLoads
from jaxmarine.design.problem import Constraint
from jaxmarine.structure import Laminate, Sandwich

_LEAST_STRESS = 1e3  # Pa. It keeps the logarithm of an unloaded place's damage finite.
_LEAST_CURVE_FACTOR = 1e-9  # Likewise, for a place whose cycles all lie under the cut-off.


class HotSpot(NamedTuple):
    """A stress in one direction in one member, as a linear function of the loads.

    The member's strain is `per_pressure` times the panel's and the bay's pressure, at each of its places, plus
    `per_moment` times the sagging moment. `load` is the pressure that mostly drives it.
    """

    member: str
    endurance: Endurance
    order: Order
    load: Load
    modulus: Float[Array, " zone"]
    per_pressure: Float[Array, "zone 2 place"]
    per_moment: Float[Array, "zone station"]


class FatigueResults(NamedTuple):
    """At each member's worst place, the yearly damage by sea state and the equivalent stress; and the constraints."""

    damage: dict[str, Array]
    stress: dict[str, Array]
    constraints: dict[str, Constraint]


def fatigue_results(
    craft: PlaningCraft, unit: Influence, lifetime: LongTermLoads, slam_factors: Float[Array, "zone 2"]
) -> FatigueResults:
    """Each member is named `zone.member`. The deck is one member, with places in every zone."""
    results, life = FatigueResults({}, {}, {}), craft.limits.life_years
    spots = hot_spots(craft, unit, lifetime.station_x.shape)
    for member in dict.fromkeys(spot.member for spot in spots):
        own = [spot for spot in spots if spot.member == member]
        by_state = jnp.concatenate([yearly_damage(spot, lifetime, slam_factors) for spot in own], axis=1)
        modulus = jnp.repeat(jnp.stack([spot.modulus for spot in own], axis=1), 2, axis=1)
        names = [f"{zone.name}.{member}" for zone in craft.structure.zones]
        if member == "deck":
            names, by_state, modulus = [member], by_state.reshape(1, -1, by_state.shape[-1]), modulus.reshape(1, -1)
        endurance, by_place = own[0].endurance, by_state.sum(axis=-1)
        worst = jnp.arange(len(names)), jnp.argmax(by_place, axis=1)
        damage, years = by_state[worst], 1.0 / by_place[worst]
        stress = endurance.stress_for(by_place[worst] / YEARLY_CYCLES, modulus[worst])
        results.damage.update(zip(names, damage, strict=True))
        results.stress.update(zip(names, stress, strict=True))
        if life is None:
            continue
        usage = (by_place * life) ** (1.0 / endurance.curve.slope)
        for name, lasts, used in zip(names, years, usage, strict=True):
            constraint = Constraint(lasts, life, used, hot_spot=name)
            results.constraints[f"{name}_life_years"] = constraint
    return results


def hot_spots(craft: PlaningCraft, unit: Influence, stations: tuple[int, ...]) -> list[HotSpot]:
    """Girder bending adds to the fore-and-aft strain of the skins and the stringers, and alone strains the deck."""
    structure, zones, bay = craft.structure, craft.structure.stacked, unit.bay
    count = len(structure.zones)
    at_keel = jnp.broadcast_to(unit.keel_strain_per_moment.reshape(count, -1), stations)
    at_deck = jnp.broadcast_to(unit.deck_strain_per_moment.reshape(count, -1), stations)
    no_girder = jnp.zeros(stations)

    def moduli(laminate: Laminate) -> Float[Array, "zone 3"]:
        return jax.vmap(lambda one: one.moduli)(laminate)

    def skin(member: str, modulus: Array, strain: Array, per_moment: Array) -> HotSpot:
        per_pressure = strain.reshape(count, 2, -1)
        return HotSpot(member, structure.skin_fatigue, Order.SKIN, Load.PANEL, modulus, per_pressure, per_moment)

    def stiffener(member: str, load: Load, laminate: Laminate, strain: Array, per_moment: Array) -> HotSpot:
        modulus = moduli(laminate)[:, 0]
        return HotSpot(member, structure.stiffener_fatigue, Order.STIFFENER, load, modulus, strain, per_moment)

    stiffer_face = jnp.maximum(*map(moduli, zones.plating.faces))
    spots = [
        skin("skin", stiffer_face[:, 0], bay.face_strain[..., 0], at_keel),
        skin("skin", stiffer_face[:, 1], bay.face_strain[..., 1], no_girder),
        stiffener("frame", Load.FRAME, zones.frame.laminate, bay.frame.strain, unit.frame_strain_per_moment),
        stiffener(
            "stringer", Load.PANEL, zones.stringer.laminate, bay.stringer.strain, unit.stringer_strain_per_moment
        ),
        skin("deck", jnp.full(count, structure.deck.laminate.moduli[0]), jnp.zeros((count, 2)), at_deck),
    ]
    if (side_frame := structure.topsides_framing.frame) is not None:
        modulus, strain = jnp.full(count, side_frame.laminate.moduli[0]), unit.side_frame_strain[..., None]
        endurance = structure.stiffener_fatigue
        per_moment = jnp.broadcast_to(unit.side_frame_strain_per_moment, stations)
        spots.append(HotSpot("side_frame", endurance, Order.STIFFENER, Load.FRAME, modulus, strain, per_moment))
    if isinstance(zones.plating, Sandwich) and structure.core_fatigue is not None:
        modulus = jax.vmap(lambda plating: plating.core.shear_modulus)(zones.plating)
        per_force = jax.vmap(lambda plating: plating.shear_stress_per_force[1])(zones.plating)
        angle = bay.shear * (per_force / modulus[:, None])[:, None]
        # A panel's opposite edges are sheared in opposite senses.
        both_edges = jnp.concatenate([angle, -angle], axis=-1)
        spots.append(HotSpot("core", structure.core_fatigue, Order.CORE, Load.PANEL, modulus, both_edges, no_girder))
    return spots


def yearly_damage(
    spot: HotSpot, lifetime: LongTermLoads, slam_factors: Float[Array, "zone 2"]
) -> Float[Array, "zone sense=2 state"]:
    """The damage by sea state at the worst station, where pressure stretches the member most and shortens it most.

    The two pressures rise and fall together, so their ranges add. The girder's range adds by its correlation.
    """
    loads, modulus = lifetime.fatigue(spot.order), spot.modulus[:, None, None]
    pressures = slam_factors[:, None] * loads.equivalent[..., : Load.MOMENT]
    per_strain = spot.endurance.stress_concentration * modulus
    by_place = per_strain * jnp.einsum("zsl,zlp->zsp", pressures, spot.per_pressure)
    local = jnp.maximum(jnp.stack([largest(by_place), largest(-by_place)], axis=-1), _LEAST_STRESS)
    girder = per_strain * (spot.per_moment * loads.equivalent[..., Load.MOMENT])[..., None]
    correlation = jnp.where(girder >= 0.0, lifetime.correlation, lifetime.correlation[..., ::-1])
    squares = local**2 + girder**2
    stress = jnp.sqrt(squares + 2.0 * correlation * local * jnp.abs(girder) + _LEAST_STRESS**2)

    mixture = _Mixture(loads, spot.load, local * jnp.array([[[1.0, -1.0]]]), girder)
    damage = YEARLY_CYCLES * spot.endurance.first_slope_damage(stress, modulus)[..., None] * mixture.of(loads.share)
    if not spot.endurance.is_power_law:
        damage = damage * _curve_factor(spot.endurance, mixture, stress, modulus)
    worst = jnp.argmax(damage.sum(axis=-1), axis=1)
    return jnp.take_along_axis(damage, worst[:, None, :, None], axis=1)[:, 0]


class _Mixture(NamedTuple):
    """The cycles at a hot spot, as a blend of those of its pressure and of the moment.

    `local` and `girder` are the equivalent stresses from each, with the sign of the stress under a positive load.
    """

    loads: FatigueLoads
    pressure: Load
    local: Float[Array, "zone station sense=2"]
    girder: Float[Array, "zone station 1"]

    def of(self, by_load: Array) -> Array:
        """A property of the loads, whose third axis is the load, weighted by the squares of the two stresses."""
        weight = jnp.expand_dims(self.local**2 / (self.local**2 + self.girder**2), range(3, by_load.ndim))
        return weight * by_load[:, :, self.pressure, None] + (1.0 - weight) * by_load[:, :, Load.MOMENT, None]

    @property
    def steady_stress(self) -> Float[Array, "zone station sense=2"]:
        ratio = self.loads.steady / self.loads.equivalent
        return self.local * ratio[:, :, self.pressure, None] + self.girder * ratio[:, :, Load.MOMENT, None]

    @property
    def skew(self) -> Float[Array, "zone station sense=2"]:
        skew = self.loads.skew
        offset = self.local * skew[:, :, self.pressure, None] + self.girder * skew[:, :, Load.MOMENT, None]
        return offset / (jnp.abs(self.local) + jnp.abs(self.girder))


def _curve_factor(
    endurance: Endurance, mixture: _Mixture, stress: Array, modulus: Array
) -> Float[Array, "zone station sense=2 state"]:
    """Each sea state's damage on the whole curve, with its knee and mean stress, over that on the first slope."""
    ranges = stress[..., None, None] * mixture.of(mixture.loads.ranges)
    means = mixture.steady_stress[..., None, None] + mixture.skew[..., None, None] * ranges
    modulus = modulus[..., None, None]
    ratio = endurance.damage(ranges, means, modulus) / (endurance.first_slope_damage(ranges, modulus) + 1e-150)
    return ratio @ mixture.loads.weights + _LEAST_CURVE_FACTOR
