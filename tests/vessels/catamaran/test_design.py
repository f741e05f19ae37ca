import dataclasses
import json

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from support import ROOT, G

from jaxmarine import design
from jaxmarine._analyses.building import plan_chain
from jaxmarine._analyses.design_results import evaluation_result
from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._vessels.registry import vessel_of
from jaxmarine.design.catamaran.layout import layout_of
from jaxmarine.design.catamaran.weights import draught_afloat, structure_masses
from jaxmarine.design.seagoing.chain import _voyage, responder_of
from jaxmarine.design.seagoing.drawing import choose_aims, draw_run
from jaxmarine.design.seagoing.episodes import sum_waves, wave_phases
from jaxmarine.io import InputError, build_craft, build_space, load_case
from jaxmarine.report.document import Document, render

STARTER, BOXES = ROOT / "optimize" / "crew_catamaran.toml", ROOT / "optimize" / "catamaran.toml"
SEAS = (
    "service.seas=[{share=0.02, hs_m=2.0, tp_s=6.0, speed_kn=16, heading_deg=150}, "
    "{share=0.5, height_m=0.3, period_s=4.0, speed_kn=8, heading_deg=90}]"
)
SHORT = [SEAS, "wet_deck.clearance_m=1.2", "simulation={run_s=40, check_runs=12, step_s=0.01}"]
ROWS = layout_of(None).gauges.rows


@pytest.fixture(scope="module")
def case():
    return load_case(STARTER, overrides=SHORT)


@pytest.fixture(scope="module")
def evaluated(case):
    return design.evaluate(plan_chain(case), build_craft(case))


@pytest.fixture(scope="module")
def afloat(case):
    chain = plan_chain(case)
    voyage = _voyage(chain.without_seas, build_craft(case))
    return chain, voyage, responder_of(voyage.skeleton, voyage.courses, chain.theory)


def test_in_still_water_the_cross_deck_spans_between_the_hulls_centrelines(case, afloat):
    craft, still = build_craft(case), np.asarray(afloat[2].still)
    masses = jax.jit(lambda one: structure_masses(one, draught_afloat(one)))(craft)
    moment = G * float(masses.wet_deck + masses.cross_beams + 0.4 * 58e3) * (5.7 / 4 - 3.4 / 8)
    # The carried mass is tilted to float level, which changes the deck's share of it a little.
    assert abs(still[ROWS["cross_deck_bending"][0]]) == pytest.approx(moment, rel=0.02)
    wet_deck, deck = still[ROWS["cross_deck_middle"]].reshape(-1, 2).mean(axis=0)
    assert (wet_deck * 0.006, deck * 0.005) == pytest.approx(np.array([1, -1]) * moment / (0.8 * 19.5), rel=0.15)


def test_the_chains_wave_loads_and_relative_motion_are_those_of_rao(jaxmarine, afloat):
    _, voyage, craft = afloat
    waves = slice(16, 48, 6)
    frequencies = np.asarray(voyage.courses.frequencies)[0, waves].tolist()
    grid = f"rao={{speeds_kn=[16], headings_deg=[150], frequencies_rad_s={frequencies}}}"
    status, printed, log = jaxmarine("rao", STARTER, "--json", settings=[*SHORT, grid, "wet_deck.end_x_m=20"])
    assert status == 0, log
    result = json.loads(printed)
    assert "[cross_deck]" in result["case"] and result["statistics"]
    theirs = {key: np.array([row[key] for row in result["rows"]]) for key in result["rows"][0]}
    for name in ("bending", "torsion"):
        key = next(key for key in theirs if key.startswith(f"cross_deck_{name}") and "phase" not in key)
        ours = np.abs(craft.waves[0, waves, ROWS[f"cross_deck_{name}"][0]])
        np.testing.assert_allclose(ours, theirs[key], atol=0.05 * theirs[key].max())


def test_weighted_episodes_have_rices_rate_of_rare_crests(afloat):
    chain, voyage, craft = afloat
    seas, timing = voyage.service.seas, chain.timing

    @quick_jit
    def yearly_crossings(level, key):
        draws = draw_run(craft, seas, choose_aims(craft, seas, 20.0), timing, key, episodes=3000)

        def crossings(draw):
            phases = wave_phases(craft.encounter[draw.state], timing.wave_times[timing.lead :])
            above = sum_waves(phases, draw.amplitudes[:, None] * craft.watched[draw.state])[:, 0] > level
            return draw.yearly * jnp.sum(above[1:] & ~above[:-1])

        return jnp.mean(jax.lax.map(crossings, draws))

    energy = np.abs(seas.amplitude[0, 0] * craft.watched[0, :, 0]) ** 2
    rate = np.sqrt(energy @ craft.encounter[0] ** 2 / energy.sum()) / (2 * np.pi)
    expected = 0.02 * 2000 * 3600 * rate * np.exp(-0.5 * 4.8**2)
    found = [yearly_crossings(jnp.asarray(4.8 * np.sqrt(energy.sum())), jax.random.key(seed)) for seed in range(6)]
    assert np.mean(found) == pytest.approx(expected, rel=0.12)  # The standard error is 5 %.


def test_a_regular_wave_that_does_not_slam_does_the_damage_of_its_transfer_function(afloat, evaluated):
    ranges = 1.5 * 0.3 * np.abs(afloat[2].waves[2:, 0, ROWS["cross_deck_middle"]])
    expected = 0.5 * 2000 * 3600 / 4.0 * np.mean((ranges / 28e6) ** 5, axis=0) / 2e6
    assert np.abs(evaluated.assessment.damage["cross_deck_middle"][1] / expected - 1).min() < 0.1


def test_the_result_and_its_report(case, evaluated):
    vessel, craft = vessel_of(case), build_craft(case)
    result = vessel.result(evaluation_result(evaluated, {}), evaluated, craft)
    assert evaluated.trustworthy
    assert {"cross-deck bending", "cross-deck torsion"} == set(result["wet_modes"][:2])
    assert (np.array(result["wet_frequencies_hz"]) < result["dry_frequencies_hz"]).all()
    assert 0.3 < result["largest_slam_force_n"] / (G * result["displacement_kg"]) < 4.0
    assert result["fatigue_life_years"] <= result["fatigue_life_without_whipping_years"] * (1 + 1e-9)
    hull, bending, *_ = result["global_loads"]
    assert hull["lifetime"] > 1.1 * hull["linear"]
    assert bending["abs_rule"] == pytest.approx(2.5 * result["displacement_kg"] * 5.7 * 3)
    head, beam = (
        {row["heading_deg"]: row["highest_hs_m"] for row in result["operating_envelope"]}[at] for at in (180, 90)
    )
    assert beam > head
    assert result["sea_states"][0]["slams_per_hour"] > 1.0 and result["sea_states"][1]["slams_per_hour"] == 0.0
    page = render(Document("", vessel.remarks(result, craft), vessel.sections(result, craft)), [])
    assert "Whipping at" in page and "times ABS" in page and "could not be drawn" not in page
    assert "flat bar on a web" in vessel.scantlings()["member"]


def test_a_higher_wet_deck_is_slammed_less_and_a_corroded_one_is_weaker(case, evaluated):
    def checks(changes):
        return design.evaluate(plan_chain(case), build_craft(case.updated(changes))).assessment

    before, name = evaluated.assessment, "wet_deck_plating_safety_factor"
    assert checks({"wet_deck.clearance_m": 3.2}).constraints[name].value > 1.3 * before.constraints[name].value
    corroded = checks({"material.corrosion_mm": 1.0})
    assert corroded.structure_mass == before.structure_mass
    assert corroded.constraints["side_buckling_factor"].value < 0.8 * before.constraints["side_buckling_factor"].value


def test_the_chain_has_the_derivative_of_its_differences(case, afloat):
    bounds = {"hull.hull_spacing_m": [5.0, 7.0], "wet_deck.clearance_m": [1.0, 2.0], "plating.deck_mm": [4.0, 9.0]}
    varied = case.updated({"variables": bounds, "simulation.check_runs": 2})
    space, chain = build_space(varied), plan_chain(varied)
    chain = dataclasses.replace(chain, aims=chain.survey(build_craft(varied)))

    def responses(shift):
        found = chain.assess(space.design(space.start * (1.0 + shift)))
        return jnp.log(jnp.array([found.structure_mass, *(check.value for check in found.constraints.values())]))

    along = quick_jit(lambda shift: jax.jvp(responses, (shift,), (jnp.ones(()),)))
    (_, slope), (above, _), (below, _) = (along(jnp.array(shift)) for shift in (0.0, 1e-5, -1e-5))
    np.testing.assert_allclose(slope, (above - below) / 2e-5, rtol=0.01, atol=0.01)


def test_whipping_follows_a_record_in_which_slams_add_to_the_bending(jaxmarine):
    status, printed, log = jaxmarine("whipping", STARTER, "--json", "--out", "run", settings=SHORT)
    assert status == 0, log
    result, history = json.loads(printed), np.genfromtxt("run/history.csv", delimiter=",", names=True)
    bending = result["largest"][0]
    assert bending["largest"] == pytest.approx(np.abs(history["bending_moment_nm"]).max(), rel=1e-6)
    assert bending["largest"] > bending["largest_without_whipping"]
    assert history["time_s"][-1] == pytest.approx(40.0, abs=0.1)


def test_offsets_float_at_the_draught_that_their_volume_gives(tmp_path):
    rows = "".join(f"{x},{z},{y}\n" for x in (0, 10, 20) for z, y in [(0, 0), (0, 1), (4, 1)])
    (tmp_path / "box.csv").write_text("x_m,z_m,y_m\n" + rows)
    hull = {
        "length_m": 23,
        "beam_m": 2.3,
        "hull_spacing_m": 5.7,
        "deck_height_m": 0.8,
        "offsets": str(tmp_path / "box.csv"),
    }
    case = load_case(STARTER).updated({"hull": hull})
    draught, masses = jax.jit(lambda one: (at := draught_afloat(one), structure_masses(one, at)))(build_craft(case))
    assert 2 * 1025 * 23 * 2.3 * draught == pytest.approx(58e3 + float(masses.total), rel=0.01)
    with pytest.raises(InputError, match="offsets are only 4 m high"):
        build_craft(case.updated({"loading.carried_mass_kg": 5e5}))


@pytest.mark.parametrize(
    ("starter", "override", "message"),
    [
        (BOXES, "hull.hull_spacing_m=3", "must exceed beam_m"),
        (BOXES, "cross_beams.aft.x_m=40", "rising x_m"),
        (BOXES, "cross_beams.main.depth_m=3", "exceeds hull.deck_height_m"),
        (BOXES, "service.seas.0.share=0.9", "add up to 1.4"),
        (BOXES, "simulation.shown_hot_spot=main_beam", "did you mean"),
        (BOXES, "fatigue.slope=3", "cannot stand beside curve"),
        (BOXES, "cross_deck.web_mm=8", "cannot stand beside cross_beams"),
        (STARTER, "material.corrosion_mm=4", "all but takes away"),
        (STARTER, "framing.deck.spacing_mm=2000", "longitudinals stand closer"),
        (STARTER, "hull.offsets=hull.csv", "cannot stand beside block_coefficient"),
    ],
)
def test_bad_input_is_refused(starter, override, message):
    with pytest.raises(InputError, match=message):
        load_case(starter, overrides=[override])
