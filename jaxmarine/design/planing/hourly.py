"""An hour in one sea, from one long run and an exponential tail fitted to it: what a sweep has time for.

The run is its own ensemble, of one episode. The tail supplies the cycles and the extremes that it was too short for.
"""

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import largest
from jaxmarine._numerics.constants import GRAVITY, HOUR
from jaxmarine.design.planing.afloat import Afloat, Encounter
from jaxmarine.design.planing.channels import CHANNELS, MOMENT, RIPPLE, summarise
from jaxmarine.design.planing.runs import Rig, with_few_columns
from jaxmarine.design.planing.statistics import Ensemble, LoadStatistics, RunStatistics, run_statistics
from jaxmarine.design.sampling import one_run
from jaxmarine.fatigue.tail import FIT_ORDERS, ExponentialTail


def sample_hour(afloat: Afloat, others: tuple[Rig, Encounter]) -> tuple[RunStatistics, Float[Array, " run=1"]]:
    """The run's statistics and its status."""
    return with_few_columns(_one_run, afloat, *others)


def _one_run(afloat: Afloat, rig: Rig, encounter: Encounter) -> tuple[RunStatistics, Array]:
    powers = jnp.concatenate([rig.powers, jnp.array(FIT_ORDERS)])
    episode, _ = summarise(rig.histories(afloat, encounter), powers, rig.moment_scale(afloat), whole_pulses=False)
    ensemble = Ensemble(one_run(encounter.key), jnp.ones((1, 1)), jnp.full(1, HOUR), rig.simulator.timing.duration)
    by_run, status = run_statistics(jax.tree.map(lambda leaf: leaf[None, None], episode), ensemble, powers)
    # A small cycle swings about the steady load. A slam starts from a dry panel, or from a boat in free fall.
    is_pressure = (jnp.arange(CHANNELS) < MOMENT)[None, None, None]
    loads = _with_tail(by_run.loads, rig.powers, start=jnp.where(is_pressure, 0.0, -jnp.inf))
    acceleration = _with_tail(by_run.acceleration, rig.powers, start=jnp.full(1, -GRAVITY))
    return by_run._replace(loads=loads, acceleration=acceleration), status


def _with_tail(counted: LoadStatistics, powers: Float[Array, " power"], *, start: Array) -> LoadStatistics:
    """The last two sums are those that the tail is fitted to. It adds what the run missed, and takes nothing away."""
    tail = ExponentialTail(counted.sums[..., -2], counted.sums[..., -1])
    sums = jnp.maximum(jax.vmap(tail.power_sum, out_axes=-1)(powers), counted.sums[..., : powers.size])
    largest_range = tail.extreme(jnp.full((1,) * tail.rate.ndim, HOUR))[None]
    upward = largest(jnp.stack([counted.upward_share * largest_range, start + largest_range - counted.mean]), axis=0)
    reach = jnp.stack([upward, (1.0 - counted.upward_share) * largest_range], axis=-1) + RIPPLE
    extremes = counted.extremes._replace(reach=reach, rate=jnp.full_like(reach, 1.0 / HOUR))
    return counted._replace(sums=sums, extremes=extremes)
