import json

import jax
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import ROOT, G

from jaxmarine._vessels.ship.build.craft import build_girder
from jaxmarine._vessels.ship.build.event import build_event
from jaxmarine._vessels.ship.commands import whipping
from jaxmarine._vessels.ship.results.whipping import whipping_result
from jaxmarine.cli.terminal import Terminal
from jaxmarine.io import InputError, load_case, load_result, run_case
from jaxmarine.structure.girder.beam import girder_modes

PAPER = ROOT / "experiments" / "papers" / "ship_2500t.toml"
BARGE = "x_m,mass_kg,breadth_m,draught_m,section_area_m2,second_moment_m4,shear_area_m2\n" + "".join(
    f"{5 + 10 * i},257611,8,4,25.1327,5,0.1\n" for i in range(10)
)
GIRDER = 'format = 1\n[girder]\nstations = "stations.csv"\nyoungs_modulus_gpa = 207\n'


def barge(folder, text="", stations=BARGE):
    (folder / "stations.csv").write_text(stations)
    (folder / "case.toml").write_text(GIRDER + text)
    return load_case(folder / "case.toml")


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    assert whipping(load_case(PAPER), Terminal(folder, True)) == 0
    assert "could not be drawn" not in (folder / "report.html").read_text()
    return load_result(folder)


def test_the_2500_ton_ship_has_the_recomputed_frequencies_and_bubble(paper):
    np.testing.assert_allclose(paper["rigid_frequencies_hz"], [0.2066, 0.2275], rtol=5e-3)
    np.testing.assert_allclose(paper["wet_frequencies_hz"][:3], [1.610, 3.293, 4.911], rtol=5e-3)
    np.testing.assert_allclose(paper["dry_frequencies_hz"][:3], [2.332, 4.713, 6.882], rtol=5e-3)
    assert paper["bubble"] == pytest.approx({"period_s": 0.925, "max_radius_m": 6.73}, rel=2e-3)
    assert any("shock wave is not modelled" in warning for warning in paper["warnings"])


def test_its_response_is_that_of_scipy_through_each_collapse(paper):
    girder = jax.device_get(build_girder(load_case(PAPER))[0])
    x, mass, modes = girder.dry.x, girder.wet.mass, jax.jit(lambda: girder_modes(girder.wet, count=18))()
    inertia = mass[:, None] * np.asarray(modes.shapes * modes.frequencies[None, :])
    stiffness, gas = inertia @ inertia.T, 0.0743 * 20**0.25
    length = (3 * 2.05e6 * 150 / (4 * np.pi * 1025 * G * 20)) ** (1 / 3)
    unit = length * np.sqrt(1.5 / (G * 20))
    pull = (girder.added_mass + girder.displaced_mass) * 2 / 3 * length**3 / unit**2 * 10 / np.hypot(10, x - 53.68) ** 3

    def rates(_, state):
        (a, rate), y, v = state[:2], state[2:22], state[22:]
        change = 1.5 * (0.25 * gas * a**-4.75 - (1 + rate**2) / a)
        forces = pull * (6 * a * rate**2 + 3 * a**2 * change) - stiffness @ y - girder.buoyancy_stiffness * y
        return np.concatenate([[rate / unit, change / unit], v, forces / mass])

    least = min(root.real**4 for root in np.roots([1, *[0] * 11, -1, 0, 0, gas]) if root.real > 0 and not root.imag)
    y = solve_ivp(rates, (0, 3), [least, *[0] * 41], "DOP853", np.linspace(0, 3, 3001), rtol=1e-9, atol=1e-10).y[2:22]
    moment = np.maximum(x[:, None] - x[None, :], 0) @ stiffness @ y
    assert paper["max_displacement_m"] == pytest.approx(np.abs(y).max(), rel=2e-3)
    assert paper["max_bending_moment_nm"] == pytest.approx(np.abs(moment).max(), rel=2e-3)


def test_a_shallow_bubble_is_said_to_vent_and_touch():
    case = load_case(PAPER, overrides=["bubble.depth_m=6", "bubble.duration_s=3.59"])
    girder, moduli = build_girder(case)
    event = build_event(case, np.asarray(girder.dry.x))
    warnings = " ".join(whipping_result(case._tables, girder, moduli, event)[0]["warnings"])
    assert "would vent" in warnings
    assert "would touch the hull" in warnings


def test_a_force_in_kilonewtons_is_not_taken_for_newtons(tmp_path):
    (tmp_path / "force.csv").write_text("time_s,Force (kN),force_lbf,force_t\n0,2,2,2\n1,2,2,2\n")
    load, x = '[[loads]]\nfile = "force.csv"\nx_m = 82\ncolumn = "{}"\n', np.linspace(0.0, 100.0, 11)
    assert build_event(barge(tmp_path, load.format("Force (kN)")), x).forces[5].sum() == pytest.approx(2000.0)
    assert build_event(barge(tmp_path, load.format("force_lbf")), x).forces[5].sum() == pytest.approx(8.896443)
    with pytest.raises(InputError, match="is in t, which is no known unit of force"):
        build_event(barge(tmp_path, load.format("force_t")), x)


def test_a_force_whose_unit_stands_under_its_name(jaxmarine):
    status, out, _ = jaxmarine("whipping", ROOT / "tests" / "data" / "records" / "load_unit_a.toml", "--json")
    assert (status, json.loads(out)["max_bending_moment_nm"]) == (0, pytest.approx(3.841e6, rel=1e-3))


def test_a_slam_and_the_same_force_from_a_file_are_one_load(tmp_path):
    time = np.linspace(0.1, 0.3, 201)
    rows = "".join(f"{t:.3f},{2e6 * np.sin(np.pi * (t - 0.1) / 0.2):.1f}\n" for t in time)
    (tmp_path / "force.csv").write_text("time_s,force_n\n" + rows)
    timing = "[simulation]\nstep_s = 0.002\nduration_s = 1\n"
    slam = "[[slams]]\nx_m = 82\npeak_force_kn = 2000\nduration_s = 0.2\nstart_s = 0.1\n"
    x = 5.0 + 10.0 * np.arange(10)
    pulse, history = (
        np.asarray(build_event(barge(tmp_path, timing + load), x).forces)
        for load in (slam, '[[loads]]\nfile = "force.csv"\nx_m = 82\n')
    )
    np.testing.assert_allclose(pulse, history, atol=1.0)
    assert 0.002 * pulse.sum() == pytest.approx(2e6 * 0.4 / np.pi, rel=1e-3)
    assert pulse.sum(axis=0) @ x / pulse.sum() == pytest.approx(82.0)


@pytest.mark.parametrize(("wave", "rms"), [("height_m = 2\nperiod_s = 8", 0.5**0.5), ("hs_m = 2\ntp_s = 8", 0.5)])
def test_a_wave_table_becomes_waves_of_its_height(tmp_path, wave, rms):
    event = build_event(barge(tmp_path, f"[wave]\nspeed_m_s = 3\nheading_deg = 150\n{wave}"), np.linspace(0, 100, 11))
    _, course, amplitudes, _ = event.waves
    assert (course.speeds[0], np.degrees(course.headings[0, 0])) == pytest.approx((3.0, 150.0))
    assert np.sqrt(0.5 * np.sum(np.abs(amplitudes) ** 2)) == pytest.approx(rms, rel=0.15)


def test_sections_give_the_water(tmp_path):
    girder = build_girder(barge(tmp_path))[0]
    np.testing.assert_allclose(girder.added_mass, (1.02 - 2.1 * 0.08) * girder.displaced_mass, rtol=1e-4)
    np.testing.assert_allclose(girder.buoyancy_stiffness, 1025 * G * 80)


@pytest.mark.parametrize(
    ("text", "stations", "message"),
    [
        ("", BARGE.replace("15,257611", "15,-1"), "line 3: mass_kg must be above zero"),
        ("", BARGE.replace("\n25,", "\n5,"), "line 4: x_m does not increase"),
        ("", BARGE.replace("5,0.1\n", ",0.1\n", 1), "line 2: second_moment_m4"),
        ("", BARGE.replace("25.1327", "90"), "no Lewis section"),
        ("[[slams]]\nx_m = 820\npeak_force_kn = 1\nduration_s = 0.1", BARGE, "slams.0.x_m: is 820, off the hull"),
        ("[bubble]\ntnt_equivalent_kg = 1\ndepth_m = 9\nx_m = 1\nduration_s = 9e3", BARGE, "too long"),
        ("[wave]\nspeed_kn = 0\nheight_m = 2", BARGE, "wave.period_s: missing"),
        ("[zones]\nall = {end_x_m=50, breadth_m=8, depth_m=6, deck_mm=9, bottom_mm=9, side_mm=9}", BARGE, "bow bare"),
    ],
)
def test_bad_input_is_refused(tmp_path, text, stations, message):
    with pytest.raises(InputError, match=message):
        whipping(barge(tmp_path, text, stations), Terminal(tmp_path, True))


def test_a_barge_in_a_long_wave_rides_it_and_bends_as_rao_says(jaxmarine, tmp_path):
    waves = "[wave]\nspeed_kn = 0\nheight_m = 0.2\nperiod_s = 9\n[rao]\nperiods_s = [9]\n"
    case = barge(tmp_path, waves)
    linear, followed = (json.loads(jaxmarine(command, case.path, "--json")[1]) for command in ("rao", "whipping"))
    moment = next(value for key, value in linear["rows"][0].items() if "vertical_bending" in key and "phase" not in key)
    assert followed["max_bending_moment_nm"] == pytest.approx(0.1 * moment, rel=0.05)


def test_offsets_give_the_stations_their_water(tmp_path):
    rows = "".join(f"{x},{z},{y}\n" for x in (0, 50, 100) for z, y in [(0, 0), (0, 4), (8, 4)])
    (tmp_path / "box.csv").write_text("x_m,z_m,y_m\n" + rows)
    girder = build_girder(barge(tmp_path, 'offsets = "box.csv"\n'))[0]
    np.testing.assert_allclose(girder.displaced_mass, 257611, rtol=0.01)
    np.testing.assert_allclose(girder.buoyancy_stiffness, 1025 * G * 80)


def test_the_starter_weighs_its_plating_and_framing_and_its_slams_add_to_its_loads():
    settings = ["bubble.duration_s=1", "design_loads=[]", "service.headings_deg=[165]", "simulation.check_runs=6"]
    case = load_case(ROOT / "optimize" / "ship.toml", overrides=settings)
    result, framing = run_case("evaluate", case).result, case._tables.framing

    def spread(bar, spacing):
        return (bar.height_mm + bar.width_mm) * bar.wall_mm / spacing

    deck, bottom, side = (
        spread(own, own.spacing_mm) + spread(frame, framing.frame_spacing_mm)
        for own, frame in [
            (framing.deck, framing.frame),
            (framing.bottom, framing.floor),
            (framing.side, framing.frame),
        ]
    )
    areas = [
        zone.breadth_m * (zone.deck_mm + deck + zone.bottom_mm + bottom) + 2 * zone.depth_m * (zone.side_mm + side)
        for zone in case._tables.zones.values()
    ]
    assert result["structure_mass_kg"] == pytest.approx(7.85 * 5.368 * np.dot([3, 4, 6, 3, 3], areas))
    waves, linear = result["loads"][-1], max(result["linear_wave_moment_nm"])
    added = np.array(waves["max_sagging_moment_nm"][1:-1]) / result["linear_wave_moment_nm"][1:-1]
    assert added.min() > 0.999 and added[-1] > 1.1  # The slams bend the bow most.
    assert 0.5 < linear / result["rule_wave_moments_nm"]["sagging"] < 2.0
    assert result["fatigue_life_years"] <= 1.000001 * result["fatigue_life_without_whipping_years"]
