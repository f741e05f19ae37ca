"""From a ship's scantlings to its mass, its stresses under each design load, and its fatigue life."""

from typing import NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import largest
from jaxmarine.design.chain import Assessment, Loads
from jaxmarine.design.problem import Constraint, at_most
from jaxmarine.design.seagoing.chain import SeagoingChain, Voyage
from jaxmarine.design.seagoing.counting import Service
from jaxmarine.design.seagoing.framing import Framing, panel_constraints, proportions, steady_pressures
from jaxmarine.design.seagoing.lifetime import LifetimeLoads
from jaxmarine.design.seagoing.seas import Courses, Seas, hull_frequencies, wave_amplitudes
from jaxmarine.design.ship.craft import Ship
from jaxmarine.design.ship.event import Event, follow
from jaxmarine.design.ship.responses import ShipSkeleton
from jaxmarine.design.ship.waves import STRIPS
from jaxmarine.design.welds import judge_fatigue
from jaxmarine.loads.bubble import Bubble
from jaxmarine.loads.slamming import strip_edges
from jaxmarine.structure.girder.floating import FloatingGirder, still_water
from jaxmarine.structure.panels.stiffened import Pressure, Stresses


class _ZoneLoads(NamedTuple):
    """The most sagging and the most hogging moment and shear force in each zone, with still water's."""

    sagging: Float[Array, " zone"]
    hogging: Float[Array, " zone"]
    shear: Float[Array, " zone"]


class ShipChain(SeagoingChain):
    """Each bubble is followed for `samples` steps."""

    samples: int = eqx.field(static=True, default=2000, kw_only=True)

    def voyage(self, design: Ship) -> Voyage:
        hull, service, zones = design.hull, design.service, design.hull.zone_stations
        frequencies, seaway = hull_frequencies(design.lines.hull.length), service.seaway
        hs, tp = (jnp.atleast_1d(one) for one in (seaway.hs, seaway.tp))
        amplitude = jax.vmap(wave_amplitudes, (None, 0, 0, None))(frequencies, hs, tp, seaway.gamma)
        exposure = jnp.tile(service.exposure / service.headings.size, (service.headings.size, 1))
        seas = Seas(jnp.tile(amplitude, (len(exposure), 1, 1)), jnp.zeros(exposure.shape, bool), exposure)

        zone_of_weld = np.repeat(np.arange(len(zones)), [stations.size for stations in zones])
        moduli = {"deck": hull.bearing.deck_modulus, "bottom": hull.bearing.bottom_modulus}
        per_unit = [design.weld.thickness_factor(hull.field(name).plate) / one for name, one in moduli.items()]
        welds = tuple(np.concatenate(zones).tolist())
        return Voyage(
            ShipSkeleton(hull.stations, hull.beams, design.lines, hull.metal.damping_ratio, hull.beam_zones, welds),
            Courses(service.speed[None], service.headings[None], frequencies[None]),
            Service(seas, design.limits.return_period_years, design.weld, jnp.stack(per_unit)[:, zone_of_weld].ravel()),
            scale=jnp.ones(2 * len(welds) + 2 * hull.x.size - 1),
        )

    def sample_steady(self, design: Ship) -> dict[str, Float[Array, "load 2 gauge"]]:
        """Under each bubble, the highest and the lowest (negated) moment at each station and shear in each beam."""
        if design.bubbles is None:
            return {}
        girder, loads = design.hull.girder(), (design.bubbles, design.durations)
        return {"bubbles": 1.0 + jax.lax.map(lambda load: self._peaks(design, girder, *load), loads)}

    def assess_loads(self, design: Ship, loads: Loads) -> Assessment:
        hull, limits, found = design.hull, design.limits, self.lifetime(design, loads)
        counted, calm, sections = found.damage.size, still_water(hull.girder()), hull.bearing
        peaks = jnp.concatenate([*loads.steady.values(), found.extremes[None, :, counted:]])
        about_still = jnp.concatenate([calm.moment, calm.shear])
        moment, shear = jnp.split(peaks + jnp.stack([about_still, -about_still])[None], [hull.x.size], axis=2)
        constraints = {}
        for index, (zone, ends) in enumerate(zip(hull.zones, hull.zone_stations, strict=True)):
            in_zone, in_sides = largest(moment[..., ends], axis=1), largest(shear[..., ends[:-1]], axis=1)
            for part, modulus in {"deck": sections.deck_modulus, "bottom": sections.bottom_modulus}.items():
                constraints[f"{zone}_{part}_stress_mpa"] = at_most(in_zone / modulus[index], limits.stress, unit=1e6)
            in_sides /= hull.shear_area[index]
            constraints[f"{zone}_side_shear_stress_mpa"] = at_most(in_sides, limits.shear_stress, unit=1e6)
        if hull.framing is not None:
            constraints |= _framing_constraints(design, hull.framing, _by_zone(design, moment, shear), found)

        by_sea = found.damage[:, None] * found.damage_share.reshape(counted, design.service.headings.size, -1).sum(1)
        damage, stress, lives = judge_fatigue(_by_hot_spot(design, by_sea), design.weld.curve, limits.life_years)
        constraints = {name: one.with_least_scatter(self.LEAST_SCATTER) for name, one in (constraints | lives).items()}
        mass = jnp.sum(hull.beam_mass)
        if hull.framing is not None and self.with_proportions:
            constraints |= proportions(hull.framing, hull.metal)
        if limits.structure_mass is not None:
            constraints["structure_mass_limit_kg"] = at_most(mass, limits.structure_mass)
        details = {
            "still_water_moment_nm": calm.moment,
            "peak_moment_nm": peaks[..., : hull.x.size],
            "linear_moment_nm": found.linear_extremes[counted : counted + hull.x.size],
            "slam_force_n": found.slam_force[1],
            "slam_pressure_pa": found.slam_pressure,
            "linear_damage": jnp.stack([jnp.max(one) for one in _by_hot_spot(design, found.linear_damage).values()]),
        }
        return Assessment(mass, damage, stress, constraints, details)

    def _peaks(self, design: Ship, girder: FloatingGirder, bubble: Bubble, duration: Array) -> Array:
        event = Event(
            forces=jnp.zeros((self.samples + 1, girder.dry.x.size)),
            bubble=bubble,
            step=duration / self.samples,
            damping_ratio=design.hull.metal.damping_ratio,
            water_density=design.lines.water_density,
        )
        response = follow(girder, event)[0]
        both = jnp.concatenate([response.moment, response.shear], axis=1)
        return jnp.stack([largest(both, axis=0), largest(-both, axis=0)])


def hot_spot_names(design: Ship) -> list[str]:
    return [f"{zone}_{part}" for zone in design.hull.zones for part in ("deck", "bottom")]


def _by_hot_spot(design: Ship, by_weld: Array) -> dict[str, Array]:
    ends = np.cumsum([stations.size for stations in design.hull.zone_stations])[:-1]
    decks, bottoms = (jnp.split(part, ends) for part in jnp.split(by_weld, 2))
    in_order = [part for pair in zip(decks, bottoms, strict=True) for part in pair]
    return dict(zip(hot_spot_names(design), in_order, strict=True))


def _by_zone(design: Ship, moment: Float[Array, "load 2 station"], shear: Float[Array, "load 2 beam"]) -> _ZoneLoads:
    moment, shear = jnp.maximum(largest(moment, axis=0), 0.0), largest(shear.reshape(-1, shear.shape[-1]), axis=0)
    by_zone = [jnp.append(largest(moment[:, ends]), largest(shear[ends[:-1]])) for ends in design.hull.zone_stations]
    return _ZoneLoads(*jnp.stack(by_zone, axis=1))


def _framing_constraints(
    design: Ship, framing: Framing, loads: _ZoneLoads, found: LifetimeLoads
) -> dict[str, Constraint]:
    """Each zone's bottom bears the slams of the strips that reach into it."""
    hull, density, edges = design.hull, design.lines.water_density, strip_edges(design.lines.hull, STRIPS)
    limits = jnp.array([[hull.x[ends[0]], hull.x[ends[-1]]] for ends in hull.zone_stations])
    limits = limits.at[0, 0].set(edges[0]).at[-1, 1].set(edges[-1])

    def of_zone(sections: Array, loads: _ZoneLoads, ends: Array) -> dict[str, Constraint]:
        zone = eqx.tree_at(lambda one: one.sections, hull, sections)
        box, none, most = zone.bearing, jnp.zeros(()), jnp.maximum(loads.sagging, loads.hogging)
        deck = Stresses(loads.sagging / box.deck_modulus, none, none, most / box.deck_modulus)
        bottom = Stresses(loads.hogging / box.bottom_modulus, none, none, most / box.bottom_modulus)
        side = jax.tree.map(jnp.maximum, deck, bottom)._replace(shear=loads.shear / zone.shear_area)
        steady = steady_pressures(length=design.lines.hull.length, depth=box.depth, water_density=density)
        inside = (edges[1:] > ends[0]) & (edges[:-1] < ends[1])
        checks = {
            "deck": (box.breadth, deck, Pressure(steady["deck"])),
            "bottom": (box.breadth, bottom, found.pressure(steady["bottom"], slammed=inside, water_density=density)),
            "side": (box.depth, side, Pressure(steady["side"])),
        }
        return {
            key: constraint
            for name, (span, stress, pressure) in checks.items()
            for key, constraint in panel_constraints(
                name, zone.field(name).panel(span), framing, stress, pressure
            ).items()
        }

    by_zone = jax.vmap(of_zone)(hull.sections, loads, limits)  # type: ignore[arg-type]
    return {
        f"{zone}_{key}": jax.tree.map(lambda leaf, index=index: leaf[index], constraint)
        for index, zone in enumerate(hull.zones)
        for key, constraint in by_zone.items()
    }
