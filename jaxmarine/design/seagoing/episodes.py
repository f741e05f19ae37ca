"""One short record of a craft in one sea: the linear waves, the slams that follow from them, and the whipping."""

import math
from typing import NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Complex, Float

from jaxmarine._numerics.arrays import Scalar, as_float, largest
from jaxmarine._numerics.smoothing import smooth_step
from jaxmarine.loads.slamming import Relative, RigidBody, Slams, SlamStrips, follow_slams
from jaxmarine.structure.girder.oscillators import dynamic_excess

# In seconds, for a hull of 1 m; they grow as the root of its length. A slam comes about every 0.65 of these.
_RUN_IN, _RECORD = 1.2, 2.0
_WAVE_STEP, USUAL_STEP = 0.012, 0.0012


class Timing(eqx.Module):
    """The waves are summed at every `stride`th step, `lead` times in the run-in and `count` times in the record."""

    step: Scalar
    stride: int = eqx.field(static=True)
    lead: int = eqx.field(static=True)
    count: int = eqx.field(static=True)

    @classmethod
    def of(cls, length: float, *, step: float, duration: float | None = None) -> "Timing":
        """For a hull of this length. The record is an episode's, unless it has a `duration`."""
        unit = math.sqrt(length)
        stride = max(round(_WAVE_STEP * unit / step), 1)
        lead, count = (math.ceil(time / (stride * step)) for time in (_RUN_IN * unit, duration or _RECORD * unit))
        return cls(as_float(step), stride, lead, count)

    @property
    def samples(self) -> int:
        return self.stride * self.count

    @property
    def duration(self) -> Scalar:
        return self.samples * self.step

    @property
    def wave_times(self) -> Float[Array, " time"]:
        """From the start of the record."""
        return self.stride * self.step * np.arange(-self.lead, self.count + 1)

    def at_every_step(self, values: Float[Array, "time n"]) -> Float[Array, "step n"]:
        shares = np.arange(self.stride)[None, :, None] / self.stride
        return (values[:-1, None] + shares * jnp.diff(values, axis=0)[:, None]).reshape(-1, values.shape[1])


class Responder(eqx.Module):
    """All that an episode needs of a design. A gauge is any stress, load or acceleration that is followed.

    `waves`, `relative` and `watched` are per metre of wave amplitude. Wave groups are drawn to make the `watched`
    responses large. `by_force` is a gauge's static answer to a force on each strip, and `by_mode` its answer to what
    vibration adds to a mode's load. A slam on a strip of the wet deck is its whole force, and on any other its impact.
    `still` is each gauge's reading in still water.
    """

    encounter: Float[Array, "course frequency"]
    speed: Float[Array, " course"]
    waves: Complex[Array, "course frequency gauge"]
    relative: Relative
    watched: Complex[Array, "course frequency watched"]
    strips: SlamStrips
    on_wet_deck: Float[Array, " strip"]
    body: RigidBody
    water_density: Scalar
    by_force: Float[Array, "strip gauge"]
    modal_force: Float[Array, "strip mode"]
    by_mode: Float[Array, "mode gauge"]
    frequencies: Float[Array, " mode"]
    damping_ratio: Scalar
    still: Float[Array, " gauge"]


class Histories(NamedTuple):
    """A record, with the gauges' readings about still water left unsummed.

    By linear theory, those at the waves' times are `phases @ waves`. At every step, the slams add `causes @ effects`.
    `slam` has the force on the wet deck, that on the hulls, and their sum.
    """

    phases: Float[Array, "wave_time wave"]
    waves: Float[Array, "wave gauge"]
    causes: Float[Array, "time cause"]
    effects: Float[Array, "cause gauge"]
    slam: Float[Array, "time 3"]
    contact_speed: Float[Array, " strip"]

    def readings(self, timing: Timing) -> tuple[Float[Array, "time gauge"], Float[Array, "wave_time gauge"]]:
        """With the slams, and by linear theory."""
        linear = self.phases @ self.waves
        return timing.at_every_step(linear) + self.causes @ self.effects, linear


def histories(craft: Responder, course: Array, amplitudes: Complex[Array, " frequency"], timing: Timing) -> Histories:
    """The record in waves of these complex amplitudes."""
    phases = wave_phases(craft.encounter[course], timing.wave_times)
    relative = Relative(*(sum_waves(phases, amplitudes[:, None] * transfer[course]) for transfer in craft.relative))
    slams = slams_from_rest(craft.strips, craft.body, relative, timing, craft.speed[course], craft.water_density)
    ringing = dynamic_excess(
        slams.force @ craft.modal_force, craft.frequencies, step=timing.step, damping_ratio=craft.damping_ratio
    )
    record, waves = slice(timing.stride * timing.lead, None), amplitudes[:, None] * craft.waves[course]
    on_deck, on_hulls = slams.force[record] @ craft.on_wet_deck, slams.impact[record] @ (1.0 - craft.on_wet_deck)
    return Histories(
        phases=phases[timing.lead :],
        waves=jnp.concatenate([waves.real, waves.imag]),
        causes=jnp.concatenate([slams.force[record], ringing[record]], axis=1),
        effects=jnp.concatenate([craft.by_force, craft.by_mode]),
        slam=jnp.stack([on_deck, on_hulls, on_deck + on_hulls], axis=1),
        contact_speed=largest(slams.contact_speed[record], axis=0),
    )


def slams_from_rest(
    strips: SlamStrips, body: RigidBody, relative: Relative, timing: Timing, speed: Scalar, density: Scalar
) -> Slams:
    """At every step, from the relative motion at the waves' times. It grows over the first third of the run-in."""
    half = timing.lead / 6.0 + 0.5
    growth = smooth_step(jnp.arange(len(relative.immersion)) - half, half)[:, None]
    grown = jax.tree.map(lambda history: timing.at_every_step(growth * history), relative)
    return follow_slams(strips, body, grown, step=timing.step, speed=speed, density=density)


def wave_phases(encounter: Float[Array, " frequency"], time: Float[Array, " time"]) -> Float[Array, "time 2*frequency"]:
    turned = jnp.outer(time, encounter)
    return jnp.concatenate([jnp.cos(turned), -jnp.sin(turned)], axis=1)


def sum_waves(phases: Array, amplitudes: Complex[Array, "frequency n"]) -> Float[Array, "time n"]:
    return phases @ jnp.concatenate([amplitudes.real, amplitudes.imag])
