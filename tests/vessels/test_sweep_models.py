"""Each kind's member beside that kind's own chain."""

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
import pytest
from support import PATROL_BOAT, ROOT, TANK_MODEL, G, calls_the_host

from jaxmarine._analyses.sweep_planning import plan_sweep
from jaxmarine._numerics import compiling
from jaxmarine.design.sweep import batches
from jaxmarine.io import build_boat, load_case, run_sweep
from jaxmarine.planing import RunStatus, simulate
from jaxmarine.sea import IrregularSea


@pytest.fixture(autouse=True)
def brief(monkeypatch):
    monkeypatch.setattr(batches, "run_lanes", compiling.quick_jit(batches.run_lanes.__wrapped__))


def test_a_ships_hourly_damage_in_a_low_sea_grows_as_the_curves_slope():
    case = load_case(ROOT / "optimize" / "ship.toml", overrides=["design_loads=[]", "service.speed_kn=0"])
    data = run_sweep(case, hs_m=[0.0, 0.3, 0.6], tp_s=9.0, heading_deg=150).squeeze()
    damage, moment = data.midship_deck_damage_per_hour.values, data.rms_bending_moment_nm.values
    assert moment[2] == pytest.approx(2.0 * moment[1]) and damage[0] < 1e-20
    assert damage[2] == pytest.approx(2.0**5 * damage[1], rel=0.1)  # The curve's second slope.


def test_a_planing_member_is_that_run_and_a_flip_is_flagged():
    sweep = {"columns": {"hs_m": [0.02, 0.0, 1.5]}, "tp_s": 1.5, "speed_m_s": 4.0, "limits": {"rms_heave_m": 1.0}}
    case = load_case(TANK_MODEL).updated({"sweep": sweep, "simulation.run_s": 3.0})
    data, timing = run_sweep(case).squeeze(), plan_sweep(case).job.model.timing
    key = jax.random.split(jax.random.fold_in(jax.random.key(0), batches._SEA_STREAM), 1)[0]
    run = eqx.filter_jit(simulate)(build_boat(case), IrregularSea(0.02, 1.5, key), speed=4.0, timing=timing)
    assert data["cg.rms_acceleration_g"][0] == pytest.approx(float(jnp.sqrt(jnp.mean(run.acceleration() ** 2))) / G)
    assert data.mean_trim_deg[0] == pytest.approx(np.degrees(run.pitch.mean()))
    assert data.rms_heave_m[1] < 1e-9 and data.mean_trim_deg[1] == pytest.approx(np.degrees(run.calm.trim))
    assert data.status[2] in (RunStatus.FLIPPED, RunStatus.DIVERGED) and np.isnan(data.rms_heave_m[2])
    np.testing.assert_array_equal(data.operable, [1, 1, 0])


def test_a_planing_boat_rides_softest_in_following_seas_and_alike_in_waves_from_either_side():
    sweep = {"hs_m": 0.04, "tp_s": 1.2, "speed_m_s": 4.0, "heading_deg": [0.0, 135.0, 180.0, 225.0]}
    data = run_sweep(load_case(TANK_MODEL).updated({"sweep": sweep, "simulation.run_s": 6.0})).squeeze()
    following, starboard, head, port = data["cg.rms_acceleration_g"].values
    assert following < 0.5 * min(starboard, head)
    assert port == pytest.approx(starboard, rel=0.01)


@pytest.mark.parametrize("starter", [PATROL_BOAT, ROOT / "optimize" / "catamaran.toml"], ids=lambda path: path.stem)
def test_a_whole_chain_exports_for_cuda_with_no_host_callback(starter):
    plan = plan_sweep(load_case(starter))
    assert {"damage_per_hour", "strength_usage"} <= set(plan.job.responses)
    lanes = jax.tree.map(lambda leaf: leaf.reshape(2, 2, *leaf.shape[1:]), plan.inputs(range(4)))
    side_by_side = jax.jit(jax.vmap(lambda lane, count: batches._run_lane(plan.job, lane, count)))
    program = jax.export.export(side_by_side, platforms=["cuda"])(lanes, np.array([2, 2])).mlir_module()
    assert "stablehlo.while" in program and not calls_the_host(program)
