from collections import Counter

import jax
import jax.numpy as jnp
import numpy as np
import pytest
import rainflow as peer
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter
from support import ROOT, check_transforms

from jaxmarine.fatigue import SNCurve, exact_damage, rainflow, smoothed_damage
from jaxmarine.fatigue.miner import block_extremes
from jaxmarine.fatigue.rainflow import range_power_sums
from jaxmarine.fatigue.tail import ExponentialTail

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
WAFO = ROOT.parent / "shared" / "samples" / "wafo_sea.dat"


def unit_curve(slope):
    return SNCurve(slope=slope, reference_range=1.0, reference_cycles=1.0)


def histogram(history):
    cycles, total = rainflow(history), Counter()
    for size, count in zip(cycles.ranges.tolist(), cycles.counts.tolist(), strict=True):
        total[size] += count
    return sorted(total.items())


def noise(seed, size=6000):
    return lfilter([1.0], [1.0, -1.6, 0.8], np.random.default_rng(seed).normal(size=size))


def test_the_astm_example():
    assert histogram(ASTM) == [(3, 0.5), (4, 1.5), (6, 0.5), (8, 1.0), (9, 0.5)]
    assert smoothed_damage(ASTM, unit_curve(3)) == pytest.approx(1094, rel=1e-3)


@given(st.lists(st.integers(-6, 6), min_size=3, max_size=200))
def test_records_with_ties_and_plateaus_count_as_the_peer_does(history):
    assert histogram(history) == [(size, count) for size, count in peer.count_cycles(history) if size > 0]


@pytest.mark.parametrize("history", [noise(0), np.cos(np.pi * np.arange(4001)) * np.abs(np.arange(4001) - 2000.3)])
def test_long_and_deeply_nested_records_count_as_the_peer_does(history):
    np.testing.assert_allclose(histogram(history), peer.count_cycles(history))


@pytest.mark.skipif(not WAFO.exists(), reason="the WAFO record is not distributed with the project")
def test_a_measured_sea():
    record = np.loadtxt(WAFO)[:, 1]
    assert rainflow(record).counts.sum() == 1085.5
    assert exact_damage(record, unit_curve(5)) == pytest.approx(7458.138836)


@pytest.mark.parametrize(
    ("history", "damage"), [([2.0], 0.0), ([2.0, 2.0, 2.0], 0.0), ([0.0, 2.0], 4.0), ([0.0, 2.0, 2.0, 0.0], 8.0)]
)
def test_constant_and_two_point_records(history, damage):
    assert exact_damage(history, unit_curve(3)) == damage
    value, slope = jax.value_and_grad(smoothed_damage)(jnp.array(history), unit_curve(3))
    assert value == pytest.approx(damage, abs=1e-9)
    assert jnp.isfinite(slope).all()


def test_a_gap_is_never_skipped():
    with pytest.raises(ValueError, match="sample 1"):
        rainflow([0.0, np.nan, 1.0])
    assert jnp.isnan(smoothed_damage(jnp.array([0.0, jnp.nan, 1.0, 0.0]), unit_curve(3)))


@pytest.mark.parametrize("slope", [3, 5, 10])
@pytest.mark.parametrize("seed", [1, 2])
def test_the_smoothed_sum_and_its_derivative_follow_the_exact_count(slope, seed):
    history, curve = noise(seed), unit_curve(slope)
    direction = history * np.linspace(0.0, 1.0, history.size) + 0.2 * noise(seed + 10)
    value, tangent = jax.jvp(lambda h: smoothed_damage(h, curve), (history,), (direction,))
    exact = [exact_damage(history + shift * direction, curve) for shift in (0.0, 1e-5, -1e-5)]
    assert value == pytest.approx(exact[0], rel=0.005)
    assert tangent == pytest.approx((exact[1] - exact[2]) / 2e-5, rel=0.02)


def test_the_smoothed_sum_transforms():
    first, second = noise(3, 400), noise(4, 400)
    check_transforms(
        lambda x: smoothed_damage(x[0] * first + x[1] * second, SNCurve(slope=x[2], reference_range=x[3])),
        [1.0, 0.6, 5.0, 9.0],
        step=1e-7,
    )


def test_block_extremes_keep_the_large_cycles():
    history = lfilter([1.0], [1.0, -1.96, 0.97], np.random.default_rng(5).normal(size=5003))
    short = block_extremes(jnp.asarray(history), 8)
    assert exact_damage(short, unit_curve(3)) == pytest.approx(exact_damage(history, unit_curve(3)), rel=1e-4)


def test_the_tail_recovers_what_a_short_exponential_sample_misses():
    ranges = np.random.default_rng(0).exponential(2.0, size=(200, 1000))
    tail = ExponentialTail(*(jnp.sum(ranges**order, axis=1) for order in (3, 5)))
    truth = (1000 * 2.0**10 * 3_628_800) ** 0.1
    assert np.median(np.sum(ranges**10, axis=1) ** 0.1) < 0.9 * truth
    assert np.median(tail.power_sum(10.0) ** 0.1) == pytest.approx(truth, rel=0.06)


def test_the_extreme_is_exceeded_once():
    rate, scale, time = np.array([0.5, 0.01]), np.array([1.0, 1.4]), np.array([1e6, 4e5])
    level = ExponentialTail(jnp.asarray(6 * rate * scale**3), jnp.asarray(120 * rate * scale**5)).extreme(
        jnp.asarray(time)
    )
    assert np.sum(rate * time * np.exp(-level / scale)) == pytest.approx(1.0, rel=1e-6)


@pytest.mark.parametrize("decimals", [0, 8])
def test_many_short_histories_are_counted_at_once_as_the_peer_counts_each(decimals):
    """Rounded to whole numbers, they have plateaus and equal ranges."""
    histories, powers = np.round(3.0 * np.random.default_rng(0).normal(size=(40, 30)), decimals), np.array([1.0, 3.5])
    histories[7] = 2.0
    expected = [sum((n * size**powers for size, n in peer.count_cycles(one)), np.zeros(2)) for one in histories]
    np.testing.assert_allclose(range_power_sums(histories, powers), expected)
