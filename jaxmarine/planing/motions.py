"""The motions of a planing boat in waves from any heading, integrated in time."""

import enum
import math

import diffrax
import equinox as eqx
import jax
import jax.numpy as jnp
from jaxtyping import Array, Float, Int

from jaxmarine._numerics.angles import as_angle
from jaxmarine._numerics.arrays import Real
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._numerics.smoothing import smooth_step
from jaxmarine._numerics.stepping import (
    AdamsBashforth3,
    Tolerance,
    march,
    refuse_lone_controller,
    solve_between_samples,
)
from jaxmarine.planing.boat import Boat
from jaxmarine.planing.closure import Closure
from jaxmarine.planing.dynamics import Response, respond
from jaxmarine.planing.equilibrium import Equilibrium, balance
from jaxmarine.planing.pressure import BottomPressure, bottom_pressure
from jaxmarine.planing.strips import STRIPS, LocalWave, StripModel, StripState
from jaxmarine.planing.timing import Timing
from jaxmarine.planing.wave_field import WaveField, wave_field
from jaxmarine.sea import IrregularSea, RegularWave
from jaxmarine.sea.waves import DrawnSea

# Beyond this pitch the boat has flipped or buried its bow, and strip theory has nothing to say.
_FLIP_ANGLE = 0.7
# The speed governor's bandwidth in sqrt(g / beam): far below any encounter frequency.
_GOVERNOR = 0.15
# For an adaptive solver. The longest step, in samples, keeps it from striding over the first waves or a landing.
_TOLERANCE = Tolerance(relative=1e-5, absolute=1e-7, longest_step=16.0)


class RunStatus(enum.IntEnum):
    """How a run ended. Anything but `OK` makes its record meaningless."""

    OK = 0
    NO_EQUILIBRIUM = 1
    FLIPPED = 2
    DIVERGED = 3
    LOST_SPEED = 4

    @property
    def message(self) -> str:
        """What happened, and the remedy."""
        return {
            RunStatus.OK: "completed",
            RunStatus.NO_EQUILIBRIUM: "found no calm-water balance; check the mass, LCG and speed, or add strips",
            RunStatus.FLIPPED: "flipped or buried its bow (pitch beyond 40 degrees); slow down in this sea",
            RunStatus.DIVERGED: "diverged; shorten the step",
            RunStatus.LOST_SPEED: "fell a boat length behind its mean position; hold the speed constant",
        }[self]


class Motion(eqx.Module):
    """A run's record, from the end of the run-in.

    `heave` is the height of the CG above the calm surface and `pitch` the whole angle of the baseline, so
    both include the calm-water values in `calm`. `surge` is the lead on a boat at constant speed.
    `wave_elevation` is at the CG. `vertical_force` is that of water and air together. The forces in
    `strips` include the added mass's inertia, and `pressure` adds up to them. `roll` lifts the port side.
    `status` is a `RunStatus`.
    """

    time: Float[Array, " time"]
    surge: Float[Array, " time"]
    heave: Float[Array, " time"]
    pitch: Float[Array, " time"]
    speed: Float[Array, " time"]
    heave_rate: Float[Array, " time"]
    pitch_rate: Float[Array, " time"]
    surge_acceleration: Float[Array, " time"]
    heave_acceleration: Float[Array, " time"]
    pitch_acceleration: Float[Array, " time"]
    resistance: Float[Array, " time"]
    vertical_force: Float[Array, " time"]
    buoyancy: Float[Array, " time"]
    added_mass: Float[Array, " time"]
    wave_elevation: Float[Array, " time"]
    strips: StripState
    calm: Equilibrium
    status: Int[Array, ""]
    # `simulate` always fills these. The defaults serve a record that is put together without them.
    roll: Float[Array, " time"] = eqx.field(default=None, kw_only=True)
    pressure: BottomPressure = eqx.field(default=None, kw_only=True)

    def acceleration(self, ahead: Real = 0.0, above: Real = 0.0) -> Float[Array, " time"]:
        """The acceleration normal to the baseline, without gravity, at a point `ahead` of and `above` the CG."""
        at_cg = self.heave_acceleration * jnp.cos(self.pitch) - self.surge_acceleration * jnp.sin(self.pitch)
        return at_cg + self.pitch_acceleration * ahead - self.pitch_rate**2 * above


def simulate(
    boat: Boat,
    waves: RegularWave | IrregularSea | DrawnSea | None,
    *,
    speed: Real,
    timing: Timing,
    closure: Closure | None = None,
    strips: int = STRIPS,
    free_surge: bool = False,
    tangent_damping: Real | None = None,
    adjoint: diffrax.AbstractAdjoint | None = None,
    heading: Real = math.pi,
    solver: diffrax.AbstractSolver | None = None,
    stepsize_controller: diffrax.AbstractStepSizeController | None = None,
) -> Motion:
    """Run a boat from its calm-water balance into waves, or on in calm water if `waves` is None.

    `heading` is the direction towards which the waves travel, in radians: pi for head seas, pi / 2 for waves from
    starboard, and 0 for following seas. The boat holds its course, so it neither broaches nor surf-rides. If the
    heading is the plain number pi or 0, only one side of the boat is worked out.

    The thrust keeps its calm-water value. With `free_surge`, a slow governor adjusts it to hold the mean speed.

    By default derivatives are exact. Once the boat leaves the water, the exact derivative belongs to that one
    trajectory and says little about the statistics. `tangent_damping`, a rate in 1/s, makes derivatives forget
    the distant past instead. It changes no value.

    The default solver takes one step to each sample of `timing`, and is the fastest. Any `solver` of diffrax's may
    take its place, with adaptive steps if it can estimate its error. The record keeps the same samples. The times in
    a `stepsize_controller` are counted in samples, and forward-mode derivatives need `adjoint=diffrax.ForwardMode()`.
    """
    as_angle(heading, name="heading", most=2.0 * math.pi)
    refuse_lone_controller(solver, stepsize_controller)
    model = StripModel(boat, speed, closure, strips)
    calm = balance(model)
    total = timing.lead + timing.samples
    # A surging boat reads its waves from a table that reaches a boat length further each way.
    margin = strips if free_surge else 0
    waves = RegularWave(jnp.zeros(()), boat.hull.length) if waves is None else waves
    field = wave_field(model, calm, waves, heading=heading, timing=timing, margin=margin)
    quarter = max(timing.lead / 4.0, 0.5)
    growth = smooth_step(jnp.arange(total) - quarter, quarter)
    at_cg = jnp.maximum(1.0 - jnp.abs(model.arm) / model.width, 0.0)
    governor = _GOVERNOR * jnp.sqrt(GRAVITY / model.beam)
    # The state holds departures from the balance, and the damping acts only on their tangents. The balance's own
    # derivative, which is exact, is therefore never damped.
    rest = calm.state

    def wave_at(sample: Array) -> LocalWave:
        return jax.tree.map(lambda values: growth[sample] * values, _column(field, sample, timing.step))

    def wave_between(time: Array) -> LocalWave:
        sample = jnp.clip(jnp.floor(time), 0, total - 2).astype(jnp.int32)
        return jax.tree.map(lambda a, b: a + (time - sample) * (b - a), wave_at(sample), wave_at(sample + 1))

    def rate(time: Array, change: Array) -> tuple[Array, tuple[Array, StripState, BottomPressure]]:
        wave = wave_at(time) if solver is None else wave_between(time)
        lag, surge, gain = change[4:] if free_surge else jnp.zeros(3)
        if free_surge:
            wave = jax.tree.map(lambda values: _shifted(values, margin + surge / model.width, strips), wave)
        thrust = calm.thrust - boat.mass * governor * (3.0 * gain + governor * (3.0 * surge + governor * lag))
        state = rest + change[:4]
        loads, strip_state, sides = model.loads(state, wave, speed + gain)
        response, normal = respond(
            boat, loads, pitch=state[1], speed=speed + gain, thrust=thrust, free_surge=free_surge
        )
        inertia = strip_state.added_mass * (normal + response.pitch_acceleration * model.arm)
        rates = [state[2], state[3], response.heave_acceleration, response.pitch_acceleration]
        derivative = jnp.stack(rates + ([surge, gain, response.surge_acceleration] if free_surge else []))
        if tangent_damping is not None:
            derivative = derivative - tangent_damping * (change - jax.lax.stop_gradient(change))
        row = jnp.stack([*state, surge, speed + gain, jnp.sum(at_cg * wave.elevation), *response])
        strip_state = strip_state._replace(force=strip_state.force - inertia)
        return timing.step * derivative, (row, strip_state, bottom_pressure(model, strip_state, sides, heel=wave.heel))

    start = jnp.zeros(7 if free_surge else 4)
    if solver is None:
        rows, *by_strip = march(rate, start, samples=total, solver=AdamsBashforth3(), adjoint=adjoint)
    else:
        rows, *by_strip = solve_between_samples(
            rate,
            start,
            samples=total,
            solver=solver,
            controller=stepsize_controller,
            tolerance=_TOLERANCE,
            adjoint=adjoint,
        )
    strip_states, pressure = jax.tree.map(lambda history: history[timing.lead :], by_strip)
    heave, pitch, heave_rate, pitch_rate, surge, held_speed, elevation, *response = rows[timing.lead :].T
    return Motion(
        time=timing.step * jnp.arange(timing.samples),
        surge=surge,
        heave=heave,
        pitch=pitch,
        speed=held_speed,
        heave_rate=heave_rate,
        pitch_rate=pitch_rate,
        **Response(*response)._asdict(),
        wave_elevation=elevation,
        strips=strip_states,
        calm=calm,
        status=_status(calm, rows, boat),
        roll=jnp.zeros_like(heave) if field.roll is None else (growth * field.roll)[timing.lead :],
        pressure=pressure,
    )


def _column(field: WaveField, sample: Array, step: Real) -> LocalWave:
    """The field at one sample. Its tables stay as the FFT leaves them, which saves a copy."""
    elevation = field.elevation[:, sample]
    return LocalWave(
        elevation=elevation,
        velocity=field.velocity[:, sample],
        acceleration=field.acceleration[:, sample],
        elevation_rate=(elevation - field.elevation[:, jnp.maximum(sample - 1, 0)]) * (1.0 / step),
        heel=None if field.heel is None else field.heel[:, sample],
    )


def _shifted(values: Float[Array, " point"], start: Array, strips: int) -> Float[Array, " strip"]:
    """The `strips` points from a fractional index on, by linear interpolation."""
    whole = jnp.clip(jnp.floor(start), 0, values.size - strips - 1)
    window = jax.lax.dynamic_slice_in_dim(values, whole.astype(jnp.int32), strips + 1)
    return window[:-1] + (start - whole) * jnp.diff(window)


def _status(calm: Equilibrium, rows: Array, boat: Boat) -> Array:
    """The first thing that went wrong. An unstable step also throws the pitch out, but at an absurd rate."""
    pitch, pitch_rate, surge = rows[:, 1], rows[:, 3], rows[:, 4]
    flipped = jnp.abs(pitch) > _FLIP_ANGLE
    diverged = ~(jnp.abs(pitch_rate) < 5.0 * jnp.sqrt(GRAVITY / boat.hull.beam))
    lost = jnp.abs(surge) > boat.hull.length
    trouble = jnp.select([diverged, flipped, lost], [RunStatus.DIVERGED, RunStatus.FLIPPED, RunStatus.LOST_SPEED], 0)
    return jnp.where(calm.found, trouble[jnp.argmax(trouble > 0)], RunStatus.NO_EQUILIBRIUM)
