"""The first release's cases still run and give its keys, and its saved results still open."""

import json

import numpy as np
import pytest
from compatibility.results import RELEASE, SMALL, STARTERS, assert_as_released, numbers

from jaxmarine.design import structure_mass
from jaxmarine.io import InputError, build_chain, build_craft, load_case, load_result, load_sweep

# The numbers of each starter's starting design, at the sizes of `SMALL`.
NUMBERS = json.loads((RELEASE / "numbers.json").read_text())

# Keys that the release lacked, which keep the episodes few.
SMALLER = {
    "ship": [
        "service.headings_deg=[165]",
        "simulation={search_runs=2, check_runs=8}",
        "optimize={max_simulations=2, trade_off_years=[50]}",
        "stock.buildable=false",
    ],
    "catamaran": ["simulation.search_runs=2", "simulation.check_runs=8"],
}


def assert_numbers_as_released(starter, design):
    released, now = NUMBERS[starter], dict(numbers(design))
    assert {path: now.get(path) for path in released} == pytest.approx(released, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("starter", ["ship", "catamaran"])
def test_a_small_released_starter_is_optimised_from_its_released_mass(jaxmarine, starter):
    status, printed, log = jaxmarine(
        "optimize",
        STARTERS / f"{starter}.toml",
        "--json",
        "--out",
        "run",
        settings=[*SMALL[starter], *SMALLER[starter]],
    )
    assert status == 0, log
    result = json.loads(printed)
    assert_as_released(f"{starter} optimize", "run")
    # The wave loads are now strip theory's, so only the mass is as it was.
    assert result["baseline"]["structure_mass_kg"] == pytest.approx(NUMBERS[starter][".structure_mass_kg"], rel=0.005)
    assert all(check["met"] for check in result["optimum"]["constraints"])
    assert result["optimum"]["structure_mass_kg"] < 0.95 * result["baseline"]["structure_mass_kg"]
    assert result["binding_constraints"]


def test_the_released_platform_gives_its_released_numbers(jaxmarine):
    status, printed, _ = jaxmarine("evaluate", STARTERS / "semisub.toml", "--json", "--out", "run")
    assert status == 0
    assert_as_released("floater evaluate", "run")
    assert_numbers_as_released("semisub", json.loads(printed))


def test_the_released_patrol_boat_builds_and_weighs_what_it_did():
    case = load_case(STARTERS / "patrol_boat.toml")
    case.require_design(variables=True)
    assert build_chain(case).runs.state.size >= 192
    # The release weighed each bulkhead as the hull's mean section, though none stands in the fine ends.
    corrected = NUMBERS["patrol_boat"][".structure_mass_kg"] + 4.504
    assert structure_mass(build_craft(case)) == pytest.approx(corrected, rel=1e-6)


@pytest.mark.parametrize(
    ("run", "arguments"),
    [
        ("floater rao", ["rao", STARTERS / "semisub.toml"]),
        ("floater sweep", ["sweep", RELEASE / "box.toml"]),
        ("ship whipping", ["whipping", STARTERS / "ship.toml", "--set=bubble.duration_s=1"]),
        ("slam", ["slam", "--deadrise-deg=20", "--speed-m-s=3", "--mass-kg-m=400"]),
        ("fatigue", ["fatigue", RELEASE / "gauge.csv", "--curve=D", "--split-hz=1"]),
    ],
)
def test_a_command_writes_its_released_keys_files_and_columns(jaxmarine, run, arguments):
    assert jaxmarine(*arguments, "--out", "run")[0] == 0
    assert_as_released(run, "run")


def test_a_saved_result_opens_whole_and_holds_its_case():
    saved = RELEASE / "saved"
    result, case = load_result(saved), load_case(saved / "boat.toml")
    assert result == json.loads((saved / "result.json").read_text())
    assert (result["command"], result["name"], result["rows"][0]["speed_kn"]) == ("trim", case.name, 25.0)
    assert result["case"] == case.text


def test_a_saved_sweep_of_format_1_opens():
    data = load_sweep(RELEASE / "saved" / "sweep.nc")
    assert data.d_rms_heave_m.sizes == {"speed_m_s": 1, "heading_deg": 1, "hs_m": 2, "tp_s": 2, "variable": 1}
    np.testing.assert_allclose(data.rms_heave_m.sel(hs_m=2), 2 * data.rms_heave_m.sel(hs_m=1))
    with pytest.raises(InputError, match="NetCDF"):
        load_sweep(STARTERS / "patrol_boat.toml")
