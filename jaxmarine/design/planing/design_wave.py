"""The design wave: the likeliest sea that gives a lifetime's load. It runs on the host.

A sea's likelihood falls with the length of its vector of standard normal numbers. So the search takes the blend of a
state's wave groups that gives most load for its length, and scales it until it gives the lifetime's.
"""

from typing import Literal, NamedTuple

import jax
import numpy as np
from jaxtyping import Float

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.design.planing import channels
from jaxmarine.design.planing.observer import Observed, Observer, Traces, member
from jaxmarine.design.planing.survey import sea_components
from jaxmarine.design.rare.focus import Focus, delay, period_fraction
from jaxmarine.design.rare.learning import unit_groups

LoadName = Literal["panel_pressure", "sagging_moment"]

_ARRIVAL = 0.7  # Of the record.
_ROUNDS = (3, 8)  # Of the search: the least, and the most while it falls short of the lifetime's load.
_BLEND = 0.4  # How far a round moves from the best group, towards each of the others or away from it.
_FIRST_HEIGHT, _RISE = 0.9, 0.2  # Over the focus's radius, and what each further round adds.
_NOTICEABLE = 1e-3  # Of the highest wave. Lower ones are left out of the list.


class Waves(NamedTuple):
    """`elevation = sum(amplitude cos(encounter t - k x cos(heading) + phase))`, with x forward of the CG."""

    frequency: Float[np.ndarray, " wave"]
    encounter_frequency: Float[np.ndarray, " wave"]
    amplitude: Float[np.ndarray, " wave"]
    phase: Float[np.ndarray, " wave"]

    def steepness(self, time: Float[np.ndarray, " time"]) -> float:
        """The largest sum of `k a cos(phase)` at the CG, which for one wave is its greatest slope."""
        crests = np.cos(np.outer(time, self.encounter_frequency) + self.phase[None])
        return float(np.max(crests @ (self.amplitude * self.frequency**2 / GRAVITY)))


class DesignWave(NamedTuple):
    """A sea of `state`, and what it does. `load` is what it reaches in that `zone`, and `lifetime_load` its aim.

    Loads are in Pa or N m. `height` is the sea's distance from calm water in standard deviations: the reliability
    index. Time is counted from the load's peak.
    """

    name: LoadName
    state: int
    zone: int
    load: float
    lifetime_load: float
    height: float
    time: Float[np.ndarray, " time"]
    traces: Traces
    waves: Waves


def design_wave(
    observer: Observer,
    focus: Focus,
    name: LoadName,
    levels: Float[np.ndarray, "zone station channel"],
    passes: Float[np.ndarray, "state zone station channel"],
) -> DesignWave:
    """For the place with the highest of the `levels`, in the state that `passes` that level most often."""
    kind = channels.PANELS if name == "panel_pressure" else slice(channels.MOMENT, channels.MOMENT + 1)
    zone, station, row = map(int, np.unravel_index(np.argmax(levels[..., kind]), levels[..., kind].shape))
    level, state = levels[..., kind][zone, station, row], int(np.argmax(passes[..., kind][:, zone, station, row]))
    groups, radius = jax.device_get(focus.of_states(np.asarray(state)))
    groups = groups * delay(period_fraction(np.array([_ARRIVAL]), 1), *groups.shape[1:])
    count, lines = observer.campaign.episodes, observer.campaign.rig.lines

    def noise_of(waves: np.ndarray) -> np.ndarray:
        padding = ((0, 0), (0, 0), (0, lines - waves.shape[-1]), (0, 0))
        return np.pad(np.stack([waves.real, waves.imag], axis=-1), padding)

    def tried(waves: np.ndarray) -> tuple[np.ndarray, Observed]:
        run = observer.in_seas(state, noise_of(waves))
        return np.asarray(run.episode.loads.peak)[:, zone][..., kind].max(axis=(1, 2)), run

    others = groups[np.linspace(0, len(groups), count, endpoint=False).astype(int)]
    height = radius + _FIRST_HEIGHT
    best = others[np.argmax(tried(height * others)[0])]
    for turn in range(1, _ROUNDS[1] + 1):
        others = groups[(turn * count + np.arange(count)) % len(groups)]
        reach = _BLEND * (-1.0) ** (turn + np.arange(count)) * (np.arange(count) > 0)
        blends = unit_groups(best[None] + reach[:, None, None] * (others - best[None]))
        loads = tried(height * blends)[0]
        best = blends[np.argmax(loads)]
        if turn >= _ROUNDS[0]:
            if loads.max() >= level:
                break
            height = height + _RISE

    heights = height * np.linspace(0.2, 1.0, count)
    loads = tried(heights[:, None, None] * best)[0]
    first = max(int(np.argmax(loads >= min(level, loads.max()))), 1)
    heights = np.linspace(heights[first - 1], heights[first], count)
    loads, run = tried(heights[:, None, None] * best)
    chosen = int(np.argmin(np.abs(loads - level)))

    traces, timing = member(run.traces, chosen), observer.campaign.rig.simulator.timing
    peak = int(np.argmax((traces.panel_pressure if name == "panel_pressure" else traces.moment)[zone]))
    return DesignWave(
        name=name,
        state=state,
        zone=zone,
        load=channels.UNIT * float(loads[chosen]),
        lifetime_load=channels.UNIT * float(level),
        height=float(heights[chosen]),
        time=float(timing.step) * (np.arange(timing.samples) - peak),
        traces=traces,
        waves=_waves(observer, state, noise_of(heights[chosen] * best[None])[0], timing.lead + peak),
    )


def _waves(observer: Observer, state: int, noise: np.ndarray, origin: int) -> Waves:
    """With time counted from the sample `origin`."""
    timing, met = observer.campaign.rig.simulator.timing, member(observer.encounters, state)._replace(noise=noise)
    found = jax.device_get(_sea_components(met, timing, observer.afloat.boat.hull.beam))
    amplitude = (found.amplitude.real + 1j * found.amplitude.imaginary).ravel()
    amplitude = amplitude * np.exp(1j * found.encounter.ravel() * origin * float(timing.step))
    kept = np.flatnonzero(np.abs(amplitude) > _NOTICEABLE * np.abs(amplitude).max())
    kept = kept[np.argsort(found.frequency.ravel()[kept])]
    return Waves(
        *(one.ravel()[kept] for one in (found.frequency, found.encounter, abs(amplitude), np.angle(amplitude)))
    )


_sea_components = quick_jit(sea_components)
