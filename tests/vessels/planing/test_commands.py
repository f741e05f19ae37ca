"""The commands as a user runs them. They share one process, so that each program compiles once."""

import json

import numpy as np
import pytest
from compatibility.results import assert_as_released
from support import PATROL_BOAT, TANK_MODEL, TWO_HEAD_SEAS

from jaxmarine.io import load_case, read_lines

SHORT = ["simulation.search_runs=6", "simulation.check_runs=6", "simulation.run_s=60", TWO_HEAD_SEAS]
SHORT += ["optimize.max_simulations=3", "optimize.trade_off_years=[200]"]
# Limits that the first release's starter had, so that their keys are checked too.
SHORT += ["constraints.web_slenderness=60", "constraints.crew_acceleration_rms_g=0.9"]
SHORT += ["rules.enforce=false"]  # As in that starter. It is a third less to compile.
WATERLINES = ("hull_offsets.csv:0.",)  # These columns are headed by heights, which follow the deadrise.


def test_from_a_starter_to_an_optimum_that_runs(jaxmarine, tmp_path):
    assert jaxmarine("new", "patrol_boat")[0] == 0
    name = '<script>alert("$x^$")</script> [bold]'
    status, shown, log = jaxmarine(
        "optimize", "patrol_boat.toml", "--out", "run", settings=[*SHORT, f"name={name}"], drawn=True
    )
    result = json.loads((tmp_path / "run" / "result.json").read_text())
    assert (status, "Confirming" in log) == (0, True)
    assert_as_released("planing optimize", "run", but=WATERLINES)
    assert all(check["met"] for check in result["optimum"]["constraints"])
    assert result["optimum"]["structure_mass_kg"] < result["baseline"]["structure_mass_kg"]
    assert result["binding_constraints"][0] in shown
    assert name in shown

    page = (tmp_path / "run" / "report.html").read_text()
    assert page.count('<img src="data:') == page.count("<img") == 14
    assert "<script" not in page
    assert "head seas" in page

    status, printed, _ = jaxmarine("evaluate", "run/optimum.toml", "--json", "--seed", 5)
    again = json.loads(printed)
    assert_as_released("planing evaluate", "out/optimum-evaluate", but=WATERLINES)
    assert (status, again["seed"], again["variables"]) == (0, 5, result["optimum"]["variables"])
    assert again["structure_mass_kg"] == pytest.approx(result["optimum"]["structure_mass_kg"])
    assert again["smoothed_fatigue_life_years"] == pytest.approx(again["fatigue_life_years"], rel=0.05)
    assert "# assumed" in load_case(tmp_path / "run" / "optimum.toml").text

    built = result["buildable"]
    assert built["whole_hull"]["passed"]
    judged = {check["name"] for check in built["whole_hull"]["checks"]}
    assert {"deck_buckling_factor", "aft.frame_life_years", "aft.core_life_years", "transom_safety_factor"} <= judged
    assert "*BUCKLE" in (tmp_path / "run" / "buildable_hull.inp").read_text()
    assert built["confirmed"]
    assert 0.0 < built["rounding_cost_kg"] < 0.1 * built["structure_mass_kg"]
    again = json.loads(jaxmarine("evaluate", "run/buildable.toml", "--json", "--out", "again")[1])
    assert again["structure_mass_kg"] == pytest.approx(built["structure_mass_kg"])
    assert again["files"]["hull.stl"] == result["files"]["buildable_hull.stl"]
    assert {path.name for path in (tmp_path / "run").iterdir()} == {"result.json", *result["files"]}
    hull = read_lines(tmp_path / "run" / "hull_lines.csv")
    deadrise = np.degrees(np.arctan2(hull.chine_z[0], hull.chine_y[0]))
    assert deadrise == pytest.approx(result["optimum"]["variables"]["hull.deadrise_deg"], abs=1e-3)
    table = (tmp_path / "run" / "scantlings.csv").read_text(encoding="utf-8-sig")
    assert table == (tmp_path / "again" / "scantlings.csv").read_text(encoding="utf-8-sig")
    assert "±45" in table
    masses = [point["structure_mass_kg"] for point in result["trade_off"]]
    assert masses[0] < masses[-1]


def test_an_impossible_target_exits_1_and_names_the_constraint(jaxmarine):
    status, printed, log = jaxmarine(
        "optimize",
        PATROL_BOAT,
        "--json",
        settings=[*SHORT, "constraints.installed_power_kw=300", "stock.buildable=false"],
    )
    assert (status, json.loads(printed)["status"]) == (1, "infeasible")
    assert "In the way: installed_power_kw" in log


def test_a_boat_that_is_thrown_clear_of_the_water_gets_a_warning(jaxmarine):
    _, printed, log = jaxmarine("evaluate", PATROL_BOAT, "--json", settings=[*SHORT, "service.speeds.1.speed_kn=42"])
    result = json.loads(printed)
    assert result["sea_states"][1]["airborne_runs"] > 0
    assert result["chance_of_flight"] == 1.0
    hourly = sum(state["flights_per_hour"] * state["hours_per_year"] for state in result["sea_states"])
    assert result["flights_per_year"] == pytest.approx(hourly)
    assert "design_wave_panel_pressure_components.csv" in result["files"]
    assert "No crew could bear" in log


def test_sensitivities_match_differences_of_evaluations(jaxmarine):
    key = "structure.zones.forward.core_mm"
    found = json.loads(jaxmarine("sensitivity", PATROL_BOAT, "--json", settings=SHORT, drawn=True)[1])
    assert_as_released("planing sensitivity", "out/patrol_boat-sensitivity")
    start = found["variables"][key]
    ends = [
        json.loads(jaxmarine("evaluate", PATROL_BOAT, "--json", settings=[*SHORT, f"{key}={start + side}"])[1])
        for side in (-0.5, 0.5)
    ]
    lives = [{check["name"]: check["value"] for check in end["constraints"]}["forward.core_life_years"] for end in ends]
    assert found["derivatives"]["structure_mass_kg"][key] == pytest.approx(
        np.diff([end["structure_mass_kg"] for end in ends])[0]
    )
    assert found["derivatives"]["forward.core_life_years"][key] == pytest.approx(lives[1] - lives[0], rel=0.06)
    assert found["estimator"] == "pulses"
    assert found["standard_errors"]["fatigue_life_years"]["hull.deadrise_deg"] > 0


def test_motions_of_the_tank_model(jaxmarine, tmp_path):
    status, printed, _ = jaxmarine("motions", TANK_MODEL, "--json", "--out", "run", drawn=True)
    calm, regular, irregular = json.loads(printed)["conditions"]
    assert status == 0
    assert_as_released("planing motions", "run")
    # Fridsma's models A (1969) and I (1971).
    assert calm["mean_trim_deg"] == pytest.approx(4.0, abs=0.6)
    assert calm["mean_peak_acceleration_g"] == {"cg": 0.0, "bow": 0.0}
    assert (regular["heave_rao"], regular["pitch_rao"]) == pytest.approx((1.18, 1.29), rel=0.2)
    assert irregular["mean_peak_acceleration_g"] == pytest.approx({"cg": 0.71, "bow": 2.35}, rel=0.3)
    assert irregular["resistance_n"] == pytest.approx(0.219 * 7.263 * 9.81, rel=0.15)
    series = np.genfromtxt(tmp_path / "run" / "condition_1.csv", delimiter=",", names=True)
    assert np.ptp(series["heave_m"]) / np.ptp(series["wave_elevation_m"]) == pytest.approx(
        regular["heave_rao"], rel=0.01
    )


def test_motions_in_a_beam_sea_report_the_roll(jaxmarine, tmp_path):
    beam_sea = (
        'conditions=[{speed_m_s = 4, heading_deg = 90, wave = {kind = "regular", height_m = 0.05, length_m = 3}}]'
    )
    status, printed, log = jaxmarine("motions", TANK_MODEL, "--json", "--out", "run", settings=[beam_sea])
    (run,) = json.loads(printed)["conditions"]
    assert status == 0
    assert "broaching" in log
    assert run["heading_deg"] == 90.0
    assert (run["heave_rao"], run["pitch_rao"], run["roll_rao"]) == pytest.approx((1.0, 0.0, 1.0), abs=0.1)
    series = np.genfromtxt(tmp_path / "run" / "condition_0.csv", delimiter=",", names=True)
    assert series["roll_deg"].std() == pytest.approx(run["statistics"]["roll_deg"]["rms"]["value"], rel=0.01)


def test_a_flip_exits_1_and_gives_no_numbers(jaxmarine):
    wild = "conditions=[{speed_m_s=9, wave={kind='regular', height_m=0.9, length_m=7}}]"
    status, printed, log = jaxmarine("motions", TANK_MODEL, "--json", settings=[wild, "loading.lcg_m=0.286"])
    (run,) = json.loads(printed)["conditions"]
    assert (status, run["status"], run["resistance_n"]) == (1, "flipped", None)
    assert "outside the strip model's tested range" in log


def test_trim_against_speed(jaxmarine):
    status, printed, log = jaxmarine(
        "trim", TANK_MODEL, "--json", settings=["trim.speeds_m_s=[0, 4.5, 6.5]", "loading.lcg_m=0.343"], drawn=True
    )
    assert_as_released("planing trim", "out/tank_model-trim")
    rest, steady, fast = json.loads(printed)["rows"]
    assert (status, rest["porpoising"], steady["porpoising"], fast["porpoising"]) == (0, False, False, True)
    assert steady["savitsky"]["resistance_n"] == pytest.approx(steady["resistance_n"], rel=0.15)
    assert not rest["savitsky"]["in_range"]
    assert "below planing" in log


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["evaluate", "absent.toml"], "absent.toml"),
        (["optimize", TANK_MODEL], "structure: missing"),
        (["optimize", PATROL_BOAT, "--set", "hull.deadrize_deg=20"], "deadrise_deg"),
        (["motions", PATROL_BOAT], "conditions: missing"),
        (["new", "patrol"], "patrol_boat"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(jaxmarine, tmp_path, arguments, words):
    status, printed, log = jaxmarine(*arguments)
    assert (status, printed, list(tmp_path.iterdir())) == (2, "", [])
    assert words in log
