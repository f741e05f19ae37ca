"""From pressures on the strips to lifetime loads and damage, on inputs whose answers are known in closed form."""

import dataclasses

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
import pytest
from scipy import integrate, signal, special
from support import PATROL_BOAT

from jaxmarine.design import Endurance, loaded_boat
from jaxmarine.design.planing import channels
from jaxmarine.design.planing.channels import Counted, Episode, Order, summarise
from jaxmarine.design.planing.histories import Attitude, ElasticHull, Histories, bottom_loads
from jaxmarine.design.planing.hot_spots import HotSpot, yearly_damage
from jaxmarine.design.planing.lifetime import Load
from jaxmarine.design.planing.longterm import long_term_loads
from jaxmarine.design.planing.pulse import pulse_factor
from jaxmarine.design.planing.statistics import Ensemble, run_statistics
from jaxmarine.design.sampling import one_run
from jaxmarine.fatigue import Goodman, SNCurve, rainflow
from jaxmarine.io import build_craft, load_case
from jaxmarine.planing import BottomPressure

PRISM = ["hull.bow_length_m=0.01", "hull.bow_deadrise_deg=25"]
ONE_STATE = ["service.port_above_hs_m=0.75", "service.periods_per_height=1", "service.headings_deg=[180]"]
ONE_STATE += ["service.hours_per_year=1000"]
RATE, SCALES = 0.2, np.array([0.1, 0.8, 1.0, 0.9])  # Slams a second, and their mean size in each zone, in 10 kPa.
SLAMS = RATE * 1000 * 3600
lifetime_of = eqx.filter_jit(long_term_loads)


@pytest.fixture(scope="module")
def craft():
    return build_craft(load_case(PATROL_BOAT, overrides=[*PRISM, *ONE_STATE]))


def histories(pressure, moment):
    """The same at every station."""
    loads = (
        jnp.broadcast_to(one, (*shape, one.size))
        for one, shape in [(pressure, (4, 4, 3)), (pressure, (4, 4)), (moment, (4, 4))]
    )
    return Histories(*loads, pressure, pressure, Attitude(pressure, pressure, pressure), jnp.zeros(()), jnp.zeros(()))


@eqx.filter_jit
def statistics_of(craft, episodes, weight, duration):
    """Of one run, in the craft's one sea state."""
    ensemble = Ensemble(one_run(jax.random.key(0)), weight[None], 20.0 * craft.service.exposure, duration)
    return run_statistics(jax.tree.map(lambda leaf: leaf[None], episodes), ensemble, channels.powers(craft.structure))


def exponential_slams(craft, *, scales=SCALES, steady=0.0, status=0.0):
    """Episodes of one cycle each. The last station of each zone has these scales, and the others half of them."""
    size = np.arange(0.025, 30.0, 0.05)
    ranges = np.einsum("e,z,s,c->ezsc", size, scales, [0.5, 0.5, 0.5, 1.0], np.ones(channels.CHANNELS))
    sums = ranges[..., None] ** np.expand_dims(channels.powers(craft.structure), (0, 1, 2, 3))
    loads = Counted(sums, steady + 0.0 * ranges, steady + 0.5 * ranges, steady - 0.5 * ranges)
    acceleration = jax.tree.map(lambda leaf: leaf[:, 2, 3, 0], loads)
    episodes = Episode(loads, acceleration, size, status * np.ones(size.size))
    return statistics_of(craft, *jax.tree.map(jnp.asarray, (episodes, 30.0 * np.exp(-size), 1.0 / RATE)))


def lifetime_under(craft, **slams):
    return lifetime_of(craft, exponential_slams(craft, **slams)[0])


def test_a_panel_feels_only_the_water_that_reaches_it(craft):
    """One half of the bottom is wet to half its breadth, under a uniform impact pressure of 10 kPa."""
    wetted = jnp.where(jnp.arange(32) < 16, 0.5, 0.0)[None, None, :]
    ones = jnp.ones_like(wetted)
    elastic = ElasticHull.of(craft)._replace(stringers=jnp.asarray(2.0))
    panel, frame = jax.jit(bottom_loads)(
        loaded_boat(craft), elastic, BottomPressure(wetted, 1e4 * ones, ones, 0 * ones)
    )
    np.testing.assert_allclose(panel[:2, :, :, 0], np.broadcast_to([1e4, 5e3, 0.0], (2, 4, 3)), atol=0.01)
    np.testing.assert_allclose(frame[:2], 5e3)
    np.testing.assert_allclose(panel[2:], 0.0, atol=0.01)


def test_exponential_slams_give_the_closed_form_lifetime_loads_and_the_floor(craft):
    loads, largest = lifetime_under(craft), np.log(20 * SLAMS)
    blur = 1.0 + 0.5 * 0.04**2 * largest  # To first order, what a normal spread of 4 % does to the extreme.
    np.testing.assert_allclose(loads.panel_pressure, 5e3 * np.array([0.75, 0.8, 1.0, 0.9]) * largest * blur, rtol=3e-3)
    np.testing.assert_allclose(loads.sagging + loads.hogging, 1e4 * SCALES * largest * blur, rtol=3e-3)
    np.testing.assert_allclose(loads.sagging_along[:, 0], 0.5 * loads.sagging, rtol=1e-3)
    equivalent = loads.fatigue(Order.SKIN).equivalent[2, 3, Load.PANEL]
    cut = special.factorial(10) * special.gammainc(10, largest * blur)
    assert equivalent == pytest.approx(1e4 * (SLAMS * cut / 1e6) ** 0.1, rel=1e-3)


def test_ripples_leave_every_extreme_just_above_the_steady_load(craft):
    loads = lifetime_under(craft, scales=np.full(4, 1e-3), steady=1.5)
    ripple = 0.5 * 10.0 * np.log(20 * SLAMS)
    for extreme in (loads.panel_pressure, loads.frame_pressure, loads.sagging):
        np.testing.assert_allclose(extreme - 1.5e4, ripple, rtol=0.03)
    assert loads.hogging.max() <= 1.0


def test_a_flip_fails_its_run_only_if_ordinary_seas_would_bring_it(craft):
    size = np.arange(0.025, 30.0, 0.05)
    assert exponential_slams(craft, status=2.0 * (size > 5.0))[1] == 2
    by_run, status = exponential_slams(craft, status=2.0 * (size > 20.0))
    assert status == 0
    np.testing.assert_allclose(lifetime_of(craft, by_run).sagging, lifetime_under(craft).sagging, rtol=0.01)


def test_holding_a_pulses_shape_keeps_its_values_and_frees_its_derivative_from_the_time_step(craft):
    time = jnp.arange(256.0)

    def peak(size, arrival, whole_pulses):
        pulse = size * 1e5 * jnp.exp(-0.5 * ((time - arrival) / 2.0) ** 2)
        return summarise(histories(pulse, pulse), jnp.array([10.0]), jnp.ones((4, 4)), whole_pulses=whole_pulses)[
            0
        ].loads.peak[0, 0, 0]

    exact, held = (
        jax.jit(jax.value_and_grad(peak, (0, 1)), static_argnums=2)(1.0, 100.4, one) for one in (False, True)
    )
    np.testing.assert_allclose([held[0], held[1][0]], [exact[0], exact[1][0]])
    assert abs(held[1][1]) < 0.01 * abs(exact[1][1])


@pytest.mark.parametrize(
    "endurance",
    [
        Endurance(SNCurve(slope=10, reference_range=9e4, second_slope=12)),
        Endurance(SNCurve(slope=10, reference_range=2e5, second_slope=19, cutoff_range=6e4)),
        Endurance(SNCurve(slope=10, reference_range=9e4), mean_stress=Goodman(4e5)),
    ],
    ids=["knee", "cut-off", "goodman"],
)
def test_damage_on_a_whole_curve_is_the_integral_over_the_tail(craft, endurance):
    """The stress is the panel's pressure, which is 15 kPa when steady. A steep branch sees past the extreme."""
    loads = lifetime_under(craft, steady=1.5)
    per_pressure = jnp.zeros((4, 2, 1)).at[:, Load.PANEL].set(1.0)
    spot = HotSpot("skin", endurance, Order.SKIN, Load.PANEL, jnp.ones(4), per_pressure, jnp.zeros((4, 4)))
    found = eqx.filter_jit(yearly_damage)(spot, loads, jnp.ones((4, 2)))[2, 0, 0]
    ranges = np.linspace(1.0, 6e5, 6000)
    corrected = ranges / (1.0 - 1.5e4 / 4e5) if endurance.mean_stress else ranges
    cut, whole = (
        SLAMS * integrate.trapezoid(endurance.curve.damage(one) * np.exp(-ranges / 1e4) / 1e4, ranges)
        for one in (np.minimum(corrected, corrected[0] * 1e4 * np.log(20 * SLAMS)), corrected)
    )
    assert 0.95 * cut < found < 1.05 * whole  # Half a per cent of stress.


def test_pressure_and_moment_combine_as_a_count_of_their_sum_does(craft):
    """Slams of random size, each followed by a ringing moment, in three proportions and both senses."""
    generator, step = np.random.default_rng(0), 0.008
    time, hits = step * np.arange(400), np.zeros(16384)
    hits[100::256] = generator.exponential(size=64)
    pressure = 3e4 * signal.fftconvolve(hits, time / 0.05 * np.exp(1.0 - time / 0.05))[: hits.size]
    ringing = np.exp(-time / 0.2) * np.sin(time * 12.0) + 0.4 * np.exp(-2.0 * time) * np.sin(time * 50.0)
    moment = 2e5 * signal.fftconvolve(hits, ringing)[: hits.size]

    run, duration = histories(jnp.asarray(pressure), jnp.asarray(moment)), jnp.asarray(step * hits.size)
    cubic = Endurance(SNCurve(slope=3, reference_range=1.0, reference_cycles=1.0))
    welded = dataclasses.replace(craft, structure=dataclasses.replace(craft.structure, skin_fatigue=cubic))
    episode, _ = eqx.filter_jit(summarise)(
        run,
        channels.powers(welded.structure),
        channels.moment_scale(welded.boat.hull, welded.structure.edges),
        whole_pulses=False,
    )
    lifetime = lifetime_of(
        welded, statistics_of(welded, jax.tree.map(lambda leaf: leaf[None], episode), jnp.ones(1), duration)[0]
    )

    per_moment = jnp.array([0.05, 0.15, 0.5, 0.0])
    per_pressure = jnp.zeros((4, 2, 2)).at[:, Load.PANEL].set(jnp.array([[1.0, -1.0]]))
    spot = HotSpot("skin", cubic, Order.SKIN, Load.PANEL, jnp.ones(4), per_pressure, jnp.outer(per_moment, jnp.ones(4)))
    found = eqx.filter_jit(yearly_damage)(spot, lifetime, jnp.ones((4, 2)))[..., 0] * duration / 3.6e6
    for zone, weight in enumerate(per_moment.tolist()):
        counted = [rainflow(sense * pressure + weight * moment) for sense in (1.0, -1.0)]
        expected = np.array([cycles.counts @ cycles.ranges**3 for cycles in counted])
        np.testing.assert_allclose(np.cbrt(found[zone]), np.cbrt(expected), rtol=0.1)


@pytest.mark.parametrize("periods", [0.02, 0.1, 0.3])
def test_a_short_pulse_deflects_an_oscillator_less_than_its_peak_would(periods):
    """An undamped oscillator under a symmetric triangle, whose largest amplification is 1.52 (Biggs 1964)."""
    time = np.linspace(0.0, 2.0, 4001)
    pulse = np.maximum(1.0 - np.abs(time / periods - 1.0), 0.0)
    exact = signal.lsim(([4.0 * np.pi**2], [1.0, 0.0, 4.0 * np.pi**2]), pulse, time)[1].max()
    assert pulse_factor(*jnp.array([1.52, 2.0 * np.pi, periods])) == pytest.approx(exact, rel=0.08)
