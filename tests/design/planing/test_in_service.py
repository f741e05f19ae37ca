"""The chain with headings and a crew, on the starter's hull in a few short runs."""

import dataclasses

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
import pytest
from support import PATROL_BOAT, G

from jaxmarine.design import PlaningChain, loaded_boat
from jaxmarine.design.chain import Samples, pool
from jaxmarine.design.planing.histories import ElasticHull, bottom_loads
from jaxmarine.design.planing.longterm import extreme_levels
from jaxmarine.io import build_craft, load_case
from jaxmarine.planing import calm_pressure

GLASSY, HEAD, FOLLOWING, ORDERED, STRIPS = 0, 1, 2, 15.0, 16


@pytest.fixture(scope="module")
def craft():
    starter = build_craft(load_case(PATROL_BOAT))
    states = {"hs": [0.005, 1.25, 1.25], "tp": [4.9, 7.0, 7.0], "heading": [np.pi, np.pi, 0.0]}
    service = dataclasses.replace(starter.service, **states, speed=[ORDERED] * 3, exposure=[1e6] * 3, hs_range=None)
    return dataclasses.replace(starter, service=service)


@pytest.fixture(scope="module")
def chain(craft):
    return PlaningChain(craft, runs=24, key=jax.random.key(0), strips=STRIPS)


@pytest.fixture(scope="module")
def counted(craft, chain):
    return chain.count(craft)


@pytest.fixture(scope="module")
def by_state(chain, counted):
    assert not counted.status.any()
    return jax.jit(pool)(chain.runs, Samples(counted.exact, {}, counted.status)).by_state


def test_the_crew_slows_in_head_seas_until_other_waves_give_its_limit(by_state):
    speed = by_state.passage.speed
    assert (speed[GLASSY], speed[FOLLOWING]) == pytest.approx((ORDERED, ORDERED))
    assert speed[HEAD] < 0.8 * ORDERED
    assert np.sqrt(by_state.crew[HEAD]) / G == pytest.approx(0.275, rel=0.1)


def test_the_runs_go_to_the_sea_that_loads_the_hull(chain):
    runs = np.bincount(chain.runs.state)
    assert runs[HEAD] > runs[FOLLOWING] >= runs[GLASSY]


def test_in_a_glassy_sea_the_extreme_is_a_little_above_the_steady_pressure(craft, chain):
    @eqx.filter_jit
    def steady_and_extreme(craft, glassy):
        boat = loaded_boat(craft)
        calm = jax.tree.map(lambda leaf: leaf[None], calm_pressure(boat, speed=ORDERED, strips=STRIPS))
        steady = bottom_loads(boat, ElasticHull.of(craft), calm)[0][..., 0]
        return steady, 1e4 * extreme_levels(glassy.loads, glassy.lifetime)[:, :, :3, 0]

    calm = eqx.tree_at(lambda one: one.service.hs, craft, jnp.full(3, 0.005))
    by_run, _, status, _ = chain.count(calm)
    steady, extreme = steady_and_extreme(calm, jax.jit(pool)(chain.runs, Samples(by_run, {}, status)).by_state)
    assert (extreme >= steady).all()
    assert extreme.max() < 1.3 * steady.max()


def test_a_design_wave_gives_the_lifetimes_load_and_its_listed_waves_add_up_to_it(counted):
    for wave in counted.record["design_waves"]:
        assert wave.state == HEAD
        assert wave.load == pytest.approx(wave.lifetime_load, rel=0.1)
        # Rice's formula gives 5.7 for a linear load. One that can peak in several ways lies a little further out.
        assert 5.0 < wave.height < 7.0
        _, encounter, amplitude, phase = wave.waves
        elevation = np.cos(np.outer(wave.time, encounter) + phase[None]) @ amplitude
        np.testing.assert_allclose(elevation, wave.traces.attitude.wave_elevation, atol=0.03)


def test_a_chain_with_no_survey_says_how_to_give_it_one(craft):
    with pytest.raises(ValueError, match=r"chain\.focused\(chain\.survey"):
        PlaningChain(craft, runs=24, key=jax.random.key(0), strips=STRIPS, surveyed=False).count(craft)
