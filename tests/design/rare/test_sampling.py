"""Weighted episodes on Gaussian seas, whose rare levels are known in closed form."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from scipy import stats

from jaxmarine.design.rare import learning
from jaxmarine.design.rare.focus import Focus, delay, period_fraction
from jaxmarine.design.rare.levels import exceeded_once, paired_by_rarity

LINES = 48
TIMES = period_fraction(np.arange(256), 256)


def spectrum(centre, branches=1):
    """A linear response of unit variance."""
    line = np.arange(LINES)
    return learning.unit_groups(np.tile(np.exp(-(((line - centre) / 5.0) ** 2)) + 0j, (branches, 1)))


def drawn(groups, radius, runs):
    focus = Focus(jnp.asarray(groups), jnp.asarray(radius))
    draws = jax.jit(jax.vmap(lambda key: focus.draw(key, episodes=15, lines=LINES + 9)))(
        jax.random.split(jax.random.key(0), runs)
    )
    noise = np.reshape(draws.noise, (-1, *draws.noise.shape[2:]))[:, :, :LINES]
    return noise[..., 0] + 1j * noise[..., 1], np.ravel(draws.weight)


def response(waves, shape):
    return np.einsum("ebl,tbl->et", waves, (shape[None] * delay(TIMES, *shape.shape)).conj()).real


@pytest.mark.parametrize("branches", [1, 3])
def test_a_level_of_five_standard_deviations_is_passed_as_often_as_the_normal_law_and_rice_say(branches):
    shape = spectrum(16, branches)
    waves, weight = drawn(shape[None], 4.5, 200)
    above = response(waves, shape) > 5.0
    assert weight.mean() == pytest.approx(1.0, abs=0.02)
    assert np.mean(weight * above.mean(axis=1)) == pytest.approx(stats.norm.sf(5.0), rel=0.1)
    cycles_per_period = np.sqrt(np.sum(np.abs(shape) ** 2 * np.arange(LINES)[None] ** 2))
    rice = cycles_per_period * np.ptp(TIMES) * np.exp(-12.5)
    assert np.mean(weight * np.sum(above[:, 1:] & ~above[:, :-1], axis=1)) == pytest.approx(rice, rel=0.1)


def test_the_wrong_groups_add_no_bias():
    waves, weight = drawn(spectrum(24)[None], 4.0, 400)
    for shape in (spectrum(16), spectrum(24)):
        assert np.mean(weight[:, None] * response(waves, shape) ** 4) == pytest.approx(3.0, rel=0.08)


def test_the_groups_that_are_learnt_are_the_two_ways_in_which_a_load_can_peak():
    """Each follows its waves by a quarter of a record. The guesses that it starts from are 0.84 like them."""
    shapes = [spectrum(centre) * delay(np.array([-0.0625]), 1, LINES)[0] for centre in (14, 30)]
    waves, weight = drawn(np.stack([spectrum(17), spectrum(27)]), 4.5, 120)
    load = np.max([response(waves, shape) for shape in shapes], axis=0)
    trials = learning.Trials(waves, load.max(axis=1)[:, None], TIMES[load.argmax(axis=1)][:, None], 10.0 * weight)
    groups = learning.kinds_of(learning.severe_seas(trials, 0, np.ones((1, LINES))), 4)
    assert np.einsum("gbl,sbl->sg", groups, np.conj(shapes)).real.max(axis=1).min() > 0.9


def test_exponential_peaks_give_the_closed_form_extreme_and_its_derivative():
    peaks = np.linspace(0.0, 30.0, 3001)

    def extreme(scale):
        return exceeded_once(scale * peaks, scale * 0.05 + 0.0 * peaks, 1e6 * 0.01 * jnp.exp(-peaks))

    level, slope = jax.value_and_grad(extreme)(2.0)
    assert (level, slope) == pytest.approx((2.0 * np.log(1e6), np.log(1e6)), rel=1e-3)


@pytest.mark.parametrize("power", [3.0, 10.0])
@pytest.mark.parametrize("lowest", [lambda x: -0.6 * x, lambda x: -1.0 + np.exp(-x), lambda x: -np.sqrt(x)])
def test_peaks_and_troughs_that_fall_apart_are_paired_as_sorting_them_would(power, lowest):
    """It is exact for the first, whose troughs grow in proportion to the peaks, and an upper bound for the others."""
    generator = np.random.default_rng(0)
    peak, trough = 1.0 + generator.exponential(size=20000), lowest(generator.exponential(size=20000))
    found = paired_by_rarity(jnp.asarray(peak), jnp.asarray(trough), power, jnp.mean).mean()
    expected = np.mean((np.sort(peak) - np.sort(trough)[::-1]) ** power)
    assert 1.0 <= (found / expected) ** (1.0 / power) < 1.025
