"""A planing boat in one sea: its motions alone, or the whole chain down to damage."""

import dataclasses

import equinox as eqx
import jax
import jax.numpy as jnp
from jaxtyping import Array

from jaxmarine._numerics.arrays import Scalar, largest
from jaxmarine._numerics.constants import GRAVITY, HOUR
from jaxmarine._numerics.derivatives import by_forward_jacobian
from jaxmarine.design.chain import Loads
from jaxmarine.design.differences import with_wide_differences
from jaxmarine.design.planing.afloat import Afloat, Encounter, Simulator
from jaxmarine.design.planing.assessment import assess
from jaxmarine.design.planing.craft import Limits, PlaningCraft, Structure
from jaxmarine.design.planing.crew import encounters
from jaxmarine.design.planing.duty import CalmWater
from jaxmarine.design.planing.hourly import sample_hour
from jaxmarine.design.planing.runs import Rig
from jaxmarine.design.planing.scantlings import loaded_boat, with_structure
from jaxmarine.design.sampling import one_run
from jaxmarine.design.sweep.model import Course, Sea, SeaModel, hourly_responses
from jaxmarine.planing import Boat, Closure, Timing

# Wide differences are those of logarithms, so what can be nil has this floor, or goes as a power of e.
_LEAST = 1e-12


class PlaningStructureInSea(SeaModel):
    """One long run at the sweep's own speed, judged as if it lasted an hour. `head_seas` ignores the heading.

    See `PlaningChain` for `estimator`.
    """

    simulator: Simulator
    estimator: str = eqx.field(static=True)
    head_seas: bool = eqx.field(default=True, static=True)

    @property
    def record(self) -> tuple[int, float]:
        return self.simulator.timing.samples, float(self.simulator.timing.duration)

    def respond(self, design: PlaningCraft, prepared: tuple, course: Course, sea: Sea) -> tuple[dict, Array]:
        service = dataclasses.replace(
            design.service,
            hs=sea.hs[None],
            tp=sea.tp[None],
            gamma=sea.gamma,
            speed=course.speed[None],
            heading=None if self.head_seas else course.heading[None],
            exposure=jnp.full(1, HOUR),
            crew_limit_rms=None,
            crew_limit_tenth=None,
            hs_range=None,
        )
        limits = Limits(
            safety_factor=design.limits.safety_factor,
            deflection_ratio=design.limits.deflection_ratio,
            return_period_years=jnp.ones(()),
            buckling_factor=design.limits.buckling_factor,
            permanent_set_ratio=design.limits.permanent_set_ratio,
            # The design pressures do not come from the sea, and would put a floor under its strength usage.
            topsides_pressure=jnp.asarray(_LEAST),
            deck_pressure=jnp.asarray(_LEAST),
            bulkhead_pressure=jnp.asarray(_LEAST),
            transom_pressure=jnp.asarray(_LEAST),
        )
        craft = dataclasses.replace(design, service=service, limits=limits, rules=None)
        afloat, run = Afloat(loaded_boat(craft), craft.closure), one_run(sea.key)
        encounter = jax.tree.map(lambda leaf: leaf[0], encounters(service, None, run.state, run.keys))
        others = (Rig.of(craft, self.simulator), encounter)
        if self.estimator == "differences":
            by_run, status = sample_hour(jax.lax.stop_gradient(afloat), others)
            by_run = with_wide_differences(by_run, sample_hour, afloat, others, run)
        else:
            by_run, status = sample_hour(afloat, others)
        found = assess(craft, Loads(by_run, CalmWater(jnp.zeros(()), jnp.zeros(0))))
        loads = {
            f"{zone.name}.{name}": found.details[name][index]
            for index, zone in enumerate(design.structure.zones)
            for name in ("panel_pressure_pa", "sagging_moment_nm", "hogging_moment_nm")
        }
        crew = {"crew_acceleration_rms_g": found.details["crew_acceleration_rms_g"][0]}
        return crew | hourly_responses(found) | loads, status[0].astype(int)


class PlaningMotionsInSea(SeaModel):
    """`points` holds each point's x and z, with None for the height of the CG. See `PlaningChain` for `estimator`."""

    timing: Timing
    closure: Closure
    points: dict[str, tuple[Scalar, Scalar | None]]
    tangent_damping: Array | None
    strips: int = eqx.field(static=True)
    estimator: str = eqx.field(static=True)
    head_seas: bool = eqx.field(default=True, static=True)

    @property
    def record(self) -> tuple[int, float]:
        return self.timing.samples, float(self.timing.duration)

    def respond(
        self, design: tuple[Boat, Structure | None], prepared: tuple, course: Course, sea: Sea
    ) -> tuple[dict, Array]:
        boat = design[0] if design[1] is None else with_structure(design[0], design[1])
        heading = None if self.head_seas else course.heading
        others = (self, Encounter(sea.hs, sea.tp, sea.gamma, one_run(sea.key).keys[0], course.speed, heading))
        if self.estimator == "differences":
            found, status = _motions(jax.lax.stop_gradient(boat), others)
            found = with_wide_differences(found, _motions, boat, others, one_run(sea.key))
        else:
            found, status = by_forward_jacobian(lambda both, _: _motions(*both), (boat, others), in_turn=True)
        responses = {name: value[0] for name, value in found.items()}
        trim, airborne = (jnp.log(responses[name]) for name in ("mean_trim_deg", "airborne_share"))
        return responses | {"mean_trim_deg": jnp.rad2deg(trim), "airborne_share": airborne}, status[0]


def _motions(boat: Boat, others: tuple[PlaningMotionsInSea, Encounter]) -> tuple[dict[str, Array], Array]:
    """Positive statistics and the status, each with a leading axis of one run."""
    model, encounter = others
    motion = Simulator(model.timing, model.tangent_damping, model.strips).run(Afloat(boat, model.closure), encounter)

    def rms(history: Array) -> Scalar:
        return jnp.sqrt(jnp.mean(history**2) + _LEAST**2)

    found = {
        "mean_trim_deg": jnp.exp(jnp.mean(motion.pitch)),
        "resistance_n": jnp.maximum(jnp.mean(motion.resistance), _LEAST),
        "rms_heave_m": rms(motion.heave - jnp.mean(motion.heave)),
        "rms_pitch_deg": jnp.rad2deg(rms(motion.pitch - jnp.mean(motion.pitch))),
        "airborne_share": jnp.exp(jnp.mean(jnp.all(motion.strips.depth < 0.0, axis=1), dtype=float)),
    }
    places = {name: (x - boat.lcg, 0.0 if z is None else z - boat.vcg) for name, (x, z) in model.points.items()}
    for name, place in ({"cg": (0.0, 0.0)} | places).items():
        acceleration = motion.acceleration(*place) / GRAVITY
        found[f"{name}.rms_acceleration_g"] = rms(acceleration)
        found[f"{name}.largest_acceleration_g"] = jnp.maximum(largest(acceleration), _LEAST)
    return {name: value[None] for name, value in found.items()}, motion.status[None].astype(float)
