"""What a JAX user tries first: one import, a case from a dict, a command's results in memory, and a stock solver."""

import gc
import subprocess
import sys
import tomllib
from pathlib import Path

import diffrax
import jax
import jax.numpy as jnp
import numpy as np
import pytest
from support import PATROL_BOAT, ROOT, TANK_MODEL

import jaxmarine as jm

SEMISUB = ROOT / "optimize" / "semisub.toml"
CLIMATE = {"Hs_m": np.array([0.5, 1.0]), "Tz_s": (4.0, 5.0), "occurrences": [3, 1]}


def keys_of(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def test_one_import_gives_every_package_and_loads_none():
    program = "import sys, jaxmarine as jm; assert 'jax' not in sys.modules; print(jm.sea.Water().density)"
    assert float(subprocess.check_output([sys.executable, "-c", program])) == 1025.0
    with pytest.raises(AttributeError, match="its packages are design"):
        _ = jm.plaining


def test_a_dict_with_arrays_and_columns_is_a_case_whose_tables_last_as_long_as_it():
    keys = keys_of(PATROL_BOAT)
    del keys["format"]
    keys["hull"] |= {"deadrise_deg": jnp.asarray(22.0), "lines": None}
    keys["service"] |= {"scatter": CLIMATE, "headings_deg": np.array([180]), "limiting_sea": False}
    case = jm.io.load_case(keys, overrides=["service.hours_per_year=400"]).updated({"name": "Mine"})
    gc.collect()
    craft = jm.io.build_craft(case)
    assert (case.name, craft.boat.hull.deadrise) == ("Mine", pytest.approx(np.radians(22.0)))
    np.testing.assert_allclose(craft.service.exposure / 3600.0, [300.0, 100.0])
    table = Path(tomllib.loads(case.text)["service"]["scatter"])
    del case
    gc.collect()
    assert not table.exists()


@pytest.mark.parametrize(
    ("table", "change", "words"),
    [
        ("hull", {"deadrize_deg": 20}, r"<case>: hull\.deadrize_deg.*deadrise_deg"),
        ("hull", {"beam_m": {2.5}}, r"<case>: hull\.beam_m: cannot hold"),
        ("service", {"scatter": CLIMATE | {"Tz_s": [4.0]}}, r"service\.scatter: its columns differ in length"),
    ],
)
def test_a_bad_dict_names_its_key(table, change, words):
    keys = keys_of(PATROL_BOAT)
    keys[table] |= change
    with pytest.raises(jm.io.InputError, match=words):
        jm.io.load_case(keys)


def test_a_commands_results_come_back_in_memory_and_can_be_saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    keys = keys_of(TANK_MODEL) | {"trim": {"speeds_m_s": [3.985]}}
    keys["hull"]["lines"] = TANK_MODEL.with_name(keys["hull"]["lines"])
    outcome = jm.io.run_case("trim", case := jm.io.load_case(keys))
    assert (outcome.exit_status, list(tmp_path.iterdir())) == (0, [])
    assert outcome.result["rows"][0]["trim_deg"] == pytest.approx(4.0, abs=0.6)  # Fridsma's model A.
    outcome.save("run")
    assert jm.io.load_result("run")["rows"] == outcome.result["rows"]
    assert "<img" in Path("run/report.html").read_text(encoding="utf-8")
    with pytest.raises(jm.io.InputError, match="structure: missing"):
        jm.io.run_case("evaluate", case)
    with pytest.raises(ValueError, match="trim takes no constraints"):
        jm.io.run_case("trim", case, objective="life")


def test_a_sweeps_files_and_report_outlast_its_folder(box):
    outcome = jm.io.run_case("sweep", jm.io.load_case(box))
    assert outcome.files["sweep.csv"].count(b"\n") == 1 + outcome.result["members"]
    assert "<img" in outcome.report


def test_a_built_in_vessel_takes_another_constraint_and_another_objective():
    case = jm.io.load_case(SEMISUB)
    heavier = 1.02 * jm.io.run_case("evaluate", case).result["structure_mass_kg"]

    def cost(craft, found):
        return {"cost_eur": 3.0 * found.structure_mass + 1e5}

    def ballast(craft, found):
        return {"least_mass_kg": jm.design.at_least(found.structure_mass, heavier)}

    outcome = jm.io.run_case("optimize", case, responses=cost, constraints=ballast, objective="cost_eur")
    best = outcome.result["optimum"]
    assert outcome.exit_status == 0 and "least_mass_kg" in outcome.result["binding_constraints"]
    assert best["responses"]["cost_eur"] == pytest.approx(3.0 * heavier + 1e5, rel=0.01)
    assert "cost_eur" in outcome.report
    again = jm.io.run_case("evaluate", outcome.case("optimum"))
    assert again.result["structure_mass_kg"] == pytest.approx(best["structure_mass_kg"])
    with pytest.raises(ValueError, match="no 'buildable' design; it has optimum"):
        outcome.case("buildable")


def test_a_stock_solver_follows_the_bubble_and_its_gradient():
    solver = diffrax.Tsit5()

    def radius(depth, **options):
        bubble = jm.loads.Bubble(tnt_equivalent=150.0, depth=depth, x=0.0)
        return jm.loads.bubble_history(bubble, step=0.002, samples=500, **options).radius

    own, stock = (
        jax.jit(jax.value_and_grad(lambda d, o=o: radius(d, **o).mean()))(25.0) for o in ({}, {"solver": solver})
    )
    np.testing.assert_allclose(stock, own, rtol=1e-3)


@pytest.mark.parametrize("solver", [diffrax.Tsit5(), diffrax.Kvaerno5()], ids=["explicit", "implicit"])
def test_a_stock_solver_follows_the_girder_dry_and_afloat(solver):
    each, time = jnp.ones(8), 0.005 * jnp.arange(200)
    dry = jm.structure.Girder(
        x=12.5 * jnp.arange(8), mass=6e5 * each, bending_stiffness=1e12 * each[1:], shear_stiffness=6e9 * each[1:]
    )
    wet = jm.structure.FloatingGirder(
        dry, added_mass=dry.mass, displaced_mass=dry.mass, buoyancy_stiffness=1.5e6 * each
    )
    slam = jnp.zeros((200, 8)).at[:, -1].set(1e5 + 1e7 * jnp.exp(-(((time - 0.3) / 0.03) ** 2)))

    def moments(**options):
        options |= {"step": 0.005, "damping_ratio": 0.02}
        rigid_and_two_modes = jm.structure.whipping_moment(dry, slam, at=dry.x[4:5], **options)[:, 0]
        return jnp.stack([rigid_and_two_modes, jm.structure.girder_response(wet, slam, **options).moment[:, 4]])

    exact = jax.jit(moments)()
    np.testing.assert_allclose(jax.jit(lambda: moments(solver=solver))(), exact, atol=1e-3 * np.abs(exact).max())
    with pytest.raises(ValueError, match="give a solver too"):
        moments(stepsize_controller=diffrax.PIDController(rtol=1e-3, atol=1e-6))
