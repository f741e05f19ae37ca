"""From weighted episodes to the statistics of runs.

A run is a few episodes in one sea state. Every statistic is positive and is a mean over time, so runs are pooled by
averaging and resampled for their error, and the optimiser can model its logarithm. The lifetime levels are the
exception: they are found from all runs together, and are the same in each.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, largest
from jaxmarine._numerics.constants import HOUR
from jaxmarine.design.planing.channels import FRAME, MOMENT, PANELS, RIPPLE, Counted, Episode, Order
from jaxmarine.design.planing.crew import Passage
from jaxmarine.design.rare.levels import chance_above, exceeded_once, paired_by_rarity
from jaxmarine.design.sampling import Runs

_BLUR = 0.04  # Of a peak's excursion. It raises an extreme by about 1 %.
_LOWER_LEVEL = 0.85  # The tail's steepness is measured from this share of the extreme's excursion.
_LEAST_EXCEEDANCES = 0.02  # Of the lifetime's one, spread over every run, so that no resample is left with none.
_SWING_POWER = 8
# A failure that ordinary seas would bring about once in an hour or two fails its run. A rarer one is only counted.
TELLING_FAILURES = 1e-3
# A panel that is seldom wetted has no usable derivative, so each is given this share of the worst one's load.
_LEAST_SHARE = 0.1


class Extremes(NamedTuple):
    """The levels that a load passes once in a lifetime, upwards and downwards.

    `reach` is how far each lies from the load's mean over the lifetime, and `rate` how often this run passes it in a
    second. Near it, that rate falls as the excursion to the power `steepness`.
    """

    reach: Float[Array, "*channel 2"]
    rate: Float[Array, "*channel 2"]
    steepness: Float[Array, "*channel 2"]


class LoadStatistics(NamedTuple):
    """What is kept of each load.

    `sums` are those of the powers of its rainflow ranges in a second, with no cycle beyond its extremes. `swing` is
    the mean of a high power of its excursions above and below its mean. `balance` is a size plus and minus its mean,
    which is a way to keep a mean of either sign in positive numbers.
    """

    sums: Float[Array, "*channel power"]
    swing: Float[Array, "*channel 2"]
    balance: Float[Array, "*channel 2"]
    extremes: Extremes

    @property
    def mean(self) -> Array:
        return 0.5 * (self.balance[..., 0] - self.balance[..., 1])

    @property
    def upward_share(self) -> Array:
        """The part of a large range that lies above the mean."""
        reach = self.swing ** (1.0 / _SWING_POWER)
        return reach[..., 0] / jnp.sum(reach, axis=-1)


class RunStatistics(NamedTuple):
    """`loads` and `acceleration` are as in an `Episode`, and `crew` is the mean square acceleration at the helm.

    The rest belong to the run's sea state: the CG's acceleration that is exceeded once in an hour of it, its seconds
    in a lifetime, and the crew's choice in it.
    """

    loads: LoadStatistics
    acceleration: LoadStatistics
    crew: Array
    hourly_acceleration: Array
    lifetime: Array
    passage: Passage | None = None


# So many of the first arrays of `RunStatistics` have the axes zone, station and two more.
BY_STATION = len(LoadStatistics._fields) - 1 + len(Extremes._fields)


class Ensemble(NamedTuple):
    """What each episode stands for. `lifetime` is the seconds in each sea state, and `duration` those of a record."""

    runs: Runs
    weight: Float[Array, "run episode"]
    lifetime: Float[Array, " state"]
    duration: Scalar


def run_statistics(
    episodes: Episode, ensemble: Ensemble, powers: Float[Array, " power"]
) -> tuple[RunStatistics, Float[Array, " run"]]:
    """The statistics and the status of each run, from episodes with the leading axes run and episode."""
    status = run_status(episodes.status, ensemble.weight)
    means = _Means.of(ensemble, completed=episodes.status == 0, usable=status == 0)
    statistics = RunStatistics(
        loads=_load_statistics(episodes.loads, means, powers),
        acceleration=_load_statistics(episodes.acceleration, means, powers),
        crew=means.of_ordinary(episodes.crew) + RIPPLE**4,
        hourly_acceleration=_hourly_peak(episodes.acceleration, means, ensemble.runs),
        lifetime=ensemble.lifetime[ensemble.runs.state],
    )
    return statistics, status


def run_status(status: Float[Array, "run episode"], weight: Float[Array, "run episode"]) -> Float[Array, " run"]:
    """That of each run's likeliest failed episode, unless its failures are rare."""
    failing = weight * (status != 0)
    likeliest = jnp.take_along_axis(status, jnp.argmax(failing, axis=1, keepdims=True), axis=1)[:, 0]
    return jnp.where(jnp.mean(failing, axis=1) > TELLING_FAILURES, likeliest, 0.0)


def with_least_share(by_run: RunStatistics, powers: Float[Array, " power"]) -> RunStatistics:
    """Give every panel and bay a small share of the load of the worst one, in each run along the leading axis."""

    def share_of_worst(values: Array, power: Array | int) -> Array:
        worst = largest(values.reshape(values.shape[0], -1, values.shape[-1]), axis=1)
        return (_LEAST_SHARE ** jnp.reshape(power, (1, -1)) * worst)[:, None, None, None]

    def raised(values: Array, power: Array | int) -> Array:
        for kind in (PANELS, slice(FRAME, MOMENT)):
            values = values.at[:, :, :, kind].add(share_of_worst(values[:, :, :, kind], power))
        return values

    loads = jax.tree.map(jnp.asarray, by_run.loads)
    reach = raised(loads.extremes.reach**_SWING_POWER, _SWING_POWER) ** (1.0 / _SWING_POWER)
    return by_run._replace(
        loads=LoadStatistics(
            sums=raised(loads.sums, powers),
            swing=raised(loads.swing, _SWING_POWER),
            balance=loads.balance + jnp.sum(raised(loads.balance, 1) - loads.balance, axis=-1, keepdims=True),
            extremes=loads.extremes._replace(reach=reach),
        )
    )


def with_common_slopes(by_state: RunStatistics, slopes: RunStatistics) -> RunStatistics:
    """The derivatives of the loads, with every sea state's logarithm given the slope of the lifetime's total.

    The total's derivative stays as it is. A mild state's own slope rests on a few episodes, and followed far, it would
    swamp the rest.
    """

    def common(value: Array, slope: Array) -> Array:
        total, change = (jnp.tensordot(by_state.lifetime, one, 1) for one in (value, slope))
        return value[..., None] * (change / total[..., None])[None]

    names = ("loads", "acceleration")
    return slopes._replace(
        **{name: jax.tree.map(common, getattr(by_state, name), getattr(slopes, name)) for name in names}
    )


def with_steady_extremes(by_state: RunStatistics, slopes: RunStatistics, skin_slope: Scalar) -> RunStatistics:
    """The derivatives of the loads, with each extreme growing as its load's equivalent range does.

    An extreme's own derivative is that of the two or three episodes that reach it. Where the boat flies, it can be ten
    times too steep, and of either sign.
    """
    loads, by_variable = by_state.loads, slopes.loads
    total = jnp.tensordot(by_state.lifetime, loads.sums[..., Order.SKIN], 1)
    growth = jnp.tensordot(by_state.lifetime, by_variable.sums[..., Order.SKIN, :], 1) / (skin_slope * total[..., None])
    reach = loads.extremes.reach[..., None] * growth[None, ..., None, :]
    return slopes._replace(loads=by_variable._replace(extremes=by_variable.extremes._replace(reach=reach)))


class _Means(NamedTuple):
    """Weighted means of values with the leading axes run and episode. `met` is how often a lifetime meets each."""

    weight: Float[Array, "run episode"]
    met: Float[Array, "run episode"]
    pooling: Float[Array, "state run"]
    state: Array
    duration: Scalar

    @classmethod
    def of(cls, ensemble: Ensemble, *, completed: Array, usable: Array) -> "_Means":
        runs = ensemble.runs
        weight = jnp.where(completed, ensemble.weight, 1e-30) / ensemble.weight.shape[1]
        pooling = runs.pooling(usable + 1e-30)
        count = weight * (ensemble.lifetime @ pooling)[:, None] / ensemble.duration
        return cls(weight, count, pooling, runs.state, ensemble.duration)

    def of_run(self, values: Array) -> Array:
        return jnp.einsum("re,re...->r...", self.weight, values)

    def of_ordinary(self, values: Array) -> Array:
        """For what ordinary seas decide, it is closer to divide by the sum of the weights than by its mean."""
        return jnp.einsum("re,re...->r...", self.weight / jnp.sum(self.weight, axis=1, keepdims=True), values)

    def of_state(self, values: Array) -> Array:
        """With an axis of one for the episodes."""
        pooling = self.pooling / (self.pooling @ jnp.sum(self.weight, axis=1))[:, None]
        return jnp.tensordot(pooling, self.of_run(values), 1)[self.state, None]


def _load_statistics(counted: Counted, means: _Means, powers: Array) -> LoadStatistics:
    mean = means.of_ordinary(counted.mean)
    extremes, levels = _extremes(counted, mean, means)
    highest, lowest = levels[None, None, ..., 0], -levels[None, None, ..., 1]
    cut = counted._replace(
        peak=jnp.clip(counted.peak, lowest, highest), trough=jnp.clip(counted.trough, lowest, highest)
    )

    power = jnp.expand_dims(powers, range(counted.peak.ndim))
    whole_span, span = ((one.peak - one.trough + RIPPLE)[..., None] for one in (counted, cut))
    paired = paired_by_rarity(cut.peak[..., None], cut.trough[..., None], power, means.of_state)
    gained = jnp.maximum(paired - span**power, 0.0)
    sums = counted.sums * (span / whole_span) ** power + gained + RIPPLE**power

    excursions = _both_ways(cut.peak - mean[:, None], mean[:, None] - cut.trough)
    size = 2.0 * jnp.sqrt(mean**2 + means.of_ordinary(span[..., 0] ** 2) / 64.0)
    return LoadStatistics(
        sums=means.of_run(sums) / means.duration,
        swing=means.of_run(jnp.maximum(excursions, 0.0) ** _SWING_POWER) + RIPPLE**_SWING_POWER,
        balance=_both_ways(size + mean, size - mean),
        extremes=extremes,
    )


def _extremes(counted: Counted, mean: Float[Array, "run *channel"], means: _Means) -> tuple[Extremes, Array]:
    """The extremes of each run, and their levels, of which the downward one is positive downwards."""
    runs, episodes = means.met.shape
    peak = _both_ways(counted.peak, -counted.trough).reshape(runs * episodes, *mean.shape[1:], 2)
    blur = _BLUR * (peak - _both_ways(counted.mean, -counted.mean).reshape(peak.shape) + RIPPLE)
    count = jnp.expand_dims(means.met.ravel(), range(1, peak.ndim))
    level = exceeded_once(peak, blur, count)

    time = jnp.sum(means.met, axis=1) / jnp.sum(means.weight, axis=1)
    steady = jnp.tensordot(time / jnp.sum(time), mean, 1)
    reach = jnp.maximum(level - _both_ways(steady, -steady), RIPPLE)
    above = chance_above(level, peak, blur)
    passes = jnp.sum(count * above, axis=0) + 1e-30
    passes_lower = jnp.sum(count * chance_above(level - (1.0 - _LOWER_LEVEL) * reach, peak, blur), axis=0)
    steepness = jnp.maximum(jnp.log(passes_lower / passes + 1e-30) / -jnp.log(_LOWER_LEVEL), 2.0)

    share = means.of_run((above / passes[None]).reshape(runs, episodes, *level.shape))
    rate = ((1.0 - _LEAST_EXCEEDANCES) * share + _LEAST_EXCEEDANCES / jnp.sum(time)) / means.duration
    in_each_run = (jnp.broadcast_to(one, rate.shape) for one in (reach, rate, jax.lax.stop_gradient(steepness)))
    return Extremes(*in_each_run), level


def _hourly_peak(counted: Counted, means: _Means, runs: Runs) -> Float[Array, " run"]:
    """It explains a result and sizes nothing, so it is not differentiated."""
    peak, mean, weight = jax.lax.stop_gradient((counted.peak, counted.mean, means.weight))
    count = (means.pooling.T[:, None] * weight[..., None]).reshape(peak.size, -1) * HOUR / means.duration
    peak, blur = (jnp.broadcast_to(one.reshape(-1, 1), count.shape) for one in (peak, _BLUR * (peak - mean + RIPPLE)))
    level = exceeded_once(peak, blur, count)
    return jnp.maximum(level, RIPPLE)[runs.state]


def _both_ways(upward: Array, downward: Array) -> Array:
    return jnp.stack([upward, downward], axis=-1)
