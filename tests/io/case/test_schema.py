"""What a case is refused or warned for before JAX is imported."""

import subprocess
import sys

import pytest
from support import PATROL_BOAT, ROOT, TANK_MODEL

from experiments.case_reference import TITLES, page
from jaxmarine.io import InputError, load_case
from jaxmarine.io.case import limits

CASES = {name: ROOT / "optimize" / f"{name}.toml" for name in ("patrol_boat", "semisub", "ship", "catamaran")}
CASES["tank"] = TANK_MODEL
FOAM = (
    "cores.light={density_kg_m3=80, modulus_mpa=70, shear_modulus_mpa=25, shear_strength_mpa=1, "
    "compressive_strength_mpa=1}"
)
WAVE = "wave={speed_kn=0, height_m=2, period_s=8}"


@pytest.mark.parametrize(
    ("name", "overrides", "message"),
    [
        ("patrol_boat", ["hull.length_m=13730"], "hull.length_m: is 13730, .* not millimetres"),
        ("patrol_boat", ["hull.beam_m=2,59"], "hull.beam_m: .* a point for decimals"),
        ("patrol_boat", ["hull.beam_m=0.259"], "hull.beam_m: .* check the units"),
        ("patrol_boat", ["structure.zones.aft.core_mm=0.03"], "core_mm: .* not metres"),
        ("patrol_boat", ["propulsion.efficiency=60"], "efficiency: .* not per cent"),
        ("patrol_boat", ["propulsion.z_m=30"], "propulsion.z_m: is far off"),
        ("patrol_boat", ["loading.vcg_m=8.5"], "loading.vcg_m: .* from the baseline"),
        ("patrol_boat", ["loading.pitch_gyradius_m=0.25"], "pitch_gyradius_m: .* no ratio"),
        ("patrol_boat", ["laminates.bottom.angles_deg=[0, 0.785, 1.571]"], "angles_deg: looks like radians"),
        ("patrol_boat", ["simulation.step_s=0.1"], "simulation.step_s: steps over"),
        ("patrol_boat", ["simulation={run_s=1e5, step_s=1e-6}"], "run_s: .* over the limit"),
        (
            "patrol_boat",
            [FOAM, "variables.cores.light.compressive_strength_mpa=[1, 2]"],
            "strength_mpa changes nothing",
        ),
        ("patrol_boat", ["variables.hull.length_m=[6, 14]"], "variables: at their lower bounds, loading.lcg_m"),
        (
            "patrol_boat",
            ["variables={'hull.depth_m'=[1.1, 2], 'hull.deadrise_deg'=[20, 45]}"],
            "with the least hull.depth_m, .* is below the chine",
        ),
        ("tank", ["conditions.1.wave.height_m=25.4"], "conditions.1.wave.height_m: .* would break"),
        ("tank", ["conditions.1.wave={kind='regular', height_m=1, period_s=1e200}"], "period_s: .* at most 60"),
        ("tank", ["trim.hs_m=[" + "1, " * 101 + "]"], "trim.hs_m: has 101 entries, over the limit of 100"),
        ("semisub", ["platform.draught_m=21000"], "draught_m: .* not millimetres"),
        ("semisub", ["platform.gyradii_m=[0.5, 0.5, 0.5]"], "gyradii_m: do not suit"),
        ("semisub", ["rao.headings_deg=[0, 1.57]"], "headings_deg: looks like radians"),
        ("semisub", ["sea.tp_s=[0.48]"], "sea.hs_m: .* would break"),
        ("semisub", ["simulation={duration_s=1e4, height_m=0.01, period_s=0.5}"], "duration_s: .* 15000 waves"),
        (
            "semisub",
            ["rao.headings_deg=[180]", "platform.gyradii_m=[30, 32, 36]", "variables.platform.gyradii_m.0=[20, 40]"],
            "platform.gyradii_m.0 changes nothing: head and following seas",
        ),
        ("ship", ["girder.youngs_modulus_gpa=207e3"], "youngs_modulus_gpa: .* not MPa"),
        ("ship", ["bubble.x_m=53700"], "bubble.x_m: .* not millimetres"),
        ("ship", ["bubble.tnt_equivalent_kg=nan"], "tnt_equivalent_kg: .* finite"),
        ("ship", [WAVE, "wave.heading_deg=3.14"], "wave.heading_deg: looks like radians"),
        ("ship", [WAVE, "wave.period_s=0.8"], "wave.height_m: .* would break"),
        ("ship", ["girder.stations=absent.csv"], "girder.stations: there is no .*absent.csv"),
        ("catamaran", ["loading.carried_mass_kg=-1"], "carried_mass_kg: .* greater than 0"),
        ("catamaran", ["loading.carried_mass_kg=5.2e8"], "carried_mass_kg: sinks"),
        ("catamaran", ["service.seas.0.heading_deg=2.618"], "seas.0.heading_deg: looks like radians"),
        ("catamaran", ["service.seas.0.tp_s=1"], "seas.0.hs_m: .* would break"),
        ("catamaran", ["simulation.run_s=3000", "simulation.step_s=0.01"], "run_s: needs 300000 steps"),
        ("catamaran", ["variables.wet_deck.clearance_m=[1500, 5000]"], "at their lower bounds, wet_deck.clearance_m"),
    ],
)
def test_an_impossible_value_is_refused_with_its_file_and_key(name, overrides, message):
    with pytest.raises(InputError, match=f"{CASES[name].name}: .*{message}"):
        load_case(CASES[name], overrides=overrides).require_design(variables=True)


@pytest.mark.parametrize(
    ("name", "override", "warning"),
    [
        ("patrol_boat", "loading.mass_without_structure_kg=7", "loading.mass_without_structure_kg: is only 7 kg"),
        ("patrol_boat", "loading.vcg_m=2", "may capsize"),
        ("patrol_boat", "propulsion.angle_deg=0.14", "if that is in radians, give 8.02"),
        ("patrol_boat", "constraints.installed_power_kw=885000", "constraints.installed_power_kw:"),
        ("patrol_boat", "constraints.crew_acceleration_rms_g=2.7", "not in m/s2"),
        ("tank", "conditions.2.wave.hs_m=0.4", "conditions.2.wave.hs_m: is 0.4 m, but real seas"),
        ("semisub", "sea.tp_s=[6]", "sea.hs_m: is 6 m, but real seas of this tp_s stay under about 3.7 m"),
        ("ship", "service.headings_deg=[2.5, 3]", "service.headings_deg: looks like radians"),
        ("catamaran", "material.youngs_modulus_gpa=70", "fatigue.curve: is for steel"),
        ("catamaran", "loading.carried_mass_kg=520", "not in tonnes"),
    ],
)
def test_a_suspect_value_loads_with_a_warning(name, override, warning):
    assert warning in " ".join(load_case(CASES[name], overrides=[override]).warnings)


def test_decimal_commas_in_a_list_are_warned_of(tmp_path):
    (tmp_path / "case.toml").write_text(TANK_MODEL.read_text() + "\n[trim]\nspeeds_kn = [7,5, 8,5]\nhs_m = [1,2]\n")
    (warning,) = load_case(tmp_path / "case.toml").warnings
    assert warning.startswith("speeds_kn: [7,5, 8,5] is read as 4 whole numbers")


@pytest.mark.parametrize("name", CASES)
def test_our_own_cases_have_no_warning(name):
    assert load_case(CASES[name]).warnings == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("name = \u201cBoat\u201d", "curly quotes"),
        ("length_m = 7,8", "decimals with a point"),
        ("mass_kg = 7 000", "space in a number"),
        ("length_m = 7.8 m", "leave out the unit"),
        ("length_m = .8", "digit on each side"),
        ("length_m = \u06f7", "another script"),
        ("length_m\u00a0= 7", "no-break space"),
        ("z_m = \u22121", "plain -"),
        ("kind = planing", "needs quotes"),
        ("enforce = True", "lower case"),
        (r'lines = "C:\Users\lines.csv"', "write the path with /"),
        ("format = 1", "given twice"),
        ("[hull", "left open"),
    ],
)
def test_broken_toml_names_its_line_and_the_cause(tmp_path, line, cause):
    (tmp_path / "case.toml").write_text(f"format = 1\n{line}\n# the end\n", encoding="utf-8")
    with pytest.raises(InputError, match=f"case.toml, line 2: .*{cause}"):
        load_case(tmp_path / "case.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_case_from_notepad_opens(tmp_path, encoding):
    text = PATROL_BOAT.read_text(encoding="utf-8")
    (tmp_path / "case.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    case = load_case(tmp_path / "case.toml").updated({})
    assert case.text == text
    assert ["code page is guessed" in warning for warning in case.warnings] == [True] * (encoding == "cp1252")


def test_a_windows_path_is_followed_unless_toml_has_read_an_escape_in_it():
    assert load_case(TANK_MODEL, overrides=[r"hull.lines='a\tank.csv'"])._tables.hull.lines == "a/tank.csv"
    with pytest.raises(InputError, match=r"hull.lines: .* write the path with /"):
        load_case(TANK_MODEL, overrides=[r'hull.lines="a\tank.csv"'])


def test_the_command_line_refuses_each_kind_without_importing_jax():
    runs = [
        ["trim", str(CASES["patrol_boat"]), "--set", "loading.lcg_m=13"],
        ["optimize", str(CASES["patrol_boat"]), "--set", "variables.hull.deadrise_deg=[20, 65]"],
        ["rao", str(CASES["semisub"]), "--set", "sea.tp_s=[1]"],
        ["whipping", str(CASES["ship"]), "--set", "girder.stations=absent.csv"],
        ["optimize", str(CASES["catamaran"]), "--set", "plating.deck_mm=30"],
        ["slam", "--deadrise-deg", "20", "--speed-kn", "inf"],
    ]
    code = f"""
import sys
from jaxmarine.cli import main
for sys.argv[1:] in {runs!r}:
    try:
        main()
    except SystemExit as stop:
        print(stop.code, "jax" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["2 False"] * len(runs)
    assert done.stderr.count("error: ") == len(runs)


def test_the_manual_has_the_schemas_keys_and_limits():
    for kind in TITLES:
        assert (ROOT / "docs" / f"keys-{kind}.md").read_text(encoding="utf-8") == page(kind)
    stated = (ROOT / "docs" / "case-file.md").read_text(encoding="utf-8")
    for name, limit in vars(limits).items():
        assert not name.isupper() or f" {limit:,} " in stated.replace(";", " "), name
