"""A catamaran's lifetime loads beside the rules', and its ride, under the keys of `result.json`."""

from typing import TypedDict

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._numerics.constants import GRAVITY, HOUR
from jaxmarine._vessels.catamaran.schema.case import OperationTable
from jaxmarine.design import Evaluation
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.design.catamaran.layout import GLOBAL_LOADS
from jaxmarine.design.catamaran.ride import Criteria, operating_envelope, ride
from jaxmarine.design.catamaran.weights import draught_afloat, structure_masses
from jaxmarine.io.results.values import finite
from jaxmarine.seakeeping.seaway import sick_share
from jaxmarine.seakeeping.strip.model import Theory
from jaxmarine.structure.rules import multihull
from jaxmarine.structure.rules.abs_pressures import AbsCraft, area_factor

_KEYS = (
    "hull_bending_moment_nm",
    "cross_deck_bending_moment_nm",
    "cross_deck_torsional_moment_nm",
    "cross_deck_shear_force_n",
)
_ASSUMED_PANEL = (0.3, 1.0)  # Its breadth and length in metres, for the rule's pressure on a wet deck with no framing.
_ASSUMED_DEADRISE = np.radians(10.0)  # The rule's least, which gives its highest acceleration.


class GlobalLoad(TypedDict):
    """The `lifetime` load is the larger of its two senses, about still water. A rule that has none gives null."""

    name: str
    lifetime: float | None
    lifetime_interval: list[float | None]
    linear: float | None
    still_water: float | None
    abs_rule: float | None
    gl_rule: float | None


class SeaStateRow(TypedDict):
    """By linear theory. A regular wave has its height and period as `hs_m` and `tp_s`."""

    hs_m: float
    tp_s: float
    speed_m_s: float
    heading_deg: float
    hours_per_year: float
    rms_cg_acceleration_g: float
    rms_bow_acceleration_g: float
    sickness_incidence_percent: float
    rms_relative_motion_m: float
    slams_per_hour: float
    rms_loads: dict[str, float]


class EnvelopeRow(TypedDict):
    speed_m_s: float
    heading_deg: float
    highest_hs_m: float | None
    criterion: str


def global_loads(evaluation: Evaluation, craft: Catamaran) -> tuple[list[GlobalLoad], float]:
    """With the wet deck's pressure last; and the acceleration in g that both rules' loads are for."""
    details, intervals = evaluation.assessment.details, evaluation.detail_intervals
    acceleration, by_abs, by_gl, pressure = jax.device_get(_rule_loads(craft))

    def row(name: str, key: str, at: tuple, **others: float | None) -> GlobalLoad:
        interval = [finite(end[at]) for end in intervals.get(key, (details[key],) * 2)]
        known = dict.fromkeys(("linear", "still_water", "abs_rule", "gl_rule")) | others
        return GlobalLoad(name=name, lifetime=finite(details[key][at]), lifetime_interval=interval, **known)  # type: ignore[typeddict-item]

    rows = [
        row(
            name,
            "extremes",
            (np.argmax(details["extremes"][:, index]), index),
            linear=finite(details["linear_extremes"][index]),
            still_water=finite(details["still_water"][index]),
            **({"abs_rule": float(by_abs[index - 1]), "gl_rule": float(by_gl[index - 1])} if index else {}),
        )
        for index, name in enumerate(_KEYS)
    ]
    worst = (np.argmax(details["wet_deck_pressure_pa"]),)
    return [*rows, row("wet_deck_pressure_pa", "wet_deck_pressure_pa", worst, abs_rule=float(pressure))], float(
        acceleration
    )


def extreme_accelerations(evaluation: Evaluation) -> dict[str, float | None]:
    """Upwards, in g."""
    cg, bow = np.asarray(evaluation.assessment.details["extremes"])[0, len(GLOBAL_LOADS) :] / GRAVITY
    return {"cg": finite(cg), "bow": finite(bow)}


def sea_states(craft: Catamaran, theory: Theory) -> list[SeaStateRow]:
    sea, found = jax.device_get(craft.profile), ride(craft, theory)
    sick = np.asarray(quick_jit(sick_share)(jnp.asarray(found.sickness)))
    return [
        SeaStateRow(
            hs_m=float(sea.height[index]),
            tp_s=float(sea.period[index]),
            speed_m_s=float(sea.speed[index]),
            heading_deg=float(np.degrees(sea.heading[index])),
            hours_per_year=float(sea.exposure[index] / HOUR),
            rms_cg_acceleration_g=float(found.acceleration[index, 0] / GRAVITY),
            rms_bow_acceleration_g=float(found.acceleration[index, 1] / GRAVITY),
            sickness_incidence_percent=100.0 * float(sick[index]),
            rms_relative_motion_m=float(found.relative_motion[index, -1]),
            slams_per_hour=float(found.slams_per_hour[index]),
            rms_loads=dict(zip(_KEYS, found.loads[index].tolist(), strict=True)),
        )
        for index in range(sea.speed.size)
    ]


def envelope(craft: Catamaran, theory: Theory, table: OperationTable) -> list[EnvelopeRow]:
    sick = 0.01 * table.max_sickness_incidence_percent
    criteria = Criteria(GRAVITY * table.max_rms_acceleration_g, table.max_slams_per_hour, sick)
    words = dict(zip(Criteria._fields, ("acceleration", "slams", "sickness"), strict=True))
    return [
        EnvelopeRow(
            speed_m_s=one.speed,
            heading_deg=one.heading_deg,
            highest_hs_m=finite(one.hs),
            criterion=words[one.criterion],
        )
        for one in operating_envelope(craft, theory, criteria)
    ]


@quick_jit
def _rule_loads(craft: Catamaran) -> tuple[Array, multihull.CrossDeckLoads, multihull.CrossDeckLoads, Array]:
    """Each is the largest over the service's seas, with every sea at its own speed."""
    hulls, deck, framing, draught = craft.hulls, craft.wet_deck, craft.framing, draught_afloat(craft)
    mass = craft.carried_mass + structure_masses(craft, draught).total
    breadth, length = (framing.longitudinals["wet_deck"].spacing, framing.frame_spacing) if framing else _ASSUMED_PANEL

    def in_sea(height: Array, speed: Array) -> tuple[Array, Array]:
        sizes = {"length": hulls.length, "beam": 2.0 * hulls.beam, "draught": draught, "depth": craft.depth(draught)}
        ruled = AbsCraft(mass=mass, deadrise=_ASSUMED_DEADRISE, speed=speed, wave_height=height, **sizes)
        factor = area_factor(ruled, breadth * jnp.minimum(length, 2.5 * breadth), breadth)
        pressure = multihull.abs_wet_deck_pressure(ruled, factor, x=deck.end, clearance=deck.clearance)
        return multihull.abs_acceleration(ruled), pressure

    acceleration, pressure = map(jnp.max, jax.vmap(in_sea)(craft.profile.height, craft.profile.speed))
    sizes = {"mass": mass, "length": hulls.length, "spacing": hulls.spacing}
    # GL takes the design acceleration from the builder. ABS's stands in for it, but it is never under 1 g.
    by_gl = multihull.gl_cross_deck(acceleration=jnp.maximum(acceleration, 1.0), **sizes)
    return acceleration, multihull.abs_cross_deck(acceleration=acceleration, **sizes), by_gl, pressure
