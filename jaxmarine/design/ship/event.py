"""A girder under several loads at once: given forces, a bubble and waves."""

from typing import NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
from jaxtyping import Array, Complex, Float

from jaxmarine._numerics.arrays import Scalar, float_field
from jaxmarine._numerics.smoothing import smooth_step
from jaxmarine.design.seagoing.seas import Courses
from jaxmarine.design.ship.waves import Lines, in_waves
from jaxmarine.loads.bubble import Bubble, BubbleHistory, bubble_flow, bubble_history
from jaxmarine.loads.slamming import Relative, follow_slams
from jaxmarine.seakeeping.strip.model import Theory
from jaxmarine.structure.girder.floating import FloatingGirder, GirderResponse, flow_forces, girder_response

_FADE_IN = 0.1  # In seconds for a hull of 1 m, and growing as the root of its length: the slams start from nothing.


class Waves(NamedTuple):
    """The waves on one course, by their complex amplitudes at the CG, and the hull that they meet."""

    lines: Lines
    course: Courses
    amplitudes: Complex[Array, " frequency"]
    theory: Theory


class Event(eqx.Module):
    """Upward `forces` every `step` seconds, with any bubble, and any waves."""

    forces: Float[Array, "time station"] = float_field(kw_only=True)
    bubble: Bubble | None = eqx.field(default=None, kw_only=True)
    waves: Waves | None = eqx.field(default=None, kw_only=True)
    step: Scalar = float_field(kw_only=True)
    damping_ratio: Scalar = float_field(kw_only=True)
    water_density: Scalar = float_field(kw_only=True)


def follow(girder: FloatingGirder, event: Event) -> tuple[GirderResponse, BubbleHistory | None]:
    """The girder's response about still water, and the bubble's own history."""
    forces, samples, history, riding = event.forces, event.forces.shape[0], None, jnp.zeros_like(event.forces)
    if event.bubble is not None:
        history = bubble_history(event.bubble, step=event.step, samples=samples, density=event.water_density)
        forces += flow_forces(girder, bubble_flow(event.bubble, history, girder.dry.x), step=event.step)
    if event.waves is not None:
        riding, bending = _riding(girder, event.waves, event.step, samples)
        forces += bending
    response = girder_response(girder, forces, step=event.step, damping_ratio=event.damping_ratio)
    return GirderResponse(response.displacement + riding, response.moment, response.shear), history


def _riding(girder: FloatingGirder, waves: Waves, step: Scalar, samples: int) -> tuple[Array, Array]:
    """The rigid hull's rise at each station, and the balanced forces of the waves and their slams."""
    loads, x, time = in_waves(waves.lines, girder, waves.course, waves.theory), girder.dry.x, step * jnp.arange(samples)
    afloat, strips = loads.afloat, loads.strips
    transfers = (afloat.rise(x, 0.0 * x), loads.by_waves, afloat.relative(strips.x, strips.y))

    def summed(now: Array) -> tuple[Array, Array, Relative]:
        phases = waves.amplitudes * jnp.exp(1j * afloat.waves.encounter[0] * now)
        return jax.tree.map(lambda transfer: (phases @ transfer[0]).real, transfers)

    rise, forces, relative = jax.lax.map(summed, time, batch_size=1024)
    half = 0.5 * _FADE_IN * jnp.sqrt(waves.lines.hull.length)
    relative = jax.tree.map(lambda history: smooth_step(time - half, half)[:, None] * history, relative)
    density, speed = waves.lines.water_density, waves.course.speeds[0]
    slams = follow_slams(strips, loads.body, relative, step=step, speed=speed, density=density)
    departure = slams.departure[:, :1] + slams.departure[:, 2:] * (afloat.centre[0] - x)[None]
    return rise + departure, forces + slams.force @ loads.by_strip
